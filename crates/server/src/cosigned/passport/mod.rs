//! The services that Passport's client calls, in its formats, so they are not in the OpenAPI document.

mod guardian;
mod relayer;

use alloy::primitives::{Address, Bytes, eip191_hash_message};
use axum::Router;
use axum::extract::{FromRequestParts, Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::middleware::{Next, from_fn};
use axum::response::Response;
use axum::routing::{MethodRouter, get, post};
use holdfast_api::http::{Json, Path};
use holdfast_api::{ErrorCode, Failure};
use holdfast_auth::cosigned::CosignedError;
use holdfast_auth::{AuthError, SessionToken};
use holdfast_protocol::Proof;
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

use crate::error::{ApiError, Reply};
use crate::state::{App, now};

/// The client's own constant.
const REGISTRATION_TEXT: &str = "Only sign this message from Immutable Passport";

pub fn routes() -> Router<App> {
    let with_preflight = |route: MethodRouter<App>| route.options(StatusCode::NO_CONTENT);
    let routes = [
        ("/passport/v1/chains", get(list_chains)),
        ("/passport/v2/chains/{name}/passport/counterfactual-address", post(register)),
        ("/passport/v1/transactions", post(relayer::answer)),
        ("/passport/guardian/v1/transactions/evm/evaluate", post(guardian::transaction)),
        ("/passport/guardian/v1/messages/evaluate", post(guardian::typed_data)),
        ("/passport/guardian/v1/erc191-messages/evaluate", post(guardian::text)),
    ];
    let router = routes
        .into_iter()
        .fold(Router::new(), |router, (path, route)| router.route(path, with_preflight(route)));
    router.route_layer(from_fn(allow_any_origin))
}

/// The client runs in other apps' pages. These routes read no cookie.
async fn allow_any_origin(request: Request, next: Next) -> Response {
    let is_preflight = request.method() == Method::OPTIONS;
    let mut response = next.run(request).await;
    let headers = response.headers_mut();
    headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, HeaderValue::from_static("*"));
    if is_preflight {
        headers.insert(header::ACCESS_CONTROL_ALLOW_HEADERS, HeaderValue::from_static("*, authorization"));
    }
    response
}

/// Who the bearer token is for.
struct Bearer {
    account: Address,
    key: Address,
}

impl Bearer {
    fn must_own(&self, account: Address) -> Result<(), Failure> {
        let refused = || Failure::new(ErrorCode::NotPermitted, "The access token is another account's.");
        (account == self.account).then_some(()).ok_or_else(refused)
    }
}

impl FromRequestParts<App> for Bearer {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, ApiError> {
        let header = parts.headers.get(header::AUTHORIZATION).and_then(|value| value.to_str().ok());
        let token = header.and_then(|value| value.strip_prefix("Bearer ")).ok_or(AuthError::NotSignedIn)?;
        let session = app.auth.cosigned_session(&SessionToken(token.into()), now()).await?;
        let (session, key) = session.ok_or(AuthError::NotSignedIn)?;
        Ok(Self { account: session.account, key })
    }
}

/// The client writes `eip155:1`, and in one place `1`.
#[derive(Clone, Copy)]
struct ChainId(u64);

impl<'de> Deserialize<'de> for ChainId {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        text.trim_start_matches("eip155:").parse().map(Self).map_err(serde::de::Error::custom)
    }
}

async fn list_chains(State(app): State<App>) -> Json<Value> {
    let chains = app.config.chains.iter();
    let chains = chains.map(|chain| json!({"id": format!("eip155:{}", chain.chain_id), "name": chain.name}));
    Json(json!({"result": chains.collect::<Vec<_>>()}))
}

#[derive(Deserialize)]
struct Registration {
    ethereum_address: Address,
    ethereum_signature: Bytes,
}

/// Sign-up has made the account, since this text is the same for ever and so proves little.
async fn register(
    State(app): State<App>,
    Path(name): Path<String>,
    user: Bearer,
    Json(request): Json<Registration>,
) -> Reply<Value> {
    if !app.config.chains.iter().any(|chain| chain.name == name) {
        return Err(Failure::new(ErrorCode::UnknownChain, "No chain has that name.").into());
    }
    let proof = Proof::from_wallet(&request.ethereum_signature).ok();
    let signer = proof.and_then(|proof| proof.ecdsa_signer(eip191_hash_message(REGISTRATION_TEXT)));
    if signer != Some(user.key) || request.ethereum_address != user.key {
        return Err(CosignedError::WrongKey.into());
    }
    Ok(Json(json!({"counterfactual_address": user.account.to_string()})))
}
