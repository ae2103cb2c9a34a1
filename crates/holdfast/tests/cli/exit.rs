use std::time::Duration;

use alloy::primitives::{Address, B256, Bytes, U256, bytes};
use alloy::providers::Provider;
use alloy::signers::k256::elliptic_curve::rand_core::OsRng;
use alloy::signers::local::PrivateKeySigner;
use holdfast_chain::OP_GAS_PRICE_ORACLE;
use holdfast_devnet::{Chain, Network, deployment, keys};
use holdfast_protocol::contracts::{Beacon, Erc20};
use holdfast_protocol::{Authority, Key, KeyUpdate, RECOVERY_DELAY, RecoveryKit, Role, SecretKey, Signature};
use serde_json::{Value, json};

use crate::holder::{Holder, key};
use crate::operator::Operator;
use crate::user::{User, ether, id, usdc};

pub async fn set_ether(chain: &Chain, owner: Address, amount: U256) {
    chain.request::<Value>("anvil_setBalance", (owner, amount)).await.unwrap();
}

async fn ether_of(chain: &Chain, owner: Address) -> U256 {
    chain.provider.get_balance(owner).await.unwrap()
}

/// Another ERC-20 token, of which `owner` gets 500 base units.
pub async fn give_token(chain: &Chain, owner: Address) -> Address {
    use alloy::sol_types::SolValue;
    alloy::sol!(SynthToken, "../../contracts/artifacts/devnet/SynthToken.json");
    let arguments = ("Token".to_owned(), "T".to_owned(), id("minter")).abi_encode_params();
    let minter = keys::named("minter");
    let token = chain.create(&minter, [&SynthToken::BYTECODE[..], &arguments].concat()).await.unwrap();
    chain
        .transact(&minter, token, SynthToken::mintCall { to: owner, amount: U256::from(500) })
        .await
        .unwrap();
    token
}

/// An account with 100 USDC and 1 ether, whose kit is saved and whose Rescue key has gas money.
async fn funded(others: &[Key]) -> (Chain, Holder, User) {
    let chain = Chain::start(Network::L1).await.unwrap();
    let (holder, mut user) = (Holder::new(others), User::new());
    chain.faucet(holder.address, usdc("100")).await.unwrap();
    set_ether(&chain, holder.address, ether("1")).await;
    set_ether(&chain, id("rescue"), ether("0.1")).await;
    user.environment.push(("HOLDFAST_RPC", chain.rpc.to_string()));
    holder.save_kit(&user);
    (chain, holder, user)
}

fn rescuable() -> [Key; 3] {
    [key(Role::Rescue, "rescue"), key(Role::RecoveryAddress, "home"), key(Role::Recovery, "friend")]
}

#[tokio::test(flavor = "multi_thread")]
async fn the_default_sign_up_exits_deployed_or_not_with_the_server_gone() {
    let (operator, user, home) = (Operator::start().await, User::new(), id("home"));
    let client = operator.client();
    let mut passkey = client.new_passkey().await.unwrap();
    let account = client.sign_up("ada", &passkey, Some(id("rescue")), Some(home)).await.unwrap().account;
    let keys = client.account(account).await.unwrap().first_keys;
    let kit = RecoveryKit::new(
        deployment().origin(keys.clone()),
        vec![],
        Some(SecretKey(keys::named("rescue").to_bytes())),
    );
    user.write("kit.json", serde_json::to_vec(&kit).unwrap());

    let (used, owner) = (Network::L2.id(), (Authority::Owner, Address::ZERO));
    let operation = client.prepare(used, account, owner, vec![]).await.unwrap();
    let digest = operation.digest(account, used);
    let signature = Signature::new(&keys, [passkey.prove(digest).unwrap()]).unwrap();
    client.submit_operation(used, account, operation, &signature).await.unwrap();
    client.wait_for_operation(digest, Duration::from_secs(120)).await.unwrap();
    let devnet = operator.vanish().await;

    for chain in devnet.chains() {
        assert_eq!(chain.provider.get_code_at(account).await.unwrap().is_empty(), chain.id() != used);
        chain.faucet(account, usdc("100")).await.unwrap();
        set_ether(chain, account, ether("1")).await;
        let token = give_token(chain, account).await;
        let line = format!("exit kit.json --rpc {} --token {token}", chain.rpc);

        let refusal = user.fails(&line, &format!("{} needs ", id("rescue")));
        let asked = ether(refusal["error"]["message"].as_str().unwrap().split(' ').nth(2).unwrap());
        set_ether(chain, id("rescue"), asked).await;
        let report = user.ok(&line);

        let returned: U256 = report["gasReturned"]["amount"].as_str().unwrap().parse().unwrap();
        assert_eq!(report["fee"], "0");
        assert_eq!(chain.usdc_balance(home).await.unwrap(), usdc("100"));
        assert_eq!(chain.read(token, Erc20::balanceOfCall { owner: home }).await.unwrap(), U256::from(500));
        assert_eq!(ether_of(chain, home).await, ether("1") + returned);
        assert!(ether_of(chain, id("rescue")).await < asked / U256::from(50));
    }
}

