//! `holdfast account solana`: the account's vault.

use std::fmt;
use std::path::PathBuf;

use alloy::primitives::Address;
use anyhow::{Context, Result, ensure};
use holdfast_api::{KeyStatus, NoDepositReason, SolanaBalance, SolanaVault};
use holdfast_client::{Client, VALIDITY};
use holdfast_protocol::{Message, SolanaAction, SolanaAddress, input};
use serde::Serialize;
use tokio::time::{Instant, sleep};

use super::operations::TIME_TO_SIGN_ELSEWHERE;
use super::request::{Intent, Outcome, PATIENCE, POLL_INTERVAL, Signing};
use super::{Session, show};
use crate::output;
use crate::solana::{describe, read_keypair};

#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  holdfast account solana set-recovery-address $WALLET --key keystore.json
  holdfast account solana show
  holdfast account solana withdraw 25.50 --to $WALLET --key keystore.json
  holdfast account add --rescue ed25519:$WALLET --key keystore.json
  holdfast account solana recover-funds --asset sol --solana-key id.json")]
pub enum Command {
    /// Show the vault's deposit address, balances and keys
    #[command(after_help = "Example:
  holdfast account solana show")]
    Show,
    /// Set the wallet that a Rescue key may send funds to, for good; this opens the vault
    #[command(after_help = "Example:
  holdfast account solana set-recovery-address $WALLET --key keystore.json")]
    SetRecoveryAddress {
        /// A wallet of your own, not a token account
        address: SolanaAddress,
        #[command(flatten)]
        signers: Signers,
    },
    /// Send SOL or a token, as an Owner
    #[command(after_help = "Examples:
  holdfast account solana withdraw 25.50 --to $WALLET --key keystore.json
  holdfast account solana withdraw all --asset sol --to $WALLET --key keystore.json")]
    Withdraw {
        /// Such as 25.50, or `all`
        amount: String,
        /// A wallet, not a token account
        #[arg(long, value_name = "ADDRESS")]
        to: SolanaAddress,
        /// `usdc`, `sol` or a mint
        #[arg(long, default_value = "usdc")]
        asset: String,
        #[command(flatten)]
        signers: Signers,
    },
    /// Send a whole balance to the vault's recovery address
    #[command(after_help = "Examples:
  holdfast account solana recover-funds --key kit.json
  holdfast account solana recover-funds --asset sol --solana-key id.json")]
    RecoverFunds {
        /// `usdc`, `sol` or a mint
        #[arg(long, default_value = "usdc")]
        asset: String,
        #[command(flatten)]
        signers: Signers,
    },
}

#[derive(clap::Args)]
pub struct Signers {
    #[command(flatten)]
    signing: Signing,
    /// The keypair of a Solana account that is a Sudo or Rescue key (repeatable)
    #[arg(long = "solana-key", value_name = "FILE", help_heading = "Signing")]
    solana_keys: Vec<PathBuf>,
}

#[derive(Serialize)]
#[serde(transparent)]
pub struct Shown(SolanaVault);

pub async fn run(command: Command, client: Client, account: Address, json: bool) -> Result<()> {
    let (vault, state) = client.solana_vault(account).await?;
    let (signers, action, mint, to, amount) = match command {
        Command::Show => return output::print(&Shown(state), json),
        Command::SetRecoveryAddress { address, signers } => {
            (signers, SolanaAction::SetRecoveryAddress, SolanaAddress::ZERO, address, 0)
        }
        Command::Withdraw { amount, to, asset, signers } => {
            let held = find(&state, &asset)?;
            (signers, SolanaAction::Withdraw, held.mint, to, read_amount(&amount, held)?)
        }
        Command::RecoverFunds { asset, signers } => {
            let to = state.recovery_address.context("the vault has no recovery address")?;
            (signers, SolanaAction::Recover, find(&state, &asset)?.mint, to, 0)
        }
    };
    let keypairs = signers.solana_keys.iter().map(|path| read_keypair(path)).collect::<Result<Vec<_>>>()?;
    let session = match keypairs.is_empty() {
        true => Session::open(client, account, signers.signing).await?,
        false => Session::with_any_signers(client, account, signers.signing).await?,
    };
    let nonce = if action == SolanaAction::Recover { state.rescue_nonce } else { state.nonce };
    let extra = if session.signing.signers.is_empty() { 0 } else { TIME_TO_SIGN_ELSEWHERE };
    let deadline = state.time.saturating_add(VALIDITY + extra);
    let operation = vault.operation(action, mint, to, amount, nonce, deadline);
    let digest = Message::SolanaOperation(&operation).digest(account);
    let proofs = keypairs.iter().map(|key| key.prove(digest)).collect();
    let outcome: Outcome =
        session.request_with(session.history.keys(), Intent::Solana { operation }, proofs).await?;
    output::print(&outcome, json)
}

