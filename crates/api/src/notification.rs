use alloy_primitives::B256;
use holdfast_protocol::schema;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct NotificationPage {
    pub items: Vec<Notification>,
    /// The cursor of the next page, if there is one.
    pub next: Option<String>,
}

/// Something about the account's keys that its user should know at once.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Notification {
    pub id: String,
    pub kind: NotificationKind,
    /// Where it was first seen. Zero is Solana.
    pub chain_id: u64,
    pub time: u64,
    /// The proposal that it is about, if any.
    #[schema(value_type = Option<schema::Hash>)]
    pub proposal: Option<B256>,
    /// For `recoveryStarted`: when it takes effect on that chain, unless it is rejected.
    pub ready_at: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum NotificationKind {
    RecoveryStarted,
    RecoveryRejected,
    RecoveryCompleted,
    KeysChanged,
    /// A change that adds to the allowlist.
    AddressAllowlisted,
    KeysDiverged,
}

/// Where notifications are mailed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct NotificationEmail {
    /// The confirmed address.
    pub email: Option<String>,
    /// An address that waits for its code.
    pub pending: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SetEmail {
    pub email: String,
}

#[derive(Clone, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct ConfirmEmail {
    /// The six digits that were mailed.
    pub code: String,
}
