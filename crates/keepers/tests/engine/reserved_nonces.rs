use std::time::Duration;

use alloy::providers::Provider;
use holdfast_api::NoDepositReason;
use holdfast_chain::Node;
use holdfast_chain::deploy::{Deployer, Roles};
use holdfast_devnet::keys;
use holdfast_protocol::deployment::ReservedNonce;

use crate::support::{User, World};

#[tokio::test]
async fn code_at_a_reserved_address_gives_a_deposit_address_only_if_it_is_the_releases() {
    let (mut world, chain) = World::one_chain().await;
    let key = keys::named("deployer");
    chain.give_ether(key.address()).await.unwrap();
    world.settings.reserved_nonces = Some(ReservedNonce { deployer: key.address(), nonce: 0 });
    let deployer = Deployer {
        node: &Node::new(chain.id(), chain.rpc.clone()).unwrap(),
        settings: &world.settings.clone(),
        roles: &Roles::default(),
        keys: &[key],
        patience: Duration::from_secs(60),
        replaces_pending: false,
    };
    for transaction in deployer.rehearse().await.unwrap().transactions {
        deployer.send(&transaction).await.unwrap();
    }

    // The same contract, but wired to another factory and other extensions.
    let startup = world.settings.plan().deployment.startup;
    let release = chain.provider.get_code_at(startup).await.unwrap();
    let other = chain.provider.get_code_at(holdfast_devnet::deployment().startup).await.unwrap();
    world.start().await;
    let first_keys = User::new("ann").first_keys;
    let account = world.settings.plan().deployment.origin(first_keys.clone()).address();
    world.engine.register(first_keys).await.unwrap();
    for (code, reason) in [(other, Some(NoDepositReason::CodeMismatch)), (release, None)] {
        chain.request::<()>("anvil_setCode", (startup, code)).await.unwrap();
        assert_eq!(world.engine.deposit(account).await.unwrap().chains[0].reason, reason);
    }
}
