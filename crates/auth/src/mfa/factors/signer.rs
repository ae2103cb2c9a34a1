//! Sign-In with Ethereum (EIP-4361). The message is made and kept here, so none is ever parsed.

use alloy_primitives::{Address, eip191_hash_message, hex};
use holdfast_chain::{ERC_6492_SUFFIX, Node};
use holdfast_protocol::Proof;
use time::OffsetDateTime;

use super::Secret;
use crate::mfa::{MfaError, Result};
use crate::random;

pub struct Request {
    pub address: Address,
    pub chain_id: u64,
    pub purpose: String,
}

impl Request {
    pub fn message(&self, origin: &str, now: u64, expires_at: u64) -> Result<String> {
        let Self { address, chain_id, purpose } = self;
        // Without a scheme, wallets take the domain to be on https.
        let domain = origin.strip_prefix("https://").unwrap_or(origin);
        let (nonce, now, expiry) = (hex::encode(random::<16>()?), rfc_3339(now)?, rfc_3339(expires_at)?);
        Ok(format!(
            "{domain} wants you to sign in with your Ethereum account:\n{address}\n\n\
             Use this wallet with Holdfast to {purpose}.\n\n\
             URI: {origin}\nVersion: 1\nChain ID: {chain_id}\nNonce: {nonce}\n\
             Issued At: {now}\nExpiration Time: {expiry}"
        ))
    }
}

/// A key's own signature comes first and needs no chain, so it still counts once the address delegates (EIP-7702).
pub async fn verify(
    chain: Option<&Node>,
    address: Address,
    message: &str,
    signature: &[u8],
) -> Result<Secret> {
    let hash = eip191_hash_message(message);
    let plain =
        Proof::from_wallet(signature).ok().filter(|_| !signature.ends_with(ERC_6492_SUFFIX.as_slice()));
    if plain.as_ref().is_some_and(|proof| proof.ecdsa_signer(hash) == Some(address)) {
        return Ok(Secret::Signer { address, contract_on: None });
    }
    let chain = chain.ok_or(MfaError::InvalidFactor(
        "the address did not sign this, and a contract wallet must be on one of this service's chains",
    ))?;
    // As given first: to a Safe, a last byte of 0 or 1 is not a hardware wallet's way to say 27 or 28.
    let normalised = plain.as_ref().map(Proof::body).filter(|body| *body != signature);
    for signature in [Some(signature), normalised].into_iter().flatten() {
        if chain.wallet_accepts(address, hash, signature).await? {
            return Ok(Secret::Signer { address, contract_on: Some(chain.chain_id()) });
        }
    }
    Err(MfaError::WrongFactor)
}

fn rfc_3339(time: u64) -> Result<String> {
    let time = OffsetDateTime::from_unix_timestamp(time.cast_signed()).map_err(MfaError::internal)?;
    let (hour, minute, second) = time.to_hms();
    Ok(format!("{}T{hour:02}:{minute:02}:{second:02}Z", time.date()))
}
