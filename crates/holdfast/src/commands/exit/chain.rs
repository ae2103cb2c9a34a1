//! Empties the account on one EVM chain.

use alloy::primitives::{Address, U256};
use alloy::rpc::types::TransactionReceipt;
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Result, ensure};
use holdfast_chain::Node;
use holdfast_protocol::contracts::AccountInterface as Abi;
use holdfast_protocol::{
    Authority, Call, ETHER, KeyImage, MAX_WITHDRAWAL_FEE, Operation, RecoveryKit, Refusal,
};

use super::VALIDITY;
use super::margin::Margin;
use super::report::{Report, Transfer};
use super::way::Way;
use crate::direct::{self, Signers};
use crate::node::balance_of;
use crate::payer::Payer;
use crate::{key_files, output};

/// The default is the kit's Rescue key, paying for itself.
#[derive(Default)]
pub struct Choices {
    pub(super) signers: Vec<PrivateKeySigner>,
    pub(super) payer: Option<PrivateKeySigner>,
    pub(super) to: Option<Address>,
    pub(super) tokens: Vec<Address>,
}

pub(super) struct Exit<'a> {
    pub(super) node: &'a Node,
    pub(super) kit: &'a RecoveryKit,
    pub(super) signers: Signers,
    pub(super) payer: Payer<'a>,
    pub(super) report: Report,
}

pub async fn leave(node: &Node, kit: &RecoveryKit, choices: Choices) -> Result<Report> {
    let Choices { mut signers, payer, to, tokens } = choices;
    if signers.is_empty() {
        signers.push(key_files::rescue_key(kit)?);
    }
    let payer = Payer { node, key: payer.unwrap_or_else(|| signers[0].clone()) };
    let report = Report { account: kit.account, chain_id: node.chain_id(), ..Report::default() };
    let mut exit =
        Exit { node, kit, signers: Signers { keys: signers, solana_keys: Vec::new() }, payer, report };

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
        direct::chain::check_contracts(node, kit).await?;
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
    pub(super) async fn operate(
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
        let now = direct::chain::time(node).await?;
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
        let signature = self.signers.sign(keys, operation.digest(account, node.chain_id()))?;
        direct::chain::call(&self.payer, self.kit, operation.calldata(&signature)?, later_steps).await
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
