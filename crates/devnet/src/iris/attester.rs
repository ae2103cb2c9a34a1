//! When a burn is attested, and with what.

use alloy::primitives::{B256, U256, keccak256};
use alloy::signers::SignerSync;
use holdfast_protocol::cctp::{BurnMessage, Completion, FeeRate, Speed};
use serde_json::{Value, json};

use super::{Conditions, Memory, Mode};
use crate::bridge;

/// A burn, and how its two chains stand.
pub(super) struct Sighting {
    pub message: BurnMessage,
    pub nonce: B256,
    pub is_final: bool,
    pub destination_block: u64,
}

impl Memory {
    /// One item of a reply's `messages`.
    pub(super) fn entry(&mut self, burn: &Sighting) -> alloy::signers::Result<Value> {
        let wants_fast = burn.message.min_finality() <= Speed::Fast.finality();
        let fast = wants_fast.then(|| self.conditions.fast_fee_for(&burn.message));
        let completion = self.completion(burn, fast.and_then(Result::ok));
        let (message, attestation, status) = match completion {
            None => (json!("0x"), json!("PENDING"), "pending_confirmations"),
            Some(completion) => {
                let message = burn.message.completed(completion);
                (json!(message), json!(alloy::hex::encode_prefixed(sign(&message)?)), "complete")
            }
        };
        Ok(json!({
            "message": message,
            "eventNonce": burn.nonce,
            "attestation": attestation,
            "cctpVersion": 2,
            "status": status,
            "delayReason": fast.and_then(Result::err),
        }))
    }

    fn completion(&mut self, burn: &Sighting, fast_fee: Option<U256>) -> Option<Completion> {
        let nonce = burn.nonce;
        let finalized =
            |fee| Completion { nonce, finality: Speed::Standard.finality(), fee, expiry: U256::ZERO };
        let completion = match (self.attested.get(&nonce), fast_fee) {
            _ if self.conditions.mode == Mode::Stalled => return None,
            // The fee stays due, since the allowance for fast transfers was reserved.
            (Some(earlier), _) if burn.is_final && self.to_reattest.contains(&nonce) => {
                finalized(earlier.fee)
            }
            (Some(earlier), _) => *earlier,
            (None, Some(fee)) => {
                let expiry = U256::from(burn.destination_block + self.conditions.lifetime_blocks);
                Completion { nonce, finality: Speed::Fast.finality(), fee, expiry }
            }
            (None, None) if burn.is_final => finalized(U256::ZERO),
            (None, None) => return None,
        };
        self.attested.insert(nonce, completion);
        Some(completion)
    }
}

impl Conditions {
    /// Or the `delayReason`.
    fn fast_fee_for(&self, message: &BurnMessage) -> Result<U256, &'static str> {
        if message.amount() > self.fast_limit {
            return Err("amount_above_max");
        }
        let fee = FeeRate::from_bps(self.fast_fee.trim_matches('"')).map(|rate| rate.of(message.amount()));
        fee.filter(|fee| *fee <= message.max_fee()).ok_or("insufficient_fee")
    }
}

fn sign(message: &BurnMessage) -> alloy::signers::Result<Vec<u8>> {
    let digest = keccak256(message.bytes());
    let [first, second] = bridge::attesters().map(|key| key.sign_hash_sync(&digest));
    Ok([first?.as_bytes(), second?.as_bytes()].concat())
}
