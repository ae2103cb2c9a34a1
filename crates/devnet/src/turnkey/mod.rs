//! A stand-in for Turnkey's API, written from its documentation. It has root quorums, and no policies.

mod activities;
mod organization;
mod stamps;

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{SystemTime, UNIX_EPOCH};

use alloy::primitives::{B256, hex};
use axum::body::Bytes;
use axum::extract::{Path, State};
use axum::http::{HeaderMap, StatusCode};
use axum::routing::post;
use axum::{Json, Router};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tokio::net::TcpListener;
use tokio::task::JoinSet;
use url::Url;

use self::activities::Activity;
use self::organization::Organization;

/// The operator's organisation.
pub const ORGANIZATION_ID: &str = "parent";
/// The P-256 private key of that organisation's root user.
pub const API_KEY: &str = "0000000000000000000000000000000000000000000000000000000000000001";
const API_PUBLIC_KEY: &str = "036b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296";

/// What can go wrong with one request.
#[derive(Clone, Copy)]
pub enum Mishap {
    /// An HTTP status and a `turnkeyErrorCode`, or an empty one for none. Nothing is done.
    Error(u16, &'static str),
    /// An activity status, without its prefix. Nothing is done.
    Status(&'static str),
    /// It is done, and a gateway's error comes back.
    LostReply,
}

/// Dropping it stops it.
pub struct Turnkey {
    pub url: Url,
    service: Shared,
    _server: JoinSet<std::io::Result<()>>,
}

type Shared = Arc<Mutex<Service>>;

#[derive(Default)]
struct Service {
    organizations: HashMap<String, Organization>,
    /// By the SHA-256 of their body.
    activities: HashMap<String, Activity>,
    mishaps: HashMap<String, VecDeque<Mishap>>,
    seconds_ahead: u64,
}

/// An HTTP status, a `turnkeyErrorCode` and a message.
struct Refusal(u16, &'static str, &'static str);

type Reply<T = Value> = Result<T, Refusal>;

impl Turnkey {
    /// On a free port of loopback.
    pub async fn start() -> std::io::Result<Self> {
        let operator = json!({ "userName": "operator", "apiKeys": [{ "publicKey": API_PUBLIC_KEY }],
            "authenticators": [], "oauthProviders": [] });
        let parent = Organization::new(&json!({ "rootUsers": [operator], "rootQuorumThreshold": 1 }), 0);
        let parent = parent.map_err(|Refusal(.., message)| std::io::Error::other(message))?;
        let organizations = HashMap::from([(ORGANIZATION_ID.to_owned(), parent)]);
        let service = Arc::new(Mutex::new(Service { organizations, ..Service::default() }));

        let listener = TcpListener::bind("127.0.0.1:0").await?;
        let url = Url::parse(&format!("http://{}", listener.local_addr()?)).map_err(std::io::Error::other)?;
        let routes =
            Router::new().route("/public/v1/{kind}/{name}", post(handle)).with_state(service.clone());
        let mut server = JoinSet::new();
        server.spawn(axum::serve(listener, routes).into_future());
        Ok(Self { url, service, _server: server })
    }

    pub fn advance_time(&self, seconds: u64) {
        lock(&self.service).seconds_ahead += seconds;
    }

    /// The next requests to a route, such as `sign_raw_payload`, meet these in turn.
    pub fn arrange(&self, name: &str, mishaps: &[Mishap]) {
        lock(&self.service).mishaps.insert(name.into(), mishaps.iter().copied().collect());
    }

    pub fn sub_organizations(&self) -> usize {
        lock(&self.service).organizations.len() - 1
    }
}

async fn handle(
    State(service): State<Shared>,
    Path((kind, name)): Path<(String, String)>,
    headers: HeaderMap,
    body: Bytes,
) -> (StatusCode, Json<Value>) {
    match lock(&service).answer(&kind, &name, &headers, &body) {
        Ok(reply) => (StatusCode::OK, Json(reply)),
        Err(Refusal(status, code, message)) => {
            let grpc_code = match status {
                400 => 3,
                401 => 16,
                403 => 7,
                404 => 5,
                429 => 8,
                _ => 14,
            };
            let details = if code.is_empty() { json!([]) } else { json!([{ "turnkeyErrorCode": code }]) };
            let body = json!({ "code": grpc_code, "message": message, "details": details });
            (StatusCode::from_u16(status).unwrap_or(StatusCode::BAD_GATEWAY), Json(body))
        }
    }
}

impl Service {
    fn answer(&mut self, kind: &str, name: &str, headers: &HeaderMap, body: &[u8]) -> Reply {
        let request: Value = serde_json::from_slice(body).map_err(|_| invalid("the body is not JSON"))?;
        let id = text(&request["organizationId"])?;
        let (stamp, now) = (stamps::Stamp::read(headers)?, self.now());
        let user = match stamp.user(self.organization(id)?, body, now)? {
            Some(user) => Some(user),
            // A parent reads its sub-organisations, and has no vote in them.
            None => stamp
                .user(self.organization(ORGANIZATION_ID)?, body, now)?
                .ok_or(stamp.unknown())
                .map(|_| None)?,
        };
        let mishap = self.mishaps.get_mut(name).and_then(VecDeque::pop_front);
        let fingerprint = hex::encode(Sha256::digest(body));
        let reply = match (mishap, kind, user) {
            (Some(Mishap::Error(status, code)), ..) => {
                Err(Refusal(status, code, "the request cannot be served"))
            }
            (Some(Mishap::Status(status)), ..) => {
                activities::describe(&request, &fingerprint, status, &json!({}))
            }
            (_, "query", _) => self.organization(id)?.query(name),
            (_, "submit", Some(user)) => self.vote(name, &request, &fingerprint, user),
            (_, "submit", None) => {
                Err(Refusal(400, "ORGANIZATION_MISMATCH", "the voter is of another organization"))
            }
            _ => Err(UNKNOWN_ROUTE),
        };
        match mishap {
            Some(Mishap::LostReply) => Err(Refusal(504, "", "the gateway timed out")),
            _ => reply,
        }
    }

    fn organization(&mut self, id: &str) -> Reply<&mut Organization> {
        self.organizations.get_mut(id).ok_or(Refusal(404, "ORGANIZATION_NOT_FOUND", "no such organization"))
    }

    fn now(&self) -> u64 {
        SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs()) + self.seconds_ahead
    }
}

const UNKNOWN_ROUTE: Refusal = Refusal(404, "", "the stand-in lacks this route");

fn lock(service: &Shared) -> MutexGuard<'_, Service> {
    service.lock().unwrap_or_else(PoisonError::into_inner)
}

fn invalid(message: &'static str) -> Refusal {
    Refusal(400, "REQUEST_INVALID", message)
}

fn text(value: &Value) -> Reply<&str> {
    value.as_str().ok_or(invalid("a required string is missing"))
}

fn list(value: &Value) -> Reply<&Vec<Value>> {
    value.as_array().ok_or(invalid("a required array is missing"))
}

fn random() -> B256 {
    alloy::signers::local::PrivateKeySigner::random().to_bytes()
}

fn new_id() -> String {
    hex::encode(&random()[..16])
}
