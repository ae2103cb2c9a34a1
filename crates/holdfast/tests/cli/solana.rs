use std::time::Duration;

use holdfast_devnet::{Cluster, solana_address, solana_key};
use holdfast_protocol::SolanaAddress;
use holdfast_server::{SolanaBudget, SolanaConfig};
use holdfast_solana::client::Rpc;
use holdfast_solana::{co_signer_key, co_signer_record, program};
use serde_json::json;

use crate::operator::Operator;
use crate::user::{User, id};

const SOL: u64 = 1_000_000_000;

async fn operator_on(cluster: &Cluster) -> Operator {
    let solana = SolanaConfig {
        rpc: cluster.rpc.clone(),
        site: cluster.site,
        usdc: cluster.usdc,
        payer: solana_key("relayer").into(),
        budget: SolanaBudget::default(),
        max_priority_fee: 50_000,
        watch_interval: Duration::from_secs(60),
    };
    Operator::configured(async |config, _| config.solana = Some(solana)).await
}

/// Its lamports and its USDC.
async fn held(cluster: &Cluster, owner: SolanaAddress) -> (u64, u64) {
    let rpc = Rpc::new(cluster.rpc.clone()).unwrap();
    let tokens = rpc.holdings(owner, 0).await.unwrap();
    (rpc.lamports(owner, 0).await.unwrap(), tokens.iter().map(|held| held.amount).sum())
}

/// As `solana-keygen` saves it, in a file of that name.
pub fn save_keypair(user: &User, name: &str) -> SolanaAddress {
    user.write(name, format!("\u{feff}{}\r\n", json!(solana_key(name).to_keypair_bytes().to_vec())));
    solana_address(name)
}

/// Funds the payer that a command names when it has no SOL, and gives its address.
pub async fn give_what_it_asks(cluster: &Cluster, user: &User, line: &str) -> SolanaAddress {
    let asked = user.fails(line, "for fees and rent");
    let words: Vec<&str> = asked["error"]["message"].as_str().unwrap().split(' ').collect();
    let (payer, needed) =
        (words[0].parse().unwrap(), holdfast_protocol::input::amount(words[2], 9).unwrap().to());
    cluster.faucet(payer, needed, 0).await.unwrap();
    payer
}

#[test]
fn the_demo_deposits_withdraws_and_recovers() {
    let played = User::new().ok("demo solana");
    let steps = played["steps"].as_array().unwrap();
    assert_eq!(steps.iter().filter(|step| step["txHash"].is_string()).count(), 4, "{played}");
    assert!(steps.last().unwrap()["name"].as_str().unwrap().contains("with the Rescue key"));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_vault_is_used_from_the_command_line_and_emptied_with_the_kit_once_the_service_is_gone() {
    let cluster = Cluster::start(None).await.unwrap();
    let (operator, mut user) = (operator_on(&cluster).await, User::new());
    let (owner, wallet) = (user.key("owner"), save_keypair(&user, "wallet"));
    let [safe_place, shop] = ["safe place", "shop"].map(solana_address);
    operator
        .open_account(&mut user, &format!("--sudo {owner} --recovery-address {} --kit kit.json", id("safe")))
        .await;

    assert!(user.text("account show").contains("none until `holdfast account solana set-recovery-address`"));
    user.fails("account solana set-recovery-address 0x12 --key owner", "base58");
    user.ok(&format!("account solana set-recovery-address {safe_place} --key owner"));
    let vault: SolanaAddress =
        serde_json::from_value(user.ok("account solana show")["depositAddress"].clone()).unwrap();
    cluster.faucet(vault, 2 * SOL, 100_000_000).await.unwrap();

    user.fails(&format!("account solana withdraw 1 --to {shop} --key kit.json"), "may not");
    user.fails(
        &format!("account solana withdraw 1 --to {} --key owner", cluster.usdc),
        "token account or a mint",
    );
    user.ok(&format!("account solana withdraw 25.5 --to {shop} --key owner"));
    user.ok(&format!("account add --sudo ed25519:{wallet} --key owner"));
    user.ok(&format!("account solana withdraw 0.5 --asset SOL --to {shop} --solana-key wallet"));
    assert_eq!(held(&cluster, shop).await, (SOL / 2, 25_500_000));
    operator.vanish().await;

    let exit = format!("exit kit.json --solana --rpc {}", cluster.rpc);
    user.fails(&format!("{exit} --to {shop}"), "not an Owner");
    let payer = give_what_it_asks(&cluster, &user, &exit).await;
    let report = user.ok(&exit);
    let returned: u64 = report["feesReturned"]["amount"].as_str().unwrap().parse().unwrap();
    assert_eq!(held(&cluster, safe_place).await, (SOL * 3 / 2 + returned, 74_500_000));
    assert_eq!([held(&cluster, vault).await, held(&cluster, payer).await], [(0, 0); 2]);
    assert!(user.text(&exit).contains("nothing to take out"));
}

#[tokio::test(flavor = "multi_thread")]
async fn an_owner_from_a_later_change_empties_a_vault_that_was_funded_and_never_opened() {
    let cluster = Cluster::start(None).await.unwrap();
    let (operator, mut user) = (operator_on(&cluster).await, User::new());
    let (owner, heir, shop) = (user.key("owner"), user.key("heir"), solana_address("shop"));
    let options = format!("--sudo {owner} --recovery-address {} --kit kit.json", id("safe"));
    let account = operator.open_account(&mut user, &options).await;
    let vault = operator.client().solana_vault(account).await.unwrap().0.address;
    cluster.faucet(vault, SOL, 100_000_000).await.unwrap();
    user.ok(&format!("account add --sudo {heir} --key owner"));
    user.ok("account kit kit.json");
    operator.vanish().await;

    save_keypair(&user, "council");
    let exit = format!("exit kit.json --solana --rpc {} --payer council", cluster.rpc);
    user.fails(&exit, "no recovery address");
    user.fails(&format!("{exit} --key heir --to {heir}"), "--to");
    user.ok(&format!("{exit} --key heir --to {shop} --mint {0} --mint {0} --mint {shop}", cluster.usdc));
    assert_eq!([held(&cluster, shop).await, held(&cluster, vault).await], [(SOL, 100_000_000), (0, 0)]);
}

#[tokio::test(flavor = "multi_thread")]
async fn an_operator_saves_the_program_checks_it_and_names_the_co_signers_key() {
    let (cluster, user) = (Cluster::start(None).await.unwrap(), User::new());
    user.ok("solana program vault.so");
    assert_eq!(std::fs::read(user.path("vault.so")).unwrap(), program::CODE);
    user.fails("solana program vault.so", "cannot create");

    let at = |program| format!("--rpc {} --program {program}", cluster.rpc);
    assert_eq!(
        user.ok(&format!("solana check {}", at(cluster.site.program)))["cluster"],
        json!(cluster.site.cluster)
    );
    user.fails(&format!("solana check {}", at(cluster.usdc)), "no program");

    let admin = save_keypair(&user, "council");
    user.ok(&format!("solana co-signer {} {} --admin council", id("next"), at(cluster.site.program)));
    let record = cluster.account(co_signer_record(cluster.site.program, admin)).await.unwrap().unwrap();
    assert_eq!(co_signer_key(&record.1), Some(id("next")));
}
