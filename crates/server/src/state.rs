use std::sync::Arc;

use holdfast_auth::Authenticator;
use holdfast_auth::mfa::Mfa;
use holdfast_chain::Node;
use holdfast_keepers::{Engine, Vaults};
use holdfast_store::Store;
pub use holdfast_store::unix_time as now;
use tokio_util::sync::CancellationToken;

use crate::Bundle;
use crate::key_services::KeyServices;
use crate::live::Live;
use crate::metrics::Metrics;
use crate::origins::Origins;
use crate::rate_limit::Limits;
use crate::webhooks::Webhooks;

pub type App = Arc<Shared>;

/// What every request may use.
pub struct Shared {
    pub auth: Arc<Authenticator>,
    pub mfa: Option<Mfa>,
    pub key_services: KeyServices,
    pub engine: Engine,
    pub vaults: Option<Vaults>,
    pub config: holdfast_api::Config,
    pub openapi: String,
    pub origins: Origins,
    pub web: Bundle,
    pub limits: Limits,
    pub store: Store,
    /// One for each chain.
    pub nodes: Vec<Node>,
    pub metrics: Metrics,
    pub live: Live,
    pub webhooks: Webhooks,
    pub stopping: CancellationToken,
    pub sends_mail: bool,
}
