use holdfast_devnet::keys;
use holdfast_protocol::contracts::CoSigner;

use super::*;

/// Each run ends with its first transaction in the pool, as after a crash.
async fn stop_with_a_transaction_pending(chain: &Chain, user: &User) {
    let before = nonce(chain, "deployer").await;
    user.fails(&format!("{APPLY} --wait 0"), "still pending");
    assert_eq!(nonce(chain, "deployer").await, before + 1);
    user.fails(&format!("{APPLY} --wait 0"), "nothing was sent");
    assert_eq!(nonce(chain, "deployer").await, before + 1);
}

#[tokio::test]
async fn a_run_carries_on_from_a_pending_transaction_and_a_finished_one_sends_nothing() {
    let chain = Chain::before_deployment(Network::L2).await.unwrap();
    let user = operator(Mode::Create2, "admin", &[&chain]).await;
    chain.set_automine(false).await.unwrap();
    stop_with_a_transaction_pending(&chain, &user).await;
    chain.mine(1).await.unwrap();
    chain.set_automine(true).await.unwrap();

    let without_admin = user.ok(&APPLY.replace("--key admin", ""));
    assert!(descriptions(&without_admin["transactions"])[0].starts_with("Create Factory"));
    assert!(descriptions(&without_admin["remaining"])[0].starts_with("Grant Factory's DEPLOYER_ROLE"));
    let verify = format!("{VERIFY} --chain l2");
    assert_eq!(user.fails(&verify, "not verified")["chains"][0]["remaining"], without_admin["remaining"]);

    user.write("council", keys::named("next council").to_bytes().to_string());
    let all_keys = format!("{APPLY} --key council");
    assert_eq!(descriptions(&user.ok(&all_keys)["transactions"]), descriptions(&without_admin["remaining"]));
    user.ok(&verify);

    // Settings that still name the old key must not bring it back.
    let rotation = CoSigner::updateSignerCall { newSigner: id("next co-signer") };
    chain.transact(&keys::named("next council"), planned(&user).co_signer, rotation).await.unwrap();
    let again = user.ok(&all_keys);
    assert!(descriptions(&again["transactions"]).is_empty(), "{again}");
    assert!(descriptions(&again["remaining"])[0].starts_with("Replace CoSigner's key"), "{again}");
    user.fails(&verify, "not verified");
}

#[tokio::test]
async fn a_reserved_nonce_is_rescued_from_a_stray_pending_transaction() {
    let chain = Chain::before_deployment(Network::L2).await.unwrap();
    let user = operator(Mode::Reserved, "admin", &[&chain]).await;
    user.write(
        "holdfast.toml",
        settings(Mode::Reserved, "admin", &[&chain]).replace("nonce = 2", "nonce = 0"),
    );
    chain.set_automine(false).await.unwrap();
    stop_with_a_transaction_pending(&chain, &user).await;
    chain.mine(1).await.unwrap();

    let stray = alloy::rpc::types::TransactionRequest::default().to(id("shop"));
    let stray = chain.wallet(&keys::named("deployer")).await.unwrap().send_transaction(stray).await.unwrap();
    user.fails(&format!("{APPLY} --wait 0"), "--replace-pending");
    user.fails(&format!("{APPLY} --wait 0 --replace-pending"), "still pending");
    chain.mine(1).await.unwrap();
    assert!(chain.provider.get_transaction_receipt(*stray.tx_hash()).await.unwrap().is_none());

    chain.set_automine(true).await.unwrap();
    assert!(descriptions(&user.ok(APPLY)["transactions"])[0].starts_with("Create Beacon"));
    assert!(!code(&chain, planned(&user).startup).await.is_empty());
}
