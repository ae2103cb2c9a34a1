//! The steps of an account's key history. Each is signed once and holds on every chain.

use alloy_primitives::{Address, B256, Bytes, LogData};
use alloy_sol_types::{SolCall, SolEvent};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::contracts::AccountInterface as Abi;
use crate::{KeyImage, Message, Role, Signature, json, schema};

/// A step in an account's key history. `version` is the state that it follows.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum KeyUpdate {
    /// Moves to new keys at once.
    Change {
        version: u32,
        keys: KeyImage,
        #[schema(value_type = schema::Hex)]
        signature: Signature,
    },
    /// Starts the 7 days after which anyone may complete the move to new keys.
    Proposal {
        version: u32,
        keys: KeyImage,
        #[serde(with = "json::address")]
        #[schema(value_type = schema::Address)]
        proposer: Address,
        /// Rises with each proposal of one key, from 1.
        #[serde(with = "json::decimal")]
        #[schema(value_type = schema::Decimal)]
        number: u64,
        #[schema(value_type = schema::Hex)]
        signature: Signature,
    },
    /// Ends a proposal.
    Rejection {
        version: u32,
        #[schema(value_type = schema::Hash)]
        proposal: B256,
        #[schema(value_type = schema::Hex)]
        signature: Signature,
    },
    /// Adopts a proposed Browser key early.
    Activation {
        version: u32,
        keys: KeyImage,
        #[serde(with = "json::address")]
        #[schema(value_type = schema::Address)]
        proposer: Address,
        #[schema(value_type = schema::Hash)]
        proposal: B256,
        #[schema(value_type = schema::Hex)]
        signature: Signature,
    },
    /// Adopts a proposal after its 7 days.
    Completion {
        version: u32,
        keys: KeyImage,
        #[serde(with = "json::address")]
        #[schema(value_type = schema::Address)]
        proposer: Address,
        #[schema(value_type = schema::Hash)]
        proposal: B256,
    },
}

impl KeyUpdate {
    pub fn version(&self) -> u32 {
        match *self {
            Self::Change { version, .. }
            | Self::Proposal { version, .. }
            | Self::Rejection { version, .. }
            | Self::Activation { version, .. }
            | Self::Completion { version, .. } => version,
        }
    }

    pub fn signature(&self) -> Option<&Signature> {
        match self {
            Self::Change { signature, .. }
            | Self::Proposal { signature, .. }
            | Self::Rejection { signature, .. }
            | Self::Activation { signature, .. } => Some(signature),
            Self::Completion { .. } => None,
        }
    }

    pub fn signature_mut(&mut self) -> Option<&mut Signature> {
        match self {
            Self::Change { signature, .. }
            | Self::Proposal { signature, .. }
            | Self::Rejection { signature, .. }
            | Self::Activation { signature, .. } => Some(signature),
            Self::Completion { .. } => None,
        }
    }

    /// The keys of the next version, if this update moves to one.
    pub fn adopted_keys(&self) -> Option<&KeyImage> {
        match self {
            Self::Change { keys, .. } | Self::Activation { keys, .. } | Self::Completion { keys, .. } => {
                Some(keys)
            }
            Self::Proposal { .. } | Self::Rejection { .. } => None,
        }
    }

    /// What its signature is over. A proposal's digest is also its id.
    pub fn digest(&self, account: Address) -> Option<B256> {
        let previous = self.signature()?.keys();
        let message = match *self {
            Self::Change { version, ref keys, .. } => Message::Change { version, previous, keys },
            Self::Proposal { version, ref keys, proposer, number, .. } => {
                Message::Proposal { version, previous, keys, proposer, number }
            }
            Self::Rejection { proposal, .. } => Message::Rejection { proposal },
            Self::Activation { proposal, .. } => Message::Activation { proposal },
            Self::Completion { .. } => return None,
        };
        Some(message.digest(account))
    }

    /// Whether a chain where the account has no code is as safe without it until the first use:
    /// it only adds signing keys or the recovery address.
    pub fn can_be_deferred(&self) -> bool {
        let Self::Change { keys, signature, .. } = self else { return false };
        let previous = signature.keys();
        keys != previous
            && keys.threshold == previous.threshold
            && previous.only_in(keys).next().is_none()
            && keys.only_in(previous).all(|key| key.role != Role::Allowlisted)
    }

    /// The call to the account that applies it.
    pub fn calldata(&self) -> Bytes {
        match *self {
            Self::Change { ref keys, ref signature, .. } => {
                Abi::changeKeysCall { keys: keys.pack(), signature: signature.pack() }.abi_encode()
            }
            Self::Proposal { ref keys, proposer, number, ref signature, .. } => {
                Abi::proposeKeysCall { keys: keys.pack(), proposer, number, signature: signature.pack() }
                    .abi_encode()
            }
            Self::Rejection { proposal, ref signature, .. } => {
                Abi::rejectProposalCall { proposal, signature: signature.pack() }.abi_encode()
            }
            Self::Activation { ref keys, proposer, ref signature, .. } => {
                Abi::activateProposalCall { keys: keys.pack(), proposer, signature: signature.pack() }
                    .abi_encode()
            }
            Self::Completion { ref keys, proposer, .. } => {
                Abi::completeProposalCall { keys: keys.pack(), proposer }.abi_encode()
            }
        }
        .into()
    }

    /// The update that an account's log reports, if it reports one.
    /// A rejection's log names no version, so it gets `current_version`.
    pub fn from_log(log: &LogData, current_version: u32) -> Option<Self> {
        if let Ok(Abi::KeysChanged { version, keys, proposal, proposer, signature }) =
            Abi::KeysChanged::decode_log_data(log)
        {
            let (version, keys) = (version.checked_sub(1)?, KeyImage::unpack(&keys).ok()?);
            if signature.is_empty() {
                return Some(Self::Completion { version, keys, proposer, proposal });
            }
            let signature = Signature::unpack(&signature).ok()?;
            return Some(match proposal {
                B256::ZERO => Self::Change { version, keys, signature },
                _ => Self::Activation { version, keys, proposer, proposal, signature },
            });
        }
        if let Ok(Abi::KeysProposed { version, keys, proposer, number, signature, .. }) =
            Abi::KeysProposed::decode_log_data(log)
        {
            let (keys, signature) = (KeyImage::unpack(&keys).ok()?, Signature::unpack(&signature).ok()?);
            return Some(Self::Proposal { version, keys, proposer, number, signature });
        }
        let Abi::ProposalRejected { proposal, signature } =
            Abi::ProposalRejected::decode_log_data(log).ok()?;
        let signature = Signature::unpack(&signature).ok()?;
        Some(Self::Rejection { version: current_version, proposal, signature })
    }
}
