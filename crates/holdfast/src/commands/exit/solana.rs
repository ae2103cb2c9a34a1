//! `holdfast exit --solana`: empties the account's vault, with the kit and any Solana node.

use std::fmt;
use std::path::{Path, PathBuf};

use alloy::primitives::{Address, keccak256};
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, bail, ensure};
use holdfast_protocol::{
    Authority, KeyImage, Message, RecoveryKit, Signature, SolanaAction, SolanaAddress, SolanaOperation, json,
};
use holdfast_solana::client::{self, Keypair, Payer, Rpc, SOL_DECIMALS, Snapshot, Standing};
use holdfast_solana::{STATE_SIZE, Step, Vault};
use serde::Serialize;
use url::Url;

use super::VALIDITY;
use crate::commands::solana::{self, describe, describe_sol, read_keypair};
use crate::{key_files, output};

/// In lamports: a token account's rent, and the fees of a few transactions.
const COST_OF_A_STEP: u64 = 2_500_000;

#[derive(clap::Args)]
#[command(next_help_heading = "Solana")]
pub struct Options {
    /// Empty the Solana vault: --rpc is a Solana node, and --payer a Solana keypair
    #[arg(long, conflicts_with_all = ["to", "tokens"])]
    pub solana: bool,
    /// The wallet where an Owner sends the funds [default: the vault's recovery address]
    #[arg(long, value_name = "ADDRESS", requires = "solana")]
    wallet: Option<SolanaAddress>,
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
    kit: &'a RecoveryKit,
    vault: Vault,
    payer: Payer,
    keys: Vec<PrivateKeySigner>,
    solana_keys: Vec<Keypair>,
    wallet: Option<SolanaAddress>,
    now: Snapshot,
}

