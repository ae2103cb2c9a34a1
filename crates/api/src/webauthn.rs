//! The JSON forms of WebAuthn Level 3, as far as Holdfast uses them. Bytes are in base64url.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// For `PublicKeyCredential.parseCreationOptionsFromJSON`.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct CreationOptions {
    pub rp: RelyingParty,
    pub user: PasskeyUser,
    pub challenge: String,
    pub pub_key_cred_params: Vec<CredentialParameters>,
    /// In milliseconds.
    pub timeout: u32,
    pub authenticator_selection: AuthenticatorSelection,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct RelyingParty {
    pub id: String,
    pub name: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PasskeyUser {
    /// New for each passkey, so that an authenticator never overwrites one that is a key of the account.
    pub id: String,
    pub name: String,
    pub display_name: String,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
pub struct CredentialParameters {
    pub r#type: CredentialType,
    pub alg: i32,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AuthenticatorSelection {
    pub resident_key: Requirement,
    pub require_resident_key: bool,
    pub user_verification: Requirement,
}

/// For `PublicKeyCredential.parseRequestOptionsFromJSON`.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RequestOptions {
    /// `holdfast sign-in:` and 32 random bytes. A client must sign in with no other.
    pub challenge: String,
    pub rp_id: String,
    /// In milliseconds.
    pub timeout: u32,
    pub user_verification: Requirement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
pub enum CredentialType {
    PublicKey,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Requirement {
    Required,
}

/// What `toJSON` gives for the result of `navigator.credentials.create`. Other members are ignored.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct RegistrationCredential {
    pub id: String,
    pub r#type: CredentialType,
    pub response: AttestationResponse,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AttestationResponse {
    #[serde(rename = "clientDataJSON")]
    pub client_data_json: String,
    pub attestation_object: String,
}

/// What `toJSON` gives for the result of `navigator.credentials.get`. Other members are ignored.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct AssertionCredential {
    pub id: String,
    pub r#type: CredentialType,
    pub response: AssertionResponse,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AssertionResponse {
    #[serde(rename = "clientDataJSON")]
    pub client_data_json: String,
    pub authenticator_data: String,
    /// In DER.
    pub signature: String,
}
