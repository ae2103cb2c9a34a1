//! `holdfast exit --solana`: empties the account's vault, with the kit and any Solana node.

use std::fmt;
use std::path::{Path, PathBuf};

use alloy::primitives::Address;
use anyhow::{Context, Result, bail, ensure};
use holdfast_protocol::{Authority, KeyImage, Message, RecoveryKit, SolanaAction, SolanaAddress, json};
use holdfast_solana::client::{Payer, SOL_DECIMALS, Standing};
use serde::Serialize;
use url::Url;

use super::VALIDITY;
use crate::direct::Signers;
use crate::direct::vault::KitsVault;
use crate::key_files::{self, KeyFiles};
use crate::output;
use crate::solana::describe;

/// In lamports: a token account's rent, and the fees of a few transactions.
const COST_OF_A_STEP: u64 = 2_500_000;

#[derive(clap::Args)]
#[command(next_help_heading = "Solana")]
pub struct Options {
    /// Empty the Solana vault: --rpc is a Solana node, and --payer a Solana keypair
    #[arg(long, conflicts_with_all = ["tokens"])]
    pub solana: bool,
    /// Take out only this token, and SOL (repeatable) [default: every token]
    #[arg(long = "mint", value_name = "ADDRESS", requires = "solana")]
    mints: Vec<SolanaAddress>,
    /// The keypair of a Solana account that is a Sudo or Rescue key (repeatable)
    #[arg(long = "solana-key", value_name = "FILE", requires = "solana")]
    solana_keys: Vec<PathBuf>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    #[serde(with = "json::address")]
    account: Address,
    vault: SolanaAddress,
    transfers: Vec<Transfer>,
    /// What was left of the money for fees.
    fees_returned: Option<Transfer>,
    pub failures: Vec<String>,
}

#[derive(Serialize)]
struct Transfer {
    mint: SolanaAddress,
    decimals: u8,
    to: SolanaAddress,
    #[serde(with = "json::decimal")]
    amount: u64,
    transaction: String,
}

struct Exit<'a> {
    at: KitsVault<'a>,
    payer: Payer,
    signers: Signers,
    wallet: Option<SolanaAddress>,
}

impl Options {
    pub async fn leave(
        self,
        rpc: Url,
        kit: &RecoveryKit,
        files: &KeyFiles,
        payer: Option<&Path>,
        wallet: Option<SolanaAddress>,
    ) -> Result<Report> {
        let mut signers = Signers::load(files, &self.solana_keys)?;
        let at = KitsVault::find(rpc, kit).await?;
        if signers.is_empty() {
            signers.keys.push(key_files::rescue_key(kit)?);
        }
        let is_made_payer = payer.is_none() && signers.solana_keys.is_empty();
        let payer = at.payer(payer, &signers)?;

        let (vault, lamports) = (at.vault.address, at.now.lamports);
        let tokens = match &self.mints[..] {
            [] => (at.rpc.holdings(vault, at.now.slot).await)
                .context("cannot list the vault's tokens: name each with --mint, or use another node")?,
            mints => at.rpc.holdings_of(vault, mints, at.now.slot).await?,
        };
        let mut assets = Vec::from_iter(tokens.iter().map(|held| (held.mint, held.decimals, held.amount)));
        assets.push((SolanaAddress::ZERO, SOL_DECIMALS, lamports));
        assets.retain(|(.., amount)| *amount > 0);

        let (account, transfers, failures) = (kit.account, Vec::new(), Vec::new());
        let mut report = Report { account, vault, transfers, fees_returned: None, failures };
        let mut exit = Exit { at, payer, signers, wallet };
        if !assets.is_empty() {
            exit.prepare(assets.len()).await?;
        }
        for (mint, decimals, amount) in assets {
            match exit.take(mint, amount).await {
                Ok(transfer) => report.transfers.push(transfer),
                Err(error) => {
                    let held = describe(amount, decimals, mint, None);
                    report.failures.push(format!("{held} stayed in the vault: {error:#}"));
                }
            }
        }
        if is_made_payer && report.failures.is_empty() {
            report.fees_returned = exit.return_fees().await;
        }
        Ok(report)
    }
}

