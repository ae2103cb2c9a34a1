use alloy::primitives::B256;
use holdfast_devnet::iris::{FINALITY_BLOCKS, Iris, Mode};
use serde_json::json;

use crate::operator::Operator;
use crate::user::{User, id, usdc};

#[tokio::test(flavor = "multi_thread")]
async fn a_withdrawal_crosses_the_bridge_and_anyone_can_finish_one_without_the_server() {
    let (operator, mut user) = (Operator::start().await, User::new());
    let options = format!("--sudo {}", user.key("owner"));
    let (account, shop) = (operator.open_account(&mut user, &options).await, id("shop"));
    let withdraw =
        |amount, to| format!("account withdraw {amount} --to {to} --chain l2 --to-chain L1 --key owner");
    user.fails(&withdraw("10", account), "straight back");
    user.fails(&withdraw("10", operator.devnet.l1.usdc()), "cannot pay out");
    user.fails(&format!("{} --asset ether", withdraw("10", shop)), "only USDC");

    let burn = serde_json::from_value(user.ok(&withdraw("10.50", shop))["txHash"].clone()).unwrap();
    let patience = std::time::Duration::from_secs(90);
    operator.client().wait_for_transfer(account, Some(burn), patience).await.unwrap().unwrap();
    assert_eq!(operator.devnet.l1.usdc_balance(shop).await.unwrap(), usdc("9.9987"));
    assert!(user.words("account transfers").contains(&format!("withdrawal 10 USDC complete To {shop}")));

    operator.iris.set(|conditions| conditions.mode = Mode::Stalled);
    let stranded = user.ok(&format!("{} --standard", withdraw("all", shop)))["txHash"].clone();
    let devnet = operator.vanish().await;
    let (iris, stranger) = (Iris::start(devnet.chains()).await.unwrap(), User::new());
    let payer = stranger.key("payer");
    let (l1, l2, url) = (&devnet.l1.rpc, &devnet.l2.rpc, &iris.url);
    let finish = |hash: &str, to_rpc| {
        format!("bridge finish {hash} --from-rpc {l2} --to-rpc {to_rpc} --iris {url} --payer payer --wait 0")
    };
    let hash = stranded.as_str().unwrap();
    stranger.fails(&finish(&B256::ZERO.to_string(), l1), "no mined transaction");
    stranger.fails(&finish(hash, l2), "--to-rpc");
    stranger.fails(&finish(hash, l1), "not attested the burn yet");
    devnet.l2.mine(FINALITY_BLOCKS).await.unwrap();
    stranger.fails(&finish(hash, l1), "ether for gas");
    let other = devnet.l2.faucet(payer, usdc("1")).await.unwrap();
    stranger.fails(&finish(&other.to_string(), l1), "burned no USDC");

    devnet.l1.give_ether(payer).await.unwrap();
    assert!(stranger.ok(&finish(hash, l1))["mints"][0]["txHash"].is_string());
    let again = json!([{"recipient": shop.to_string(), "amount": "89000000", "txHash": null}]);
    assert_eq!(stranger.ok(&finish(hash, l1))["mints"], again);
    assert_eq!(devnet.l1.usdc_balance(shop).await.unwrap(), usdc("98.9987"));
}
