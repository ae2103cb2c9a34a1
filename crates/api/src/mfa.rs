//! The `mfa` account type. All that needs factors is a flow: start it, answer factors one at a time, finish it.

use alloy_primitives::{Address, B256, Bytes, U256};
use holdfast_policy::{Action, Factor, FactorKind, Standing};
use holdfast_protocol::{Key, Signable, json, schema};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{AssertionCredential, CreationOptions, RegistrationCredential, RequestOptions, Session};

/// The factors that depend on what the operator has set up.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct MfaOffer {
    pub sms: bool,
    pub social_providers: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct StartFlow {
    /// Whose flow it is. Without it, it is the session's.
    #[serde(default)]
    pub email: Option<String>,
    pub intent: Intent,
}

/// The one thing that a flow is for.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(tag = "type", rename_all = "camelCase", deny_unknown_fields)]
pub enum Intent {
    #[serde(rename_all = "camelCase")]
    SignUp {
        username: String,
        /// The id of this device's P-256 key.
        #[serde(with = "json::address")]
        #[schema(value_type = schema::Address)]
        browser_key: Address,
        #[serde(default, with = "json::optional_address")]
        #[schema(value_type = Option<schema::Address>)]
        rescue_key: Option<Address>,
        #[serde(default, with = "json::optional_address")]
        #[schema(value_type = Option<schema::Address>)]
        recovery_address: Option<Address>,
    },
    SignIn,
    Sign {
        key: NodeKey,
        message: Box<Signable>,
    },
    /// Adds or replaces a factor. This is also how a password is reset and an email changed.
    SetFactor {
        kind: FactorKind,
    },
    RemoveFactor {
        kind: FactorKind,
    },
    PinPolicy {
        #[schema(value_type = schema::Hash)]
        policy: B256,
    },
    RestorePolicy,
}

/// A key that the key nodes hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum NodeKey {
    Mfa,
    Recovery,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Flow {
    /// A secret: whoever has it can finish the flow.
    pub id: String,
    pub expires_at: u64,
    pub passed: Vec<FactorKind>,
    /// The new factors that are still to be proved, with `enrol`.
    pub to_enrol: Vec<Factor>,
    /// Absent at sign-up, and until a factor or the session has shown who is asking. Any factor may come first.
    pub progress: Option<Progress>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Progress {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub account: Address,
    pub action: Action,
    /// Of the message or the change. A sign-in has none.
    #[schema(value_type = Option<schema::Hash>)]
    pub digest: Option<B256>,
    pub enrolled: Vec<FactorKind>,
    /// Whether the factors that have passed are enough.
    pub satisfied: bool,
    /// If not, any one of these sets would make them so, the smallest first. `device` is given on finishing.
    pub enough: Vec<Vec<Factor>>,
    /// What a Browser key signs to count as `device` in a change.
    pub change: Option<EnrolmentChange>,
}

/// EIP-712 data in the domain `{name: "Holdfast key nodes", version: "1", verifyingContract: account}`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct EnrolmentChange {
    #[schema(value_type = schema::Hash)]
    pub enrolment: B256,
    pub version: u32,
    /// JSON, such as `{"type":"removeFactor","kind":"sms"}`.
    pub change: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct AskChallenge {
    pub flow: String,
    /// Whether it is for the new factor, and not for an enrolled one.
    #[serde(default)]
    pub enrol: bool,
    pub factor: ChallengeFor,
}

/// A password, and an enrolled TOTP secret, need no challenge.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(tag = "kind", rename_all = "camelCase", deny_unknown_fields)]
pub enum ChallengeFor {
    /// `to` is the new address, in a change of email.
    Email {
        #[serde(default)]
        to: Option<String>,
    },
    /// `to` is the new number, with its country code.
    Sms {
        #[serde(default)]
        to: Option<String>,
    },
    /// Without `secret`, which is in base32, the server makes one.
    Totp {
        #[serde(default)]
        secret: Option<String>,
    },
    Passkey,
    /// A contract wallet is asked on `chainId`.
    #[serde(rename_all = "camelCase")]
    Signer {
        #[serde(with = "json::address")]
        #[schema(value_type = schema::Address)]
        address: Address,
        chain_id: u64,
    },
    Social {
        provider: String,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum Challenge {
    /// A code is on its way, if there is anyone to send it to.
    Code,
    /// `uri` is for a QR code.
    TotpSecret { secret: String, uri: String },
    #[serde(rename_all = "camelCase")]
    CreatePasskey { public_key: CreationOptions },
    #[serde(rename_all = "camelCase")]
    GetPasskey { public_key: RequestOptions },
    /// An EIP-4361 message, for `personal_sign`.
    SignMessage { message: String },
    /// The provider sends the browser back to `/social.html` on the signer's origin, with `code` and `state`.
    Redirect { url: String },
}

/// It has no `Debug`, which keeps it out of logs.
#[derive(Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct AnswerFactor {
    pub flow: String,
    /// Whether it proves the new factor, and not an enrolled one.
    #[serde(default)]
    pub enrol: bool,
    pub answer: Answer,
}

#[derive(Clone, Serialize, Deserialize, ToSchema)]
#[serde(tag = "kind", rename_all = "camelCase", deny_unknown_fields)]
pub enum Answer {
    Password {
        password: String,
    },
    Social {
        code: String,
        state: String,
    },
    Email {
        code: String,
    },
    Sms {
        code: String,
    },
    Totp {
        code: String,
    },
    Passkey {
        credential: AssertionCredential,
    },
    NewPasskey {
        credential: RegistrationCredential,
    },
    Signer {
        #[schema(value_type = schema::Hex)]
        signature: Bytes,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct FinishFlow {
    pub flow: String,
    /// An active Browser key's proof of the flow's change, or of its message.
    #[serde(default)]
    pub device: Option<KeyProof>,
}

/// One key's part of a signature.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct KeyProof {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub key: Address,
    /// The body of the proof, in the form of the key's kind.
    #[schema(value_type = schema::Hex)]
    pub proof: Bytes,
}

/// A change gives neither.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct FlowOutcome {
    /// After `signUp` and `signIn`, which also set the cookie.
    pub session: Option<Session>,
    /// After `sign`.
    pub signature: Option<KeyProof>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Security {
    pub standing: Standing,
    /// What decides the standing, in USDC's base units.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub value: U256,
    pub factors: Vec<EnrolledFactor>,
    /// The MFA and Recovery keys that the nodes hold. If the account has others, the key service was replaced.
    pub keys: Vec<Key>,
    pub policy: PolicyVersion,
    pub previous_policy: Option<PolicyVersion>,
    /// All that can be pinned.
    pub policies: Vec<PolicyVersion>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct EnrolledFactor {
    pub kind: FactorKind,
    /// The email, the end of the phone number, the signer's address or the provider's name.
    pub label: Option<String>,
    pub added_at: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct PolicyVersion {
    pub name: String,
    #[schema(value_type = schema::Hash)]
    pub hash: B256,
}
