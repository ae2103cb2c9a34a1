//! Who may move what, how often, and until when.

use holdfast_devnet::{keys, solana_address};
use holdfast_protocol::Role::{Browser, Emergency, Mfa, Operations, Recovery, Rescue, Sudo};
use holdfast_protocol::SolanaAction::{Recover, SetRecoveryAddress, Withdraw};
use holdfast_protocol::{Message, SolanaOperation, SolanaSite};
use holdfast_solana::Refusal::*;
use holdfast_solana::{Vault, approvals_address, pack};

use crate::signers::Signer::{Frost, Operator, Passkey, Solana, Wallet, WebCrypto};
use crate::world::Outcome::{Ran, Refused};
use crate::world::*;

#[tokio::test]
async fn a_passkey_withdraws_sol_and_a_token_in_one_transaction_each_and_the_relayer_pays() {
    let world = World::start().await;
    let vault = world.funded(&usual_keys()).await;
    for (mint, held) in [(SOL, LAMPORTS), (world.cluster.usdc, USDC)] {
        let operation = world.operation(&vault, Withdraw, mint).await;
        let steps = world.steps(&vault, &operation, &[OWNER]);
        assert_eq!(pack(payer(), &[], steps.clone()).unwrap().len(), 1);
        assert_eq!(world.run(steps).await, Ran);
        assert_eq!(world.balance(friend(), mint).await, AMOUNT);
        assert_eq!(world.balance(vault.address, mint).await, held - AMOUNT);

        let digest = Message::SolanaOperation(&operation).digest(vault.account);
        assert_eq!(world.state(&vault).await.last_operation, digest);
        assert_eq!(world.balance(approvals_address(vault.site.program, payer(), digest), SOL).await, 0);

        let next = world.operation(&vault, Withdraw, mint).await;
        for (amount, refusal) in [(held, InsufficientFunds), (0, NothingToSend)] {
            assert_eq!(
                world.execute(&vault, &SolanaOperation { amount, ..next }, &[OWNER]).await,
                Refused(refusal)
            );
        }
    }
}

#[tokio::test]
async fn only_an_owner_withdraws_and_only_an_owner_or_a_rescue_key_recovers() {
    let world = World::start().await;
    let keys = [
        (Passkey(1), Sudo),
        (Solana(2), Sudo),
        (Wallet(3), Sudo),
        (WebCrypto(4), Browser),
        (WebCrypto(5), Browser),
        (Frost(6), Mfa),
        (Frost(7), Recovery),
        (Wallet(8), Operations),
        (Wallet(9), Rescue),
        (Wallet(10), Emergency),
    ];
    let vault = world.funded(&image(2, &keys)).await;
    assert_eq!(world.act(&vault, SetRecoveryAddress, &[Wallet(9)]).await, Refused(NotPermitted));
    assert_eq!(world.act(&vault, SetRecoveryAddress, &[Passkey(1), Solana(2)]).await, Ran);

    let strangers = [Passkey(99), Solana(99), Wallet(99), WebCrypto(98), Frost(99)];
    let alone = keys.iter().map(|(signer, _)| vec![*signer]);
    let together = [
        strangers.to_vec(),
        vec![Passkey(1), Passkey(99)],
        vec![Passkey(1), WebCrypto(4)],
        vec![Passkey(1), Frost(6)],
        vec![WebCrypto(4), WebCrypto(5), Frost(7)],
        vec![Frost(6), Frost(7), Wallet(8), Wallet(10)],
        // The passkey's own key, but not as a passkey.
        vec![WebCrypto(1), Wallet(3)],
    ];
    for signers in alone.chain(together) {
        assert_eq!(world.withdraw(&vault, &signers).await, Refused(NotPermitted), "{signers:?}");
        if signers != [Wallet(9)] {
            assert_eq!(world.act(&vault, Recover, &signers).await, Refused(NotPermitted), "{signers:?}");
        }
        // Proofs that took a transaction of their own have stayed, and must not add to the next try's.
        for action in [Withdraw, Recover] {
            let operation = world.operation(&vault, action, SOL).await;
            let digest = Message::SolanaOperation(&operation).digest(vault.account);
            world.run(vec![holdfast_solana::discard(vault.site.program, payer(), digest)]).await;
        }
    }
    assert_eq!(world.balance(vault.address, SOL).await, LAMPORTS);

    for owner in [[Passkey(1), Wallet(3)], [Solana(2), Wallet(3)], [WebCrypto(5), Frost(6)]] {
        assert_eq!(world.withdraw(&vault, &owner).await, Ran, "{owner:?}");
    }
    assert_eq!(world.act(&vault, Recover, &[WebCrypto(4), Frost(6)]).await, Ran);
    assert_eq!(world.balance(friend(), SOL).await, LAMPORTS);
}