fn find<'a>(state: &'a SolanaVault, asset: &str) -> Result<&'a SolanaBalance> {
    let (asset, mint) = (input::trim(asset), asset.parse().ok());
    let is_named = |held: &&SolanaBalance| {
        Some(held.mint) == mint
            || held.symbol.as_ref().is_some_and(|symbol| symbol.eq_ignore_ascii_case(asset))
    };
    state
        .balances
        .iter()
        .find(is_named)
        .context("--asset is `usdc`, `sol`, or the mint of a token that the vault holds")
}

fn read_amount(text: &str, held: &SolanaBalance) -> Result<u64> {
    if input::trim(text).eq_ignore_ascii_case("all") {
        ensure!(held.amount > 0, "the vault holds none of that");
        return Ok(held.amount);
    }
    Ok(input::amount(text, held.decimals)?.try_into().map_err(|_| input::InputError::TooLarge)?)
}

/// `None` if the operator offers no vaults. An outage of Solana must not hide the rest of an account.
pub async fn overview(client: &Client, account: Address) -> Result<Option<Shown>> {
    if client.config().await?.solana.is_none() {
        return Ok(None);
    }
    let read = client.solana_vault(account).await;
    let read =
        read.inspect_err(|error| output::note(format_args!("The Solana vault cannot be read: {error}")));
    Ok(read.ok().map(|(_, state)| Shown(state)))
}

/// After a key update: waits for the vault, and says so if it still has other keys.
pub async fn follow_update(client: &Client, account: Address) -> Result<()> {
    let started = Instant::now();
    while let Some(Shown(state)) = overview(client, account).await? {
        let is_ripening = !state.proposals.is_empty() && started.elapsed() > PATIENCE / 10;
        match state.key_status {
            KeyStatus::Syncing if started.elapsed() < PATIENCE && !is_ripening => sleep(POLL_INTERVAL).await,
            KeyStatus::InStep | KeyStatus::Deferred => break,
            status => {
                output::note(format_args!(
                    "The Solana vault lacks this update: {}",
                    show::key_status(status)
                ));
                break;
            }
        }
    }
    Ok(())
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(vault) = self;
        let mut row = |label: &str, text: String| writeln!(f, "  {label:<20} {text}");
        for SolanaBalance { mint, symbol, decimals, amount } in &vault.balances {
            row("balance", describe(*amount, *decimals, *mint, symbol.as_deref()))?;
        }
        let deposit = match (vault.no_deposit_reason, vault.recovery_address) {
            (Some(NoDepositReason::NoRecoveryAddress), Some(_)) => {
                "none: no current Owner set the recovery address. Set it again only if it is yours".into()
            }
            (Some(NoDepositReason::NoRecoveryAddress), None) => {
                "none until `holdfast account solana set-recovery-address`".into()
            }
            (Some(NoDepositReason::NoRecoveryMethod), _) => "none until the account has a Rescue key".into(),
            (Some(reason), _) => show::no_deposit(reason).into(),
            (None, _) => vault.deposit_address.map(String::from).unwrap_or_default(),
        };
        row("deposit address", deposit)?;
        row("recovery address", vault.recovery_address.map_or("not set".into(), String::from))?;
        row("keys", show::key_status(vault.key_status).into())?;
        vault.proposals.iter().try_for_each(|proposal| {
            let hours = proposal.ready_at.saturating_sub(vault.time).div_ceil(3600);
            row("PROPOSAL", format!("{} by {} takes effect within {hours} h", proposal.id, proposal.proposer))
        })
    }
}
