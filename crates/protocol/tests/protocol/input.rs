use alloy_primitives::U256;
use holdfast_protocol::input::{self, InputError};
use serde_json::{Value, json};

use crate::signers::{address, noise};

const CHECKSUMMED: &str = "0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf";

#[test]
fn an_address_is_taken_in_lower_upper_or_checksummed_case() {
    let (lower, upper) = (CHECKSUMMED.to_lowercase(), CHECKSUMMED.to_uppercase());
    for typed in
        [CHECKSUMMED, &lower, &upper, &upper.replace('X', "x"), &format!("\u{200b} {lower}\u{a0}\r\n")]
    {
        assert_eq!(input::address(typed), Ok(address(1)), "{typed}");
    }
}

#[test]
fn a_mistyped_address_is_refused() {
    assert_eq!(input::address(&CHECKSUMMED.replace("7E", "7e")), Err(InputError::WrongChecksum));
    for typed in
        ["", "0x", &CHECKSUMMED[2..], &CHECKSUMMED[..41], &format!("0x{CHECKSUMMED}"), "vitalik.eth", "0xé"]
    {
        assert_eq!(input::address(typed), Err(InputError::NotAnAddress), "{typed}");
    }
}

#[test]
fn amounts_are_exact() {
    for (typed, units) in
        [("0", 0u64), ("12", 12_000_000), (" 0.1 ", 100_000), (".5", 500_000), ("1.0000010", 1_000_001)]
    {
        assert_eq!(input::amount(typed, 6), Ok(U256::from(units)), "{typed}");
    }
    for (seed, decimals) in (0..200).zip([0, 6, 18, 77].into_iter().cycle()) {
        let units = U256::from_be_slice(&noise(seed, seed as usize % 33));
        assert_eq!(input::amount(&input::format_amount(units, decimals), decimals), Ok(units));
    }
    assert_eq!(input::format_amount(U256::from(1_250_500_000), 6), "1250.5");
}

#[test]
fn an_amount_is_never_guessed_or_rounded() {
    assert_eq!(input::amount("1,000", 6), Err(InputError::AmbiguousAmount));
    assert_eq!(input::amount("0.0000001", 6), Err(InputError::TooPrecise(6)));
    assert_eq!(input::amount(&"9".repeat(72), 6), Err(InputError::TooLarge));
    for typed in ["", ".", "-1", "1e6", "1 000", "1.000.000", "0x10", "$5", "1_000", "٣"] {
        assert_eq!(input::amount(typed, 6), Err(InputError::NotAnAmount), "{typed}");
    }
}

#[test]
fn a_file_reads_the_same_in_every_unicode_form_and_line_ending() {
    for saved in ["a€\nb\n", "\u{feff}a€\r\nb\r\n", "a€\rb\r"] {
        let utf16 = |order: fn(u16) -> [u8; 2]| saved.encode_utf16().flat_map(order).collect::<Vec<u8>>();
        for file in [saved.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(input::text(&file).as_deref(), Ok("a€\nb\n"), "{file:?}");
        }
    }
    assert_eq!(input::text(b"caf\xe9"), Err(InputError::NotText));
}

#[test]
fn json_that_is_empty_cut_doubled_or_too_deep_is_refused() {
    assert_eq!(input::json(b" {\"a\": 1}\n"), Ok(json!({"a": 1})));
    assert_eq!(input::json(b"```json\r\n[1]\r\n```\r\n"), Ok(json!([1])));
    assert_eq!(input::json::<Value>(b" \n"), Err(InputError::Empty));
    for file in ["{\"a\": 1", "{} {}"] {
        assert!(matches!(input::json::<Value>(file.as_bytes()), Err(InputError::NotJson(_))), "{file}");
    }
    let deep = "[".repeat(100_000) + &"]".repeat(100_000);
    assert!(input::json::<Value>(deep.as_bytes()).unwrap_err().to_string().contains("recursion limit"));
}
