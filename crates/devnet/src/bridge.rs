//! The stand-ins for Circle's CCTP V2. They have the same addresses on both chains, as Circle's do.

use alloy::primitives::{Address, U256};
use alloy::signers::local::PrivateKeySigner;
use alloy::sol_types::SolValue;

use crate::artifact::{Creation, stand_in};
use crate::error::Result;
use crate::keys::{self, contract_address};
use crate::{Chain, Network, usdc};

const TRANSMITTER: &str = "MessageTransmitterV2";
const MINTER: &str = "TokenMinterV2";
const MESSENGER: &str = "TokenMessengerV2";
/// Ten million USDC a message.
const BURN_LIMIT: u64 = 10_000_000_000_000;

pub fn messenger() -> Address {
    contract_address(MESSENGER)
}

pub fn transmitter() -> Address {
    contract_address(TRANSMITTER)
}

/// Holds every administrative role, and receives the bridge's fees.
pub fn owner() -> PrivateKeySigner {
    keys::named("bridge owner")
}

/// Both must sign a message, in this order.
pub fn attesters() -> [PrivateKeySigner; 2] {
    let mut attesters = ["first attester", "second attester"].map(keys::named);
    attesters.sort_by_key(PrivateKeySigner::address);
    attesters
}

/// The most that one message may burn on `chain` from now on.
pub async fn set_burn_limit(chain: &Chain, limit: U256) -> Result<()> {
    alloy::sol!(function setMaxBurnAmountPerMessage(address token, uint256 limit););
    let call = setMaxBurnAmountPerMessageCall { token: chain.usdc(), limit };
    chain.transact(&owner(), contract_address(MINTER), call).await.map(drop)
}

pub(crate) fn contracts(network: Network) -> Result<[Creation; 3]> {
    let (remote, owner) = (network.other(), owner().address());
    let attesters = attesters().map(|key| key.address()).to_vec();
    let threshold = U256::from(attesters.len());
    let for_transmitter = (network.domain(), attesters, threshold, owner);
    let for_minter = (messenger(), network.usdc(), remote.domain(), remote.usdc(), BURN_LIMIT, owner);
    let for_messenger = (transmitter(), contract_address(MINTER), remote.domain(), messenger(), owner, owner);
    Ok([
        Creation::new(TRANSMITTER, stand_in!("MessageTransmitterV2"), for_transmitter.abi_encode_params())?,
        Creation::new(MINTER, stand_in!("TokenMinterV2"), for_minter.abi_encode_params())?,
        Creation::new(MESSENGER, stand_in!("TokenMessengerV2"), for_messenger.abi_encode_params())?,
    ])
}

pub(crate) async fn connect(chain: &Chain) -> Result<()> {
    usdc::allow_minting(chain, contract_address(MINTER)).await
}
