//! Paged lists, newest first. A cursor is the id of the last item of the page before.

use std::str::FromStr;

use holdfast_api::PageQuery;

use crate::limits::MAX_PAGE_SIZE;
use crate::{Error, Result};

const DEFAULT_PAGE_SIZE: u32 = 50;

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
