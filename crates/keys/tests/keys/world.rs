//! Three real nodes, an issuer, and in front of each node a relay that can make it misbehave.

use std::future::pending;
use std::sync::{Arc, Mutex};

use alloy_primitives::{Address, B256};
use axum::body::Bytes;
use axum::http::{StatusCode, Uri};
use axum::{Json, Router};
use holdfast_devnet::Chain;
use holdfast_keys::local::{self, LocalNode};
use holdfast_keys::wire::{ErrorBody, Read, Request};
use holdfast_keys::{
    AttestationKey, Binding, ChainConfig, Change, Claims, Coordinator, Credentials, DeviceProof, Enrolment,
    Error, FactorGuard, Guard, IssuerConfig, NewEnrolment, PassedFactor, Purpose, Refusal, TokenFormat, User,
};
pub use holdfast_policy::FactorKind::{Email, Password, Signer, Sms, Social, Totp};
use holdfast_policy::{Action, Factor, FactorKind, Factors, Shortfall};
use holdfast_protocol::{Operation, Signable};
use serde_json::{Value, json};
use tempfile::TempDir;
use tokio::net::TcpListener;
use url::Url;

pub const ACCOUNT: Address = Address::repeat_byte(0xac);
pub const STYTCH: &str = "stytch.com/project-test";
pub const LOGIN: &[FactorKind] = &[Password, Email];

/// From a request's path and the node's reply, to the reply that the coordinator gets. `None` never answers.
type Tamper = Arc<dyn Fn(&str, Value) -> Option<Value> + Send + Sync>;

pub struct World {
    pub nodes: Vec<LocalNode>,
    pub coordinator: Coordinator,
    pub issuer_key: AttestationKey,
    /// The key set of both issuers.
    pub published: Arc<Mutex<Vec<Value>>>,
    pub folder: TempDir,
    tampers: Vec<Arc<Mutex<Tamper>>>,
    http: reqwest::Client,
}

async fn serve(router: Router) -> Url {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap()).parse().unwrap();
    tokio::spawn(axum::serve(listener, router).into_future());
    url
}

impl World {
    /// Its chain never answers.
    pub async fn start() -> Self {
        Self::with(vec![ChainConfig { chain_id: 1, rpc: serve(Router::new()).await }]).await
    }

    pub async fn on(chains: &[&Chain]) -> Self {
        Self::with(
            chains.iter().map(|chain| ChainConfig { chain_id: chain.id(), rpc: chain.rpc.clone() }).collect(),
        )
        .await
    }

    async fn with(chains: Vec<ChainConfig>) -> Self {
        let issuer_key = AttestationKey::generate().unwrap();
        let published = Arc::new(Mutex::new(vec![json!(issuer_key.public())]));
        let key_set = published.clone();
        let keys = move || Json(json!({"keys": *key_set.lock().unwrap()}));
        let url = serve(Router::new().fallback(move || std::future::ready(keys()))).await;
        let stytch = IssuerConfig {
            audience: "project-test".into(),
            format: TokenFormat::Stytch,
            ..IssuerConfig::new(STYTCH, url.clone())
        };
        let issuers = [IssuerConfig::new("ours", url), stytch];

        let folder = tempfile::tempdir().unwrap();
        let nodes = LocalNode::three(folder.path(), &issuers, &chains).await.unwrap();
        let http = reqwest::Client::builder()
            .no_proxy()
            .tls_certs_only([])
            .pool_max_idle_per_host(0)
            .build()
            .unwrap();
        let mut config = local::coordinator_config(nodes.iter().map(|node| &node.config)).unwrap();
        let mut tampers = Vec::new();
        for node in &mut config.nodes {
            let tamper = Arc::new(Mutex::new(Arc::new(|_: &str, reply| Some(reply)) as Tamper));
            tampers.push(tamper.clone());
            let (http, target) = (http.clone(), node.url.clone());
            node.url =
                serve(Router::new().fallback(move |uri, body| relay(http, target, tamper, uri, body))).await;
        }
        Self {
            nodes,
            coordinator: Coordinator::new(config).unwrap(),
            issuer_key,
            published,
            folder,
            tampers,
            http,
        }
    }

    pub fn rotate_issuer_key(&mut self) {
        self.issuer_key = AttestationKey::generate().unwrap();
        *self.published.lock().unwrap() = vec![json!(self.issuer_key.public())];
    }

    pub fn tamper(&self, node: usize, with: impl Fn(&str, Value) -> Option<Value> + Send + Sync + 'static) {
        *self.tampers[node - 1].lock().unwrap() = Arc::new(with);
    }

    pub fn behave(&self, node: usize) {
        self.tamper(node, |_, reply| Some(reply));
    }

    /// A new coordinator, which calls the nodes as they are set up now, with no relay.
    pub fn reconnect(&mut self) {
        let config = local::coordinator_config(self.nodes.iter().map(|node| &node.config)).unwrap();
        self.coordinator = Coordinator::new(config).unwrap();
    }

    pub async fn stop(&mut self, node: usize) {
        self.nodes[node - 1].stop().await.unwrap();
    }

    pub async fn restart(&mut self, node: usize) {
        self.nodes[node - 1].start().await.unwrap();
    }

    pub fn post(&self, node: usize, path: &str) -> reqwest::RequestBuilder {
        self.http.post(format!("http://{}{path}", self.nodes[node - 1].config.listen))
    }