impl Exit<'_> {
    /// Opens the vault, and sends it the kit's key updates until the signers have their say there.
    async fn prepare(&mut self, assets: usize) -> Result<()> {
        let who = if self.wallet.is_some() { "an Owner" } else { "a Rescue key or an Owner" };
        ensure!(
            self.destination().is_some(),
            "the vault has no recovery address, so only an Owner can empty it: name its --key, and a wallet with --to"
        );
        let could_act = self.may_act(&self.at.now.state.keys) || self.may_act(self.at.kit.history()?.keys());
        ensure!(could_act, "those who sign are not {who} of the vault");
        self.at.check_funds(&self.payer, COST_OF_A_STEP.saturating_mul(assets as u64)).await?;

        let payer = self.payer.address();
        if !self.at.now.is_open {
            self.at
                .send(&self.payer, vec![self.at.vault.open(payer)])
                .await
                .context("cannot open the vault")?;
        }
        while !self.may_act(&self.at.now.state.keys) {
            let origin = (self.at.kit.account, &self.at.kit.first_keys);
            match Standing::of(&self.at.now.state, self.at.now.time, origin, &self.at.kit.updates) {
                Standing::Needs(update) => {
                    let steps = self.at.vault.update(payer, update)?;
                    self.at
                        .send(&self.payer, steps)
                        .await
                        .context("the vault cannot take one of the kit's key updates")?
                }
                Standing::Ripening { ready_at } => {
                    let hours = ready_at.saturating_sub(self.at.now.time).div_ceil(3600);
                    bail!(
                        "the recovery that brought these keys ripens on Solana within {hours} h: run this again then"
                    )
                }
                Standing::InStep | Standing::Diverged => {
                    bail!("those who sign are not {who} of the vault any more")
                }
            };
        }
        Ok(())
    }

    /// One operation for each asset, so that a token that refuses cannot hold the others back.
    async fn take(&mut self, mint: SolanaAddress, balance: u64) -> Result<Transfer> {
        let to = self.destination().context("the vault has no recovery address")?;
        let (action, amount) = match self.wallet {
            Some(_) if mint == SolanaAddress::ZERO => (SolanaAction::Withdraw, self.at.now.lamports),
            Some(_) => (SolanaAction::Withdraw, balance),
            None => (SolanaAction::Recover, 0),
        };
        let (nonce, deadline) =
            (self.at.now.state.nonce_for(action), self.at.now.time.saturating_add(VALIDITY));
        let operation = self.at.vault.operation(action, mint, to, amount, nonce, deadline);
        let payment = self.payer.rpc.payment(&self.at.vault, &operation, &self.at.now).await?;
        let digest = Message::SolanaOperation(&operation).digest(self.at.kit.account);
        let signature = self.signers.sign(&self.at.now.state.keys, digest)?;
        let steps = payment.steps(&self.at.vault, self.payer.address(), &operation, &signature)?;
        let transaction = self.at.send(&self.payer, steps).await?;
        Ok(Transfer { mint, decimals: payment.decimals, to, amount: payment.amount, transaction })
    }

    /// A kit may lie in a mailbox, so a key that follows from it must not be left holding SOL.
    async fn return_fees(&self) -> Option<Transfer> {
        let to = self.destination()?;
        let returned = self.payer.return_leftover(to, self.at.now.slot).await;
        let returned = returned
            .inspect_err(|error| output::note(format_args!("The payer keeps its unused SOL: {error}")));
        let (amount, transaction) = returned.ok()??;
        Some(Transfer { mint: SolanaAddress::ZERO, decimals: SOL_DECIMALS, to, amount, transaction })
    }

    fn may_act(&self, keys: &KeyImage) -> bool {
        keys.authority_of(&self.signers.ids(), if self.wallet.is_some() { &[] } else { &[Authority::Rescue] })
            .is_some()
    }

    fn destination(&self) -> Option<SolanaAddress> {
        self.wallet.or(self.at.now.state.recovery_address)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "The Solana vault {} of {}", self.vault, self.account)?;
        if self.transfers.is_empty() && self.failures.is_empty() {
            writeln!(f, "  It holds nothing to take out.")?;
        }
        let lines = self
            .transfers
            .iter()
            .map(|it| ("Sent", it))
            .chain(self.fees_returned.iter().map(|it| ("Returned", it)));
        for (verb, Transfer { mint, decimals, to, amount, transaction }) in lines {
            let what = describe(*amount, *decimals, *mint, None);
            writeln!(f, "  {verb} {what} to {to}\n      transaction {transaction}")?;
        }
        Ok(())
    }
}
