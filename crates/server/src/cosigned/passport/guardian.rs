//! The guardian's verdict is always the same: the user must give the code for this very thing.

use alloy::primitives::{Address, B256, Bytes, U256, eip191_hash_message};
use axum::extract::State;
use holdfast_api::http::Json;
use holdfast_auth::cosigned::Approval;
use holdfast_protocol::CheckedTypedData;
use holdfast_protocol::cosigned::{Transaction, executeCall, subdigest};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Bearer, ChainId};
use crate::cosigned::invalid;
use crate::error::Reply;
use crate::state::App;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct TransactionEvaluation {
    chain_id: ChainId,
    transaction_data: TransactionData,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct TransactionData {
    nonce: U256,
    user_address: Address,
    meta_transactions: Vec<MetaTransaction>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct MetaTransaction {
    delegate_call: bool,
    revert_on_error: bool,
    gas_limit: U256,
    target: Address,
    value: U256,
    data: Bytes,
}

#[derive(Deserialize)]
pub(super) struct MessageEvaluation<T> {
    #[serde(rename = "chainID")]
    chain_id: ChainId,
    payload: T,
}

pub(super) async fn transaction(
    State(app): State<App>,
    user: Bearer,
    Json(request): Json<TransactionEvaluation>,
) -> Reply<Value> {
    let ChainId(chain_id) = request.chain_id;
    let TransactionData { nonce, user_address: account, meta_transactions } = request.transaction_data;
    user.must_own(account)?;
    if meta_transactions.iter().any(|it| it.delegate_call) {
        return Err(invalid("an account makes no delegatecall").into());
    }
    let calls = meta_transactions.iter().map(|it| (it.target, it.value, &it.data));
    let description = app.words(account, chain_id)?.calls(calls, 0);
    let txs = meta_transactions.into_iter().map(|it| Transaction {
        delegateCall: it.delegate_call,
        revertOnError: it.revert_on_error,
        gasLimit: it.gas_limit,
        target: it.target,
        value: it.value,
        data: it.data,
    });
    let digest = executeCall { txs: txs.collect(), nonce, signature: Bytes::new() }.digest(chain_id, account);
    require_code(&app, Approval { account, digest, chain_id: Some(chain_id) }, description, "transactionId")
        .await
}

pub(super) async fn typed_data(
    State(app): State<App>,
    user: Bearer,
    Json(request): Json<MessageEvaluation<CheckedTypedData>>,
) -> Reply<Value> {
    let description = app.words(user.account, request.chain_id.0)?.typed_data(request.payload.data());
    let approval = message(&user, request.chain_id, request.payload.data().hash().map_err(invalid)?);
    require_code(&app, approval, description, "messageId").await
}

pub(super) async fn text(
    State(app): State<App>,
    user: Bearer,
    Json(request): Json<MessageEvaluation<String>>,
) -> Reply<Value> {
    let description = app.words(user.account, request.chain_id.0)?.text(&request.payload);
    let approval = message(&user, request.chain_id, eip191_hash_message(&request.payload));
    require_code(&app, approval, description, "messageId").await
}

pub(super) fn message(user: &Bearer, ChainId(chain_id): ChainId, hash: B256) -> Approval {
    Approval {
        account: user.account,
        digest: subdigest(chain_id, user.account, hash),
        chain_id: Some(chain_id),
    }
}

async fn require_code(app: &App, approval: Approval, description: String, id_name: &str) -> Reply<Value> {
    let id = app.mail_code(approval, description).await?.id;
    Ok(Json(json!({"confirmationRequired": true, "confirmationMethod": "otp", id_name: id})))
}
