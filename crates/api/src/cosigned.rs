use alloy_primitives::{Address, B256, Bytes};
use holdfast_protocol::{json, schema};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Session;

/// What the user's key signs, with `personal_sign`, to sign in, or with `email` to sign up.
pub fn key_proof_text(rp_id: &str, ceremony: &str, email: Option<&str>) -> String {
    let action = email.map_or("Sign in".into(), |email| format!("Sign up with {email}"));
    format!("{action} at Holdfast ({rp_id}). This moves no money.\n\nChallenge: {ceremony}")
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct CosignedSignIn {
    pub username: String,
    /// From `/v1/signin/start`.
    pub ceremony: String,
    #[schema(value_type = schema::Hex)]
    pub signature: Bytes,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct CosignedSignUp {
    pub username: String,
    pub email: String,
    /// The user's key.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub key: Address,
    /// From `/v1/signin/start`.
    pub ceremony: String,
    #[schema(value_type = schema::Hex)]
    pub signature: Bytes,
    /// With it, the same code has the first change co-signed.
    pub first_change: Option<FirstChange>,
}

/// Adds these two and the Operations key.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct FirstChange {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub rescue_key: Address,
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub recovery_address: Address,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct CosignedSession {
    pub session: Session,
    /// The co-signer's ERC-1271 proof of the first change.
    #[schema(value_type = Option<schema::Hex>)]
    pub first_change_proof: Option<Bytes>,
}

/// A session for Passport's client, which sends it as a bearer token.
#[derive(Clone, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AccessToken {
    pub access_token: String,
    pub session: Session,
}

/// Something that waits for its mailed code.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct CodeRequest {
    #[schema(value_type = schema::Hash)]
    pub id: B256,
    /// What the code approves, as the mail has it.
    pub description: String,
    pub expires_at: u64,
}

#[derive(Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct CodeAnswer {
    #[schema(value_type = schema::Hash)]
    pub id: B256,
    /// For a change of email: the old address's code, and then the new one's.
    pub code: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct CoSignerProof {
    /// The body of the co-signer's ERC-1271 proof.
    #[schema(value_type = schema::Hex)]
    pub proof: Bytes,
}
