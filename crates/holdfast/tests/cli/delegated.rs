use alloy::hex;
use alloy::signers::SignerSync;
use holdfast_devnet::keys;
use serde_json::{Value, json};

use crate::operator::Operator;
use crate::user::{User, id};

fn column(list: &Value, name: &str) -> Value {
    list["items"].as_array().unwrap().iter().map(|item| item[name].clone()).collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn a_user_grants_keys_places_and_cancels_orders_and_revokes() {
    let (operator, mut user) = (Operator::start().await, User::new());
    let options = format!("--sudo {} --browser {}", user.key("owner"), user.key("laptop"));
    operator.open_account(&mut user, &options).await;

    let bot = user.ok("account grant --chain l2 --api-key bot.key --label bot --key laptop");
    user.fails("account grant --chain l2 --api-key bot.key --key owner", "cannot create bot.key");
    let spend = "account grant --chain l1 --api-key shop.key --limit USDC:25.5:1d";
    user.fails(&format!("{spend} --key laptop"), "Owner");
    user.fails(&format!("{spend}ay --key owner"), "a period is");
    let evasion = format!("--function {}:transferFrom(address,address,uint256)", id("token"));
    user.fails(&format!("{spend} {evasion} --key owner"), "get round a spend limit");

    // As a hardware wallet signs it.
    let request = user.ok(&format!("{spend} --signer {} --out request.json", id("owner")));
    let signature =
        keys::named("owner").sign_hash_sync(&serde_json::from_value(request["digest"].clone()).unwrap());
    user.ok(&format!(
        "account submit request.json --signature {}",
        hex::encode(signature.unwrap().as_bytes())
    ));
    let listed = user.text("account delegates");
    assert!(listed.contains("Spends up to 25.5 USDC every 86400 seconds: 25.5 USDC left"), "{listed}");

    let secret = std::fs::read_to_string(user.path("bot.key")).unwrap();
    user.write("windows.key", format!("\u{feff} {}\r\n", secret.trim().to_uppercase()));
    user.fails("account orders --api-key owner", "holds no API key");
    let refusal = user.fails(&format!("account orders --api-key {secret}"), "never taken as an argument");
    assert!(!refusal.to_string().contains(secret.trim()));
    user.fails("account order limit buy 1 ETH 1000 --api-key shop.key", "does not let this key trade");
    let first =
        user.ok("account order limit buy 0.5 eth 1000 --api-key windows.key")["items"][0]["id"].clone();
    let stop = user.words("account order stop-loss sell 0.5 BTC 1000 --reduce-only --api-key bot.key");
    assert!(
        stop.contains("stop-loss sell 0.5 BTC $1000 $990 open") && stop.contains("reduce-only"),
        "{stop}"
    );

    user.fails("account cancel --api-key bot.key", "required");
    let cancelled = user.ok("account cancel --market ETH --final --api-key bot.key");
    assert_eq!([column(&cancelled, "id"), column(&cancelled, "isFinal")], [json!([first]), json!([true])]);
    assert_eq!(column(&user.ok("account orders --api-key bot.key"), "status"), json!(["open"]));

    assert_eq!(user.ok("account orders --all --api-key bot.key")["items"].as_array().unwrap().len(), 2);

    user.ok(&format!("account revoke {} --key laptop", bot["id"].as_str().unwrap()));
    user.fails("account orders --api-key bot.key", "revoked");
    user.key("stranger");
    let refused = user.fails("account revoke-all --key stranger", "keys may still work on chain");
    assert_eq!((&refused["items"], refused["failures"].as_array().unwrap().len()), (&json!([]), 2));
    // The server knows of no live key on L2, which is no proof that there is none.
    let covered = column(&user.ok("account revoke-all --key owner"), "chainId");
    assert_eq!(covered, json!([operator.devnet.l1.id(), operator.devnet.l2.id()]));
    assert_eq!(column(&user.ok("account delegates"), "status"), json!(["revoked", "revoked"]));

    // To the command, this is a server that dates a grant ahead.
    operator.devnet.advance_time(3600).await.unwrap();
    let late = "account grant --chain l2 --api-key late.key --key owner";
    user.fails(late, "in the future, so revoke-all would not end it");
    user.ok(&format!("{late} --trust-server-time"));
}

#[test]
fn the_demo_plays_a_keys_whole_life() {
    assert!(User::new().text("demo delegated").contains("ends every key"));
}
