//! What a node knows of a CCTP transfer: the burn on one chain, and its mint on the other.

use alloy::primitives::{Address, B256, Bytes, U256};
use alloy::rpc::types::{Filter, TransactionReceipt};
use alloy::sol_types::SolEvent;
use holdfast_protocol::Call;
use holdfast_protocol::cctp::{BurnMessage, MessageTransmitter, TokenMessenger};

use crate::{Block, Node, Result};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Burn {
    pub tx_hash: B256,
    pub log_index: u64,
    /// Anyone can emit a message. The attestation service knows only Circle's transmitter.
    pub emitter: Address,
    pub message: BurnMessage,
    /// Among its emitter's burns in the transaction, as are the two counts of equal ones.
    pub(crate) position: usize,
    pub(crate) equal_before: usize,
    pub(crate) equal_in_all: usize,
}

impl Burn {
    /// In the order of the logs.
    pub fn all_in(receipt: &TransactionReceipt) -> Vec<Self> {
        let sent: Vec<(u64, Address, BurnMessage)> = (receipt.logs().iter())
            .filter_map(|log| {
                let event = MessageTransmitter::MessageSent::decode_log_data(log.data()).ok()?;
                Some((log.log_index?, log.address(), event.message.try_into().ok()?))
            })
            .collect();
        let burn = |(log_index, emitter, message): (u64, Address, BurnMessage)| {
            let siblings = || sent.iter().filter(|other| other.1 == emitter);
            let equal = || siblings().filter(|other| other.2 == message);
            Self {
                tx_hash: receipt.transaction_hash,
                position: siblings().filter(|other| other.0 < log_index).count(),
                equal_before: equal().filter(|other| other.0 < log_index).count(),
                equal_in_all: equal().count(),
                log_index,
                emitter,
                message,
            }
        };
        sent.iter().cloned().map(burn).collect()
    }
}

/// What mints a burn. The message is the service's, and differs from the one that was emitted.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Attestation {
    pub message: BurnMessage,
    pub signatures: Bytes,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MintState {
    /// By anyone.
    Minted,
    /// It needs a new attestation.
    Expired,
    Open,
}

/// An attested burn at its destination, as of `head`.
pub struct Mint<'a> {
    pub state: MintState,
    pub head: Block,
    transmitter: Address,
    node: &'a Node,
    attestation: &'a Attestation,
}

impl<'a> Mint<'a> {
    /// The message names the bridge, so this holds for whichever one the account has accepted.
    pub async fn read(node: &'a Node, attestation: &'a Attestation) -> Result<Self> {
        let completion = attestation.message.completion();
        let transmitter = node.transmitter_of(attestation.message.destination_messenger());
        let (transmitter, head) = tokio::try_join!(transmitter, node.head())?;
        let is_used = MessageTransmitter::usedNoncesCall { nonce: completion.nonce };
        let state = if !node.read_at(head.hash.into(), transmitter, is_used).await?.is_zero() {
            MintState::Minted
        } else if !completion.expiry.is_zero() && completion.expiry <= U256::from(head.number + 1) {
            MintState::Expired
        } else {
            MintState::Open
        };
        Ok(Self { state, head, transmitter, node, attestation })
    }

    /// Anyone may make it.
    pub fn call(&self) -> Call {
        let (message, attestation) = (self.attestation.message.bytes(), &self.attestation.signatures);
        let call = MessageTransmitter::receiveMessageCall {
            message: message.clone(),
            attestation: attestation.clone(),
        };
        Call::new(self.transmitter, &call)
    }

    /// The transaction that minted it, if that is in the latest `blocks`.
    pub async fn transaction_within(&self, blocks: u64) -> Result<Option<B256>> {
        let filter = Filter::new()
            .address(self.transmitter)
            .event_signature(MessageTransmitter::MessageReceived::SIGNATURE_HASH)
            .topic2(self.attestation.message.completion().nonce);
        let range = self.head.number.saturating_sub(blocks)..=self.head.number;
        Ok(self.node.logs_between(range, &[filter]).await?.first().map(|log| log.tx_hash))
    }
}

impl Node {
    /// Circle's number for this chain, as a TokenMessenger here has it.
    pub async fn domain_of(&self, messenger: Address) -> Result<u32> {
        self.read(self.transmitter_of(messenger).await?, MessageTransmitter::localDomainCall {}).await
    }

    async fn transmitter_of(&self, messenger: Address) -> Result<Address> {
        self.read(messenger, TokenMessenger::localMessageTransmitterCall {}).await
    }
}
