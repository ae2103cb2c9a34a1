//! Seeded mutations of each instruction, in the committed program, and of a keypair's text.

use holdfast_devnet::solana_key;
use holdfast_properties::{holds_for_text, mutations};
use holdfast_protocol::Role::{Browser, Recovery, Sudo};
use holdfast_protocol::SolanaAction::Withdraw;
use holdfast_protocol::{KeyUpdate, Message, RECOVERY_DELAY};
use holdfast_solana::client::Keypair;
use holdfast_solana::{Step, Vault, pack};

use crate::signers::Signer::{self, Frost, Passkey, Solana, Wallet, WebCrypto};
use crate::world::Outcome::{Failed, Ran};
use crate::world::*;

/// For each instruction.
const CASES: u32 = 8;
const RECOVERY: Signer = Wallet(3);

/// No mutation aborts the program or changes the vault, and then the intact steps do change it.
async fn run_after_mutations(world: &World, vault: &Vault, steps: Vec<Step>) {
    let state = async || world.cluster.account(vault.state_address).await.unwrap();
    let (intact, before) = (steps.concat(), state().await);
    for (index, instruction) in intact.iter().enumerate() {
        for data in mutations(std::slice::from_ref(&instruction.data), CASES) {
            let mut mutated = intact.clone();
            mutated[index].data = data;
            // In one transaction, so that no approval outlives a refusal.
            if mutated == intact || pack(payer(), &[], [mutated.clone()]).is_err() {
                continue;
            }
            if let Failed(error) = world.run(vec![mutated.clone()]).await {
                assert!(!error.to_string().contains("ProgramFailedToComplete"), "{:?}", mutated[index]);
            }
            assert_eq!(state().await, before, "{:?}", mutated[index]);
        }
    }
    assert_eq!(world.run(steps).await, Ran);
    assert_ne!(state().await, before);
}

#[tokio::test]
async fn no_mutated_opening_proof_or_operation_aborts_the_program_or_acts() {
    let world = World::start().await;
    let signers = [Wallet(1), Passkey(2), WebCrypto(3), Frost(4), Solana(5)];
    let vault = world.vault(&image(1, &signers.map(|signer| (signer, Sudo))));
    run_after_mutations(&world, &vault, vec![vault.open(payer())]).await;
    world.cluster.faucet(vault.address, LAMPORTS, 0).await.unwrap();
    for signer in signers {
        let operation = world.operation(&vault, Withdraw, SOL).await;
        run_after_mutations(&world, &vault, world.steps(&vault, &operation, &[signer])).await;
    }
}

#[tokio::test]
async fn no_mutated_key_update_aborts_the_program_or_acts() {
    let world = World::start().await;
    let first = [(Wallet(1), Sudo), (RECOVERY, Recovery)];
    let (previous, keys) = (&image(1, &first), &image(1, &[first[0], first[1], (Wallet(4), Browser)]));
    let vault = world.funded(previous).await;
    let run =
        async |update| run_after_mutations(&world, &vault, vault.update(payer(), &update).unwrap()).await;
    let signed = |signer, message: Message| sign_under(previous, &[signer], message.digest(vault.account));
    let proposer = RECOVERY.id();
    let propose = async |version, number| {
        let message = Message::Proposal { version, previous, keys, proposer, number };
        let signature = signed(RECOVERY, message);
        run(KeyUpdate::Proposal { version, keys: keys.clone(), proposer, number, signature }).await;
        message.digest(vault.account)
    };

    let proposal = propose(0, 1).await;
    let signature = signed(Wallet(1), Message::Rejection { proposal });
    run(KeyUpdate::Rejection { version: 0, proposal, signature }).await;

    let proposal = propose(0, 2).await;
    let signature = signed(Wallet(1), Message::Activation { proposal });
    run(KeyUpdate::Activation { version: 0, keys: keys.clone(), proposer, proposal, signature }).await;

    let back = Message::Change { version: 1, previous: keys, keys: previous }.digest(vault.account);
    let signature = sign_under(keys, &[Wallet(1)], back);
    run(KeyUpdate::Change { version: 1, keys: previous.clone(), signature }).await;

    let proposal = propose(2, 3).await;
    world.cluster.advance_time(RECOVERY_DELAY + 1).await.unwrap();
    run(KeyUpdate::Completion { version: 2, keys: keys.clone(), proposer, proposal }).await;
}

#[test]
fn no_slip_in_a_keypair_gives_another_key() {
    let key = solana_key("relayer").to_keypair_bytes();
    holds_for_text(&[format!("{key:?}\n"), bs58::encode(key).into_string()], |text| {
        assert_eq!(text.parse::<Keypair>().ok()?.address(), payer());
        Some(())
    });
}
