use alloy::primitives::{Address, U256, hex};
use alloy::providers::Provider;
use alloy::signers::SignerSync;
use alloy::sol_types::SolCall;
use holdfast_devnet::{Safe, deployment, keys};
use holdfast_protocol::contracts::{AccountInterface, Beacon, Erc20};
use holdfast_protocol::{ALLOWLIST_DELAY, RECOVERY_DELAY, Role};
use serde_json::{Value, json};

use crate::exit::{give_token, set_ether};
use crate::holder::{Holder, key};
use crate::operator::{Operator, until_shown};
use crate::user::{User, ether, id, usdc};

/// An account in which each `--option name` is the key of that name, saved in a file of that name.
async fn account_with(options: &str) -> (Operator, User, Address) {
    let (operator, mut user) = (Operator::start().await, User::new());
    let words = options
        .split(' ')
        .map(|word| if word.starts_with("--") { word.into() } else { user.key(word).to_string() });
    let options = words.collect::<Vec<String>>().join(" ");
    let account = operator.open_account(&mut user, &options).await;
    (operator, user, account)
}

fn holders(shown: &Value, role: &str) -> Vec<Address> {
    let keys = shown["keys"]["keys"].as_array().unwrap().iter().filter(|key| key["role"] == role);
    keys.map(|key| serde_json::from_value(key["id"].clone()).unwrap()).collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn an_owner_adds_and_removes_every_role_and_weaker_keys_cannot() {
    let (_operator, user, _) =
        account_with("--sudo owner --browser browser --mfa mfa --recovery friend").await;
    let new = user.key("new");
    let roles = ["sudo", "browser", "mfa", "recovery", "operations", "rescue", "emergency", "allowlist"];
    let all = roles.map(|role| format!("--{role} {new}")).join(" ");
    user.fails(&format!("account add {all} --key browser"), "only an Owner");
    user.fails(&format!("account add {all} --key new"), "not a signing key");
    assert_eq!(
        user.ok(&format!("account add {all} --key owner"))["keys"]["keys"].as_array().unwrap().len(),
        12
    );
    user.fails(&format!("account add --mfa {new} --key owner"), "already");

    user.ok("account threshold 2 --key owner");
    user.fails("account threshold 1 --key owner", "only an Owner");
    user.fails(&format!("account remove {all} --key owner --key new"), "out of reach");
    let shown = user.ok(&format!("account remove {all} --threshold 1 --key browser --key mfa"));
    assert_eq!((&shown["version"], &shown["keys"]), (&json!(3), &shown["firstKeys"]));

    user.fails(&format!("account remove --mfa {} --key owner", id("mfa")), "the last MFA key");
    let shown = user.ok(&format!("account add --browser {new} --key browser --key friend"));
    assert_eq!(holders(&shown, "browser").len(), 2);
    let shown = user.ok(&format!("account remove --browser {new} --key new"));
    assert_eq!(holders(&shown, "browser"), [id("browser")]);
}

#[tokio::test(flavor = "multi_thread")]
async fn each_signer_withdraws_only_where_it_may() {
    let (operator, user, account) = account_with("--sudo owner --browser browser --emergency cousin").await;
    let (chain, shop, cousin) = (&operator.devnet.l2, id("shop"), id("cousin"));
    let withdraw =
        |to: Address, signer: &str| format!("account withdraw 10 --to {to} --chain L2 --key {signer}");
    user.ok(&withdraw(shop, "owner"));
    user.fails(&format!("{} --max-fee 0.49", withdraw(shop, "owner")), "above the 0.49 USDC");
    user.fails(&withdraw(shop, "cousin"), "only to itself");
    user.ok(&withdraw(cousin, "cousin"));

    user.fails(&withdraw(shop, "browser"), "not on the allowlist");
    user.ok(&format!("account add --allowlist {shop} --key owner"));
    user.fails(&withdraw(shop, "browser"), "24 hours");
    operator.devnet.advance_time(ALLOWLIST_DELAY).await.unwrap();
    user.ok(&withdraw(shop, "browser"));
    assert_eq!(chain.usdc_balance(shop).await.unwrap(), usdc("19"));
    assert_eq!(chain.usdc_balance(cousin).await.unwrap(), usdc("9.5"));

    user.fails(&withdraw(shop, "owner").replace(" 10 ", " 1,000 "), "ambiguous");
    user.fails(&withdraw(shop, "owner").replace(" 10 ", " 1000 "), "balance is too low");
    user.fails(&withdraw(chain.usdc(), "owner"), "token's contract");
    user.fails(&withdraw(shop, "owner").replace("L2", "l3"), "the chains are l1 (31337), l2 (31338)");
    user.ok(&withdraw(shop, "owner").replace(" 10 ", " all "));
    assert_eq!(chain.usdc_balance(account).await.unwrap(), U256::ZERO);
}

#[tokio::test(flavor = "multi_thread")]
async fn an_owner_sends_any_asset_and_calls_any_contract() {
    let (operator, user, account) = account_with("--sudo owner --browser browser").await;
    let (chain, shop) = (&operator.devnet.l2, id("shop"));
    let token = give_token(chain, account).await;
    set_ether(chain, account, ether("1")).await;
    let pay = |command: &str| format!("account {command} --to {shop} --chain 31338 --key owner");

    user.ok(&pay("send 1.5"));
    user.ok(&pay("send 0.25 --asset ether"));
    user.ok(&pay("withdraw 0.5 --asset ETH"));
    user.fails(&pay(&format!("send 1 --asset {token}")), "--decimals");
    user.ok(&pay(&format!("withdraw 1.25 --asset {token} --decimals 2")));
    let data = hex::encode(Erc20::transferCall { to: shop, amount: usdc("2") }.abi_encode());
    let call = format!("account call {} {data} --chain l2 --key", chain.usdc());
    user.fails(&format!("{call} browser"), "Owner");
    user.ok(&format!("{call} owner"));

    assert_eq!(chain.usdc_balance(shop).await.unwrap(), usdc("3.5"));
    assert_eq!(chain.provider.get_balance(shop).await.unwrap(), ether("0.75"));
    assert_eq!(chain.read(token, Erc20::balanceOfCall { owner: shop }).await.unwrap(), U256::from(125));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_rescue_key_recovers_funds_once_the_address_is_set_for_good() {
    let (operator, user, _) = account_with("--sudo owner --rescue rescue --recovery friend").await;
    assert!(user.text("account show").contains("none until a recovery address is set"));
    user.fails("account recover-funds --chain l2 --key rescue", "no recovery address");
    user.ok(&format!("account add --recovery-address {} --key owner", id("home")));
    user.fails(&format!("account add --recovery-address {} --key owner", id("shop")), "never be changed");
    user.fails("account recover-funds --chain l2 --key friend", "may not");
    user.ok("account recover-funds --chain l2 --key rescue");
    assert_eq!(operator.devnet.l2.usdc_balance(id("home")).await.unwrap(), usdc("100"));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_proposal_is_rejected_activated_or_waited_out() {
    let (operator, user, _) = account_with("--sudo owner --mfa mfa --recovery friend").await;
    let propose = format!("account propose --browser {} --key", user.key("browser"));
    user.fails(&format!("{propose} owner"), "only a Recovery key");
    user.ok(&format!("{propose} friend"));
    assert!(user.text("account show").contains("PROPOSAL"));
    user.fails("account reject --key mfa", "rejecting a proposal takes");
    assert_eq!(user.ok("account reject --key owner")["proposals"], json!([]));
    user.fails("account activate --key owner", "no such proposal");

    user.ok(&format!("{propose} friend"));
    user.fails("account activate --key friend", "activating a proposed key takes");
    assert_eq!(holders(&user.ok("account activate --key owner"), "browser"), [id("browser")]);

    let heir = id("heir");
    user.ok(&format!("account propose --sudo {heir} --replacing {} --key friend", id("owner")));
    operator.devnet.advance_time(RECOVERY_DELAY).await.unwrap();
    until_shown(&user, "/version", 2).await;
    assert_eq!(holders(&user.ok("account show"), "sudo"), [heir]);
}

#[tokio::test(flavor = "multi_thread")]
async fn new_mfa_keys_are_proposed_only_while_the_key_service_is_lost() {
    let (operator, user, _) = account_with("--browser browser --mfa mfa").await;
    let propose = format!("account propose --mfa {} --replacing {} --key browser", id("new"), id("mfa"));
    user.fails(&propose, "not declared the key service lost");
    for chain in operator.devnet.chains() {
        let declaration = Beacon::setKeyServiceLostCall { lost: true };
        chain.transact(&keys::council(), deployment().beacon, declaration).await.unwrap();
    }
    assert_eq!(holders(&user.ok(&propose)["proposals"][0], "mfa"), [id("new")]);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_hardware_wallet_and_a_friend_sign_typed_data_in_turn() {
    let (operator, mut user) = (Operator::start().await, User::new());
    let (owner, ledger, friend, shop) = (user.key("owner"), id("ledger"), user.key("friend"), id("shop"));
    operator
        .open_account(&mut user, &format!("--sudo {owner} --sudo {ledger} --sudo {friend} --threshold 3"))
        .await;
    let send = format!("account send 5 --to {shop} --chain l2 --key owner --signer {ledger}");
    user.fails(&format!("{send} --out request.json"), "may not");
    let request = user.ok(&format!("{send} --signer {friend} --out request.json"));
    let by_ledger = |digest| {
        let signature = keys::named("ledger").sign_hash_sync(&digest).unwrap();
        format!("account submit request.json --signature {}", hex::encode(signature.as_rsy()))
    };

    let saved = user.read("request.json");
    let mut edited = saved.clone();
    edited["message"]["maxFee"] = json!("1");
    user.write("request.json", edited.to_string());
    user.fails("account submit request.json --key friend", "was edited");
    user.write("request.json", saved.to_string());

    user.fails(&by_ledger(Default::default()), "not one of this typed data");
    let digest = serde_json::from_value(request["digest"].clone()).unwrap();
    assert_eq!(user.ok(&by_ledger(digest))["waitingFor"], json!([friend]));
    assert_eq!(user.ok("account submit request.json --key friend")["id"], request["digest"]);
    assert_eq!(operator.devnet.l2.usdc_balance(shop).await.unwrap(), usdc("5"));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_safe_signs_as_an_erc1271_key() {
    let (operator, mut user) = (Operator::start().await, User::new());
    let (chain, shop) = (&operator.devnet.l2, id("shop"));
    let safe = Safe::create(chain).await.unwrap();
    operator.open_account(&mut user, &format!("--sudo {}", safe.address)).await;
    let request = user
        .ok(&format!("account send 5 --to {shop} --chain l2 --signer {} --out request.json", safe.address));
    let signature =
        safe.sign(chain, serde_json::from_value(request["digest"].clone()).unwrap()).await.unwrap();

    let submit = format!("account submit request.json --signature {}:", safe.address);
    user.fails(&format!("{submit}{}", signature.slice(..65)), "invalid_signature");
    user.ok(&format!("{submit}{signature}"));
    assert_eq!(chain.usdc_balance(shop).await.unwrap(), usdc("5"));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_saved_kit_keeps_its_rescue_key_and_never_loses_changes() {
    let (operator, mut user) = (Operator::start().await, User::new());
    let options = format!("--sudo {} --recovery-address {} --kit kit.json", user.key("owner"), id("home"));
    operator.open_account(&mut user, &options).await;
    let first = user.read("kit.json");
    user.fails(&format!("account create {options}"), "cannot create kit.json");

    user.ok(&format!("account add --emergency {} --key owner", id("cousin")));
    assert_eq!(user.ok("account kit kit.json")["hasRescueKey"], true);
    assert_eq!(user.ok("account kit bare.json")["hasRescueKey"], false);
    let updated = user.read("kit.json");
    assert_eq!(
        (&updated["rescueKey"], &updated["updates"][0]["type"]),
        (&first["rescueKey"], &json!("change"))
    );

    let forgetful = Operator::start().await;
    forgetful
        .client()
        .register_account(serde_json::from_value(first["firstKeys"].clone()).unwrap())
        .await
        .unwrap();
    user.fails(&format!("account kit kit.json --api {}", forgetful.api), "the server lacks key changes");
    assert_eq!(user.read("kit.json"), updated);

    user.ok("account recover-funds --chain l2 --key kit.json");
    assert_eq!(operator.devnet.l2.usdc_balance(id("home")).await.unwrap(), usdc("100"));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_fork_is_repaired_once_the_owner_has_seen_what_changes() {
    let (operator, user, account) = account_with("--sudo owner").await;
    user.fails("account repair --chain l1 --key owner", "have not diverged");
    user.ok(&format!("account add --recovery {} --key owner", id("friend")));
    let mut stray = Holder::new(&[]);
    let change = stray.change(&[key(Role::Emergency, "cousin")], &[]);
    stray.send(&operator.devnet.l1, &change).await;
    until_shown(&user, "/chains/0/keyStatus", "diverged").await;

    let refusal = user.fails("account repair --chain l1 --key owner", "- emergency address");
    let hash = refusal["error"]["message"].as_str().unwrap().rsplit(' ').next().unwrap();
    let repaired = user.ok(&format!("account repair --chain l1 --key owner --confirm {hash}"));
    assert_eq!((&repaired["version"], &repaired["chains"][0]["keyStatus"]), (&json!(2), &json!("inStep")));
    for chain in operator.devnet.chains() {
        let state = chain.read(account, AccountInterface::keyStateCall {}).await.unwrap();
        assert_eq!((state.version, state.imageHash.to_string().as_str()), (2, hash));
    }
}
