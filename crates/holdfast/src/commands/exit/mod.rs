//! `holdfast exit`: the way out, with a recovery kit and any node.
//!
//! Each step reads the chain before it acts, so an exit that stopped can simply be run again.

mod keys;
mod margin;
mod report;
mod solana;
mod way;

use std::path::PathBuf;
use std::time::{SystemTime, UNIX_EPOCH};

use alloy::primitives::{Address, Bytes, U256};
use alloy::rpc::types::TransactionReceipt;
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Result, ensure};
use holdfast_chain::Node;
use holdfast_protocol::contracts::AccountInterface as Abi;
use holdfast_protocol::{
    Authority, Call, ETHER, KeyImage, MAX_WITHDRAWAL_FEE, Operation, RecoveryKit, Refusal, Signature, input,
};
use url::Url;

use self::margin::Margin;
use self::report::{Report, Transfer};
use self::way::Way;
use crate::key_files::{self, KeyFiles};
use crate::node::{self, balance_of};
use crate::payer::Payer;
use crate::{arguments, files, output};

/// In seconds.
const VALIDITY: u64 = 60 * 60;

#[derive(clap::Args)]
#[command(
    after_help = "Without --key, the kit's Rescue key signs, and everything goes to the recovery address.

Examples:
  holdfast exit kit.json --rpc https://node.example
  holdfast exit kit.json --rpc https://node.example --payer keystore.json --token 0xTOKEN
  holdfast exit kit.json --rpc https://node.example --key owner.json --to 0xELSEWHERE
  holdfast exit kit.json --solana --rpc https://solana-node.example"
)]
pub struct Args {
    /// The recovery kit
    kit: PathBuf,
    /// Any node of the chain to leave
    #[arg(long, value_name = "URL", env = "HOLDFAST_RPC", hide_env_values = true, value_parser = arguments::http_url)]
    rpc: Url,
    /// A token to take out besides USDC and ether (repeatable)
    #[arg(long = "token", value_name = "ADDRESS", value_parser = input::address)]
    tokens: Vec<Address>,
    /// Where an Owner sends the funds [default: the recovery address]
    #[arg(long, value_name = "ADDRESS", value_parser = input::address)]
    to: Option<Address>,
    #[command(flatten)]
    files: KeyFiles,
    /// The keystore or key file that pays for gas [default: the first key that signs]
    #[arg(long, value_name = "FILE")]
    payer: Option<PathBuf>,
    #[command(flatten)]
    vault: solana::Options,
}

pub async fn run(args: Args, json: bool) -> Result<()> {
    let kit = files::read_kit(&args.kit)?;
    if args.vault.solana {
        let report = args.vault.leave(args.rpc, &kit, args.files.load_all()?, args.payer.as_deref()).await?;
        output::print(&report, json)?;
        ensure!(report.failures.is_empty(), output::Reported(report.failures.join("\n")));
        return Ok(());
    }
    let payer = args.payer.map(|path| args.files.load(&path)).transpose()?;
    let choices = Choices { signers: args.files.load_all()?, payer, to: args.to, tokens: args.tokens };
    let report = leave(&node::connect(args.rpc).await?, &kit, choices).await?;
    output::print(&report, json)?;
    if kit.solana.is_some() {
        output::note("If the account has funds on Solana, run this again with --solana and a Solana node.");
    }
    ensure!(report.failures.is_empty(), output::Reported(report.failures.join("\n")));
    Ok(())
}

/// The default is the kit's Rescue key, paying for itself.
#[derive(Default)]
pub struct Choices {
    signers: Vec<PrivateKeySigner>,
    payer: Option<PrivateKeySigner>,
    to: Option<Address>,
    tokens: Vec<Address>,
}

struct Exit<'a> {
    node: &'a Node,
    kit: &'a RecoveryKit,
    signers: Vec<PrivateKeySigner>,
    payer: Payer<'a>,
    report: Report,
}

pub async fn leave(node: &Node, kit: &RecoveryKit, choices: Choices) -> Result<Report> {
    let Choices { mut signers, payer, to, tokens } = choices;
    if signers.is_empty() {
        signers.push(key_files::rescue_key(kit)?);
    }
    let payer = Payer { node, key: payer.unwrap_or_else(|| signers[0].clone()) };
    let report = Report { account: kit.account, chain_id: node.chain_id(), ..Report::default() };
    let mut exit = Exit { node, kit, signers, payer, report };

    let mut assets = exit.assets(tokens.clone()).await?;
    let useless =
        |to: &Address| to.is_zero() || *to == kit.account || *to == exit.report.usdc || assets.contains(to);
    ensure!(
        !to.as_ref().is_some_and(useless),
        "--to is the zero address, a token's contract or the account itself"
    );
    // Whatever the market does, the rest of the funds must still leave.
    let margin = Margin::find(node, kit.account).await.unwrap_or_else(|error| {
        exit.report.failures.push(format!("the margin cannot be read: {error:#}"));
        None
    });
    let (keys, acting) = exit.update_keys(assets.len() + margin.as_ref().map_or(0, |it| it.steps)).await?;
    let way = Way::new(&keys, acting, to)?;

    if let Some(margin) = &margin {
        let usd = exit.unwind(margin, &keys, &way, assets.len()).await.unwrap_or_else(|error| {
            exit.report.failures.push(format!("margin stayed in the market: {error:#}"));
            None
        });
        assets = exit.assets(tokens.into_iter().chain(usd).collect()).await?;
    }
    for (index, token) in assets.iter().enumerate() {
        if let Err(error) = exit.take(&keys, &way, *token, assets.len() - index - 1).await {
            let is_about_this_asset = error.is::<Refusal>();
            if !is_about_this_asset && exit.report.transfers.is_empty() && exit.report.failures.is_empty() {
                return Err(error);
            }
            let held =
                exit.report.describe(*token, balance_of(node, *token, kit.account).await.unwrap_or_default());
            exit.report.failures.push(format!("{held} stayed in the account: {error:#}"));
        }
    }
    if exit.report.failures.is_empty() {
        exit.return_gas_money(&keys).await;
    }
    Ok(exit.report)
}

