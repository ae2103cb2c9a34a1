//! The stand-ins for Circle's CCTP V2. They have the same addresses on both chains, as Circle's do.

use alloy::primitives::Address;

use crate::keys::contract_address;

const MESSENGER: &str = "TokenMessengerV2";

pub fn messenger() -> Address {
    contract_address(MESSENGER)
}
