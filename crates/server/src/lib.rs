//! The HTTP routes and their OpenAPI document, and [`Service`], which runs them with all that is behind them.

mod bundle;
mod connections;
mod cookie;
mod cosigned;
mod error;
mod health;
mod key_services;
mod live;
mod metrics;
mod mfa;
mod openapi;
mod origins;
mod pages;
mod rate_limit;
mod requests;
mod router;
mod routes;
mod service;
mod solana;
mod state;
mod webhooks;

pub use bundle::Bundle;
pub use holdfast_auth::mfa::{MfaConfig, SmsConfig, SocialConfig};
pub use holdfast_keepers::{Action, BridgeConfig, MailConfig, Payment, Sponsorship, Tuning};
pub use holdfast_keepers::{SolanaBudget, SolanaConfig};
pub use holdfast_store::Database;
pub use key_services::{KeyServicesConfig, WalletsConfig};
pub use openapi::openapi_json;
pub use rate_limit::Limits;
pub use service::{ChainConfig, Config, Service, ServiceError, UsersConfig};
pub use webhooks::{EventType, WebhookConfig, WebhookError, WebhookSecret};
