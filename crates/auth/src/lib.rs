//! Users, passkeys and sessions.
