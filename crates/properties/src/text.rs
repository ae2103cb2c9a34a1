//! What people type or save. A value that is read, written out again, is the text that it came from.

use alloy_primitives::{U256, hex};
use holdfast_protocol::cctp::FeeRate;
use holdfast_protocol::delegation::Nonce;
use holdfast_protocol::{SolanaAddress, input};

use crate::vectors::{ACCOUNT, SIGNING, SOLANA};

/// From 15 October 1582, where UUID time starts, to 1970.
const UUID_EPOCH_MILLISECONDS: u64 = 12_219_292_800_000;

fn seeds<const N: usize>(texts: [&str; N]) -> Vec<Vec<u8>> {
    texts.map(Vec::from).into()
}

/// The first byte is the number of decimals.
pub fn amounts() -> Vec<Vec<u8>> {
    seeds(["\x061250.50", "\x12 .000000000000000001\n", "\x00007.", &format!("\0{}", U256::MAX)])
}

pub fn amount(input: &[u8]) -> Option<()> {
    let (&decimals, text) = input.split_first()?;
    let text = str::from_utf8(text).ok()?;
    let units = input::amount(text, decimals).ok()?;
    let written = input::format_amount(units, decimals);
    assert_eq!(significant_digits(&written), significant_digits(input::trim(text)));
    assert_eq!(input::amount(&written, decimals), Ok(units));
    Some(())
}

fn significant_digits(amount: &str) -> (&str, &str) {
    let (whole, fraction) = amount.split_once('.').unwrap_or((amount, ""));
    (whole.trim_start_matches('0'), fraction.trim_end_matches('0'))
}

pub fn addresses() -> Vec<Vec<u8>> {
    let checksummed = ACCOUNT.to_string();
    seeds([
        &checksummed,
        &checksummed.to_uppercase(),
        &format!("\u{feff} {}\r\n", checksummed.to_lowercase()),
    ])
}

pub fn address(input: &[u8]) -> Option<()> {
    let text = str::from_utf8(input).ok()?;
    let checksummed = input::address(text).ok()?.to_string();
    let forms = [checksummed.to_lowercase(), checksummed.to_uppercase(), checksummed];
    assert!(forms.iter().any(|form| form[2..] == input::trim(text)[2..]));
    Some(())
}

pub fn hex_texts() -> Vec<Vec<u8>> {
    seeds(["0x", "0XdeadBEEF", " 0102 0304\r\n0506\u{200b}"])
}

pub fn hex_bytes(input: &[u8]) -> Option<()> {
    let text = str::from_utf8(input).ok()?;
    let bytes = input::bytes(text).ok()?;
    let typed = input::trim(text).replace(char::is_whitespace, "").to_lowercase();
    assert!([hex::encode(&bytes), hex::encode_prefixed(&bytes)].contains(&typed));
    Some(())
}

pub fn text_files() -> Vec<Vec<u8>> {
    let text = "```toml\r\nname = \"Zoë 𝄞\"\r```\n";
    let marked = format!("\u{feff}{text}");
    let forms = |text: &str| [text.into(), utf_16(text, u16::to_le_bytes), utf_16(text, u16::to_be_bytes)];
    [forms(text), forms(&marked)].concat()
}

/// It reads the same when it is saved again, in any encoding and with either line end.
pub fn text_file(file: &[u8]) -> Option<()> {
    let text = input::text(file).ok()?;
    assert!(!text.contains(['\r', '\0']) && text.contains(input::content(&text)));
    let saved = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    for file in [utf_16(&saved, u16::to_le_bytes), utf_16(&saved, u16::to_be_bytes), saved.into()] {
        assert_eq!(input::text(&file).as_ref(), Ok(&text));
    }
    Some(())
}

pub fn utf_16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

pub fn fee_rates() -> Vec<Vec<u8>> {
    seeds(["0", "1.3000000000000003", "5e-2", "1.4E+1"])
}

/// The fee on 10^34 has the rate's digits, and a rate too high for that is still more than the amount.
pub fn fee_rate(input: &[u8]) -> Option<()> {
    let rate = FeeRate::from_bps(str::from_utf8(input).ok()?)?;
    let amount = U256::from(10).pow(U256::from(34));
    let fee = rate.of(amount);
    assert!(fee > amount || FeeRate::from_bps(&input::format_amount(fee, 30)) == Some(rate));
    Some(())
}

pub fn nonces() -> Vec<Vec<u8>> {
    let uuid = SIGNING["delegation"]["nonce"]["uuid"].as_str().unwrap();
    seeds([uuid, &uuid.replace('-', "").to_uppercase()])
}

/// Its time is the one that `Uuid.sol` reads, whatever its variant.
pub fn nonce(input: &[u8]) -> Option<()> {
    let nonce: Nonce = str::from_utf8(input).ok()?.parse().ok()?;
    let text = nonce.to_string();
    assert_eq!(text.parse(), Ok(Nonce::from(nonce.number())));
    let (low, middle, version, high) = (&text[..8], &text[9..13], &text[14..15], &text[15..18]);
    let ticks = u64::from_str_radix(&[high, middle, low].concat(), 16).unwrap();
    let time = (ticks / 10_000).checked_sub(UUID_EPOCH_MILLISECONDS).filter(|_| version == "1");
    assert_eq!(nonce.time().ok(), time);
    Some(())
}

pub fn solana_addresses() -> Vec<Vec<u8>> {
    seeds([SOLANA["programData"].as_str().unwrap(), &format!(" {}\n", SolanaAddress::ZERO)])
}

pub fn solana_address(input: &[u8]) -> Option<()> {
    let text = str::from_utf8(input).ok()?;
    assert_eq!(text.parse::<SolanaAddress>().ok()?.to_string(), input::trim(text));
    Some(())
}
