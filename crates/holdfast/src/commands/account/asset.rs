//! What `--asset` and a spend limit name.

use alloy::primitives::Address;
use anyhow::{Result, bail};
use holdfast_api::ChainConfig;
use holdfast_protocol::{ETHER, input};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Asset {
    Usdc,
    Ether,
    Token(Address),
}

impl Asset {
    pub fn parse(text: &str) -> Result<Self> {
        Ok(match input::trim(text).to_ascii_lowercase().as_str() {
            "usdc" => Self::Usdc,
            "eth" | "ether" => Self::Ether,
            other if other.starts_with("0x") => Self::Token(input::address(text)?),
            _ => bail!("an asset is usdc, ether or a token's address"),
        })
    }

    pub fn token(self, chain: &ChainConfig) -> Address {
        match self {
            Self::Usdc => chain.usdc,
            Self::Ether => ETHER,
            Self::Token(token) => token,
        }
    }
}
