//! What the relayer sends, and what it refuses.

use holdfast_api::ErrorCode::*;
use holdfast_api::{NoDepositReason, OperationStatus, PageQuery, SolanaBalance};
use holdfast_devnet::{keys, solana_address, solana_key};
use holdfast_protocol::SolanaAction::{Recover, SetRecoveryAddress, Withdraw};
use holdfast_protocol::{Key, Role, SolanaAddress, SolanaOperation};
use holdfast_server::{Service, SolanaBudget, SolanaConfig};
use holdfast_solana::token::{TOKEN_2022_PROGRAM, TOKEN_PROGRAM, associated_account, create_account};
use holdfast_solana::{AccountMeta, Instruction, STATE_SIZE};
use serde_json::json;

use super::gateway::Answer;
use super::{DOLLAR, SOL, Solana};
use crate::user::{RECOVERY_ADDRESS, sign_with};
use crate::world::{World, code_of};

#[tokio::test]
async fn a_vault_pays_once_and_refuses_wrong_signers_and_recipients_that_would_lose_the_funds() {
    let (solana, world) = Solana::with_world().await;
    let (mut user, usdc, friend) =
        (world.sign_up("ada").await, solana.cluster.usdc, solana_address("friend"));
    let recovery = user.vault().recovering().await;
    assert_eq!(code_of(user.run_on_solana(recovery).await), NoRecoveryAddress);
    let to_a_mint = user.vault().next(SetRecoveryAddress, SOL, usdc, 0).await;
    assert_eq!(code_of(user.run_on_solana(to_a_mint).await), InvalidRecipient);
    let vault = solana.open(&mut user).await;
    solana.cluster.faucet(vault.address, 1_000_000_000, 0).await.unwrap();

    let payment = user.vault().paying("friend", 10).await;
    let token_account = |owner| associated_account(owner, usdc, TOKEN_PROGRAM);
    let cost_before = solana.lamports_of(solana_address("relayer")).await;
    for (operation, code) in [
        (SolanaOperation { to: token_account(vault.address), ..payment }, InvalidRecipient),
        (SolanaOperation { to: token_account(friend), ..payment }, InvalidRecipient),
        (SolanaOperation { to: usdc, ..payment }, InvalidRecipient),
        (SolanaOperation { to: TOKEN_PROGRAM, ..payment }, InvalidRecipient),
        (SolanaOperation { to: vault.address, ..payment }, InvalidRecipient),
        (SolanaOperation { mint: SOL, amount: 1000, ..payment }, InvalidRecipient),
        (SolanaOperation { mint: SOL, amount: 999_999_999, ..payment }, InsufficientBalance),
        (SolanaOperation { amount: 101 * DOLLAR, ..payment }, InsufficientBalance),
        (SolanaOperation { amount: 0, ..payment }, InvalidRequest),
        (SolanaOperation { mint: token_account(vault.address), ..payment }, InvalidRequest),
        (SolanaOperation { nonce: 0, ..payment }, NonceSpent),
        (SolanaOperation { nonce: 2, ..payment }, NonceTooHigh),
        (SolanaOperation { deadline: 1, ..payment }, DeadlinePassed),
        (SolanaOperation { cluster: friend, ..payment }, WrongChain),
        (SolanaOperation { vault: friend, ..payment }, WrongChain),
        (SolanaOperation { to: friend, ..recovery }, InvalidRecipient),
        (user.vault().setting("thief").await, RecoveryAddressSet),
    ] {
        assert_eq!(code_of(user.run_on_solana(operation).await), code, "{operation:?}");
    }
    let (keys, digest) = (user.keys().await.1, user.vault().digest(&payment));
    for key in [keys::named("rescue"), keys::operations()] {
        assert_eq!(code_of(user.vault().submit(payment, sign_with(&key, &keys, digest)).await), NotPermitted);
    }
    let signature = user.sign_for_solana(&payment).await;
    let larger = SolanaOperation { amount: 99 * DOLLAR, ..payment };
    assert_eq!(code_of(user.vault().submit(larger, signature.clone()).await), InvalidSignature);
    assert_eq!(solana.lamports_of(solana_address("relayer")).await, cost_before);

    let paid = user.vault().run(payment, signature.clone()).await.unwrap();
    assert_eq!(user.vault().submit(payment, signature).await.unwrap(), paid);
    assert_eq!((paid.status, solana.usdc_of(friend).await), (OperationStatus::Executed, 10 * DOLLAR));
    let sweep = user.vault().next(Recover, SOL, solana_address("safe place"), 0).await;
    let by_rescue = sign_with(&keys::named("rescue"), &keys, user.vault().digest(&sweep));
    user.vault().run(sweep, by_rescue).await.unwrap();
    assert_eq!(solana.lamports_of(solana_address("safe place")).await, 1_000_000_000);

    let (mut changes, mut page) = (Vec::new(), PageQuery { cursor: None, limit: Some(3) });
    for _ in 0..2 {
        let read = user.client.solana_activity(&page).await.unwrap();
        changes.extend(read.items.iter().map(|item| (item.mint, item.change)));
        page.cursor = read.next;
    }
    changes.sort();
    let mut expected =
        [(usdc, 100_000_000), (usdc, -10_000_000), (SOL, 1_000_000_000), (SOL, -1_000_000_000)];
    expected.sort();
    assert_eq!((changes, page.cursor), (expected.into(), None));
    let page = PageQuery { cursor: Some("nonsense".into()), limit: None };
    assert_eq!(code_of(user.client.solana_activity(&page).await), InvalidRequest);
}

