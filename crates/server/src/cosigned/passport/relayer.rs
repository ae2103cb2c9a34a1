//! The relayer's JSON-RPC methods. A refusal has an HTTP error status, which the client reports with its text.

use alloy::primitives::{Address, B256, Bytes, eip191_hash_message};
use alloy::sol_types::SolCall;
use axum::extract::State;
use holdfast_api::http::Json;
use holdfast_api::{ErrorCode, Failure, OperationStatus};
use holdfast_auth::cosigned::{APPROVAL_LIFETIME, CosignedError};
use holdfast_protocol::CheckedTypedData;
use holdfast_protocol::cosigned::{CoSignature, executeCall, other_parts};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use super::{Bearer, ChainId, guardian};
use crate::cosigned::invalid;
use crate::error::{ApiError, Reply};
use crate::state::{App, now};

#[derive(Deserialize)]
pub(super) struct Request {
    id: Value,
    #[serde(flatten)]
    method: Method,
}

#[derive(Deserialize)]
#[serde(tag = "method", content = "params")]
enum Method {
    #[serde(rename = "im_getFeeOptions")]
    FeeOptions(IgnoredAny),
    #[serde(rename = "eth_sendTransaction")]
    Send([Transaction; 1]),
    #[serde(rename = "im_getTransactionByHash")]
    Status([B256; 1]),
    #[serde(rename = "im_sign")]
    Sign([Message<String>; 1]),
    #[serde(rename = "im_signTypedData")]
    SignTypedData([Message<CheckedTypedData>; 1]),
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Transaction {
    to: Address,
    data: Bytes,
    chain_id: ChainId,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Message<T> {
    address: Address,
    #[serde(alias = "eip712Payload")]
    message: T,
    chain_id: ChainId,
}

pub(super) async fn answer(
    State(app): State<App>,
    user: Bearer,
    Json(request): Json<Request>,
) -> Reply<Value> {
    let result = match request.method {
        // The operator pays the gas. The client looks for IMX unless it is told another symbol.
        Method::FeeOptions(_) => Value::from_iter(["IMX", "ETH"].map(|symbol| {
            json!({
                "tokenPrice": "0", "tokenSymbol": symbol, "tokenDecimals": 18,
                "tokenAddress": Address::ZERO, "recipientAddress": Address::ZERO,
            })
        })),
        Method::Send([transaction]) => json!(send(&app, &user, transaction).await?),
        Method::Status([id]) => status(&app, id).await?,
        Method::Sign([it]) => {
            sign(&app, &user, (it.address, it.chain_id), eip191_hash_message(it.message)).await?
        }
        Method::SignTypedData([it]) => {
            sign(&app, &user, (it.address, it.chain_id), it.message.data().hash().map_err(invalid)?).await?
        }
    };
    Ok(Json(json!({"jsonrpc": "2.0", "id": request.id, "result": result})))
}

async fn send(app: &App, user: &Bearer, transaction: Transaction) -> Result<B256, ApiError> {
    let Transaction { to: account, data, chain_id: ChainId(chain_id) } = transaction;
    user.must_own(account)?;
    let call = executeCall::abi_decode(&data).map_err(|_| invalid("the data is not a call of execute"))?;
    let digest = call.digest(chain_id, account);
    let (keys, confirmed) = (app.engine.keys(account).await?, confirmed(app, digest).await?);
    let data = call.cosigned(digest, &keys, app.config.contracts.co_signer, &confirmed);
    app.engine.submit_sequence(chain_id, account, digest, data.ok_or(CosignedError::WrongKey)?).await?;
    Ok(digest)
}

async fn status(app: &App, id: B256) -> Result<Value, ApiError> {
    let state = app.engine.operation(id).await?;
    let chain_id = app.auth.store.job_chain(id).await?;
    let status = match (state.status, state.tx_hash) {
        (OperationStatus::Executed, _) => "SUCCESSFUL",
        (OperationStatus::Sent, Some(_)) => "SUBMITTED",
        (OperationStatus::Failed, Some(_)) => "REVERTED",
        (OperationStatus::Failed, None) => "FAILED",
        _ => "PENDING",
    };
    Ok(json!({
        "status": status, "chainId": format!("eip155:{chain_id}"), "relayerId": id, "hash": state.tx_hash,
        "statusMessage": state.failure.map(|failure| failure.message),
    }))
}

async fn sign(
    app: &App,
    user: &Bearer,
    (account, chain_id): (Address, ChainId),
    hash: B256,
) -> Result<Value, ApiError> {
    user.must_own(account)?;
    let confirmed = confirmed(app, guardian::message(user, chain_id, hash).digest).await?;
    let parts =
        other_parts(&app.engine.keys(account).await?, user.key, app.config.contracts.co_signer, &confirmed);
    let message = "Passport's client signs messages only for Sudo addresses alone, with a threshold of 2.";
    Ok(alloy::hex::encode(parts.ok_or(Failure::new(ErrorCode::WrongKeys, message))?).into())
}

/// The co-signature that the user's code has just brought about.
async fn confirmed(app: &App, digest: B256) -> Result<CoSignature, ApiError> {
    let since = now().saturating_sub(APPROVAL_LIFETIME);
    let signature = app.auth.store.cosignature(digest, since).await?;
    let message = "The user has not given the code for this. Ask the guardian first.";
    let signature = signature.and_then(|signature| CoSignature::try_from(&signature[..]).ok());
    Ok(signature.ok_or(Failure::new(ErrorCode::NotConfirmed, message))?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bare_hash_is_not_taken_as_typed_data() {
        let is_taken = |primary_type: &str, message: Value| {
            let types = json!({
                "EIP712Domain": [{"name": "name", "type": "string"}],
                "Order": [{"name": "price", "type": "uint256"}],
            });
            let data = json!({
                "types": types, "primaryType": primary_type, "domain": {"name": "Shop"}, "message": message,
            });
            let params = json!([{"address": Address::ZERO, "eip712Payload": data, "chainId": "eip155:1"}]);
            let request = json!({"id": 1, "method": "im_signTypedData", "params": params});
            serde_json::from_str::<Request>(&request.to_string()).is_ok()
        };
        assert!(is_taken("Order", json!({"price": 12})));
        assert!(!is_taken("bytes32", json!(B256::ZERO)));
    }
}
