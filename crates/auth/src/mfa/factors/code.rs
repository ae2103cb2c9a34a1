//! A one-time code, sent by mail or SMS.

use alloy_primitives::B256;
use aws_lc_rs::constant_time::verify_slices_are_equal;
use serde::{Deserialize, Serialize};

pub use crate::email::TRIES_PER_CODE;
use crate::email::{new_code, typed_code};
use crate::mfa::{MfaError, Result};
use crate::random;

/// In seconds.
pub const CODE_LIFETIME: u64 = 10 * 60;

#[derive(Serialize, Deserialize)]
pub struct Code {
    /// Its tries are counted under this.
    pub id: B256,
    pub digits: String,
    pub expires_at: u64,
    /// The counts of unanswered codes that it is in.
    pub counts: Vec<B256>,
    /// Absent if there was nobody to send it to.
    recipient: Option<String>,
}

impl Code {
    pub fn new(recipient: Option<String>, counts: Vec<B256>, now: u64) -> Result<Self> {
        let id = B256::new(random()?);
        Ok(Self { id, digits: new_code()?, expires_at: now + CODE_LIFETIME, counts, recipient })
    }

    /// Gives the address or the number whose holder has answered.
    pub fn redeem(self, typed: &str) -> Result<String> {
        let is_right = verify_slices_are_equal(typed_code(typed).as_bytes(), self.digits.as_bytes()).is_ok();
        self.recipient.filter(|_| is_right).ok_or(MfaError::WrongFactor)
    }
}
