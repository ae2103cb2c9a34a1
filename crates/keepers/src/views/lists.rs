//! Paged lists, newest first. A cursor is the id of the last item of the page before.

use std::str::FromStr;

use alloy::primitives::Address;
use holdfast_api::{ActivityPage, NotificationPage, PageQuery};

use crate::{Engine, Error, Result};

const DEFAULT_PAGE_SIZE: u32 = 50;
pub(crate) const MAX_PAGE_SIZE: u32 = 200;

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

pub(crate) fn read<Cursor: FromStr>(query: &PageQuery) -> Result<(Option<Cursor>, u32)> {
    let cursor = query.cursor.as_deref().map(str::parse).transpose().map_err(|_| Error::InvalidCursor)?;
    match query.limit.unwrap_or(DEFAULT_PAGE_SIZE) {
        size @ 1..=MAX_PAGE_SIZE => Ok((cursor, size)),
        _ => Err(Error::InvalidLimit),
    }
}

/// Cuts the list to a page, and gives its last item if more follow.
pub(crate) fn cut<T>(items: &mut Vec<T>, size: u32) -> Option<&T> {
    let has_more = items.len() > size as usize;
    items.truncate(size as usize);
    items.last().filter(|_| has_more)
}
