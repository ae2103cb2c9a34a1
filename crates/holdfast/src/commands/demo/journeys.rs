//! The journeys. A step is recorded only after its outcome was checked.

use alloy::primitives::{B256, Bytes};
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, ensure};
use holdfast_api::{ErrorCode, NotificationKind, PageQuery};
use holdfast_client::{Client, Error, SoftwarePasskey};
use holdfast_protocol::contracts::AccountInterface as Abi;
use holdfast_protocol::{
    Call, Key, KeyImage, KeyUpdate, Message, RECOVERY_DELAY, RecoveryKit, Role, SecretKey, Signature,
};

use super::user::{User, new_address, usdc};
use super::{Played, Stage, eventually};
use crate::commands::exit;
use crate::key_files;
use crate::node::balance_of;
use crate::payer::Payer;

/// 0.05 ether.
const GAS_MONEY: u128 = 50_000_000_000_000_000;

pub async fn passkey(Stage { client, l2, .. }: &Stage) -> Result<Played> {
    let mut user = User::sign_up(client).await?;
    user.receive(client, l2).await?;
    let hash = user.send(client, l2).await?;

    client.sign_out().await?;
    expect_refusal(client.session().await, ErrorCode::NotSignedIn)?;
    ensure!(
        client.sign_in(&mut user.passkey).await?.account == user.account,
        "the sign-in gave another account"
    );
    user.did("sign out and in again");

    eventually("the activity lists the transfer", async || {
        Ok(client.activity(&PageQuery::default()).await?.items.into_iter().find(|item| item.tx_hash == hash))
    })
    .await?;
    user.did("see the transfer in the activity");
    Ok(user.finish())
}

pub async fn recovery(Stage { client, l1, l2, .. }: &Stage) -> Result<Played> {
    let mut user = User::sign_up(client).await?;
    let (account, friend) = (user.account, PrivateKeySigner::random());
    user.receive(client, l2).await?;
    user.add_key(client, Key::address(Role::Recovery, friend.address())).await?;
    user.did("make a friend's wallet the Recovery key");

    let (proposal, _) = propose(client, &user, &friend, &client.new_passkey().await?).await?;
    eventually("the user is told of the recovery", async || {
        let mut told = client.notifications(&PageQuery::default()).await?.items.into_iter();
        Ok(told.find(|it| it.kind == NotificationKind::RecoveryStarted && it.proposal == Some(proposal)))
    })
    .await?;
    user.did("be told of a recovery that nobody asked for");
    let (_, history) = client.checked_account(account).await?;
    let signature = user.sign(history.keys(), Message::Rejection { proposal })?;
    user.update(client, KeyUpdate::Rejection { version: history.version(), proposal, signature }).await?;
    for chain in [l1, l2] {
        ensure!(
            chain.node.read(account, Abi::isRejectedCall { proposal }).await?,
            "a chain lacks the rejection"
        );
    }
    user.did("reject it on both chains");

    client.sign_out().await?;
    let mut replacement = client.new_passkey().await?;
    client.register_passkey(&user.name, &replacement).await?;
    let (_, keys) = propose(client, &user, &friend, &replacement).await?;
    expect_refusal(client.sign_in(&mut replacement).await, ErrorCode::PasskeyNotActive)?;
    user.did("lose the passkey; the friend proposes a new one, which cannot sign in yet");

    client.advance_time(RECOVERY_DELAY).await?;
    eventually("both chains have the new passkey", async || {
        let now = client.account(account).await?;
        Ok((now.keys == keys && now.chains.iter().all(|chain| chain.keys == keys)).then_some(()))
    })
    .await?;
    for chain in [l1, l2] {
        ensure!(
            chain.node.read(account, Abi::keyStateCall {}).await?.imageHash == keys.hash(),
            "a chain has other keys"
        );
    }
    user.did("wait 7 days, until the recovery takes effect on both chains");

    let mut lost = std::mem::replace(&mut user.passkey, replacement);
    let session =
        eventually("the new passkey signs in", async || match client.sign_in(&mut user.passkey).await {
            Err(error) if error.code() == Some(ErrorCode::PasskeyNotActive) => Ok(None),
            other => Ok(Some(other?)),
        })
        .await?;
    ensure!(session.account == account, "the sign-in gave another account");
    expect_refusal(client.sign_in(&mut lost).await, ErrorCode::PasskeyNotActive)?;
    user.did("sign in with the new passkey; the lost one no longer can");
    user.send(client, l2).await?;
    Ok(user.finish())
}