#[tokio::test]
async fn a_kit_older_than_the_chain_still_works() {
    let (chain, mut holder, user) = funded(&rescuable()).await;
    for name in ["second", "third"] {
        let change = holder.change(&[key(Role::Sudo, name)], &[]);
        holder.send(&chain, &change).await;
    }
    assert_eq!(user.ok("exit kit.json")["replayed"], json!([]));
    assert_eq!(chain.usdc_balance(id("home")).await.unwrap(), usdc("100"));
    assert_eq!(user.ok("exit kit.json")["transfers"], json!([]));
}

#[tokio::test]
async fn a_damaged_solana_member_brings_a_warning_and_the_funds_still_leave() {
    let (chain, _, user) = funded(&rescuable()).await;
    let mut kit = user.read("kit.json");
    kit["solana"] = json!({"program": "cut sh"});
    user.write("kit.json", kit.to_string());
    // That is all that a pipe gets: no progress.
    let notes = user.notes("exit kit.json");
    assert!(notes.starts_with("warning: kit.json: Leaving out the Solana vault"), "{notes}");
    assert_eq!(notes.lines().count(), 1, "{notes}");
    assert_eq!(chain.usdc_balance(id("home")).await.unwrap(), usdc("100"));
}

#[tokio::test]
async fn a_removed_rescue_key_is_named_and_spends_nothing() {
    let (chain, mut holder, user) = funded(&rescuable()).await;
    let removal = holder.change(&[], &[key(Role::Rescue, "rescue")]);
    holder.send(&chain, &removal).await;
    user.fails("exit kit.json", &format!("the kit's Rescue key {} has been removed", id("rescue")));
    user.key("friend");
    user.fails("exit kit.json --key friend", "is no Owner, Rescue key or emergency address");
    assert_eq!(ether_of(&chain, id("rescue")).await, ether("0.1"));
}

#[tokio::test]
async fn the_kits_changes_are_replayed_but_not_its_open_proposals() {
    let (chain, mut holder, user) = funded(&[]).await;
    holder.change(&rescuable(), &[]);
    holder.change(&[key(Role::Emergency, "cousin")], &[]);
    holder.propose_heir();
    holder.save_kit(&user);
    assert_eq!(user.ok("exit kit.json")["replayed"].as_array().unwrap().len(), 2);
    assert_eq!(chain.usdc_balance(id("home")).await.unwrap(), usdc("100"));
}

#[tokio::test]
async fn a_recovery_that_the_chain_missed_waits_its_7_days_there() {
    let (chain, mut holder, user) = funded(&rescuable()).await;
    let completion = holder.propose_heir();
    holder.updates.push(completion);
    holder.save_kit(&user);
    set_ether(&chain, user.key("heir"), ether("1")).await;

    user.fails("exit kit.json --key heir", "7 days run until");
    chain.advance_time(RECOVERY_DELAY).await.unwrap();
    user.ok("exit kit.json --key heir");
    assert_eq!(chain.usdc_balance(id("home")).await.unwrap(), usdc("100"));
}

#[tokio::test]
async fn updates_that_the_operator_forged_into_the_kit_cannot_stop_the_exit() {
    let (chain, mut holder, user) = funded(&rescuable()).await;
    let keys = holder.history().keys().changed(&[], &[key(Role::Rescue, "rescue")]).unwrap();
    holder.updates.push(KeyUpdate::Completion {
        version: 0,
        keys,
        proposer: id("friend"),
        proposal: B256::ZERO,
    });
    holder.updates.push(holder.updates[0].clone());
    holder.save_kit(&user);
    user.ok("exit kit.json");
    assert_eq!(chain.usdc_balance(id("home")).await.unwrap(), usdc("100"));
}

#[tokio::test]
async fn an_emergency_address_pays_50_dollars_in_all_under_the_greediest_beacon() {
    let (chain, holder, user) = funded(&[key(Role::Emergency, "cousin")]).await;
    let fee = Beacon::setWithdrawalFeeCall { fee: ether("50") };
    chain.transact(&keys::council(), deployment().beacon, fee).await.unwrap();
    chain.faucet(holder.address, usdc("100")).await.unwrap();
    let (cousin, token) = (user.key("cousin"), give_token(&chain, holder.address).await);
    set_ether(&chain, user.key("payer"), ether("1")).await;

    let line = format!("exit kit.json --key cousin --payer payer --token {token}");
    user.fails(&format!("{line} --to {}", id("shop")), "only to");
    // While USDC cannot leave, each other withdrawal would be charged anew.
    chain.blacklist(cousin, true).await.unwrap();
    assert_eq!(user.fails(&line, "blacklisted")["fee"], "50000000");
    assert_eq!(chain.usdc_balance(holder.address).await.unwrap(), usdc("150"));

    chain.blacklist(cousin, false).await.unwrap();
    assert_eq!(user.ok(&line)["fee"], "50000000");
    assert_eq!(chain.usdc_balance(cousin).await.unwrap(), usdc("100"));
    assert_eq!(chain.read(token, Erc20::balanceOfCall { owner: cousin }).await.unwrap(), U256::from(500));
    assert_eq!(ether_of(&chain, cousin).await, ether("1"));
}

