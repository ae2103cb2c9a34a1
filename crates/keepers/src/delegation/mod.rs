//! Delegated keys and their resting orders. The service ends no key by its own word: a key is revoked when
//! its chain says so, and the service only stops serving it as soon as a revocation is queued.

mod grants;
mod key_list;
mod operations;
mod orders;
mod standing;
mod triggers;
