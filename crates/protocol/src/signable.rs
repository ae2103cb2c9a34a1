//! A [`Message`] that can be sent to a signer elsewhere, which then computes the digest itself.

use alloy_primitives::{Address, B256, Bytes, eip191_hash_message};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::delegation::Grant;
use crate::{
    CheckedTypedData, KeyImage, Message, Operation, UserOperation, json, personal_sign_digest, schema,
};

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
    #[serde(rename_all = "camelCase")]
    Grant {
        chain_id: u64,
        grant: Grant,
    },
    /// For another app, as `personal_sign`, which ERC-7739 binds to the account and the chain.
    #[serde(rename_all = "camelCase")]
    PersonalSign {
        chain_id: u64,
        /// Without the prefix.
        #[schema(value_type = schema::Hex)]
        message: Bytes,
    },
    /// For another app, as `eth_signTypedData_v4`, bound in the same way.
    #[serde(rename_all = "camelCase")]
    TypedDataSign {
        chain_id: u64,
        #[schema(value_type = Object)]
        typed_data: CheckedTypedData,
    },
    #[serde(rename_all = "camelCase")]
    UserOperation {
        chain_id: u64,
        user_operation: UserOperation,
    },
    SolanaOperation {
        operation: crate::SolanaOperation,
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
            Self::Grant { chain_id, ref grant } => Message::Grant { chain_id, grant },
            Self::PersonalSign { chain_id, ref message } => {
                return personal_sign_digest(chain_id, account, eip191_hash_message(message));
            }
            Self::TypedDataSign { chain_id, ref typed_data } => return typed_data.digest(chain_id, account),
            Self::UserOperation { chain_id, ref user_operation } => {
                return user_operation.digest(account, chain_id);
            }
            Self::SolanaOperation { ref operation } => Message::SolanaOperation(operation),
        };
        message.digest(account)
    }
}
