//! An account that is driven straight on a chain, with no server.

use alloy::primitives::Address;
use alloy::signers::SignerSync;
use holdfast_devnet::{Chain, keys};
use holdfast_protocol::{
    AccountOrigin, Key, KeyHistory, KeyImage, KeyUpdate, Message, Proof, RecoveryKit, Role, SecretKey,
    Signature, SolanaSite,
};

use crate::user::{User, id};

/// The development key with this name, in this role.
pub fn key(role: Role, name: &str) -> Key {
    Key::address(role, id(name))
}

/// Its Sudo key is `owner`.
pub struct Holder {
    pub address: Address,
    origin: AccountOrigin,
    pub updates: Vec<KeyUpdate>,
    /// What its kit says of Solana.
    pub solana: Option<SolanaSite>,
}

impl Holder {
    pub fn new(others: &[Key]) -> Self {
        let keys = KeyImage::new(1, others.iter().copied().chain([key(Role::Sudo, "owner")])).unwrap();
        let origin = holdfast_devnet::deployment().origin(keys);
        Self { address: origin.address(), origin, updates: Vec::new(), solana: None }
    }

    pub fn history(&self) -> KeyHistory {
        KeyHistory::replay(self.address, self.origin.first_keys.clone(), &self.updates).unwrap()
    }

    fn sign(&self, signer: &str, message: Message) -> Signature {
        let signature = keys::named(signer).sign_hash_sync(&message.digest(self.address)).unwrap();
        Signature::new(self.history().keys(), [(id(signer), Proof::ecdsa(&signature))]).unwrap()
    }

    /// Signs the next change, which no chain knows yet.
    pub fn change(&mut self, added: &[Key], removed: &[Key]) -> KeyUpdate {
        let history = self.history();
        let (version, previous) = (history.version(), history.keys());
        let keys = previous.changed(added, removed).unwrap();
        let signature = self.sign("owner", Message::Change { version, previous, keys: &keys });
        self.updates.push(KeyUpdate::Change { version, keys, signature });
        self.updates.last().unwrap().clone()
    }

    /// The Recovery key `friend` proposes `heir` in place of `owner`. Gives the completion that would follow.
    pub fn propose_heir(&mut self) -> KeyUpdate {
        let history = self.history();
        let (version, previous, proposer) = (history.version(), history.keys(), id("friend"));
        let keys = previous.changed(&[key(Role::Sudo, "heir")], &[key(Role::Sudo, "owner")]).unwrap();
        let number = history.latest_number(proposer) + 1;
        let message = Message::Proposal { version, previous, keys: &keys, proposer, number };
        let (proposal, signature) = (message.digest(self.address), self.sign("friend", message));
        self.updates.push(KeyUpdate::Proposal { version, keys: keys.clone(), proposer, number, signature });
        KeyUpdate::Completion { version, keys, proposer, proposal }
    }

    pub async fn send(&self, chain: &Chain, update: &KeyUpdate) {
        assert!(self.is_taken(chain, update).await, "{update:?}");
    }

    /// Sends it, if the chain will have it.
    pub async fn is_taken(&self, chain: &Chain, update: &KeyUpdate) -> bool {
        let (to, data) = self.origin.route(update.calldata(), false);
        chain.send(&keys::named("passer-by"), to, data).await.is_ok()
    }

    /// As `kit.json`, with the secret of the key `rescue`.
    pub fn save_kit(&self, user: &User) {
        let secret = SecretKey(keys::named("rescue").to_bytes());
        let mut kit = RecoveryKit::new(self.origin.clone(), self.updates.clone(), Some(secret));
        kit.solana = self.solana;
        user.write("kit.json", serde_json::to_vec(&kit).unwrap());
    }
}
