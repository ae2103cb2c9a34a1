//! Why a service does not start.

use holdfast_auth::mfa::MfaError;
use holdfast_keepers::{MailError, VaultError};

use crate::WebhookError;
use crate::origins::OriginError;

#[derive(Debug, thiserror::Error)]
pub enum ServiceError {
    #[error(transparent)]
    Origin(#[from] OriginError),
    #[error("chain {0} is not in the deployment's settings")]
    UnknownChain(u64),
    #[error("the accounts in the database were made with the {0} {1}, and these settings give another")]
    Changed(&'static str, String),
    #[error(transparent)]
    Store(#[from] holdfast_store::Error),
    #[error(transparent)]
    Engine(#[from] holdfast_keepers::Error),
    #[error(transparent)]
    Mail(#[from] MailError),
    #[error("cosigned accounts need a mail server, for their codes")]
    CosignedWithoutMail,
    #[error("mfa accounts need a mail server, for their codes")]
    MfaWithoutMail,
    #[error(transparent)]
    Mfa(#[from] MfaError),
    #[error(transparent)]
    KeyService(#[from] holdfast_keys::Error),
    #[error("cannot write the OpenAPI document: {0}")]
    OpenApi(#[from] serde_json::Error),
    #[error(transparent)]
    Node(#[from] holdfast_chain::NodeError),
    #[error(transparent)]
    Webhook(#[from] WebhookError),
    #[error(transparent)]
    Solana(#[from] VaultError),
}
