//! The limits that requests meet, and that their errors name.

pub const MAX_PAGE_SIZE: u32 = 200;
/// Of one account on one chain, not counting expired and revoked ones.
pub const MAX_LIVE_KEYS: u64 = 500;
/// Of one account.
pub const MAX_OPEN_ORDERS: usize = 200;
pub const MAX_LABEL_CHARS: usize = 64;
/// How long a key's leave to list orders lasts, in seconds.
pub const ACCESS_LIFETIME: u64 = 5 * 60;