    /// Past the coordinator.
    pub async fn ask<R: Request>(&self, node: usize, request: &R) -> Result<R::Reply, Refusal> {
        let response = self.post(node, R::PATH).json(request).send().await.unwrap();
        if response.status().is_success() {
            return Ok(response.json().await.unwrap());
        }
        Err(response.json::<ErrorBody>().await.unwrap().error)
    }

    pub async fn held_by(&self, node: usize, enrolment: &Enrolment) -> Option<Enrolment> {
        self.ask(node, &Read { enrolment: enrolment.id() })
            .await
            .ok()
            .map(|certificate| certificate.enrolment)
    }

    pub async fn enrol(&self, factors: &[FactorKind]) -> Enrolment {
        self.coordinator.create(&new_enrolment(guard(factors))).await.unwrap()
    }

    pub fn token(&self, claims: &impl serde::Serialize) -> Credentials {
        let token = self.issuer_key.sign(claims).unwrap();
        Credentials::Attestation { token, device: None }
    }

    /// Signs [`transfer`] with the MFA key, and checks the signature.
    pub async fn sign_with(&self, enrolment: &Enrolment, credentials: &Credentials) -> Result<(), Error> {
        let (id, proof) =
            self.coordinator.sign(enrolment.id(), Purpose::Mfa, &transfer(), credentials).await?;
        let key = enrolment.key(Purpose::Mfa).unwrap();
        assert_eq!((id, proof.verify(&key, transfer().digest(enrolment.account))), (key.id, Ok(())));
        Ok(())
    }

    pub fn for_transfer(&self, enrolment: &Enrolment, shown: &[FactorKind]) -> Credentials {
        self.token(&claims(Action::Sign, transfer().digest(enrolment.account), shown))
    }

    pub async fn sign(&self, enrolment: &Enrolment, shown: &[FactorKind]) -> Result<(), Error> {
        self.sign_with(enrolment, &self.for_transfer(enrolment, shown)).await
    }

    pub fn for_change(&self, enrolment: &Enrolment, change: &Change, shown: &[FactorKind]) -> Credentials {
        let Guard::Factors(guard) = &enrolment.guard else { panic!("it has no factors") };
        self.token(&claims(guard.action_for(change), enrolment.change_digest(change), shown))
    }

    /// Needs no device at level 0 or 1, so it needs no chain either.
    pub async fn reset_password(&self, enrolment: &Enrolment, id: &str) -> Result<Enrolment, Error> {
        let change = set(Password, id);
        self.coordinator.change(enrolment.id(), &change, &self.for_change(enrolment, &change, &[Email])).await
    }
}

async fn relay(
    http: reqwest::Client,
    node: Url,
    tamper: Arc<Mutex<Tamper>>,
    uri: Uri,
    body: Bytes,
) -> (StatusCode, Json<Value>) {
    let Ok(response) = http.post(node.join(uri.path()).unwrap()).body(body).send().await else {
        return (StatusCode::BAD_GATEWAY, Json(Value::Null));
    };
    let tamper = tamper.lock().unwrap().clone();
    match tamper(uri.path(), response.json().await.unwrap()) {
        Some(reply) if reply.get("error").is_some() => (StatusCode::FORBIDDEN, Json(reply)),
        Some(reply) => (StatusCode::OK, Json(reply)),
        None => pending().await,
    }
}

pub fn user() -> User {
    User { issuer: "ours".into(), subject: "ada".into() }
}

/// Each factor's id is its kind's name.
pub fn guard(factors: &[FactorKind]) -> Guard {
    Guard::Factors(FactorGuard::new(user(), factors.iter().map(|kind| (*kind, kind.to_string()))))
}

pub fn new_enrolment(guard: Guard) -> NewEnrolment {
    NewEnrolment { account: Binding::Existing { address: ACCOUNT }, guard }
}

pub fn claims(action: Action, digest: B256, shown: &[FactorKind]) -> Claims {
    Claims::new(
        &user(),
        action,
        digest,
        shown.iter().map(|kind| PassedFactor { kind: *kind, id: kind.to_string() }).collect(),
    )
}

pub fn with_device(credentials: Credentials, device: DeviceProof) -> Credentials {
    let Credentials::Attestation { token, .. } = credentials else { panic!("it is no attestation") };
    Credentials::Attestation { token, device: Some(Box::new(device)) }
}

pub fn set(kind: FactorKind, id: &str) -> Change {
    Change::SetFactor { kind, id: id.into() }
}

pub fn transfer() -> Signable {
    Signable::Operation { chain_id: 1, operation: Operation::by_owner(vec![], 0, 1 << 40) }
}

pub fn needs(enough: &[&[Factor]]) -> Error {
    Refusal::NotEnoughFactors(Shortfall { enough: enough.iter().map(|set| Factors::of(set)).collect() })
        .into()
}

#[track_caller]
pub fn assert_refused<T>(outcome: Result<T, impl Into<Error>>, cause: &str) {
    match outcome.map_err(Into::into) {
        Err(Error::Refused(refusal)) => {
            assert!(refusal.to_string().contains(cause), "expected {cause:?}: {refusal}")
        }
        Err(other) => panic!("expected {cause:?}: {other}"),
        Ok(_) => panic!("expected {cause:?}, and it passed"),
    }
}
