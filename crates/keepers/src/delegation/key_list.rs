//! An account's delegated keys, each with its status and what is left of its limits.

use alloy::primitives::{Address, U256};
use futures::future::join_all;
use holdfast_api::{DelegatedKey, DelegatedKeyPage, DelegatedKeyStatus, PageQuery, Remainder};
use holdfast_protocol::contracts::AccountInterface as Abi;
use holdfast_protocol::delegation::SpendLimit;
use holdfast_store::{StoredGrant, unix_time};

use super::standing::{Standing, expiry_of};
use crate::keys::Picture;
use crate::{Engine, Result, paging};

impl Engine {
    /// A chain whose node is down hides none of its keys, since they are what a user comes to revoke.
    pub async fn delegated_keys(&self, account: Address, query: PageQuery) -> Result<DelegatedKeyPage> {
        let (before, size) = paging::read(&query)?;
        let (picture, _) = self.fresh_picture(account).await?;
        let mut rows = self.store.grants(account, before, size + 1).await?;
        let next = paging::cut(&mut rows, size).map(|(number, _)| number.to_string());
        let items = self.describe_keys(&picture, rows.into_iter().map(|(_, key)| key).collect()).await?;
        Ok(DelegatedKeyPage { items, next })
    }

    pub async fn delegated_key(&self, account: Address, id: Address) -> Result<DelegatedKey> {
        let (key, standing) = self.fresh_key(account, id).await?;
        let open_orders = self.store.count_open_orders(account).await?.get(&id).copied();
        Ok(self.describe_key(&self.picture(account).await?, &standing, key, open_orders).await)
    }

    async fn describe_keys(
        &self,
        picture: &Picture<'_>,
        keys: Vec<StoredGrant>,
    ) -> Result<Vec<DelegatedKey>> {
        let mut standings = Vec::new();
        for chain in self.chains.iter().filter(|chain| keys.iter().any(|key| key.chain_id == chain.id)) {
            standings.push(match self.standing(picture, chain).await {
                Ok(standing) => standing,
                Err(_) => self.standing_at(picture, chain, unix_time()).await?,
            });
        }
        let open_orders = self.store.count_open_orders(picture.account.address).await?;
        let described = keys.into_iter().filter_map(|key| {
            let standing = standings.iter().find(|standing| standing.chain.id == key.chain_id)?;
            let count = open_orders.get(&key.id).copied();
            Some(self.describe_key(picture, standing, key, count))
        });
        Ok(join_all(described).await)
    }

    async fn describe_key(
        &self,
        picture: &Picture<'_>,
        standing: &Standing<'_>,
        key: StoredGrant,
        open_orders: Option<u64>,
    ) -> DelegatedKey {
        let status = standing.status_of(&key);
        let left = match status {
            DelegatedKeyStatus::Active => amounts_left(picture, standing, &key).await,
            _ => None,
        };
        let remainder = |(limit, remaining): (&SpendLimit, U256)| Remainder {
            token: limit.token,
            remaining,
            resets_at: next_period(&key, limit.period.into(), standing.time),
        };
        DelegatedKey {
            id: key.id,
            chain_id: key.chain_id,
            signature: key.signature.pack(),
            granted_at: key.granted_at / 1000,
            expires_at: expiry_of(&key).div_ceil(1000),
            status,
            remainders: left.map(|left| key.grant.limits.iter().zip(left).map(remainder).collect()),
            open_orders: open_orders.unwrap_or(0),
            orders_outlive_key: self.voucher_for(&standing.keys).is_some(),
            label: key.label,
            grant: key.grant,
        }
    }
}

async fn amounts_left(
    picture: &Picture<'_>,
    standing: &Standing<'_>,
    key: &StoredGrant,
) -> Option<Vec<U256>> {
    let chain = standing.chain;
    if key.grant.limits.is_empty() || !chain.node.has_code(key.account).await.ok()? {
        return Some(key.grant.limits.iter().map(|limit| U256::from(limit.amount)).collect());
    }
    // A read has no key updates in front of it, so it carries the keys that the chain has now.
    let on = picture.chains.iter().find(|on| on.chain.id == chain.id)?;
    let signature = key.signature.under(on.timeline.keys())?.pack();
    let signature = chain.relayer.with_current_cosignature(&signature).await.ok()?;
    let call = Abi::grantRemaindersCall { grant: key.grant.pack(), grantSignature: signature };
    chain.node.read(key.account, call).await.ok()
}

/// In seconds.
fn next_period(key: &StoredGrant, period: u64, now: u64) -> Option<u64> {
    let start = key.granted_at / 1000;
    let next = start + (now.saturating_sub(start).checked_div(period)? + 1) * period;
    (next * 1000 < expiry_of(key)).then_some(next)
}
