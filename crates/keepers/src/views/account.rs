//! Registering an account, and reading its keys, settings and sequence numbers.

use alloy::primitives::Address;
use holdfast_api::{Account, Sequence, SequenceQuery};
use holdfast_protocol::KeyImage;
use holdfast_store::Lane;

use crate::{Engine, Result};

impl Engine {
    /// Registering the same keys again changes nothing.
    pub async fn register(&self, first_keys: KeyImage) -> Result<Account> {
        first_keys.validate_first()?;
        let origin = self.deployment().origin(first_keys);
        let mut write = self.store.write().await?;
        write.add_account(origin.address(), &origin.first_keys).await?;
        write.commit().await?;
        self.account(origin.address()).await
    }

    pub async fn account(&self, address: Address) -> Result<Account> {
        let account = self.fresh_picture(address).await?.0.view(self.deployment());
        Ok(self.with_current_cosignatures(account).await)
    }

    /// The main history's keys. It asks no node.
    pub async fn keys(&self, address: Address) -> Result<KeyImage> {
        Ok(self.picture(address).await?.main.keys().clone())
    }

    pub async fn sequence(&self, address: Address, query: SequenceQuery) -> Result<Sequence> {
        let chain = self.chain(query.chain_id)?;
        self.stored_account(address).await?;
        let lane = Lane { authority: query.authority, actor: query.actor, number: query.lane };
        Ok(chain.relayer.next_sequence(address, lane).await?)
    }
}
