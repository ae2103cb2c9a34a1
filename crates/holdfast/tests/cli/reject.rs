//! `holdfast reject`, against a Recovery key that proposes with no server to warn of it.

use alloy::primitives::B256;
use holdfast_devnet::{Chain, Cluster, Network, solana_address, solana_key};
use holdfast_protocol::{Key, KeyKind, KeyUpdate, RECOVERY_DELAY, Role};
use holdfast_solana::Vault;
use serde_json::json;

use crate::exit::set_ether;
use crate::holder::{Holder, key};
use crate::solana::{give_what_it_asks, save_keypair};
use crate::user::{User, ether};

const PENDING: &str = "a recovery is pending";
const MAY_NOT: &str = "only a Sudo key or an active Browser key may reject";

fn recoverable() -> [Key; 3] {
    [key(Role::Recovery, "friend"), key(Role::Rescue, "rescue"), key(Role::Browser, "device")]
}

/// Gives the proposal, its id and the completion that would follow.
fn propose(holder: &mut Holder) -> (KeyUpdate, B256, KeyUpdate) {
    let completion = holder.propose_heir();
    let proposal = holder.updates.last().unwrap().clone();
    (proposal.clone(), proposal.digest(holder.address).unwrap(), completion)
}

async fn on_a_chain() -> (Chain, Holder, User) {
    let (chain, mut user) = (Chain::start(Network::L1).await.unwrap(), User::new());
    for name in ["owner", "device", "friend", "heir", "second"] {
        set_ether(&chain, user.key(name), ether("1")).await;
    }
    user.environment.push(("HOLDFAST_RPC", chain.rpc.to_string()));
    let holder = Holder::new(&recoverable());
    holder.save_kit(&user);
    (chain, holder, user)
}

#[tokio::test]
async fn a_proposal_that_the_kit_never_saw_is_found_and_rejected_only_by_a_sudo_or_browser_key() {
    let (chain, mut holder, user) = on_a_chain().await;
    assert!(user.text("reject kit.json").contains("No proposal is pending"));
    for signer in ["owner", "device"] {
        let (proposal, proposal_id, completion) = propose(&mut holder);
        holder.send(&chain, &proposal).await;
        assert_eq!(user.fails("reject kit.json", PENDING)["pending"][0]["id"], json!(proposal_id));
        for powerless in ["kit.json", "friend", "heir"] {
            user.fails(&format!("reject kit.json --key {powerless}"), MAY_NOT);
        }
        let report = user.ok(&format!("reject kit.json --key {signer}"));
        assert_eq!(
            (&report["rejected"][0]["id"], &report["chainId"]),
            (&json!(proposal_id), &json!(chain.id()))
        );
        chain.advance_time(RECOVERY_DELAY).await.unwrap();
        assert!(!holder.is_taken(&chain, &completion).await);
    }
    assert_eq!(user.ok("reject kit.json --key owner")["rejected"], json!([]));
}

#[tokio::test]
async fn a_named_proposal_is_rejected_before_it_arrives_and_a_mistyped_one_leaves_the_alarm_on() {
    let (chain, mut holder, user) = on_a_chain().await;
    let (proposal, proposal_id, _) = propose(&mut holder);
    let line = format!("reject kit.json --proposal {proposal_id}");
    user.fails(&line, "add --key");
    assert_eq!(user.ok(&format!("{line} --key owner"))["rejected"][0]["id"], json!(proposal_id));
    assert_eq!(user.ok(&format!("{line} --key owner"))["rejected"], json!([]));
    assert!(!holder.is_taken(&chain, &proposal).await);

    let (next, next_id, _) = propose(&mut holder);
    holder.send(&chain, &next).await;
    user.fails(&format!("reject kit.json --key owner --proposal {}", !next_id), PENDING);
}

#[tokio::test]
async fn a_newer_key_gets_its_say_by_the_kits_changes_but_never_by_the_kits_recovery() {
    let (chain, mut holder, user) = on_a_chain().await;
    let (proposal, _, completion) = propose(&mut holder);
    holder.send(&chain, &proposal).await;
    chain.advance_time(RECOVERY_DELAY).await.unwrap();
    holder.updates.push(completion.clone());
    holder.save_kit(&user);
    user.fails("reject kit.json --key heir", MAY_NOT);

    holder.updates.pop();
    holder.change(&[key(Role::Sudo, "second")], &[]);
    holder.change(&[key(Role::Sudo, "third")], &[]);
    holder.save_kit(&user);
    assert_eq!(user.ok("reject kit.json --key second")["replayed"].as_array().unwrap().len(), 1);
    assert!(!holder.is_taken(&chain, &completion).await);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_proposal_on_solana_alone_is_found_and_rejected_by_either_kind_of_sudo_key() {
    let (cluster, mut user) = (Cluster::start(None).await.unwrap(), User::new());
    let wallet = save_keypair(&user, "wallet");
    let sudo = Key::new(Role::Sudo, KeyKind::Ed25519, wallet.key_id());
    let mut holder = Holder::new(&[&recoverable()[..], &[sudo]].concat());
    holder.solana = Some(cluster.site);
    holder.save_kit(&user);
    user.environment.push(("HOLDFAST_RPC", cluster.rpc.to_string()));
    user.key("owner");
    user.key("friend");

    let vault = Vault::new(cluster.site, holder.address, holder.history().keys());
    let (stranger, strangers_key) = (solana_address("relayer"), solana_key("relayer"));
    let send = async |update: &KeyUpdate| {
        let instructions = vault.update(stranger, update).unwrap().concat();
        cluster.send(&instructions, &[&strangers_key]).await.is_ok()
    };
    assert_eq!(user.ok("reject kit.json --solana")["vault"], json!(vault.address));
    cluster.send(&vault.open(stranger), &[&strangers_key]).await.unwrap();

    for signer in ["--key owner", "--solana-key wallet"] {
        let (proposal, proposal_id, completion) = propose(&mut holder);
        let line = format!("reject kit.json --solana {signer}");
        user.fails(&format!("{line} --proposal {proposal_id}"), "only one that is pending");
        assert!(send(&proposal).await);
        assert_eq!(user.fails("reject kit.json --solana", PENDING)["pending"][0]["id"], json!(proposal_id));
        for powerless in ["kit.json", "friend"] {
            user.fails(&format!("reject kit.json --solana --key {powerless}"), MAY_NOT);
        }
        give_what_it_asks(&cluster, &user, &line).await;
        assert_eq!(user.ok(&line)["rejected"][0]["id"], json!(proposal_id));
        cluster.advance_time(RECOVERY_DELAY).await.unwrap();
        assert!(!send(&completion).await);
    }
}
