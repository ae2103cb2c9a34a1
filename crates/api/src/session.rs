use alloy_primitives::{Address, Bytes};
use holdfast_protocol::{json, schema};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{AssertionCredential, CreationOptions, RegistrationCredential, RequestOptions};

/// Starts a sign-up, or the registration of a further passkey.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct StartRegistration {
    pub username: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RegistrationCeremony {
    /// Names the ceremony in the request that finishes it. It works once.
    pub ceremony: String,
    pub public_key: CreationOptions,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct FinishSignUp {
    pub ceremony: String,
    pub credential: RegistrationCredential,
    /// The address of the recovery kit's key.
    #[serde(default, with = "json::optional_address")]
    #[schema(value_type = Option<schema::Address>)]
    pub rescue_key: Option<Address>,
    /// Where a Rescue key may send funds. It can never be changed.
    #[serde(default, with = "json::optional_address")]
    #[schema(value_type = Option<schema::Address>)]
    pub recovery_address: Option<Address>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct FinishRegistration {
    pub ceremony: String,
    pub credential: RegistrationCredential,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct SignInCeremony {
    /// Names the ceremony in the request that finishes it. It works once.
    pub ceremony: String,
    pub public_key: RequestOptions,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct FinishSignIn {
    pub ceremony: String,
    pub credential: AssertionCredential,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Session {
    pub username: String,
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub account: Address,
    pub account_type: AccountType,
    /// The registered passkeys that are Sudo keys of the account, or unlock a wallet that is.
    pub passkeys: Vec<Passkey>,
    pub expires_at: u64,
}

/// How the user signed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum AccountType {
    Passkey,
    Mfa,
    Cosigned,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Passkey {
    /// In base64url, for `allowCredentials`.
    pub credential_id: String,
    /// Its id in a key image.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub key_id: Address,
    /// `x ‖ y`, 64 bytes.
    #[schema(value_type = schema::Hex)]
    pub public_key: Bytes,
    pub created_at: u64,
}

/// A further passkey, which signs in once a change or a recovery makes it a Sudo key of the account.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct RegisteredPasskey {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub account: Address,
    pub passkey: Passkey,
}
