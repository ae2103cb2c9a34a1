//! The security level that an account's value calls for. Key nodes never ask, so it cannot hold up a signature.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Factors;

/// In USDC's base units.
const DOLLAR: u128 = 1_000_000;

/// XIP-2's buckets: from this value on, the level that is encouraged and the level that is enforced.
const BUCKETS: [(u128, usize, usize); 4] =
    [(1, 1, 0), (10_000 * DOLLAR, 1, 1), (25_000 * DOLLAR, 2, 1), (50_000 * DOLLAR, 2, 2)];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Standing {
    /// How many security methods the user has, from 0 to 4.
    pub level: usize,
    pub encouraged: usize,
    pub enforced: usize,
}

/// What the operator's service does for a user.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Activity {
    Deposit,
    OpenPosition,
    RemoveMethod,
    ClosePosition,
    Withdraw,
}

impl Standing {
    /// `value` is in USDC's base units.
    pub fn new(enrolled: Factors, value: u128) -> Self {
        let bucket = BUCKETS.into_iter().rfind(|(from, ..)| value >= *from);
        let (_, encouraged, enforced) = bucket.unwrap_or_default();
        Self { level: enrolled.level(), encouraged, enforced }
    }

    /// Enforcement stops a user from taking on more risk, and never from getting out.
    pub fn allows(&self, activity: Activity) -> bool {
        match activity {
            Activity::Deposit | Activity::OpenPosition => self.level >= self.enforced,
            Activity::RemoveMethod => self.level > self.enforced,
            Activity::ClosePosition | Activity::Withdraw => true,
        }
    }
}
