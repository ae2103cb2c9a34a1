//! How values are written in columns. Only `TEXT` and `BIGINT` are used, which every database has.

use std::fmt::{Display, LowerHex};
use std::str::FromStr;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Error, Result};

pub(crate) fn hex(value: impl LowerHex) -> String {
    format!("{value:#x}")
}

pub(crate) fn parse<T: FromStr<Err: Display>>(text: &str) -> Result<T> {
    text.parse().map_err(corrupt)
}

pub(crate) fn parse_all<T: FromStr<Err: Display>, C: FromIterator<T>>(texts: Vec<String>) -> Result<C> {
    texts.iter().map(|text| parse(text)).collect()
}

pub(crate) fn json(value: &impl Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(corrupt)
}

pub(crate) fn from_json<T: DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text).map_err(corrupt)
}

/// An enum's variant, by the name that it has in the API.
pub(crate) fn name(variant: &impl Serialize) -> Result<String> {
    Ok(json(variant)?.trim_matches('"').to_owned())
}

pub(crate) fn from_name<T: DeserializeOwned>(name: String) -> Result<T> {
    serde_json::from_value(name.into()).map_err(corrupt)
}

pub(crate) fn int(value: u64) -> i64 {
    value.try_into().unwrap_or(i64::MAX)
}

pub(crate) fn uint(value: i64) -> u64 {
    value.cast_unsigned()
}

/// `$first, $first + 1, …`, for a list in a query.
pub(crate) fn placeholders(first: usize, count: usize) -> String {
    (first..first + count).map(|number| format!("${number}")).collect::<Vec<_>>().join(", ")
}

pub(crate) fn corrupt(error: impl Display) -> Error {
    Error::Corrupt(error.to_string())
}
