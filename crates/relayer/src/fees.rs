//! What to offer for a transaction that is not being mined.

use alloy::eips::eip1559::Eip1559Estimation as Fees;

/// Past this many times the going tip, it is not the price that holds a transaction up.
const MAX_TIP_MULTIPLE: u128 = 10;

/// `None` if a higher offer would only waste money.
pub(crate) fn bumped(offered: Fees, market: Fees) -> Option<Fees> {
    let generous_tip = market.max_priority_fee_per_gas.max(1).saturating_mul(MAX_TIP_MULTIPLE);
    if offered.max_fee_per_gas >= market.max_fee_per_gas && offered.max_priority_fee_per_gas >= generous_tip {
        return None;
    }
    // Besu wants both raised, and Reth refuses exactly 10%.
    let raise = |old: u128, going: u128| old.saturating_add(old.div_ceil(8).max(1)).max(going);
    Some(Fees {
        max_fee_per_gas: raise(offered.max_fee_per_gas, market.max_fee_per_gas),
        max_priority_fee_per_gas: raise(offered.max_priority_fee_per_gas, market.max_priority_fee_per_gas),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fees(max_fee_per_gas: u128, max_priority_fee_per_gas: u128) -> Fees {
        Fees { max_fee_per_gas, max_priority_fee_per_gas }
    }

    #[test]
    fn a_bump_raises_cap_and_tip_by_an_eighth_rounded_up() {
        assert_eq!(bumped(fees(110, 10), fees(50, 5)), Some(fees(124, 12)));
        assert_eq!(bumped(fees(1, 0), fees(1, 0)), Some(fees(2, 1)));
    }

    #[test]
    fn a_bump_catches_up_with_a_market_that_has_jumped() {
        assert_eq!(bumped(fees(110, 10), fees(900, 40)), Some(fees(900, 40)));
    }

    #[test]
    fn bumps_stop_far_above_the_market_until_the_base_fee_overtakes_them() {
        assert_eq!(bumped(fees(200, 50), fees(100, 5)), None);
        assert_eq!(bumped(fees(200, 50), fees(300, 5)), Some(fees(300, 57)));
    }
}
