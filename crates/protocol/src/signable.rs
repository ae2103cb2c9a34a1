//! A [`Message`] that can be sent to a signer elsewhere, which then computes the digest itself.

use alloy_primitives::{Address, B256};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{KeyImage, Message, Operation, json, schema};

/// Something for an account's key to sign. `version` and `previous` name the state of the keys that it follows.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(tag = "type", rename_all = "camelCase", deny_unknown_fields)]
pub enum Signable {
    #[serde(rename_all = "camelCase")]
    Operation {
        chain_id: u64,
        operation: Operation,
    },
    #[serde(rename_all = "camelCase")]
    Deployment {
        chain_id: u64,
    },
    Change {
        version: u32,
        previous: KeyImage,
        keys: KeyImage,
    },
    Proposal {
        version: u32,
        previous: KeyImage,
        keys: KeyImage,
        #[serde(with = "json::address")]
        #[schema(value_type = schema::Address)]
        proposer: Address,
        #[serde(with = "json::decimal")]
        #[schema(value_type = schema::Decimal)]
        number: u64,
    },
    Rejection {
        #[schema(value_type = schema::Hash)]
        proposal: B256,
    },
    Activation {
        #[schema(value_type = schema::Hash)]
        proposal: B256,
    },
}

impl Signable {
    pub fn digest(&self, account: Address) -> B256 {
        let message = match *self {
            Self::Operation { chain_id, ref operation } => Message::Operation { chain_id, operation },
            Self::Deployment { chain_id } => Message::Deployment { chain_id },
            Self::Change { version, ref previous, ref keys } => Message::Change { version, previous, keys },
            Self::Proposal { version, ref previous, ref keys, proposer, number } => {
                Message::Proposal { version, previous, keys, proposer, number }
            }
            Self::Rejection { proposal } => Message::Rejection { proposal },
            Self::Activation { proposal } => Message::Activation { proposal },
        };
        message.digest(account)
    }
}
