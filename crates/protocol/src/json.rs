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
        if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(D::Error::custom("expected a whole number as a string of decimal digits"));
        }
        text.parse().map_err(|_| D::Error::custom("the number is too large"))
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
