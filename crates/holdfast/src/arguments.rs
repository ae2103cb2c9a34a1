//! Values and options that several commands take.

use alloy::primitives::{Address, B256};
use anyhow::{Context, Result, bail};
use holdfast_protocol::{Key, KeyKind, Role, SolanaAddress, input};
use url::Url;

/// `ADDRESS[:WEIGHT]`, with `passkey:ID`, `p256:ID` or `frost:ID` for a key that is no address.
#[derive(Clone, Copy)]
pub struct KeySpec {
    kind: KeyKind,
    pub id: Address,
    pub weight: Option<u8>,
}

impl KeySpec {
    pub fn with_role(self, role: Role) -> Key {
        let key = Key::new(role, self.kind, self.id);
        key.with_weight(self.weight.unwrap_or(key.weight))
    }
}

pub fn key(text: &str) -> Result<KeySpec> {
    let parts: Vec<&str> = text.split(':').map(input::trim).collect();
    let (kind, rest) = match &parts[..] {
        [kind, rest @ ..] if kind.eq_ignore_ascii_case("passkey") => (KeyKind::Passkey, rest),
        [kind, rest @ ..] if kind.eq_ignore_ascii_case("p256") => (KeyKind::P256, rest),
        [kind, rest @ ..] if kind.eq_ignore_ascii_case("frost") => (KeyKind::Frost, rest),
        [kind, rest @ ..] if kind.eq_ignore_ascii_case("ed25519") => (KeyKind::Ed25519, rest),
        all => (KeyKind::Address, all),
    };
    let (id, weight) = match rest {
        [id] => (id, None),
        [id, weight] => (id, Some(weight.parse().ok().context("a weight is a whole number from 1 to 255")?)),
        _ => bail!("a key is ADDRESS or ADDRESS:WEIGHT"),
    };
    let id = match id.parse::<SolanaAddress>() {
        Ok(account) if kind == KeyKind::Ed25519 => account.key_id(),
        Ok(_) => bail!("a Solana account is written ed25519:ADDRESS"),
        Err(_) => input::address(id)?,
    };
    Ok(KeySpec { kind, id, weight })
}

pub fn hash(text: &str) -> Result<B256> {
    B256::try_from(&input::bytes(text)?[..]).ok().context("expected 0x and 64 hexadecimal digits")
}

pub fn http_url(text: &str) -> Result<Url> {
    let url = input::trim(text).parse::<Url>().ok();
    url.filter(|url| matches!(url.scheme(), "http" | "https"))
        .context("expected a URL that starts with http:// or https://")
}

/// The id of the chain that `wanted` names or numbers.
pub fn chain_id<'a>(wanted: &str, chains: impl IntoIterator<Item = (&'a str, u64)>) -> Result<u64> {
    let (wanted, mut known) = (input::trim(wanted), Vec::new());
    for (name, id) in chains {
        if name.eq_ignore_ascii_case(wanted) || wanted.parse() == Ok(id) {
            return Ok(id);
        }
        known.push(format!("{name} ({id})"));
    }
    bail!("there is no chain {wanted}: the chains are {}", known.join(", "))
}

#[derive(clap::Args, Clone, Copy)]
pub struct BridgeOptions {
    /// The chain's USDC
    #[arg(long, value_name = "ADDRESS", value_parser = input::address)]
    pub usdc: Address,
    /// CCTP V2's TokenMessenger
    #[arg(long, value_name = "ADDRESS", value_parser = input::address)]
    pub bridge: Address,
    /// The CCTP domain of the other chain
    #[arg(long, value_name = "N")]
    pub destination_domain: u32,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_key_that_is_taken_reads_back() {
        let (id, account) = (Address::repeat_byte(0xab), SolanaAddress([7; 32]));
        let seeds = [id.to_string(), format!("Passkey: {id} :255"), format!("ed25519:{account}:2")];
        holdfast_properties::holds_for_text(&seeds, |text| {
            let read = key(text).ok()?.with_role(Role::Sudo);
            let written = format!("{:?}:{}:{}", read.kind, read.id, read.weight);
            assert_eq!(key(written.trim_start_matches("Address:")).unwrap().with_role(Role::Sudo), read);
            Some(())
        });
    }
}
