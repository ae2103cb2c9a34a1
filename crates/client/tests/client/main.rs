//! The client against servers that misbehave. The real one meets it in the server's and the command line's tests.
#![cfg(test)]

use std::time::Duration;

use alloy_primitives::{Address, B256};
use axum::http::StatusCode;
use axum::routing::{any, get};
use axum::{Json, Router};
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use holdfast_api::{Account, Config, ErrorBody, ErrorCode, Failure};
use holdfast_client::{Client, Error, SoftwarePasskey};
use holdfast_protocol::deployment::Deployment;
use holdfast_protocol::{Key, KeyImage, Role, Signature};
use serde_json::{Value, json};

const ANY: Address = Address::repeat_byte(1);
const CONTRACTS: Deployment = Deployment {
    factory: ANY,
    startup: ANY,
    beacon: ANY,
    batcher: ANY,
    forwarder: ANY,
    co_signer: ANY,
    multi_call_deploy: ANY,
};

async fn serve(routes: Router) -> Client {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let api = format!("http://{}/v1/", listener.local_addr().unwrap());
    tokio::spawn(async { axum::serve(listener, routes).await });
    Client::new(api.parse().unwrap()).unwrap()
}

/// A server with an honest configuration and these fixed replies.
async fn answering(replies: &[(&str, Value)]) -> Client {
    let config = json!(Config {
        app_origin: "https://app.example.com".into(),
        signer_origin: "https://sign.example.com".into(),
        rp_id: "sign.example.com".into(),
        operations_key: ANY,
        relayer_only: false,
        contracts: CONTRACTS,
        chains: Vec::new(),
        cosigned: false,
        mfa: None,
        solana: None,
        dev: false,
    });
    let routes = replies.iter().cloned().chain([("/v1/config", config)]);
    serve(routes.fold(Router::new(), |router, (path, reply)| router.route(path, any(Json(reply))))).await
}

fn passkey() -> SoftwarePasskey {
    SoftwarePasskey::new("sign.example.com", "https://sign.example.com").unwrap()
}

fn owned_by(key: Key) -> KeyImage {
    KeyImage::new(1, [key]).unwrap()
}

#[test]
fn the_software_passkey_proves_digests_only_while_it_verifies_its_user() {
    let (mut passkey, digest) = (passkey(), B256::repeat_byte(7));
    let keys = owned_by(Key::passkey(Role::Sudo, &passkey.public_key()));
    assert_eq!(Signature::new(&keys, [passkey.prove(digest).unwrap()]).unwrap().verify(digest), Ok(()));
    assert_eq!(passkey.counter, Some(1));
    passkey.verifies_user = false;
    assert!(matches!(passkey.prove(digest), Err(Error::Proof(_))));
}

#[tokio::test]
async fn a_digest_passed_off_as_a_sign_in_is_not_signed() {
    let challenge = BASE64_URL_SAFE_NO_PAD.encode([7; 32]);
    let options = json!({"challenge": challenge, "rpId": "sign.example.com", "timeout": 1, "userVerification": "required"});
    let client = answering(&[("/v1/signin/start", json!({"ceremony": "c", "publicKey": options}))]).await;
    let mut passkey = passkey();
    assert!(matches!(client.sign_in(&mut passkey).await, Err(Error::Dishonest(_))));
    assert_eq!(passkey.counter, Some(0));
}

#[tokio::test]
async fn first_keys_that_the_address_does_not_commit_to_are_refused() {
    let [own, other] = [2, 3].map(|byte| owned_by(Key::address(Role::Sudo, Address::repeat_byte(byte))));
    let address = CONTRACTS.origin(own.clone()).address();
    let check = async |keys: KeyImage| {
        let (updates, proposals, chains) = Default::default();
        let account =
            Account { address, first_keys: keys.clone(), keys, version: 0, updates, proposals, chains };
        answering(&[("/v1/accounts/{address}", json!(account))]).await.checked_account(address).await
    };
    assert_eq!(check(own.clone()).await.unwrap().1.keys(), &own);
    assert!(matches!(check(other).await, Err(Error::Dishonest(_))));
}

#[tokio::test]
async fn a_reply_that_is_not_the_apis_is_named_as_such() {
    let routes = Router::new()
        .route("/v1/config", get((StatusCode::BAD_GATEWAY, "<html>")))
        .route("/v1/session", get(async || " ".repeat(17 << 20)));
    let client = serve(routes).await;
    assert!(matches!(client.config().await, Err(Error::UnexpectedReply { status: 502, .. })));
    assert!(client.session().await.unwrap_err().to_string().contains("larger than 16 MiB"));
}

#[tokio::test]
async fn a_wait_goes_on_through_an_outage_and_ends_with_no_outcome() {
    let failing = ErrorBody { error: Failure::new(ErrorCode::Internal, "the database is down") };
    let routes = Router::new()
        .route("/v1/operations/{id}", get((StatusCode::BAD_GATEWAY, "<html>")))
        .route("/v1/solana/operations/{id}", get((StatusCode::INTERNAL_SERVER_ERROR, Json(failing))));
    let (client, id, patience) = (serve(routes).await, B256::ZERO, Duration::from_millis(100));
    assert!(matches!(client.wait_for_operation(id, patience).await, Err(Error::NoOutcome { .. })));
    assert!(matches!(client.wait_for_solana_operation(id, patience).await, Err(Error::NoOutcome { .. })));

    let refusal = serve(Router::new()).await.wait_for_operation(id, patience).await;
    assert!(matches!(refusal, Err(Error::UnexpectedReply { status: 404, .. })));
}
