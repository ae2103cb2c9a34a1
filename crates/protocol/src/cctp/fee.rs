//! What to offer Circle for a burn.

use alloy_primitives::U256;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::input;

/// Of a basis point. They hold every digit that a JSON writer prints for a fee.
const PLACES: u8 = 30;
/// `FeeCaps.BRIDGE_BPS`.
const CAP_BPS: u64 = 20;
const BPS: u64 = 10_000;
/// A fifth more than today's fee is offered, in case it rises. Circle takes only its fee.
const MARGIN_DIVISOR: u64 = 5;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum Speed {
    /// Attested within seconds, for a fee.
    #[default]
    Fast,
    /// Attested once the burn is final.
    Standard,
}

impl Speed {
    /// CCTP's finality threshold.
    pub const fn finality(self) -> u32 {
        match self {
            Self::Fast => 1000,
            Self::Standard => 2000,
        }
    }
}

/// A share of the amount burned.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct FeeRate(U256);

impl FeeRate {
    /// Reads basis points as JSON writes a number, such as `1.3` or `5e-2`.
    pub fn from_bps(text: &str) -> Option<Self> {
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        input::amount(digits, PLACES.checked_add_signed(exponent.parse().ok()?)?).ok().map(Self)
    }

    /// Rounded up.
    pub fn of(self, amount: U256) -> U256 {
        amount.saturating_mul(self.0).div_ceil(U256::from(BPS) * U256::from(10).pow(U256::from(PLACES)))
    }
}

/// Circle's fees from one domain to another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct FeeRates {
    /// Not every chain has fast transfers.
    pub fast: Option<FeeRate>,
    pub standard: FeeRate,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Terms {
    pub speed: Speed,
    pub max_fee: U256,
}

impl FeeRates {
    /// The wanted speed, or the standard one if the account's cap does not cover that. `None` if it covers
    /// neither. `least_fee` is what the TokenMessenger itself asks for this amount.
    pub fn terms(self, amount: U256, least_fee: U256, wanted: Speed) -> Option<Terms> {
        let cap = amount.saturating_mul(U256::from(CAP_BPS)) / U256::from(BPS);
        let offer = |speed, rate: FeeRate| {
            let fee = rate.of(amount).max(least_fee);
            let with_margin = fee.saturating_add(fee.div_ceil(U256::from(MARGIN_DIVISOR)));
            (fee <= cap).then_some(Terms { speed, max_fee: with_margin.min(cap) })
        };
        let fast = self.fast.filter(|_| wanted == Speed::Fast).and_then(|rate| offer(Speed::Fast, rate));
        fast.or_else(|| offer(Speed::Standard, self.standard))
    }
}
