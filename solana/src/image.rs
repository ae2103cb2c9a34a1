//! An account's key image, in the bytes that the EVM contracts read.

use crate::reader::Reader;
use crate::refusal::{Refusal, Result};
use crate::syscalls::{Hash, keccak256};

pub type KeyId = [u8; 20];

pub mod role {
    pub const SUDO: u8 = 0;
    pub const BROWSER: u8 = 1;
    pub const MFA: u8 = 2;
    pub const RECOVERY: u8 = 3;
    pub const RESCUE: u8 = 5;
    pub const EMERGENCY: u8 = 6;
    pub const RECOVERY_ADDRESS: u8 = 7;
    pub const ALLOWLISTED: u8 = 8;
}

pub mod kind {
    pub const ADDRESS: u8 = 0;
    pub const PASSKEY: u8 = 1;
    pub const P256: u8 = 2;
    pub const FROST: u8 = 3;
    pub const ED25519: u8 = 4;
}

const HEADER_SIZE: usize = 3;
const KEY_SIZE: usize = 23;

/// `role ‖ kind ‖ weight ‖ id`.
#[derive(Clone, Copy)]
pub struct Key<'a>(&'a [u8; KEY_SIZE]);

impl<'a> Key<'a> {
    pub fn role(self) -> u8 {
        self.0[0]
    }

    pub fn kind(self) -> u8 {
        self.0[1]
    }

    pub fn weight(self) -> u64 {
        self.0[2].into()
    }

    pub fn id(self) -> &'a KeyId {
        let [_, _, _, id @ ..] = self.0;
        id
    }
}

/// `threshold ‖ count ‖ key …`, known to be whole.
#[derive(Clone, Copy)]
pub struct Image<'a>(&'a [u8]);

impl<'a> Image<'a> {
    pub fn read(reader: &mut Reader<'a>) -> Result<Self> {
        let count = reader.0.get(2).ok_or(Refusal::Malformed)?;
        let size = HEADER_SIZE + usize::from(*count) * KEY_SIZE;
        Ok(Self(reader.0.split_off(..size).ok_or(Refusal::Malformed)?))
    }

    /// An image that ends an instruction's data.
    pub fn read_last(mut reader: Reader<'a>) -> Result<Self> {
        let image = Self::read(&mut reader)?;
        reader.end().map(|()| image)
    }

    pub fn bytes(&self) -> &'a [u8] {
        self.0
    }

    pub fn threshold(&self) -> u64 {
        u16::from_be_bytes([self.0[0], self.0[1]]).into()
    }

    pub fn count(&self) -> usize {
        self.0[2].into()
    }

    pub fn keys(&self) -> impl Iterator<Item = Key<'a>> + use<'a> {
        self.0[HEADER_SIZE..].as_chunks().0.iter().map(Key)
    }

    pub fn count_of(&self, role: u8) -> usize {
        self.keys().filter(|key| key.role() == role).count()
    }

    /// The keys that `other` lacks.
    pub fn only_in(&self, other: &Image) -> impl Iterator<Item = Key<'a>> {
        self.keys().filter(|key| !other.keys().any(|kept| kept.0 == key.0))
    }

    pub fn hash(&self) -> Hash {
        let mut hash = word(self.threshold());
        for key in self.keys() {
            let mut weight = word(key.weight());
            (weight[0], weight[1]) = (key.role(), key.kind());
            hash = keccak256(&[&hash, &weight, &[0; 12], key.id()]);
        }
        hash
    }
}

/// A number as the EVM's 32 bytes.
pub fn word(value: u64) -> [u8; 32] {
    let mut word = [0; 32];
    word[24..].copy_from_slice(&value.to_be_bytes());
    word
}

/// What stands for a public key in an image.
pub fn key_id(public_key: &[&[u8]]) -> KeyId {
    let [_, _, _, _, _, _, _, _, _, _, _, _, id @ ..] = keccak256(public_key);
    id
}
