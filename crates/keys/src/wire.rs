//! The node protocol. Each request is a JSON POST to its path, and a refusal is `{error: Refusal}`.

use std::collections::{BTreeMap, BTreeSet};

use alloy_primitives::{B256, Bytes};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{
    ApiKeyGrant, ByNode, Certificate, Change, Credentials, NewEnrolment, NodeId, Payload, Purpose, Refusal,
};

/// The most that a request or a reply may hold.
pub const MAX_BODY_BYTES: usize = 1 << 20;
/// The most enrolments that one `List` gives or one `Compare` takes.
pub const PAGE_SIZE: usize = 500;

pub trait Request: Serialize + DeserializeOwned + Send + Sync + 'static {
    const PATH: &str;
    type Reply: Serialize + DeserializeOwned + Send;
}

#[derive(Serialize, Deserialize)]
pub struct ErrorBody {
    pub error: Refusal,
}

macro_rules! requests {
    ($($(#[$doc:meta])* $path:literal: $name:ident { $($field:ident: $type:ty),* } -> $reply:ty;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Serialize, Deserialize)]
        #[serde(rename_all = "camelCase", deny_unknown_fields)]
        pub struct $name {
            $(pub $field: $type),*
        }

        impl Request for $name {
            const PATH: &str = concat!("/v1/", $path);
            type Reply = $reply;
        }
    )*};
}

requests! {
    /// Key generation, round 1. `ceremony` is random, and names the session in the other rounds.
    "keygen/announce": Announce { ceremony: B256, dealers: BTreeSet<NodeId>, enrolment: NewEnrolment } -> Announcement;
    /// Round 2. It gives an envelope for each other dealer.
    "keygen/deal": Deal { ceremony: B256, announcements: ByNode<Announcement> } -> ByNode<Bytes>;
    /// Round 3. It takes an envelope from each other dealer.
    "keygen/confirm": Confirm { ceremony: B256, envelopes: ByNode<Bytes> } -> Verdict;
    /// Round 4. The node stores its shares if every dealer has confirmed.
    "keygen/finish": Finish { ceremony: B256, confirmations: ByNode<Bytes> } -> ();

    /// Signing, round 1. The node refuses if its own state is older than `version`.
    "sign/commit": Commit {
        enrolment: B256, version: u32, purpose: Purpose, payload: Payload, credentials: Credentials
    } -> Commitment;
    /// Round 2. It gives the node's part of the signature, once.
    "sign/finish": Sign { session: B256, commitments: ByNode<Bytes> } -> Bytes;
    /// Asks whether an API key would be honoured.
    "api-keys/check": CheckApiKey { enrolment: B256, grant: ApiKeyGrant } -> ();

    /// It gives the node's state, with its own endorsement and those that it has kept.
    "enrolments/read": Read { enrolment: B256 } -> Certificate;
    /// It gives an endorsement of the state after the change, and changes nothing yet.
    "enrolments/endorse": Endorse {
        enrolment: B256, version: u32, change: Change, changed_at: u64, credentials: Credentials
    } -> Bytes;
    /// It gives the digest of the node's state afterwards.
    "enrolments/adopt": Adopt { certificate: Certificate } -> B256;
    /// It gives the next ids, each with its state's digest.
    "enrolments/list": List { after: B256 } -> BTreeMap<B256, B256>;
    /// It gives those of the ids whose state the node lacks.
    "enrolments/compare": Compare { states: BTreeMap<B256, B256> } -> BTreeSet<B256>;

    /// Repair, round 1, to each helper. It gives an envelope for each helper.
    "repair/split": Split { repair: Repair } -> ByNode<Bytes>;
    /// Round 2, to each helper. It gives an envelope for the target.
    "repair/sum": Sum { repair: Repair, envelopes: ByNode<Bytes> } -> Bytes;
    /// Round 3, to the target.
    "repair/restore": Restore { repair: Repair, envelopes: ByNode<Bytes>, certificate: Certificate } -> ();
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Announcement {
    pub packages: BTreeMap<Purpose, Bytes>,
    /// An X25519 key for this ceremony alone.
    pub channel: B256,
    pub signature: Bytes,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Verdict {
    /// The node's signature of the transcript.
    Confirmation(Bytes),
    /// The secret of its channel, with which the coordinator can see who cheated. The ceremony is over.
    Complaint(B256),
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Commitment {
    pub session: B256,
    pub commitment: Bytes,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Repair {
    pub enrolment: B256,
    pub helpers: BTreeSet<NodeId>,
    pub target: NodeId,
}
