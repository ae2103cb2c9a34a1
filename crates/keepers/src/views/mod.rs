//! The read models behind the API's look-ups.

mod account;
mod chain;
mod funds;
mod history;