#[tokio::test]
async fn a_key_counts_once_and_many_signers_take_several_transactions() {
    let world = World::start().await;
    let passkeys = [1, 2, 3, 4, 5].map(Passkey);
    let vault = world.funded(&image(5, &passkeys.map(|passkey| (passkey, Sudo)))).await;
    let steps = world.steps(&vault, &world.operation(&vault, Withdraw, world.cluster.usdc).await, &passkeys);
    assert!(pack(payer(), &[], steps.clone()).unwrap().len() > 2);

    let mut repeated = steps.clone();
    repeated[4] = steps[0].clone();
    assert_eq!(world.run(repeated).await, Refused(NotPermitted));
    assert_eq!(world.run(steps).await, Ran);
}

#[tokio::test]
async fn the_co_signer_needs_the_user_and_its_key_stops_counting_when_it_rotates() {
    let world = World::start().await;
    let (user, old, new) = (Wallet(1), Operator("co-signer"), Operator("next co-signer"));
    let vault = world.funded(&image(2, &[(user, Sudo), (old, Sudo)])).await;
    for signers in [&[user][..], &[old], &[user, new]] {
        assert_eq!(world.withdraw(&vault, signers).await, Refused(NotPermitted), "{signers:?}");
    }
    assert_eq!(world.withdraw(&vault, &[user, old]).await, Ran);

    let mut steps = world.steps(&vault, &world.operation(&vault, Withdraw, SOL).await, &[user, old]);
    let last = steps.split_off(2);
    assert_eq!(world.run(steps).await, Ran);
    world.cluster.set_co_signer(keys::next_co_signer().address()).await.unwrap();
    assert_eq!(world.run(last).await, Refused(NotPermitted));
    assert_eq!(world.withdraw(&vault, &[user, new]).await, Ran);
}

#[tokio::test]
async fn each_kind_of_rescue_key_sends_whole_balances_to_the_recovery_address_and_nowhere_else() {
    let world = World::start().await;
    for rescue in [Wallet(2), Solana(2), Frost(2)] {
        let vault = world.funded(&image(1, &[(OWNER, Sudo), (rescue, Rescue)])).await;
        assert_eq!(world.act(&vault, Recover, &[rescue]).await, Refused(NotTheRecoveryAddress));
        assert_eq!(world.act(&vault, SetRecoveryAddress, &[OWNER]).await, Ran);
        let signed_earlier = world.operation(&vault, Withdraw, SOL).await;

        for (mint, held) in [(world.cluster.usdc, USDC), (SOL, LAMPORTS)] {
            let (operation, before) =
                (world.operation(&vault, Recover, mint).await, world.balance(friend(), mint).await);
            let elsewhere = SolanaOperation { to: solana_address("thief"), ..operation };
            assert_eq!(world.execute(&vault, &elsewhere, &[rescue]).await, Refused(NotTheRecoveryAddress));
            let part = SolanaOperation { amount: 1, ..operation };
            assert_eq!(world.execute(&vault, &part, &[rescue]).await, Refused(Malformed));
            assert_eq!(world.execute(&vault, &operation, &[rescue]).await, Ran);
            assert_eq!(world.balance(vault.address, mint).await, 0);
            assert_eq!(world.balance(friend(), mint).await, before + held);
        }
        assert_eq!(world.act(&vault, Recover, &[rescue]).await, Refused(NothingToSend));
        world.cluster.faucet(vault.address, LAMPORTS, 0).await.unwrap();
        assert_eq!(world.execute(&vault, &signed_earlier, &[OWNER]).await, Ran);
    }
}

