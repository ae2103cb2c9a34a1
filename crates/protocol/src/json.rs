//! How values are written in JSON, for `#[serde(with = "...")]`.

/// An integer as a decimal string, since JavaScript's numbers lose digits.
pub mod decimal {
    use std::fmt::Display;
    use std::str::FromStr;

    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<T: Display, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(value)
    }

    pub fn deserialize<'de, T: FromStr, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        let text = String::deserialize(deserializer)?;
        parse(&text, &text).map_err(D::Error::custom)
    }

    /// `digits` is `text` without its sign.
    pub(super) fn parse<T: FromStr>(text: &str, digits: &str) -> Result<T, &'static str> {
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err("expected a whole number as a string of decimal digits");
        }
        text.parse().map_err(|_| "the number is too large")
    }
}

/// [`decimal`] with an optional minus sign.
pub mod signed_decimal {
    use std::str::FromStr;

    use serde::de::Error;
    use serde::{Deserialize, Deserializer};

    pub use super::decimal::serialize;

    pub fn deserialize<'de, T: FromStr, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        let text = String::deserialize(deserializer)?;
        super::decimal::parse(&text, text.strip_prefix('-').unwrap_or(&text)).map_err(D::Error::custom)
    }
}

/// An address: written with its checksum, and read as [`crate::input::address`] reads it.
pub mod address {
    use alloy_primitives::Address;
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(value: &Address, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(value)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Address, D::Error> {
        crate::input::address(&String::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

/// [`address`] for an `Option`. Add `default` to let the field be absent.
pub mod optional_address {
    use alloy_primitives::Address;
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<S: Serializer>(value: &Option<Address>, serializer: S) -> Result<S::Ok, S::Error> {
        value.map(|address| address.to_string()).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Address>, D::Error> {
        let text = Option::<String>::deserialize(deserializer)?;
        text.map(|text| crate::input::address(&text)).transpose().map_err(D::Error::custom)
    }
}
