//! A chain's head, and what the release's beacon says there.

use alloy::primitives::{Address, U256, keccak256};
use holdfast_api::{BeaconState, BridgeSettings, ChainState, Implementation};
use holdfast_protocol::contracts::Beacon;
use holdfast_protocol::withdrawal_fee;
use holdfast_relayer::time_at;

use crate::{Engine, Result};

impl Engine {
    pub async fn chain_state(&self, chain_id: u64) -> Result<ChainState> {
        let (node, beacon) = (&self.chain(chain_id)?.node, self.deployment().beacon);
        let (
            head,
            fee,
            pool,
            key_service_lost,
            implementation,
            next_beacon,
            usdc,
            bridge,
            destination_domain,
        ) = tokio::try_join!(
            node.head(),
            node.read(beacon, Beacon::withdrawalFeeCall {}),
            node.read(beacon, Beacon::revenuePoolCall {}),
            node.read(beacon, Beacon::keyServiceLostCall {}),
            node.read(beacon, Beacon::latestAccountImplementationCall {}),
            node.read(beacon, Beacon::latestConfigBeaconCall {}),
            node.read(beacon, Beacon::circleBridgeUSDCTokenAddressCall {}),
            node.read(beacon, Beacon::circleBridgeCall {}),
            node.read(beacon, Beacon::circleBridgeDestinationDomainCall {}),
        )?;
        let latest_implementation = match unless_zero(implementation) {
            Some(address) => {
                Some(Implementation { address, code_hash: keccak256(node.code(address).await?) })
            }
            None => None,
        };
        let beacon = BeaconState {
            withdrawal_fee: U256::from(if pool.is_zero() { 0 } else { withdrawal_fee(fee) }),
            key_service_lost,
            latest_implementation,
            latest_beacon: unless_zero(next_beacon),
            bridge_settings: unless_zero(bridge).map(|bridge| BridgeSettings {
                usdc,
                bridge,
                destination_domain,
            }),
        };
        Ok(ChainState { chain_id, time: time_at(&head), block: head.number, beacon })
    }
}

fn unless_zero(address: Address) -> Option<Address> {
    (!address.is_zero()).then_some(address)
}
