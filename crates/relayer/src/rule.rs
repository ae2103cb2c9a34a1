//! The rules of sponsorship, as a refusal names them.

use alloy::primitives::{Address, U256};
use holdfast_protocol::input::format_amount;

use crate::Action;

const GWEI_DECIMALS: u8 = 9;

/// Why a job is not sponsored. Each names its setting.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Rule {
    #[error("the rule `actions` does not include `{0}`")]
    Action(Action),
    #[error("the rule `targets` does not include {0}")]
    Target(Address),
    #[error("the account has used today's gas under the rule `account_gas`, which renews at 00:00 UTC")]
    AccountGas,
    #[error("today's gas for all accounts is used up under the rule `total_gas`, which renews at 00:00 UTC")]
    TotalGas,
    #[error(
        "today's gas for accounts without USDC is used up under the rule `unfunded_gas`: make a deposit, or wait \
         until 00:00 UTC"
    )]
    UnfundedGas,
    #[error("today's reserve is used up under the rule `safety_gas`, which renews at 00:00 UTC")]
    SafetyGas,
    #[error(
        "too many paid operations have failed today, so the rule `unpaid_gas` stops them until 00:00 UTC"
    )]
    UnpaidGas,
    #[error(
        "gas costs {} gwei, and the fee ceiling, the rule `max_fee_gwei`, is {}: try again later",
        gwei(.price),
        gwei(.ceiling)
    )]
    FeeCeiling { price: u128, ceiling: u128 },
}

fn gwei(wei: &u128) -> String {
    format_amount(U256::from(*wei), GWEI_DECIMALS)
}
