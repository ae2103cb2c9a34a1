use std::sync::Arc;

use holdfast_auth::Authenticator;
use holdfast_auth::mfa::Mfa;
use holdfast_keepers::Engine;
pub use holdfast_store::unix_time as now;

use crate::Bundle;
use crate::key_services::KeyServices;
use crate::origins::Origins;
use crate::rate_limit::RateLimit;

pub type App = Arc<Shared>;

/// What every request may use.
pub struct Shared {
    pub auth: Arc<Authenticator>,
    pub mfa: Option<Mfa>,
    pub key_services: KeyServices,
    pub engine: Engine,
    pub config: holdfast_api::Config,
    pub openapi: String,
    pub origins: Origins,
    pub web: Bundle,
    pub rate_limit: RateLimit,
    pub sends_mail: bool,
}
