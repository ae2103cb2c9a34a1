//! Asks a contract wallet whether a signature is its own: ERC-1271, and ERC-6492 for one with no code yet.

use alloy::primitives::{Address, B256, Bytes, U64, b256, keccak256};
use alloy::providers::Provider;
use alloy::sol_types::{SolCall, SolValue};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{ErrorClass, Node, Result};

alloy::sol! {
    function isValidSignature(bytes32 hash, bytes signature) returns (bytes4);
}

pub const ERC_6492_SUFFIX: B256 = b256!("6492649264926492649264926492649264926492649264926492649264926492");
const GAS: u64 = 5_000_000;

#[derive(Debug, Deserialize)]
struct SimulatedBlock {
    calls: Vec<SimulatedCall>,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
struct SimulatedCall {
    status: U64,
    return_data: Bytes,
}

impl Node {
    /// It sends nothing. A wrapped signature needs a node that has `eth_simulateV1`.
    pub async fn wallet_accepts(&self, wallet: Address, hash: B256, signature: &[u8]) -> Result<bool> {
        let question = |signature| call(wallet, isValidSignatureCall { hash, signature }.abi_encode().into());
        let answer = match signature.strip_suffix(ERC_6492_SUFFIX.as_slice()) {
            Some(wrapped) => match <(Address, Bytes, Bytes)>::abi_decode_params(wrapped) {
                Ok((factory, data, inner)) => self.last_of([call(factory, data), question(inner)]).await?,
                Err(_) => None,
            },
            None => self.result_of(question(signature.to_vec().into())).await?,
        };
        // The whole word, since a contract that echoes its input starts with the selector too.
        let magic = B256::right_padding_from(&isValidSignatureCall::SELECTOR);
        Ok(answer.is_some_and(|answer| answer.starts_with(magic.as_slice())))
    }

    async fn result_of(&self, call: Value) -> Result<Option<Bytes>> {
        match self.classify(self.provider.raw_request("eth_call".into(), (call, "latest")).await) {
            // Nodes have no common wording for a call that runs out of gas or meets a bad opcode.
            Err(error) if matches!(error.class, ErrorClass::Reverted | ErrorClass::Unknown) => Ok(None),
            other => other.map(Some),
        }
    }

    /// The first call may fail: the wallet may have been deployed since it signed.
    async fn last_of(&self, calls: [Value; 2]) -> Result<Option<Bytes>> {
        let request = (json!({"blockStateCalls": [{"calls": calls}]}), "latest");
        let blocks: Vec<SimulatedBlock> =
            self.classify(self.provider.raw_request("eth_simulateV1".into(), request).await)?;
        let last = blocks.into_iter().flat_map(|block| block.calls).nth(1);
        Ok(last.filter(|call| !call.status.is_zero()).map(|call| call.return_data))
    }
}

fn call(to: Address, input: Bytes) -> Value {
    // Not from zero, which contracts whose owner has renounced would obey.
    let from = Address::from_word(keccak256("holdfast: a caller with no rights"));
    json!({"from": from, "to": to, "input": input, "gas": U64::from(GAS)})
}