#[tokio::test]
async fn rent_for_recipients_stops_at_the_accounts_budget_and_at_the_operators() {
    let solana = Solana::start().await;
    let rpc = &solana.outsider.rpc;
    let (opening, token_account) = (rpc.rent(STATE_SIZE).await.unwrap(), rpc.rent(165).await.unwrap());
    let (one_of_each, fees) = (opening + token_account, token_account / 2);
    let budget = SolanaBudget { per_account: one_of_each + fees, overall: 3 * one_of_each };
    let config = SolanaConfig { budget, max_priority_fee: 0, ..solana.config() };
    let mut world = World::configured(|service| service.solana = Some(config)).await;
    let (mut ada, mut grace) = (world.sign_up("ada").await, world.sign_up("grace").await);
    let before = solana.lamports_of(solana_address("relayer")).await;
    solana.open(&mut ada).await;

    let payment = ada.vault().paying("first", 1).await;
    ada.run_on_solana(payment).await.unwrap();
    let payment = ada.vault().paying("second", 1).await;
    let refusal = ada.run_on_solana(payment).await.unwrap_err();
    assert!(refusal.code() == Some(NotSponsored) && refusal.to_string().contains("account's"), "{refusal}");
    let payment = ada.vault().paying("first", 1).await;
    ada.run_on_solana(payment).await.unwrap();
    assert!(before - solana.lamports_of(solana_address("relayer")).await <= budget.per_account);
    // Whoever has the Owner's key cannot use up what a recovery needs.
    let recovery = ada.vault().recovering().await;
    ada.run_on_solana(recovery).await.unwrap();

    let setting = grace.vault().setting("safe place").await;
    let refusal = grace.run_on_solana(setting).await.unwrap_err();
    assert!(refusal.code() == Some(NotSponsored) && refusal.to_string().contains("operator's"), "{refusal}");

    let overall = one_of_each + token_account + fees;
    world.config.solana.as_mut().unwrap().budget = SolanaBudget { per_account: u64::MAX, overall };
    world.restart().await;
    ada.client = world.client();
    ada.vault().deposit(&solana).await;
    let payment = ada.vault().paying("second", 1).await;
    let refusal = ada.run_on_solana(payment).await.unwrap_err();
    assert!(refusal.code() == Some(NotSponsored) && refusal.to_string().contains("operator's"), "{refusal}");
}

