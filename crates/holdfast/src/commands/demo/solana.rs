//! A vault on Solana takes a deposit, pays with a passkey, and is emptied with a Rescue key.

use alloy::primitives::{Address, B256};
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, ensure};
use holdfast_api::{ErrorCode, NoDepositReason};
use holdfast_client::Client;
use holdfast_devnet::ClusterInfo;
use holdfast_protocol::{Message, Proof, Signature, SolanaAction, SolanaAddress, SolanaOperation};
use holdfast_solana::client::{Keypair, Rpc};

use super::user::User;
use super::{PATIENCE, Played, Stage};
use crate::key_files::prove;

const USDC: u64 = 1_000_000;
const SOL: SolanaAddress = SolanaAddress::ZERO;

pub async fn play(stage: &Stage) -> Result<Played> {
    let client = &stage.client;
    let ClusterInfo { rpc, usdc, .. } = client.get("dev/solana").await?;
    let rpc = Rpc::new(rpc.parse()?)?;
    let usdc_of = async |owner| {
        anyhow::Ok(
            rpc.holdings(owner, 0).await?.iter().find(|held| held.mint == usdc).map_or(0, |held| held.amount),
        )
    };
    let (safe_place, friend) = (new_wallet(), new_wallet());

    let mut user = User::sign_up(client).await?;
    let (account, rescue_key) = (user.account, user.rescue_key.clone());
    let (vault, state) = client.solana_vault(account).await?;
    ensure!(
        (state.deposit_address, state.no_deposit_reason) == (None, Some(NoDepositReason::NoRecoveryAddress)),
        "a deposit address was shown before the recovery address was set"
    );
    let operation =
        client.prepare_solana(account, SolanaAction::SetRecoveryAddress, SOL, safe_place, 0).await?;
    let proof = user.passkey.prove(digest(account, &operation))?;
    user.did_on_solana(
        "set the Solana recovery address",
        send(client, account, operation, vec![proof]).await?,
    );

    let shown =
        client.solana_vault(account).await?.1.deposit_address.context("the API shows no deposit address")?;
    let deposit = client.solana_faucet(shown, 0, 100 * USDC).await?;
    let balances = client.solana_vault(account).await?.1.balances;
    ensure!(
        balances.iter().any(|held| (held.mint, held.amount) == (usdc, 100 * USDC)),
        "the API shows no deposit"
    );
    user.did_on_solana("receive 100 USDC in the vault", deposit);

    let operation = client.prepare_solana(account, SolanaAction::Withdraw, usdc, friend, 25 * USDC).await?;
    let theft = send(
        client,
        account,
        operation,
        prove(std::slice::from_ref(&rescue_key), digest(account, &operation))?,
    );
    let refusal = theft.await.err().and_then(|error| error.downcast_ref::<holdfast_client::Error>()?.code());
    ensure!(refusal == Some(ErrorCode::NotPermitted), "the Rescue key's withdrawal was not refused");
    user.did("be refused a withdrawal with the Rescue key");

    let proof = user.passkey.prove(digest(account, &operation))?;
    let payment = send(client, account, operation, vec![proof]).await?;
    ensure!(usdc_of(friend).await? == 25 * USDC, "the recipient did not get 25 USDC");
    ensure!(usdc_of(vault.address).await? == 75 * USDC, "the vault is not left with 75 USDC");
    ensure!(rpc.lamports(vault.address, 0).await? == 0, "the vault holds SOL");
    user.did_on_solana("withdraw 25 USDC with the passkey, without holding SOL", payment);

    let operation = client.prepare_solana(account, SolanaAction::Recover, usdc, safe_place, 0).await?;
    let recovery =
        send(client, account, operation, prove(&[rescue_key], digest(account, &operation))?).await?;
    ensure!(usdc_of(safe_place).await? == 75 * USDC, "the recovery address did not get 75 USDC");
    ensure!(usdc_of(vault.address).await? == 0, "the vault is not empty");
    user.did_on_solana("recover the other 75 USDC with the Rescue key", recovery);
    Ok(user.finish())
}

fn new_wallet() -> SolanaAddress {
    Keypair::from_seed(PrivateKeySigner::random().to_bytes()).address()
}

fn digest(account: Address, operation: &SolanaOperation) -> B256 {
    Message::SolanaOperation(operation).digest(account)
}

/// Gives the transaction that ran it.
async fn send(
    client: &Client,
    account: Address,
    operation: SolanaOperation,
    proofs: Vec<(Address, Proof)>,
) -> Result<String> {
    let signature = Signature::new(client.checked_account(account).await?.1.keys(), proofs)?;
    let id = client.submit_solana_operation(account, operation, signature).await?.id;
    client.wait_for_solana_operation(id, PATIENCE).await?.transaction.context("the API names no transaction")
}