impl Exit<'_> {
    /// Those that the account holds. USDC is first: once it is gone, no withdrawal can be charged a fee.
    async fn assets(&mut self, tokens: Vec<Address>) -> Result<Vec<Address>> {
        let (node, kit) = (self.node, self.kit);
        ensure!(
            node.has_code(kit.factory).await? && node.has_code(kit.startup).await?,
            "chain {} lacks the factory or the implementation that this account is made from: is it the right node?",
            node.chain_id()
        );
        let first_usdc = node.read(kit.startup, Abi::settingsCall {}).await?.bridging.usdc;
        self.report.usdc = match node.has_code(kit.account).await? {
            true => node.read(kit.account, Abi::settingsCall {}).await?.bridging.usdc,
            false => first_usdc,
        };
        let mut held = Vec::new();
        for token in [self.report.usdc, first_usdc].into_iter().chain(tokens).chain([ETHER]) {
            if !held.contains(&token) && !balance_of(node, token, kit.account).await?.is_zero() {
                held.push(token);
            }
        }
        Ok(held)
    }

    /// One operation for each asset, so that a token that refuses cannot hold the others back.
    async fn take(&mut self, keys: &KeyImage, way: &Way, token: Address, later_steps: usize) -> Result<()> {
        let account = self.kit.account;
        let balance = balance_of(self.node, token, account).await?;
        let receipt = self.operate(keys, way, way.call(account, token, balance), 0, later_steps).await?;
        let withdrawn = (receipt.logs().iter().filter(|log| log.address() == account))
            .find_map(|log| log.log_decode::<Abi::Withdrawn>().ok())
            .map(|log| log.inner.data);
        let (amount, fee) = withdrawn.map_or((balance, U256::ZERO), |event| (event.amount, event.fee));
        self.report.fee = self.report.fee.saturating_add(fee.saturating_to());
        // Some tokens answer `false` to a plain transfer, and do not revert.
        ensure!(
            balance_of(self.node, token, account).await? < balance,
            Refusal::Other("the token moved nothing".into())
        );
        self.report.transfers.push(Transfer { token, to: way.to, amount, tx_hash: receipt.transaction_hash });
        Ok(())
    }

    /// An Owner pays `trading_fee` at most. The other keys trade for nothing.
    async fn operate(
        &self,
        keys: &KeyImage,
        way: &Way,
        call: Call,
        trading_fee: u64,
        later_steps: usize,
    ) -> Result<TransactionReceipt> {
        let (node, account, Way { authority, actor, .. }) = (self.node, self.kit.account, *way);
        let sequence = match node.has_code(account).await? {
            true => {
                node.read(account, Abi::nextSequenceCall { authority: authority as u8, actor, lane: 0 })
                    .await?
            }
            false => 0,
        };
        let now = chain_time(node).await?;
        let max_fee = match authority {
            Authority::Emergency => MAX_WITHDRAWAL_FEE.saturating_sub(self.report.fee),
            Authority::Owner => trading_fee,
            _ => 0,
        };
        let operation = Operation {
            authority,
            actor,
            max_fee,
            ..Operation::by_owner(vec![call], sequence, now.saturating_add(VALIDITY))
        };
        let proofs = key_files::prove(&self.signers, operation.digest(account, node.chain_id()))?;
        let is_key = |id: Address| keys.keys.iter().any(|key| key.id == id && key.role.can_sign());
        let signature = Signature::new(keys, proofs.into_iter().filter(|(id, _)| is_key(*id)))?;
        self.call_account(operation.calldata(&signature)?, later_steps).await
    }

    async fn call_account(&self, data: Bytes, later_steps: usize) -> Result<TransactionReceipt> {
        let is_deployed = self.node.has_code(self.kit.account).await?;
        let (to, data) = self.kit.origin().route(data, is_deployed);
        self.payer.send(Call { to, value: 0, data }, later_steps).await
    }

    /// A kit may lie in a mailbox, so its key must not be left holding ether.
    async fn return_gas_money(&mut self, keys: &KeyImage) {
        let is_kits_key =
            key_files::rescue_key(self.kit).is_ok_and(|key| key.address() == self.payer.key.address());
        let Some(to) = keys.recovery_address().filter(|_| is_kits_key) else { return };
        match self.payer.return_leftover(to).await {
            Ok(sent) => {
                self.report.gas_returned = sent.map(|(amount, receipt)| Transfer {
                    token: ETHER,
                    to,
                    amount,
                    tx_hash: receipt.transaction_hash,
                });
            }
            Err(error) => output::note(format_args!("The Rescue key keeps its unused gas money: {error:#}")),
        }
    }
}

/// A quiet chain's latest block can be old.
async fn chain_time(node: &Node) -> Result<u64> {
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
    Ok(now.max(node.head().await?.time))
}