#[tokio::test]
async fn no_deposit_address_is_shown_without_a_rescue_key_or_for_a_program_that_could_change() {
    let (solana, mut world) = Solana::with_world().await;
    let mut user = world.sign_up_with("ada", None, Some(RECOVERY_ADDRESS)).await;
    let setting = user.vault().setting("safe place").await;
    user.run_on_solana(setting).await.unwrap();
    let state = user.vault().state().await;
    assert_eq!(
        (state.deposit_address, state.no_deposit_reason),
        (None, Some(NoDepositReason::NoRecoveryMethod))
    );
    user.change_keys(&[Key::address(Role::Rescue, keys::named("rescue").address())], &[]).await;
    user.vault().deposit(&solana).await;

    let program = solana.cluster.site.program;
    let accounts =
        json!([[program, holdfast_solana::program::data_address(program)], {"encoding": "base64"}]);
    let honest = solana.cluster.call("getMultipleAccounts", accounts).await.unwrap();
    // Four letters of base64 are three bytes: the 13th byte says that there is an authority, and code follows.
    for (letters, text) in [(16..20, "AQEB"), (60..64, "AAAA")] {
        let (mut reply, mut data) =
            (honest.clone(), honest["value"][1]["data"][0].as_str().unwrap().to_owned());
        data.replace_range(letters, text);
        reply["value"][1]["data"][0] = data.into();
        solana.gateway.on("getMultipleAccounts", move |params| match params[0][0] == json!(program) {
            true => Answer::With(reply.clone()),
            false => Answer::Forward,
        });
        world.restart().await;
        user.client = world.client();
        let state = user.vault().state().await;
        assert_eq!(
            (state.deposit_address, state.no_deposit_reason),
            (None, Some(NoDepositReason::CodeMismatch))
        );
        let payment = user.vault().next(Withdraw, solana.cluster.usdc, solana_address("friend"), 1).await;
        assert_eq!(code_of(user.run_on_solana(payment).await), NodeUnavailable);
    }

    solana.gateway.on("getGenesisHash", |_| Answer::With(json!(solana_address("another cluster"))));
    let refusal = Service::start(world.config.clone()).await.err().unwrap();
    assert!(refusal.to_string().contains("serves the Solana cluster"), "{refusal}");
}

#[tokio::test]
async fn a_token_of_token_2022_is_shown_and_withdrawn() {
    let (solana, world) = Solana::with_world().await;
    let mut user = world.sign_up("ada").await;
    let vault = solana.open(&mut user).await.address;
    let (issuer, mint, program) = (solana_address("council"), solana_address("mint"), TOKEN_2022_PROGRAM);
    let call = |program: SolanaAddress, accounts: &[SolanaAddress], data: &[&[u8]]| Instruction {
        program_id: program.0.into(),
        accounts: accounts
            .iter()
            .map(|it| AccountMeta::new(it.0.into(), [issuer, mint].contains(it)))
            .collect(),
        data: data.concat(),
    };
    let rent = solana.outsider.rpc.rent(82).await.unwrap().to_le_bytes();
    // System's CreateAccount, then InitializeMint2 with 2 decimals, and MintTo.
    let issue = [
        call(SOL, &[issuer, mint], &[&[0; 4], &rent, &82_u64.to_le_bytes(), &program.0]),
        call(program, &[mint], &[&[20, 2], &issuer.0, &[0]]),
        create_account(issuer, vault, mint, program),
        call(
            program,
            &[mint, associated_account(vault, mint, program), issuer],
            &[&[7], &500_u64.to_le_bytes()],
        ),
    ];
    solana.cluster.send(&issue, &[&solana_key("council"), &solana_key("mint")]).await.unwrap();

    let payment = user.vault().next(Withdraw, mint, solana_address("friend"), 200).await;
    user.run_on_solana(payment).await.unwrap();
    let left = SolanaBalance { mint, symbol: None, decimals: 2, amount: 300 };
    assert_eq!(user.vault().state().await.balances.last(), Some(&left));
    assert_eq!(solana.outsider.rpc.holdings(solana_address("friend"), 0).await.unwrap()[0].amount, 200);
}
