//! The accounts that are measured, with their keys.

use alloy::primitives::{Address, B256, Bytes};
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use anyhow::Result;
use holdfast_client::SoftwarePasskey;
use holdfast_devnet::{deployment, keys};
use holdfast_protocol::delegation::{Grant, GrantedFunction, Nonce, SpendLimit};
use holdfast_protocol::{AccountOrigin, Call, Key, KeyImage, KeyKind, Operation, Proof, Role, Signature};

/// Far off, and with no zero byte in its four, like a real one.
const DEADLINE: u64 = 0xfefe_fefe;

enum Signer {
    Keys(Vec<PrivateKeySigner>),
    Passkey(Box<SoftwarePasskey>),
}

pub struct Account {
    origin: AccountOrigin,
    signer: Signer,
    sequence: u64,
}

impl Account {
    /// All `count` keys must sign.
    pub fn with_keys(name: &str, count: u16) -> Result<Self> {
        let signers: Vec<_> = (0..count).map(|index| keys::named(&format!("{name}, key {index}"))).collect();
        let image = KeyImage::new(count, signers.iter().map(|key| Key::address(Role::Sudo, key.address())))?;
        Ok(Self::new(image, Signer::Keys(signers)))
    }

    pub fn with_passkey() -> Result<Self> {
        Self::with_passkey_and([])
    }

    /// With the first keys that the app's sign-up makes.
    pub fn signed_up() -> Result<Self> {
        Self::with_passkey_and([
            Key::address(Role::Operations, keys::operations().address()),
            Key::address(Role::Rescue, keys::named("rescue key").address()),
            Key::address(Role::RecoveryAddress, keys::named("recovery address").address()),
        ])
    }

    fn with_passkey_and(others: impl IntoIterator<Item = Key>) -> Result<Self> {
        let mut passkey = SoftwarePasskey::new("wallet.example.com", "https://wallet.example.com")?;
        passkey.counter = None;
        let image =
            KeyImage::new(1, others.into_iter().chain([Key::passkey(Role::Sudo, &passkey.public_key())]))?;
        Ok(Self::new(image, Signer::Passkey(passkey.into())))
    }

    fn new(first_keys: KeyImage, signer: Signer) -> Self {
        Self { origin: deployment().origin(first_keys), signer, sequence: 0 }
    }

    pub fn address(&self) -> Address {
        self.origin.address()
    }

    /// Signs its next operation, and returns the target and calldata that the relayer would send.
    pub fn sign(&mut self, chain_id: u64, call: Call) -> Result<(Address, Bytes)> {
        let operation = Operation::by_owner(vec![call], self.sequence, DEADLINE);
        let proofs = self.prove(operation.digest(self.address(), chain_id))?;
        let calldata = operation.calldata(&Signature::new(&self.origin.first_keys, proofs)?)?;
        self.sequence += 1;
        Ok(self.origin.route(calldata, operation.sequence > 0))
    }

    /// Grants a new secp256k1 key transfers under one limit, and signs that key's first three.
    pub fn delegate(
        &mut self,
        chain_id: u64,
        time: u64,
        limit: SpendLimit,
        call: &Call,
    ) -> Result<Vec<(Address, Bytes)>> {
        let (account, key) = (self.address(), keys::named("delegated key"));
        // With no zero byte in its random part, like most real ones.
        let nonce = Nonce::new(time * 1000, [0xab; 8]);
        let grant = Grant {
            may_trade: false,
            functions: vec![GrantedFunction::transfer(limit.token)],
            limits: vec![limit],
            ..Grant::for_trading(KeyKind::Address, key.address(), nonce)
        };
        let proofs = self.prove(grant.digest(account, chain_id))?;
        let (id, signature) = (grant.id(account, chain_id), Signature::new(&self.origin.first_keys, proofs)?);
        let sign = |sequence| {
            let operation = Operation::by_delegate(id, vec![call.clone()], sequence, DEADLINE);
            let proof = key.sign_hash_sync(&operation.digest(account, chain_id))?.as_bytes().into();
            Ok(self.origin.route(grant.calldata(&signature, &operation, proof)?, sequence > 0))
        };
        (0..3).map(sign).collect()
    }

    fn prove(&mut self, digest: B256) -> Result<Vec<(Address, Proof)>> {
        match &mut self.signer {
            Signer::Keys(keys) => keys
                .iter()
                .map(|key| Ok((key.address(), Proof::ecdsa(&key.sign_hash_sync(&digest)?))))
                .collect(),
            Signer::Passkey(passkey) => Ok(vec![passkey.prove(digest)?]),
        }
    }
}