#[tokio::test]
async fn the_recovery_address_is_set_once_and_never_to_a_dead_end() {
    let world = World::start().await;
    let vault = world.funded(&usual_keys()).await;
    let operation = world.operation(&vault, SetRecoveryAddress, SOL).await;
    for to in [SOL, vault.address, vault.state_address] {
        let dead_end = SolanaOperation { to, ..operation };
        assert_eq!(world.execute(&vault, &dead_end, &[OWNER]).await, Refused(InvalidRecipient));
    }
    assert_eq!(world.execute(&vault, &operation, &[OWNER]).await, Ran);
    let again = SolanaOperation { to: solana_address("thief"), nonce: 1, ..operation };
    assert_eq!(world.execute(&vault, &again, &[OWNER]).await, Refused(RecoveryAddressIsSetOnce));
    assert_eq!(world.state(&vault).await.recovery_address, Some(friend()));
}

#[tokio::test]
async fn an_operation_runs_once_in_its_turn_and_before_its_deadline() {
    let world = World::start().await;
    let vault = world.funded(&usual_keys()).await;
    assert_eq!(world.act(&vault, SetRecoveryAddress, &[OWNER]).await, Ran);
    for (action, signer) in [(Withdraw, OWNER), (Recover, RESCUE)] {
        let operation = world.operation(&vault, action, world.cluster.usdc).await;
        let early = SolanaOperation { nonce: operation.nonce + 1, ..operation };
        assert_eq!(world.execute(&vault, &early, &[signer]).await, Refused(WrongNonce));
        let steps = world.steps(&vault, &operation, &[signer]);
        assert_eq!(world.run(steps.clone()).await, Ran);
        world.cluster.faucet(vault.address, 0, USDC).await.unwrap();
        assert_eq!(world.run(steps).await, Refused(WrongNonce));
    }

    let in_an_hour = std::time::UNIX_EPOCH.elapsed().unwrap().as_secs() + 3600;
    for outcome in [Ran, Refused(Expired)] {
        let operation =
            SolanaOperation { deadline: in_an_hour, ..world.operation(&vault, Withdraw, SOL).await };
        assert_eq!(world.execute(&vault, &operation, &[OWNER]).await, outcome);
        world.cluster.advance_time(3601).await.unwrap();
    }
}

#[tokio::test]
async fn a_signature_holds_for_one_program_cluster_vault_and_account_and_for_every_field() {
    let world = World::start().await;
    let vault = world.funded(&usual_keys()).await;
    let other = solana_address("other");
    let twin = Vault::new(SolanaSite { cluster: other, ..vault.site }, vault.account, &usual_keys());
    assert_ne!(twin.address, vault.address);
    let twin = world.fund(twin).await;

    let operation = world.operation(&vault, Withdraw, SOL).await;
    let signed_instead = [
        SolanaOperation { program: other, ..operation },
        SolanaOperation { cluster: other, ..operation },
        SolanaOperation { vault: twin.address, ..operation },
        world.operation(&twin, Withdraw, SOL).await,
        SolanaOperation { action: Recover, ..operation },
        SolanaOperation { mint: world.cluster.usdc, ..operation },
        SolanaOperation { to: other, ..operation },
        SolanaOperation { amount: 1, ..operation },
        SolanaOperation { nonce: 1, ..operation },
        SolanaOperation { deadline: 1 << 41, ..operation },
    ];
    let digests = signed_instead.map(|signed| Message::SolanaOperation(&signed).digest(vault.account));
    let other_account = Message::SolanaOperation(&operation).digest(RESCUE.id());
    for digest in digests.into_iter().chain([other_account]) {
        let mut steps = vault.execute(payer(), &operation, &sign(&[OWNER], digest), None).unwrap();
        assert!(matches!(world.run(steps.clone()).await, Refused(InvalidProof)));

        // The same proof, rightly noted under its own digest.
        let approvals = approvals_address(vault.site.program, payer(), digest).0.into();
        steps[0][1].data[1..33].copy_from_slice(digest.as_slice());
        steps[0][1].accounts[1].pubkey = approvals;
        action(&mut steps).accounts[1].pubkey = approvals;
        assert_eq!(world.run(steps).await, Refused(NotApproved));
    }
    assert_eq!(world.execute(&vault, &operation, &[OWNER]).await, Ran);
}
