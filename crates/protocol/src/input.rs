//! The one place that reads what people type or save.

use alloy_primitives::{Address, Bytes, U256, hex};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use serde::de::DeserializeOwned;
use serde_json::Value;

/// No message repeats the input, which may be a secret that was pasted in the wrong place.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum InputError {
    #[error("an address is 0x and 40 hexadecimal digits")]
    NotAnAddress,
    #[error("the address has a wrong checksum, so it may be mistyped: copy it again")]
    WrongChecksum,
    #[error("expected hexadecimal digits, two for each byte")]
    NotHex,
    #[error("an amount is digits with an optional decimal point, such as 1250.50")]
    NotAnAmount,
    #[error("a comma in an amount is ambiguous: write 1000 for a thousand, and 1.5 for one and a half")]
    AmbiguousAmount,
    #[error("the amount has more than {0} decimal places")]
    TooPrecise(u8),
    #[error("the amount is too large")]
    TooLarge,
    #[error("it is not text in UTF-8 or UTF-16: save it as UTF-8")]
    NotText,
    #[error("it is empty")]
    Empty,
    #[error("it is not valid JSON: {0}")]
    NotJson(String),
    #[error("{0}")]
    WrongShape(String),
}

/// Drops spaces, and the invisible marks that come along when text is copied from a page or a chat.
pub fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{feff}')
    })
}

/// Takes lower case, upper case or a correct EIP-55 checksum.
pub fn address(text: &str) -> Result<Address, InputError> {
    let digits = without_hex_prefix(trim(text)).ok_or(InputError::NotAnAddress)?;
    let address = decode_hex(digits)
        .and_then(|bytes| Address::try_from(bytes.as_slice()).ok())
        .ok_or(InputError::NotAnAddress)?;
    let is_mixed = digits.contains(char::is_lowercase) && digits.contains(char::is_uppercase);
    if is_mixed && !address.to_checksum(None).ends_with(digits) {
        return Err(InputError::WrongChecksum);
    }
    Ok(address)
}

/// Hexadecimal bytes in either case, with or without `0x`, wrapped over lines or not.
pub fn bytes(text: &str) -> Result<Bytes, InputError> {
    let text: String = trim(text).split_whitespace().collect();
    decode_hex(without_hex_prefix(&text).unwrap_or(&text)).map(Bytes::from).ok_or(InputError::NotHex)
}

/// A decimal amount such as `12.5`, in base units. It never rounds.
pub fn amount(text: &str, decimals: u8) -> Result<U256, InputError> {
    let text = trim(text);
    if text.contains(',') {
        return Err(InputError::AmbiguousAmount);
    }
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = [whole, fraction].concat();
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(InputError::NotAnAmount);
    }
    let (fraction, places) = (fraction.trim_end_matches('0'), usize::from(decimals));
    if fraction.len() > places {
        return Err(InputError::TooPrecise(decimals));
    }
    U256::from_str_radix(&format!("0{whole}{fraction:0<places$}"), 10).map_err(|_| InputError::TooLarge)
}

/// Base units as the shortest decimal that [`amount`] reads back.
pub fn format_amount(units: U256, decimals: u8) -> String {
    let places = usize::from(decimals);
    let digits = format!("{:0>width$}", units.to_string(), width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    match fraction.trim_end_matches('0') {
        "" => whole.to_owned(),
        fraction => format!("{whole}.{fraction}"),
    }
}

/// A text file in UTF-8 or UTF-16, with or without a byte-order mark. Lines come out ending in `\n`.
pub fn text(file: &[u8]) -> Result<String, InputError> {
    // Our files start with an ASCII character, so in UTF-16 one of the first two bytes is zero.
    let (encoding, mark) = Encoding::for_bom(file).unwrap_or(match file {
        [0, _, ..] => (UTF_16BE, 0),
        [_, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    let text = encoding
        .decode_without_bom_handling_and_without_replacement(&file[mark..])
        .filter(|text| !text.contains('\0'))
        .ok_or(InputError::NotText)?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// A JSON file, saved in any form that [`text`] reads.
pub fn json<T: DeserializeOwned>(file: &[u8]) -> Result<T, InputError> {
    let text = text(file)?;
    match content(&text) {
        "" => Err(InputError::Empty),
        json => {
            from_value(&serde_json::from_str(json).map_err(|error| InputError::NotJson(error.to_string()))?)
        }
    }
}

/// A kit or a keystore, which people mend by hand. It has no free text, so every value is trimmed.
pub fn trimmed_json(file: &[u8]) -> Result<Value, InputError> {
    fn trim_all(value: &mut Value) {
        match value {
            Value::String(text) => *text = trim(text).to_owned(),
            Value::Array(items) => items.iter_mut().for_each(trim_all),
            Value::Object(members) => members.values_mut().for_each(trim_all),
            _ => {}
        }
    }
    let mut document = json(file)?;
    trim_all(&mut document);
    Ok(document)
}

/// An error names the field.
pub fn from_value<T: DeserializeOwned>(value: &Value) -> Result<T, InputError> {
    serde_path_to_error::deserialize(value).map_err(|error| InputError::WrongShape(error.to_string()))
}

/// A file's text, trimmed, and without the Markdown fence that a chat or a note puts around it.
pub fn content(text: &str) -> &str {
    let fenced = trim(text).strip_prefix("```").and_then(|rest| rest.split_once('\n')?.1.strip_suffix("```"));
    trim(fenced.unwrap_or(text))
}

fn without_hex_prefix(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}

/// `hex::decode` alone would take a second prefix.
fn decode_hex(digits: &str) -> Option<Vec<u8>> {
    hex::decode(digits).ok().filter(|bytes| bytes.len() * 2 == digits.len())
}
