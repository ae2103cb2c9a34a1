//! The `mfa` account type, against three key nodes, an SMTP server, an SMS gateway and an OpenID provider.

mod changes;
mod flows;
mod guessing;
pub mod person;
mod signers;
pub mod site;
mod social;
mod xip_2;
