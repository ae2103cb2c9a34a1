//! The relayer, the follower and key sync together, on anvil and SQLite.
#![cfg(test)]

mod bad_operations;
mod bridge;
mod delegation;
mod following;
mod forks;
mod instances;
mod key_sync;
mod nodes;
mod operations;
mod paying;
mod pool;
mod recovery;
mod reorgs;
mod reserved_nonces;
mod sending;
mod sponsorship;
mod support;
mod trading;
