//! An account's activity and notifications.

use alloy::primitives::Address;
use holdfast_api::{ActivityPage, NotificationPage, PageQuery};

use crate::paging::{cut, read};
use crate::{Engine, Result};

impl Engine {
    pub async fn activity(&self, address: Address, query: PageQuery) -> Result<ActivityPage> {
        let (before, size) = read(&query)?;
        self.catch_up(&self.stored_account(address).await?).await;
        let mut items = self.store.activity(address, before, size + 1).await?;
        let next = cut(&mut items, size).map(|last| last.id.clone());
        Ok(ActivityPage { items, next })
    }

    pub async fn notifications(&self, address: Address, query: PageQuery) -> Result<NotificationPage> {
        let (before, size) = read(&query)?;
        let mut items = self.store.notifications(address, before, size + 1).await?;
        let next = cut(&mut items, size).map(|last| last.id.clone());
        Ok(NotificationPage { items, next })
    }
}
