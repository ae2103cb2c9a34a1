//! The development keys. Anyone can compute them, so they must never hold anything of value.

use alloy::primitives::{Address, keccak256};
use alloy::signers::local::PrivateKeySigner;

/// The same name always gives the same key.
pub fn named(name: &str) -> PrivateKeySigner {
    let mut secret = keccak256(format!("holdfast devnet: {name}"));
    loop {
        match PrivateKeySigner::from_bytes(&secret) {
            Ok(key) => return key,
            Err(_) => secret = keccak256(secret),
        }
    }
}

/// Owns the beacons, and administers the factories.
pub fn council() -> PrivateKeySigner {
    named("council")
}

/// The operator's key in each account.
pub fn operations() -> PrivateKeySigner {
    named("operations")
}

/// The first key of the `CoSigner` contract.
pub fn co_signer() -> PrivateKeySigner {
    named("co-signer")
}

/// Sends users' operations, and pays for their gas.
pub fn relayer() -> PrivateKeySigner {
    named("relayer")
}

/// The service holds it too, so that the council can rotate to it.
pub fn next_co_signer() -> PrivateKeySigner {
    named("next co-signer")
}

pub fn revenue_pool() -> PrivateKeySigner {
    named("revenue pool")
}

pub fn trading_fee_pool() -> PrivateKeySigner {
    named("trading fee pool")
}

/// Each outside contract is the first creation of the key of its name, so its address is known with no
/// node and depends neither on its code nor on the order of deployment.
pub(crate) fn contract_address(name: &str) -> Address {
    named(name).address().create(0)
}
