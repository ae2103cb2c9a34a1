//! All that decides whether an account's delegated keys work on one chain.

use alloy::primitives::Address;
use alloy::sol_types::SolCall;
use holdfast_api::{DelegatedKeyStatus, KeyStatus};
use holdfast_protocol::contracts::AccountInterface as Abi;
use holdfast_protocol::delegation::{Ending, GRANT_LIFETIME, KeyRefusal};
use holdfast_protocol::{KeyImage, Operation, Signature};
use holdfast_relayer::time_at;
use holdfast_store::{Job, StoredGrant};

use crate::engine::Chain;
use crate::keys::Picture;
use crate::{DelegationError, Engine, Result};

pub(super) struct Standing<'a> {
    pub chain: &'a Chain,
    /// What a signature must carry there, once the relayer has brought the chain up to date.
    pub keys: KeyImage,
    /// What the operations in the relayer's queue will end.
    pub queued: Vec<Ending>,
    /// The chain's, in seconds.
    pub time: u64,
}

impl Engine {
    pub(super) async fn standing<'a>(&self, picture: &Picture<'_>, chain: &'a Chain) -> Result<Standing<'a>> {
        let time = time_at(&chain.node.head().await?);
        self.standing_at(picture, chain, time).await
    }

    pub(super) async fn standing_at<'a>(
        &self,
        picture: &Picture<'_>,
        chain: &'a Chain,
        time: u64,
    ) -> Result<Standing<'a>> {
        let diverged = (picture.chains.iter())
            .find(|on| on.chain.id == chain.id && picture.status(on) == KeyStatus::Diverged);
        let keys = diverged.map_or(picture.main.keys(), |on| on.timeline.keys()).clone();
        let open = self.store.open_jobs(chain.id, picture.account.address).await?;
        let queued = open.iter().flat_map(|queued| endings_of(&queued.job)).collect();
        Ok(Standing { chain, keys, queued, time })
    }

    pub(super) async fn stored_grant(&self, account: Address, id: Address) -> Result<StoredGrant> {
        self.stored_account(account).await?;
        Ok(self.store.grant(account, id).await?.ok_or(DelegationError::UnknownGrant(id))?)
    }

    /// The key as it stands after all that its chain has mined.
    pub(super) async fn fresh_key(
        &self,
        account: Address,
        id: Address,
    ) -> Result<(StoredGrant, Standing<'_>)> {
        let chain = self.chain(self.stored_grant(account, id).await?.chain_id)?;
        let standing = self.fresh_standing(account, chain).await?;
        Ok((self.stored_grant(account, id).await?, standing))
    }

    pub(super) async fn fresh_standing<'a>(
        &self,
        account: Address,
        chain: &'a Chain,
    ) -> Result<Standing<'a>> {
        // The queue first: a revocation that leaves it meanwhile is then found by the follower.
        let queued = self.store.open_jobs(chain.id, account).await?;
        chain.following.catch_up(&self.stored_account(account).await?).await;
        let mut standing = self.standing(&self.picture(account).await?, chain).await?;
        standing.queued.extend(queued.iter().flat_map(|queued| endings_of(&queued.job)));
        Ok(standing)
    }
}

impl Standing<'_> {
    /// The grant's signature as the chain takes it today, if its signers still have the authority.
    pub fn signature_of(&self, key: &StoredGrant) -> Option<Signature> {
        key.signature.under(&self.keys).filter(|signature| key.grant.is_authorised_by(signature))
    }

    pub fn status_of(&self, key: &StoredGrant) -> DelegatedKeyStatus {
        if key.is_revoked {
            DelegatedKeyStatus::Revoked
        } else if self.queued.iter().any(|ending| ending.ends_key(key.id, key.granted_at)) {
            DelegatedKeyStatus::Revoking
        } else if self.signature_of(key).is_none() {
            DelegatedKeyStatus::SignerRemoved
        } else if self.time * 1000 >= expiry_of(key) {
            DelegatedKeyStatus::Expired
        } else {
            DelegatedKeyStatus::Active
        }
    }

    /// Gives the grant's signature of today.
    pub fn require_active(&self, key: &StoredGrant) -> Result<Signature> {
        match (self.status_of(key), self.signature_of(key)) {
            (DelegatedKeyStatus::Active, Some(signature)) => Ok(signature),
            (DelegatedKeyStatus::Revoked | DelegatedKeyStatus::Revoking, _) => {
                Err(KeyRefusal::Revoked.into())
            }
            (DelegatedKeyStatus::Expired, _) => Err(KeyRefusal::Expired.into()),
            _ => Err(DelegationError::SignerRemoved.into()),
        }
    }

    pub fn require_trader(&self, key: &StoredGrant) -> Result<()> {
        self.require_active(key)?;
        Ok(key.grant.may_trade.then_some(()).ok_or(KeyRefusal::DoesNotTrade)?)
    }
}

/// In milliseconds.
pub(super) fn expiry_of(key: &StoredGrant) -> u64 {
    key.granted_at + GRANT_LIFETIME * 1000
}

fn endings_of(job: &Job) -> Vec<Ending> {
    let packed = Abi::executeCall::abi_decode(&job.data)
        .map(|call| call.operation)
        .or_else(|_| Abi::executeDelegatedCall::abi_decode(&job.data).map(|call| call.operation));
    let operation = packed.ok().and_then(|packed| Operation::unpack(&packed).ok());
    let own_calls = operation.into_iter().flat_map(|it| it.calls).filter(|call| call.to == job.account);
    own_calls.filter_map(|call| Ending::from_call(&call.data)).collect()
}