/// The friend proposes `passkey` in place of the user's. Gives the proposal's id and keys.
async fn propose(
    client: &Client,
    user: &User,
    friend: &PrivateKeySigner,
    passkey: &SoftwarePasskey,
) -> Result<(B256, KeyImage)> {
    let (_, history) = client.checked_account(user.account).await?;
    let (version, previous, proposer) = (history.version(), history.keys(), friend.address());
    let [new, old] = [passkey, &user.passkey].map(|passkey| Key::passkey(Role::Sudo, &passkey.public_key()));
    let (keys, number) = (previous.changed(&[new], &[old])?, history.latest_number(proposer) + 1);
    let id = Message::Proposal { version, previous, keys: &keys, proposer, number }.digest(user.account);
    let signature = Signature::new(previous, key_files::prove(std::slice::from_ref(friend), id)?)?;
    user.update(client, KeyUpdate::Proposal { version, keys: keys.clone(), proposer, number, signature })
        .await?;
    Ok((id, keys))
}

pub async fn exit(Stage { client, l1, l2, stack }: &mut Stage) -> Result<Played> {
    let mut user = User::sign_up(client).await?;
    // Too little to be forwarded, so it stays at an address with no code.
    user.receive_only("5", client, l1).await?;
    user.receive(client, l2).await?;
    user.send(client, l2).await?;
    user.add_key(client, Key::address(Role::Emergency, new_address())).await?;

    let (account, _) = client.checked_account(user.account).await?;
    let origin = client.config().await?.contracts.origin(account.first_keys);
    let kit = RecoveryKit::new(origin, account.updates, Some(SecretKey(user.rescue_key.to_bytes())));
    let (kit, _) = RecoveryKit::parse(&serde_json::to_vec(&kit)?)?;
    user.did("change the keys, and save the recovery kit");

    if let Some(stack) = stack {
        stack.stop_server().await?;
        std::fs::remove_file(stack.database()).context("cannot delete the database")?;
        ensure!(matches!(client.config().await, Err(Error::Unreachable { .. })), "the server still answers");
        user.did("the operator vanishes: its server stops and its database is deleted");
    }

    ensure!(!l1.node.has_code(user.account).await?, "the account has code on a chain that it never used");
    let leavings = [
        (&*l2, usdc("75")?, "exit with the kit where the account is deployed"),
        (&*l1, usdc("5")?, "exit with the kit where the account was never deployed"),
    ];
    for (chain, amount, step) in leavings {
        let node = &chain.node;
        let gift = Call { to: user.rescue_key.address(), value: GAS_MONEY, data: Bytes::new() };
        Payer { node, key: holdfast_devnet::keys::council() }.send(gift, 0).await?;
        let report = exit::leave(node, &kit, exit::Choices::default()).await?;
        let transfer =
            report.transfers.first().with_context(|| format!("nothing left: {:?}", report.failures))?;
        ensure!(
            balance_of(node, chain.usdc, user.recovery_address).await? == amount,
            "the recovery address is short"
        );
        ensure!(
            node.ether_balance(user.recovery_address).await? > GAS_MONEY / 2,
            "gas money was not returned"
        );
        user.did_on(step, chain, transfer.tx_hash);
    }
    Ok(user.finish())
}

pub fn expect_refusal<T>(outcome: Result<T, Error>, code: ErrorCode) -> Result<()> {
    let error =
        outcome.err().with_context(|| format!("the server allowed what it should refuse with {code}"))?;
    ensure!(error.code() == Some(code), "expected the refusal {code}, and got: {error}");
    Ok(())
}
