//! A burn's message, laid out as in Circle's `MessageV2.sol` and `BurnMessageV2.sol`.

use alloy_primitives::{Address, B256, Bytes, U256};
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;
const SOURCE_DOMAIN: usize = 4;
const DESTINATION_DOMAIN: usize = 8;
const NONCE: usize = 12;
const DESTINATION_MESSENGER: usize = 76;
const MIN_FINALITY: usize = 140;
const FINALITY: usize = 144;
const RECIPIENT: usize = 184;
const AMOUNT: usize = 216;
const DEPOSITOR: usize = 248;
const MAX_FEE: usize = 280;
const FEE: usize = 312;
const EXPIRY: usize = 344;
/// A hook's data may follow.
const SIZE: usize = 376;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Bytes")]
pub struct BurnMessage(Bytes);

/// The fields that the source chain leaves at zero, for the attestation service to fill in.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Completion {
    pub nonce: B256,
    pub finality: u32,
    pub fee: U256,
    /// The first block of the destination chain that refuses the message, or zero for none.
    pub expiry: U256,
}

impl TryFrom<Bytes> for BurnMessage {
    type Error = &'static str;

    fn try_from(bytes: Bytes) -> Result<Self, Self::Error> {
        let is_burn = bytes.len() >= SIZE && bytes.starts_with(&VERSION.to_be_bytes());
        if is_burn { Ok(Self(bytes)) } else { Err("it is not a burn message of CCTP V2") }
    }
}

impl BurnMessage {
    pub fn bytes(&self) -> &Bytes {
        &self.0
    }

    pub fn source_domain(&self) -> u32 {
        self.number(SOURCE_DOMAIN)
    }

    pub fn destination_domain(&self) -> u32 {
        self.number(DESTINATION_DOMAIN)
    }

    pub fn destination_messenger(&self) -> Address {
        Address::from_word(self.word(DESTINATION_MESSENGER))
    }

    pub fn min_finality(&self) -> u32 {
        self.number(MIN_FINALITY)
    }

    pub fn recipient(&self) -> Address {
        Address::from_word(self.word(RECIPIENT))
    }

    pub fn amount(&self) -> U256 {
        self.word(AMOUNT).into()
    }

    pub fn depositor(&self) -> Address {
        Address::from_word(self.word(DEPOSITOR))
    }

    pub fn max_fee(&self) -> U256 {
        self.word(MAX_FEE).into()
    }

    pub fn completion(&self) -> Completion {
        Completion {
            nonce: self.word(NONCE),
            finality: self.number(FINALITY),
            fee: self.word(FEE).into(),
            expiry: self.word(EXPIRY).into(),
        }
    }

    /// With the default, it gives the message as it was emitted.
    pub fn completed(&self, completion: Completion) -> Self {
        let mut bytes = self.0.to_vec();
        let mut put = |at: usize, field: &[u8]| bytes[at..at + field.len()].copy_from_slice(field);
        put(NONCE, completion.nonce.as_slice());
        put(FINALITY, &completion.finality.to_be_bytes());
        put(FEE, B256::from(completion.fee).as_slice());
        put(EXPIRY, B256::from(completion.expiry).as_slice());
        Self(bytes.into())
    }

    fn number(&self, at: usize) -> u32 {
        u32::from_be_bytes(std::array::from_fn(|index| self.0[at + index]))
    }

    fn word(&self, at: usize) -> B256 {
        B256::from_slice(&self.0[at..at + 32])
    }
}
