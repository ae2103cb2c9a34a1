use alloy_primitives::{I256, U256};
use alloy_sol_types::{SolCall, SolError};
use holdfast_protocol::trading::{self, FeeRates, Perps};
use holdfast_protocol::{Refusal, input};

const ONE: i128 = 1_000_000_000_000_000_000;

fn usd(amount: &str) -> U256 {
    input::amount(amount, trading::DECIMALS).unwrap()
}

fn fee((maker_bps, taker_bps): (u16, u16), skew: i128, size: i128, price: &str) -> U256 {
    FeeRates { maker_bps, taker_bps }.fee(I256::try_from(skew * ONE).unwrap(), size * ONE, usd(price))
}

#[test]
fn the_markets_fee_and_ours_add_up_to_xip_7s_totals() {
    // BTC and ETH, ATOM, and both again for a VIP. On $10,000, a basis point is a dollar.
    for (market, ours, totals) in [
        ((2, 6), (5, 1), ["7", "7"]),
        ((4, 8), (6, 2), ["10", "10"]),
        ((2, 6), (0, 0), ["2", "6"]),
        ((4, 8), (0, 0), ["4", "8"]),
    ] {
        let total = |skew| fee(market, skew, 5, "2000") + fee(ours, skew, 5, "2000");
        assert_eq!([total(-5), total(5)], totals.map(usd));
    }
}

#[test]
fn an_order_is_maker_only_as_far_as_it_undoes_the_skew() {
    assert_eq!(fee((2, 6), 10, -30, "1999.99"), usd("27.99986"));
    assert_eq!(fee((5, 1), 10, -30, "1999.99"), usd("13.99993"));
    assert_eq!([fee((5, 1), 0, 5, "2000"), fee((5, 1), 0, -5, "2000")], [usd("1"); 2]);
}

#[test]
fn rates_are_cut_to_the_cap_and_extremes_do_not_overflow() {
    assert_eq!(fee((u16::MAX, u16::MAX), -2, 5, "2000"), usd("50"));
    assert_eq!(trading::max_fee(FeeRates::HIGHEST.fee(I256::MIN, i128::MIN, U256::MAX)), u64::MAX);
}

#[test]
fn limits_leave_room_on_the_side_that_costs() {
    assert_eq!(trading::acceptable_price(1, usd("2000"), 50), usd("2010"));
    assert_eq!(trading::acceptable_price(-1, usd("2000"), 50), usd("1990"));
    assert_eq!([usd("1"), U256::from(1), U256::ZERO].map(trading::max_fee), [1_020_000, 1, 0]);
}

#[test]
fn the_markets_errors_are_put_in_words() {
    let short = Perps::InsufficientMargin { available: I256::ZERO, needed: U256::MAX }.abi_encode();
    assert!(Refusal::decode(&short).to_string().starts_with("the margin is too low"));
    let other = Perps::getMarketsCall::SELECTOR;
    assert!(matches!(Refusal::decode(&other), Refusal::Other(_)));
}
