//! The HTTP routes and their OpenAPI document, and [`Service`], which runs them with all that is behind them.

mod bundle;
mod cookie;
mod cosigned;
mod error;
mod key_services;
mod mfa;
mod openapi;
mod origins;
mod pages;
mod rate_limit;
mod routes;
mod service;
mod state;

pub use bundle::Bundle;
pub use holdfast_auth::mfa::{MfaConfig, SmsConfig, SocialConfig};
pub use holdfast_keepers::{BridgeConfig, MailConfig};
pub use key_services::{KeyServicesConfig, WalletsConfig};
pub use openapi::openapi_json;
pub use service::{ChainConfig, Config, Service, ServiceError};
