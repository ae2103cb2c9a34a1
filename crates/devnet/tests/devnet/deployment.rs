use alloy::primitives::Bytes;
use alloy::providers::Provider;
use holdfast_chain::deploy::{DeployError, apply};
use holdfast_devnet::{Chain, Network, keys, settings};
use holdfast_protocol::deployment::CREATE2_DEPLOYER;

#[tokio::test]
async fn a_half_finished_deployment_is_completed_and_a_finished_one_sends_nothing() {
    let chain = Chain::empty(Network::L1).await.unwrap();
    let wallet = chain.wallet(&keys::named("a stranger")).await.unwrap();
    let steps = settings().plan().steps;
    apply(&wallet, &steps[..3]).await.unwrap();

    let sent = apply(&wallet, &steps).await.unwrap();
    assert!(sent[..3].iter().all(Option::is_none) && sent[3..].iter().all(Option::is_some), "{sent:?}");
    for step in &steps {
        assert!(!wallet.get_code_at(step.address).await.unwrap().is_empty(), "{}", step.name);
    }

    assert!(apply(&wallet, &steps).await.unwrap().iter().all(Option::is_none));
    assert_eq!(wallet.get_block_number().await.unwrap(), steps.len() as u64);
}

#[tokio::test]
async fn a_chain_whose_deployer_gives_other_addresses_is_refused_before_any_gas_is_spent() {
    let error = refusal(|code| {
        // `DUP1 CALLDATALOAD` reads the salt at offset 0. `DUP2` makes it read elsewhere.
        let salt = code.windows(3).position(|window| window == [0x80, 0x35, 0x82]).unwrap();
        code[salt] = 0x81;
    })
    .await;
    assert!(matches!(error, DeployError::OtherAddress { name: "Forwarder", .. }), "{error}");
}

#[tokio::test]
async fn a_chain_without_the_deployer_is_refused() {
    let error = refusal(Vec::clear).await;
    assert!(matches!(error, DeployError::NoDeployer), "{error}");
}

async fn refusal(alter_deployer: impl FnOnce(&mut Vec<u8>)) -> DeployError {
    let chain = Chain::empty(Network::L1).await.unwrap();
    let mut code = chain.provider.get_code_at(CREATE2_DEPLOYER).await.unwrap().to_vec();
    alter_deployer(&mut code);
    chain.request::<()>("anvil_setCode", (CREATE2_DEPLOYER, Bytes::from(code))).await.unwrap();

    let wallet = chain.wallet(&keys::council()).await.unwrap();
    let error = apply(&wallet, &settings().plan().steps).await.unwrap_err();
    assert_eq!(wallet.get_block_number().await.unwrap(), 0);
    error
}
