//! An amount as people write it, such as `"0.05"` or `50`.

use std::fmt;

use holdfast_protocol::{ETHER_DECIMALS, USDC_DECIMALS, input};
use serde::{Deserialize, Deserializer, de};

/// In base units.
#[derive(Clone, Copy)]
pub struct Amount<T, const DECIMALS: u8>(pub T);

pub type Usdc = Amount<u64, USDC_DECIMALS>;
pub type Ether = Amount<u128, ETHER_DECIMALS>;
pub type Gwei = Amount<u128, 9>;

impl<'de, T: TryFrom<u128>, const DECIMALS: u8> Deserialize<'de> for Amount<T, DECIMALS> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let units =
            input::amount(&deserializer.deserialize_any(Digits)?, DECIMALS).map_err(de::Error::custom)?;
        let units = u128::try_from(units).ok().and_then(|units| T::try_from(units).ok());
        units.map(Self).ok_or_else(|| de::Error::custom(input::InputError::TooLarge))
    }
}

struct Digits;

impl de::Visitor<'_> for Digits {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an amount, such as \"0.5\"")
    }

    fn visit_str<E>(self, text: &str) -> Result<String, E> {
        Ok(text.to_owned())
    }

    fn visit_i64<E>(self, whole: i64) -> Result<String, E> {
        Ok(whole.to_string())
    }

    /// Up to 15 digits, a float prints as it was written.
    fn visit_f64<E>(self, number: f64) -> Result<String, E> {
        Ok(number.to_string())
    }
}
