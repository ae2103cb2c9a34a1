//! The relayer, the follower and key sync together, on anvil and SQLite.
#![cfg(test)]

mod bad_operations;
mod bridge;
mod following;
mod forks;
mod key_sync;
mod operations;
mod recovery;
mod reserved_nonces;
mod sending;
mod support;
mod trading;
