use alloy_primitives::U256;
use holdfast_protocol::cctp::{FeeRate, FeeRates, Speed, split};

#[test]
fn a_fractional_fee_is_read_exactly_and_rounded_up() {
    let fee = |text| FeeRate::from_bps(text).map(|rate| rate.of(U256::from(1_000_000)).to::<u64>());
    // In floating point, 1.1 × 100 is above 110 and would round up to 111.
    for (text, units) in [("0", 0), ("1.1", 110), ("1.305", 131), ("1.3000000000000003", 131), ("5e-2", 5)] {
        assert_eq!(fee(text), Some(units), "{text}");
    }
    for text in ["", "-1", "NaN", "1e999", "1e", "null"] {
        assert_eq!(fee(text), None, "{text}");
    }
}

#[test]
fn an_offer_has_a_margin_within_the_accounts_cap_or_goes_at_the_standard_speed() {
    let offer = |fast, least: u64, wanted| {
        let rates = FeeRates { fast: FeeRate::from_bps(fast), standard: FeeRate::from_bps("0").unwrap() };
        let terms = rates.terms(U256::from(1_000_000), U256::from(least), wanted)?;
        Some((terms.speed, terms.max_fee.to::<u64>()))
    };
    assert_eq!(offer("1.3", 0, Speed::Fast), Some((Speed::Fast, 156)));
    assert_eq!(offer("19", 0, Speed::Fast), Some((Speed::Fast, 2000)));
    assert_eq!(offer("20.01", 0, Speed::Fast), Some((Speed::Standard, 0)));
    assert_eq!(offer("none", 0, Speed::Fast), Some((Speed::Standard, 0)));
    assert_eq!(offer("1.3", 10, Speed::Standard), Some((Speed::Standard, 12)));
    assert_eq!(offer("1.3", 2001, Speed::Fast), None);
}

#[test]
fn a_split_is_even_adds_up_and_keeps_the_limit() {
    let parts = |amount: u64, limit: u64| -> Vec<u64> {
        split(U256::from(amount), U256::from(limit)).map(|part| part.to()).collect()
    };
    assert_eq!(parts(100, 100), [100]);
    assert_eq!(parts(101, 100), [51, 50]);
    assert_eq!(parts(202, 100), [68, 67, 67]);
    assert!(parts(0, 100).is_empty() && parts(100, 0).is_empty());
}
