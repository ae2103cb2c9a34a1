//! The keys that a user has named.

use std::path::PathBuf;

use alloy::primitives::{Address, B256};
use alloy::signers::local::PrivateKeySigner;
use anyhow::Result;
use holdfast_protocol::{KeyImage, Signature};
use holdfast_solana::client::Keypair;

use crate::key_files::{self, KeyFiles};
use crate::solana::read_keypair;

pub struct Signers {
    pub keys: Vec<PrivateKeySigner>,
    pub solana_keys: Vec<Keypair>,
}

impl Signers {
    pub fn load(files: &KeyFiles, solana_keys: &[PathBuf]) -> Result<Self> {
        let solana_keys = solana_keys.iter().map(|path| read_keypair(path)).collect::<Result<_>>()?;
        Ok(Self { keys: files.load_all()?, solana_keys })
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty() && self.solana_keys.is_empty()
    }

    pub fn ids(&self) -> Vec<Address> {
        let solana_ids = self.solana_keys.iter().map(|key| key.address().key_id());
        self.keys.iter().map(PrivateKeySigner::address).chain(solana_ids).collect()
    }

    /// By those of them that are among `keys`.
    pub fn sign(&self, keys: &KeyImage, digest: B256) -> Result<Signature> {
        let mut proofs = key_files::prove(&self.keys, digest)?;
        proofs.extend(self.solana_keys.iter().map(|key| key.prove(digest)));
        proofs.retain(|(id, _)| keys.keys.iter().any(|key| key.id == *id && key.role.can_sign()));
        Ok(Signature::new(keys, proofs)?)
    }
}
