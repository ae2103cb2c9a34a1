//! The authenticator's settings in `dev`. Its secrets are public.

use alloy::primitives::keccak256;
use holdfast_devnet::SmsGateway;
use holdfast_server::{MfaConfig, SmsConfig, SocialConfig};

use super::key_nodes::{ISSUER, KeyNodes};

pub const OIDC_CLIENT: &str = "holdfast-dev";
/// Every client is the same loopback address.
const ATTEMPTS_PER_CLIENT: u64 = 1000;

pub fn config(nodes: &KeyNodes, sms: &SmsGateway, oidc_issuer: Option<String>) -> MfaConfig {
    MfaConfig {
        issuer: ISSUER.into(),
        secret: keccak256("holdfast devnet: authenticator"),
        key_nodes: nodes.coordinator.clone(),
        replaces_lost_service: false,
        sms: Some(SmsConfig {
            url: sms.url.clone(),
            account_sid: SmsGateway::ACCOUNT_SID.into(),
            auth_token: SmsGateway::AUTH_TOKEN.into(),
            from: SmsGateway::NUMBER.into(),
        }),
        social: Vec::from_iter(oidc_issuer.map(|issuer| SocialConfig {
            name: "dev".into(),
            issuer,
            client_id: OIDC_CLIENT.into(),
            client_secret: OIDC_CLIENT.into(),
        })),
        attempts_per_client: ATTEMPTS_PER_CLIENT,
    }
}