impl Options {
    pub async fn leave(
        self,
        rpc: Url,
        kit: &RecoveryKit,
        mut keys: Vec<PrivateKeySigner>,
        payer: Option<&Path>,
    ) -> Result<Report> {
        let site = kit
            .solana
            .context("the kit names no Solana vault: it was saved before the operator offered one")?;
        let solana_keys =
            self.solana_keys.iter().map(|path| read_keypair(path)).collect::<Result<Vec<_>>>()?;
        if keys.is_empty() && solana_keys.is_empty() {
            keys.push(key_files::rescue_key(kit)?);
        }
        let own_payer = payer.map(read_keypair).transpose()?.or(solana_keys.first().cloned());
        let is_made_payer = own_payer.is_none();
        let key = own_payer
            .or(keys.first().map(payer_of))
            .context("nobody can pay: name a keypair with --payer")?;

        let (rpc, vault) = (Rpc::new(rpc)?, Vault::new(site, kit.account, &kit.first_keys));
        match rpc.check_site(&site).await {
            // All the more reason to leave.
            Err(error @ client::Error::WrongProgram(..)) => output::note(format_args!("Warning: {error}")),
            other => other?,
        }
        let now = rpc.snapshot(&vault, &kit.first_keys, 0).await?;
        let mut tokens = rpc.holdings(vault.address, now.slot).await?;
        tokens.retain(|held| held.amount > 0 && (self.mints.is_empty() || self.mints.contains(&held.mint)));
        let sol = (now.lamports > 0).then_some((SolanaAddress::ZERO, SOL_DECIMALS, now.lamports));
        let assets =
            Vec::from_iter(tokens.iter().map(|held| (held.mint, held.decimals, held.amount)).chain(sol));

        let (account, transfers, failures) = (kit.account, Vec::new(), Vec::new());
        let mut report = Report { account, vault: vault.address, transfers, fees_returned: None, failures };
        let mut exit =
            Exit { kit, vault, payer: solana::payer(rpc, key), keys, solana_keys, wallet: self.wallet, now };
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

/// The kit has no Solana key, and a run that stops must find its money again.
fn payer_of(key: &PrivateKeySigner) -> Keypair {
    Keypair::from_seed(keccak256([b"holdfast exit: solana payer", key.to_bytes().as_slice()].concat()))
}

impl Exit<'_> {
    /// Opens the vault, and sends it the kit's key updates until the signers have their say there.
    async fn prepare(&mut self, assets: usize) -> Result<()> {
        let who = if self.wallet.is_some() { "an Owner" } else { "a Rescue key or an Owner" };
        ensure!(
            self.destination().is_some(),
            "the vault has no recovery address, so only an Owner can empty it: name its --key, and a --wallet"
        );
        let could_act = self.may_act(&self.now.state.keys) || self.may_act(self.kit.history()?.keys());
        ensure!(could_act, "those who sign are not {who} of the vault");
        self.check_payer(assets).await?;

        let payer = self.payer.address();
        if !self.now.is_open {
            self.send(vec![self.vault.open(payer)]).await.context("cannot open the vault")?;
        }
        while !self.may_act(&self.now.state.keys) {
            let origin = (self.kit.account, &self.kit.first_keys);
            match Standing::of(&self.now.state, self.now.time, origin, &self.kit.updates) {
                Standing::Needs(update) => {
                    let steps = self.vault.update(payer, update)?;
                    self.send(steps).await.context("the vault cannot take one of the kit's key updates")?
                }
                Standing::Ripening { ready_at } => {
                    let hours = ready_at.saturating_sub(self.now.time).div_ceil(3600);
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

    async fn check_payer(&self, assets: usize) -> Result<()> {
        // A state's rent also covers the approvals, whose own comes back.
        let rents =
            self.payer.rpc.rent(STATE_SIZE).await?.saturating_mul(if self.now.is_open { 1 } else { 2 });
        let cost = rents.saturating_add(COST_OF_A_STEP.saturating_mul(assets as u64));
        match self.payer.check_funds(cost, self.now.slot).await {
            Err(client::Error::PayerIsShort { payer, lamports, needed }) => bail!(
                "{payer} needs {} for fees and rent: send it that and run this again, or name another payer with --payer",
                describe_sol((needed - lamports).next_multiple_of(1_000_000))
            ),
            other => Ok(other?),
        }
    }

    /// One operation for each asset, so that a token that refuses cannot hold the others back.
    async fn take(&mut self, mint: SolanaAddress, balance: u64) -> Result<Transfer> {
        let to = self.destination().context("the vault has no recovery address")?;
        let (action, amount) = match self.wallet {
            Some(_) if mint == SolanaAddress::ZERO => (SolanaAction::Withdraw, self.now.lamports),
            Some(_) => (SolanaAction::Withdraw, balance),
            None => (SolanaAction::Recover, 0),
        };
        let (nonce, deadline) = (self.now.state.nonce_for(action), self.now.time.saturating_add(VALIDITY));
        let operation = self.vault.operation(action, mint, to, amount, nonce, deadline);
        let payment = self.payer.rpc.payment(&self.vault, &operation, &self.now).await?;
        let steps = payment.steps(&self.vault, self.payer.address(), &operation, &self.sign(&operation)?)?;
        let transaction = self.send(steps).await?;
        Ok(Transfer { mint, decimals: payment.decimals, to, amount: payment.amount, transaction })
    }

    /// A kit may lie in a mailbox, so a key that follows from it must not be left holding SOL.
    async fn return_fees(&self) -> Option<Transfer> {
        let to = self.destination()?;
        let returned = self.payer.return_leftover(to, self.now.slot).await;
        let returned = returned
            .inspect_err(|error| output::note(format_args!("The payer keeps its unused SOL: {error}")));
        let (amount, transaction) = returned.ok()??;
        Some(Transfer { mint: SolanaAddress::ZERO, decimals: SOL_DECIMALS, to, amount, transaction })
    }

    async fn send(&mut self, steps: Vec<Step>) -> Result<String> {
        let (transaction, slot) = self.payer.send(steps, self.now.slot).await?;
        self.now = self.payer.rpc.snapshot(&self.vault, &self.kit.first_keys, slot).await?;
        Ok(transaction)
    }

    fn sign(&self, operation: &SolanaOperation) -> Result<Signature> {
        let (digest, keys) =
            (Message::SolanaOperation(operation).digest(self.kit.account), &self.now.state.keys);
        let mut proofs = key_files::prove(&self.keys, digest)?;
        proofs.extend(self.solana_keys.iter().map(|key| key.prove(digest)));
        proofs.retain(|(id, _)| keys.keys.iter().any(|key| key.id == *id && key.role.can_sign()));
        Ok(Signature::new(keys, proofs)?)
    }

    fn may_act(&self, keys: &KeyImage) -> bool {
        let solana_ids = self.solana_keys.iter().map(|key| key.address().key_id());
        let ids = Vec::from_iter(self.keys.iter().map(PrivateKeySigner::address).chain(solana_ids));
        keys.authority_of(&ids, if self.wallet.is_some() { &[] } else { &[Authority::Rescue] }).is_some()
    }

    fn destination(&self) -> Option<SolanaAddress> {
        self.wallet.or(self.now.state.recovery_address)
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
