//! A vault's state account, as `solana/src/state.rs` writes it.

use alloy_primitives::{Address, B256};
use holdfast_protocol::{KeyImage, MAX_KEYS, SolanaAction, SolanaAddress};

use crate::FormatError;

const TAG: u8 = 1;
/// The tag, then what never changes: the vault's origin and its co-signer.
const FIXED_SIZE: usize = 170;
const HEADER_SIZE: usize = 286;
const PROPOSAL_SIZE: usize = 100;

/// The size of a state with full keys and one proposal. A smaller one takes less room, and less rent.
pub const STATE_SIZE: usize = HEADER_SIZE + image_size(MAX_KEYS) + PROPOSAL_SIZE;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct VaultState {
    /// How many times the keys have changed.
    pub version: u32,
    pub nonce: u64,
    /// The digest of the operation that took the nonce before, or zero.
    pub last_operation: B256,
    pub rescue_nonce: u64,
    pub last_rescue: B256,
    pub recovery_address: Option<SolanaAddress>,
    pub keys: KeyImage,
    pub proposals: Vec<PendingProposal>,
}

/// A Recovery key's latest proposal since the keys last changed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PendingProposal {
    pub proposer: Address,
    pub number: u64,
    /// Zero once it is rejected.
    pub ready_at: u64,
    pub id: B256,
    pub image_hash: B256,
}

impl VaultState {
    pub fn parse(data: &[u8]) -> Result<Self, FormatError> {
        Self::read(&mut Reader(data)).ok_or(FormatError::NotAState)
    }

    /// The nonce that the next such operation must have.
    pub fn nonce_for(&self, action: SolanaAction) -> u64 {
        if action == SolanaAction::Recover { self.rescue_nonce } else { self.nonce }
    }

    /// The proposals that have not been rejected.
    pub fn pending(&self) -> impl Iterator<Item = &PendingProposal> {
        self.proposals.iter().filter(|proposal| proposal.ready_at != 0)
    }

    fn read(data: &mut Reader) -> Option<Self> {
        data.array::<FIXED_SIZE>().filter(|fixed| fixed[0] == TAG)?;
        let mut state = Self {
            version: u32::from_be_bytes(data.array()?),
            nonce: data.u64()?,
            last_operation: B256::new(data.array()?),
            rescue_nonce: data.u64()?,
            last_rescue: B256::new(data.array()?),
            recovery_address: Some(SolanaAddress(data.array()?)).filter(|set| *set != SolanaAddress::ZERO),
            keys: {
                let size = image_size(usize::from(*data.0.get(2)?));
                KeyImage::unpack(data.0.split_off(..size)?).ok()?
            },
            proposals: Vec::new(),
        };
        while !data.0.is_empty() {
            state.proposals.push(PendingProposal {
                proposer: Address::new(data.array()?),
                number: data.u64()?,
                ready_at: data.u64()?,
                id: B256::new(data.array()?),
                image_hash: B256::new(data.array()?),
            });
        }
        Some(state)
    }
}

const fn image_size(keys: usize) -> usize {
    3 + 23 * keys
}

pub(crate) struct Reader<'a>(pub &'a [u8]);

impl Reader<'_> {
    pub fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    fn u64(&mut self) -> Option<u64> {
        self.array().map(u64::from_be_bytes)
    }
}
