use alloy::primitives::{Address, U256};
use alloy::providers::Provider;
use alloy::sol;
use holdfast_devnet::{Chain, Devnet, Network, deployment, keys};
use holdfast_protocol::contracts::{Beacon, Erc20};
use holdfast_protocol::withdrawal_fee;

sol! {
    function version() returns (string);
}

const HOLDER: Address = Address::repeat_byte(0x11);

#[tokio::test]
async fn both_chains_have_circles_usdc_and_our_contracts_at_the_addresses_known_offline() {
    let devnet = Devnet::start().await.unwrap();
    let beacon = deployment().beacon;
    for chain in devnet.chains() {
        assert_eq!(chain.provider.get_chain_id().await.unwrap(), chain.id());
        assert_eq!(chain.read(chain.usdc(), Erc20::decimalsCall).await.unwrap(), 6);
        assert_eq!(chain.read(chain.usdc(), versionCall).await.unwrap(), "2");
        assert!(!chain.provider.get_code_at(deployment().startup).await.unwrap().is_empty());

        assert_eq!(chain.read(beacon, Beacon::ownerCall).await.unwrap(), keys::council().address());
        assert_eq!(withdrawal_fee(chain.read(beacon, Beacon::withdrawalFeeCall).await.unwrap()), 500_000);
        let fees = chain.read(beacon, Beacon::defaultTradingFeesCall { marketId: 100 }).await.unwrap();
        assert_eq!((fees.makerBps, fees.takerBps), (5, 1));
    }
}

#[tokio::test]
async fn faucet_calls_at_the_same_time_all_arrive_and_a_blacklisted_address_gets_nothing() {
    let chain = Chain::start(Network::L1).await.unwrap();
    let give = |amount: u64| chain.faucet(HOLDER, U256::from(amount));
    tokio::try_join!(give(1), give(20), give(300)).unwrap();
    assert_eq!(chain.usdc_balance(HOLDER).await.unwrap(), U256::from(321));

    chain.blacklist(HOLDER, true).await.unwrap();
    assert!(give(4000).await.unwrap_err().to_string().contains("blacklisted"));
    chain.blacklist(HOLDER, false).await.unwrap();
    give(50_000).await.unwrap();
    assert_eq!(chain.usdc_balance(HOLDER).await.unwrap(), U256::from(50_321));
}

#[tokio::test]
async fn a_reorg_undoes_a_transaction() {
    let chain = Chain::start(Network::L2).await.unwrap();
    chain.faucet(HOLDER, U256::from(7)).await.unwrap();
    chain.reorg(1).await.unwrap();
    assert_eq!(chain.usdc_balance(HOLDER).await.unwrap(), U256::ZERO);
}

#[tokio::test]
async fn dropping_a_chain_stops_its_node() {
    let chain = Chain::empty(Network::L1).await.unwrap();
    let address = chain.rpc.socket_addrs(|| None).unwrap()[0];
    assert!(address.ip().is_loopback());
    let provider = chain.provider.clone();
    provider.get_block_number().await.unwrap();
    drop(chain);
    provider.get_block_number().await.unwrap_err();
}
