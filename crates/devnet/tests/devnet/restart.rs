use std::fs;

use alloy::primitives::{Address, Bytes, U256, bytes};
use alloy::providers::Provider;
use alloy::rpc::types::Filter;
use holdfast_devnet::{Devnet, Error, keys};
use tempfile::{TempDir, tempdir};

const HOLDER: Address = Address::repeat_byte(0x11);
const WEEK: u64 = 7 * 24 * 60 * 60;

#[tokio::test]
async fn balances_logs_and_advanced_time_survive_a_restart() {
    let folder = tempdir().unwrap();
    let devnet = Devnet::open(folder.path()).await.unwrap();
    devnet.l1.faucet(HOLDER, U256::from(5)).await.unwrap();
    let start = devnet.l2.time().await.unwrap();
    devnet.advance_time(WEEK).await.unwrap();
    let all_logs = Filter::new().from_block(0);
    let logs = devnet.l1.provider.get_logs(&all_logs).await.unwrap();
    drop(devnet);

    let devnet = Devnet::open(folder.path()).await.unwrap();
    assert_eq!(devnet.l1.provider.get_logs(&all_logs).await.unwrap(), logs);
    for chain in devnet.chains() {
        chain.faucet(HOLDER, U256::from(10)).await.unwrap();
        assert_eq!((chain.time().await.unwrap() - start + 60) / WEEK, 1);
    }
    assert_eq!(devnet.l1.usdc_balance(HOLDER).await.unwrap(), U256::from(15));
    assert_eq!(devnet.l2.usdc_balance(HOLDER).await.unwrap(), U256::from(10));
}

#[tokio::test]
async fn a_folder_that_is_open_is_refused() {
    let folder = tempdir().unwrap();
    let first = Devnet::open(folder.path()).await.unwrap();
    assert!(matches!(Devnet::open(folder.path()).await, Err(Error::FolderInUse(_))));
    first.l1.faucet(HOLDER, U256::from(1)).await.unwrap();
}

#[tokio::test]
async fn chains_made_with_other_contracts_are_refused_and_left_as_they_are() {
    let folder = folder_with_seal(bytes!("001234")).await;
    for _ in 0..2 {
        assert!(matches!(Devnet::open(folder.path()).await, Err(Error::OtherContracts(_))));
    }
}

#[tokio::test]
async fn a_set_up_that_was_interrupted_starts_again() {
    let folder = folder_with_seal(Bytes::new()).await;
    let devnet = Devnet::open(folder.path()).await.unwrap();
    devnet.l2.faucet(HOLDER, U256::from(1)).await.unwrap();
    assert_eq!(devnet.l2.usdc_balance(HOLDER).await.unwrap(), U256::from(1));
}

#[tokio::test]
async fn a_damaged_chain_is_named_and_not_overwritten() {
    let folder = tempdir().unwrap();
    let state = folder.path().join("chains/l1.json");
    fs::create_dir(folder.path().join("chains")).unwrap();
    fs::write(&state, r#"{"block":{"num"#).unwrap();
    let error = Devnet::open(folder.path()).await.err().unwrap();
    assert!(matches!(&error, Error::DamagedState { path, .. } if *path == state), "{error}");
    assert_eq!(fs::read_to_string(state).unwrap(), r#"{"block":{"num"#);
}

async fn folder_with_seal(seal: Bytes) -> TempDir {
    let folder = tempdir().unwrap();
    let devnet = Devnet::open(folder.path()).await.unwrap();
    devnet.l2.faucet(HOLDER, U256::from(100)).await.unwrap();
    devnet.l2.request::<()>("anvil_setCode", (keys::named("seal").address(), seal)).await.unwrap();
    folder
}
