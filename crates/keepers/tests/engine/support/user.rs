//! An account's keys, and what they sign.

use alloy::primitives::{Address, B256, Bytes};
use alloy::providers::Provider;
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use holdfast_api::SubmitOperation;
use holdfast_devnet::{Chain, deployment, keys};
use holdfast_protocol::{Call, Key, KeyImage, KeyUpdate, Message, Operation, Proof, Role, Signature};

use super::{address, usdc};

/// Far enough for tests that move time.
const DEADLINE: u64 = 1 << 40;

#[derive(Clone)]
pub struct User {
    pub address: Address,
    pub owner: PrivateKeySigner,
    pub recovery: PrivateKeySigner,
    pub first_keys: KeyImage,
    /// The state that it signs on.
    pub keys: KeyImage,
    pub version: u32,
}

pub fn sign(keys: &KeyImage, signer: &PrivateKeySigner, digest: B256) -> Signature {
    Signature::new(keys, [(signer.address(), Proof::ecdsa(&signer.sign_hash_sync(&digest).unwrap()))])
        .unwrap()
}

impl User {
    /// With a Recovery key and a recovery address.
    pub fn new(name: &str) -> Self {
        let recovery = Key::address(Role::Recovery, address(&format!("{name}'s friend")));
        Self::with(name, &[recovery, Key::address(Role::RecoveryAddress, address("vault"))])
    }

    /// With a Sudo key and `others`.
    pub fn with(name: &str, others: &[Key]) -> Self {
        let owner = keys::named(name);
        let keys = KeyImage::new(1, [&[Key::address(Role::Sudo, owner.address())], others].concat()).unwrap();
        let (address, recovery) =
            (deployment().origin(keys.clone()).address(), keys::named(&format!("{name}'s friend")));
        Self { address, owner, recovery, first_keys: keys.clone(), keys, version: 0 }
    }

    pub fn signed(&self, chain: &Chain, operation: Operation) -> SubmitOperation {
        let signature = sign(&self.keys, &self.owner, operation.digest(self.address, chain.id())).pack();
        SubmitOperation { chain_id: chain.id(), account: self.address, operation, signature }
    }

    pub fn calls(&self, chain: &Chain, sequence: u64, calls: Vec<Call>) -> SubmitOperation {
        self.signed(chain, Operation::by_owner(calls, sequence, DEADLINE))
    }

    /// Pays the address named `shop`.
    pub fn payment(&self, chain: &Chain, sequence: u64, whole: u64) -> SubmitOperation {
        self.calls(chain, sequence, vec![Call::transfer(chain.usdc(), address("shop"), usdc(whole))])
    }

    /// Signs a change, and moves to its keys.
    pub fn change(&mut self, added: &[Key], removed: &[Key]) -> KeyUpdate {
        self.change_to(self.keys.changed(added, removed).unwrap())
    }

    pub fn change_to(&mut self, keys: KeyImage) -> KeyUpdate {
        let version = self.version;
        let digest = Message::Change { version, previous: &self.keys, keys: &keys }.digest(self.address);
        let signature = sign(&self.keys, &self.owner, digest);
        (self.keys, self.version) = (keys.clone(), version + 1);
        KeyUpdate::Change { version, keys, signature }
    }

    /// The Recovery key proposes to put `heir` in the Sudo key's place. Returns the proposal's id too.
    pub fn proposal(&self, heir: &str, number: u64) -> (B256, KeyUpdate) {
        let sudo = |id| [Key::address(Role::Sudo, id)];
        let keys = self.keys.changed(&sudo(address(heir)), &sudo(self.owner.address())).unwrap();
        let (version, proposer) = (self.version, self.recovery.address());
        let id = Message::Proposal { version, previous: &self.keys, keys: &keys, proposer, number }
            .digest(self.address);
        let signature = sign(&self.keys, &self.recovery, id);
        (id, KeyUpdate::Proposal { version, keys, proposer, number, signature })
    }

    pub fn rejection(&self, proposal: B256) -> KeyUpdate {
        let signature = sign(&self.keys, &self.owner, Message::Rejection { proposal }.digest(self.address));
        KeyUpdate::Rejection { version: self.version, proposal, signature }
    }

    /// From the Sudo key's own address, past the service. Returns the transaction's hash.
    pub async fn send_directly(&self, chain: &Chain, call: Bytes) -> B256 {
        let is_deployed = !chain.provider.get_code_at(self.address).await.unwrap().is_empty();
        let (to, data) = deployment().origin(self.first_keys.clone()).route(call, is_deployed);
        chain.send(&self.owner, to, data).await.unwrap().transaction_hash
    }

    pub async fn run_directly(&self, chain: &Chain, request: &SubmitOperation) -> B256 {
        let signature = Signature::unpack(&request.signature).unwrap();
        self.send_directly(chain, request.operation.calldata(&signature).unwrap()).await
    }
}
