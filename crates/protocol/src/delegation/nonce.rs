//! The version 1 UUID that dates a grant or an order, as `contracts/extensions/Uuid.sol` reads it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::{Builder, Uuid};

use super::KeyRefusal;

/// How far a nonce may be ahead of the chain, in seconds.
pub const MAX_CLOCK_DRIFT: u64 = 60;
/// From 15 October 1582, where UUID time starts, to 1970.
const EPOCH: u64 = 12_219_292_800_000;
const TICKS_PER_MILLISECOND: u64 = 10_000;

/// A version 1 UUID, which carries a time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[schema(value_type = String, format = "uuid")]
pub struct Nonce(Uuid);

impl Nonce {
    pub fn new(time: u64, [high, low, node @ ..]: [u8; 8]) -> Self {
        let ticks = time.saturating_add(EPOCH).saturating_mul(TICKS_PER_MILLISECOND);
        Self(Builder::from_gregorian_timestamp(ticks, u16::from_be_bytes([high, low]), &node).into_uuid())
    }

    /// As the contracts take it.
    pub fn number(self) -> u128 {
        self.0.as_u128()
    }

    pub fn time(self) -> Result<u64, KeyRefusal> {
        let timestamp = self.0.get_timestamp().filter(|_| self.0.get_version_num() == 1);
        let time = timestamp.and_then(|it| (it.to_gregorian().0 / TICKS_PER_MILLISECOND).checked_sub(EPOCH));
        time.ok_or(KeyRefusal::NotUuidV1)
    }

    /// Its time, unless that is in the future for a chain whose time is `seconds`.
    pub fn time_by(self, seconds: u64) -> Result<u64, KeyRefusal> {
        let time = self.time()?;
        if time / 1000 > seconds + MAX_CLOCK_DRIFT { Err(KeyRefusal::NonceFromTheFuture) } else { Ok(time) }
    }
}

impl From<u128> for Nonce {
    fn from(number: u128) -> Self {
        Self(Uuid::from_u128(number))
    }
}

impl FromStr for Nonce {
    type Err = KeyRefusal;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(Self).map_err(|_| KeyRefusal::NotUuidV1)
    }
}

impl fmt::Display for Nonce {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
