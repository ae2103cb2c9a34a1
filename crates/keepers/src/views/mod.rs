//! The read models behind the API's look-ups.

mod account;
mod chain;
mod funds;
pub(crate) mod lists;

pub(crate) use lists::MAX_PAGE_SIZE;
