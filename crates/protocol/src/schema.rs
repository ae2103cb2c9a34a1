//! The OpenAPI schemas of values that JSON holds as strings, for `#[schema(value_type = ...)]`.

use utoipa::ToSchema;

/// 20 bytes in hex: in lower case, in upper case or with a correct EIP-55 checksum.
#[derive(ToSchema)]
#[schema(pattern = "^0x[0-9a-fA-F]{40}$")]
pub struct Address(pub String);

/// 32 bytes in hex.
#[derive(ToSchema)]
#[schema(pattern = "^0x[0-9a-fA-F]{64}$")]
pub struct Hash(pub String);

/// Bytes in hex.
#[derive(ToSchema)]
#[schema(pattern = "^0x([0-9a-fA-F]{2})*$")]
pub struct Hex(pub String);

/// A whole number in decimal digits. Amounts are in base units.
#[derive(ToSchema)]
#[schema(pattern = "^[0-9]+$")]
pub struct Decimal(pub String);

/// A whole number in decimal digits, with a minus sign if it is negative.
#[derive(ToSchema)]
#[schema(pattern = "^-?[0-9]+$")]
pub struct SignedDecimal(pub String);
