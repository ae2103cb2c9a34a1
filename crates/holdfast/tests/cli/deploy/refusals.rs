use alloy::primitives::{U256, bytes};
use holdfast_chain::OP_GAS_PRICE_ORACLE;
use holdfast_devnet::keys;
use holdfast_protocol::deployment::CREATE2_DEPLOYER;

use super::*;

async fn assert_refused(chain: &Chain, user: &User, line: &str, cause: &str) {
    let before = (nonce(chain, "deployer").await, nonce(chain, "admin").await);
    user.fails(line, cause);
    assert_eq!((nonce(chain, "deployer").await, nonce(chain, "admin").await), before);
}

async fn set_ether(chain: &Chain, name: &str, wei: u64) {
    chain.request::<()>("anvil_setBalance", (id(name), U256::from(wei))).await.unwrap();
}

#[tokio::test]
async fn what_would_fail_or_land_elsewhere_is_refused_before_a_nonce_is_spent() {
    let chain = Chain::before_deployment(Network::L2).await.unwrap();
    let user = operator(Mode::Create2, "admin", &[&chain]).await;
    assert_refused(&chain, &user, &APPLY.replace("l2", "l1"), "it serves chain 31338").await;
    assert_refused(&chain, &user, "deploy apply --config holdfast.toml --chain l2", "--key").await;
    let secret = keys::named("deployer").to_bytes().to_string();
    assert_refused(&chain, &user, &APPLY.replace("deployer", &secret), "never taken as an argument").await;

    for (address, cause) in [
        (chain.usdc(), "give as USDC"),
        (bridge::messenger(), "give as the bridge"),
        (venue::settings().perps, "give as the perps market"),
        (CREATE2_DEPLOYER, "does not have the CREATE2 deployer"),
    ] {
        let original = code(&chain, address).await;
        set_code(&chain, address, Bytes::new()).await;
        assert_refused(&chain, &user, APPLY, cause).await;
        set_code(&chain, address, original).await;
    }

    let original = code(&chain, CREATE2_DEPLOYER).await;
    let mut other = original.to_vec();
    // `DUP1 CALLDATALOAD` reads the salt at offset 0. `DUP2` makes it read elsewhere.
    let salt = other.windows(3).position(|window| window == [0x80, 0x35, 0x82]).unwrap();
    other[salt] = 0x81;
    let reverts = vec![0x5f, 0x5f, 0xfd];
    for (code, cause) in [(other, "not the usual one"), (reverts, "would fail")] {
        set_code(&chain, CREATE2_DEPLOYER, code).await;
        assert_refused(&chain, &user, APPLY, cause).await;
    }
    set_code(&chain, CREATE2_DEPLOYER, original).await;

    // The deployer has enough for the first contracts, but not for all.
    for (name, wei) in [("deployer", 10_000_000_000_000_000), ("admin", 0)] {
        set_ether(&chain, name, wei).await;
        assert_refused(&chain, &user, APPLY, &format!("{} needs 0.", id(name))).await;
        chain.give_ether(id(name)).await.unwrap();
    }

    // A rollup whose `getOperatorFee` gives 2^100 wei, and any other call zero.
    set_code(&chain, OP_GAS_PRICE_ORACLE, bytes!("5f3560e01c63275aedd21460641b5f5260205ff3")).await;
    assert_refused(&chain, &user, APPLY, &format!("{} needs ", id("deployer"))).await;
    set_code(&chain, OP_GAS_PRICE_ORACLE, Bytes::new()).await;

    let dry_run = user.ok(&format!("{APPLY} --dry-run"));
    assert!(descriptions(&dry_run["transactions"])[0].starts_with("Create Forwarder"), "{dry_run}");
    assert_eq!(nonce(&chain, "deployer").await, 0);

    // The probe's contracts now land elsewhere, as on a chain that derives addresses in its own way.
    let set_nonce = async |nonce: u64| {
        chain.request::<()>("anvil_setNonce", (Address::repeat_byte(0x77), U256::from(nonce))).await.unwrap()
    };
    set_nonce(1).await;
    assert_refused(&chain, &user, APPLY, "derives addresses otherwise").await;
    set_nonce(0).await;

    let unknown_route = settings(Mode::Create2, "admin", &[&chain]).replace("domain = 0", "domain = 9");
    user.write("holdfast.toml", unknown_route);
    assert_refused(&chain, &user, APPLY, "knows no domain 9").await;
}

#[tokio::test]
async fn reserved_nonces_that_are_spent_or_hold_other_code_are_refused() {
    let chain = Chain::before_deployment(Network::L2).await.unwrap();
    let user = operator(Mode::Reserved, "admin", &[&chain]).await;
    assert_refused(&chain, &user, &APPLY.replace("--key deployer", ""), &id("deployer").to_string()).await;

    let startup = planned(&user).startup;
    set_code(&chain, startup, [0]).await;
    assert_refused(&chain, &user, APPLY, "is not this release's Account").await;
    set_code(&chain, startup, Bytes::new()).await;

    for _ in 0..3 {
        chain.send(&keys::named("deployer"), id("shop"), Bytes::new()).await.unwrap();
    }
    assert_refused(&chain, &user, APPLY, &format!("nonce 2 of {} is spent", id("deployer"))).await;

    user.write(
        "holdfast.toml",
        settings(Mode::Reserved, "admin", &[&chain]).replace("nonce = 2", "nonce = 2000"),
    );
    assert_refused(&chain, &user, APPLY, "too far below").await;
}