#[tokio::test]
async fn a_beacon_that_reverts_burns_gas_or_vanishes_holds_nobody_back() {
    let (chain, holder, user) = funded(&[&rescuable()[..], &[key(Role::Emergency, "cousin")]].concat()).await;
    set_ether(&chain, user.key("cousin"), ether("1")).await;
    for code in [bytes!("5f5ffd"), bytes!("fe"), Bytes::new()] {
        chain.request::<Value>("anvil_setCode", (deployment().beacon, code)).await.unwrap();
        for signer in ["--key cousin", "--payer cousin"] {
            assert_eq!(user.ok(&format!("exit kit.json {signer}"))["transfers"][0]["amount"], "100000000");
            assert_eq!(chain.usdc_balance(holder.address).await.unwrap(), U256::ZERO);
            chain.faucet(holder.address, usdc("100")).await.unwrap();
        }
    }
}

#[tokio::test]
async fn a_token_that_refuses_does_not_hold_the_ether_back() {
    let (chain, _, user) = funded(&rescuable()).await;
    chain.blacklist(id("home"), true).await.unwrap();
    let report = user.fails("exit kit.json", "100 USDC stayed in the account: the token has blacklisted");
    assert_eq!(
        (&report["transfers"][0]["amount"], &report["gasReturned"]),
        (&json!(ether("1").to_string()), &json!(null))
    );
    assert_eq!(ether_of(&chain, id("home")).await, ether("1"));
}

#[tokio::test]
async fn an_owners_keystore_sends_everything_where_it_likes_for_no_fee() {
    let (chain, holder, user) = funded(&[]).await;
    let secret = keys::named("owner").to_bytes();
    PrivateKeySigner::encrypt_keystore(user.path(""), &mut OsRng, secret, "pass word", Some("keystore"))
        .unwrap();
    set_ether(&chain, id("owner"), ether("1")).await;

    let line = "exit kit.json --key keystore --password-file password";
    user.write("password", "other");
    user.fails(line, "the password is wrong");
    user.write("password", "\u{feff}pass word\r\n");
    user.fails(line, "name a recipient with --to");
    user.fails(&format!("{line} --to {}", holder.address), "the account itself");

    // As ethers writes it, and Notepad saves it.
    let resaved = user.read("keystore").to_string().replace("crypto", "Crypto");
    user.write("keystore", resaved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    user.ok(&format!("{line} --to {}", id("shop")));
    assert_eq!(chain.usdc_balance(id("shop")).await.unwrap(), usdc("100"));
    assert_eq!(ether_of(&chain, id("shop")).await, ether("1"));

    for (good, bad, cause) in
        [("\"iv\":\"", "\"iv\":\"00", "version 3"), ("8192", "1073741824", "too much memory")]
    {
        user.write("keystore", resaved.replace(good, bad));
        user.fails(line, cause);
    }
}

#[tokio::test]
async fn a_rollups_operator_fee_counts_in_what_the_payer_needs() {
    let (chain, _, user) = funded(&rescuable()).await;
    // `getOperatorFee` gives 1 ether, and any other call zero.
    let oracle = bytes!("5f3560e01c63275aedd214670de0b6b3a7640000025f5260205ff3");
    chain.request::<Value>("anvil_setCode", (OP_GAS_PRICE_ORACLE, oracle)).await.unwrap();
    user.fails("exit kit.json", &format!("{} needs ", id("rescue")));
}

#[tokio::test]
async fn secrets_are_never_taken_as_arguments_or_repeated_in_errors() {
    let (chain, _, user) = funded(&rescuable()).await;
    let (secret, mut rpc) = (keys::named("owner").to_bytes().to_string(), chain.rpc.clone());
    user.write("cut", &secret[..60]);
    let as_argument = user.fails(&format!("exit kit.json --key {secret}"), "never taken as an argument");
    let cut_short = user.fails("exit kit.json --key cut", "64 hexadecimal digits");
    drop(chain);
    rpc.set_path(&secret);
    let in_url = user.fails(&format!("exit kit.json --rpc {rpc}"), "node");
    assert!(!json!([as_argument, cut_short, in_url]).to_string().contains(&secret[2..20]));
}

#[tokio::test]
async fn a_chain_without_the_contracts_is_named() {
    let (chain, user) = (Chain::empty(Network::L2).await.unwrap(), User::new());
    Holder::new(&rescuable()).save_kit(&user);
    user.fails(&format!("exit kit.json --rpc {}", chain.rpc), "chain 31338 lacks the factory");
}
