//! The commands that are one operation on one chain.

use alloy::primitives::{Address, Bytes, U256};
use anyhow::{Context, Result, bail, ensure};
use holdfast_api::ChainConfig;
use holdfast_protocol::contracts::AccountInterface;
use holdfast_protocol::{
    Authority, Call, ETHER, ETHER_DECIMALS, MAX_WITHDRAWAL_FEE, USDC_DECIMALS, WHOLE_BALANCE, input,
};

use super::Session;
use super::asset::Asset;
use super::bridge::Across;
use super::request::{Intent, Outcome};
use crate::arguments::BridgeOptions;

/// What an operation gets on top of its usual validity, when someone must sign it elsewhere.
pub const TIME_TO_SIGN_ELSEWHERE: u64 = 24 * 60 * 60;

#[derive(clap::Args)]
struct OnChain {
    /// The chain's name or id
    #[arg(long)]
    chain: String,
}

#[derive(clap::Args)]
pub struct Payment {
    /// Such as 12.50; a withdrawal also takes `all`
    amount: String,
    /// The recipient
    #[arg(long, value_name = "ADDRESS", value_parser = input::address)]
    to: Address,
    /// usdc, ether or a token's address
    #[arg(long, default_value = "usdc", value_parser = Asset::parse)]
    asset: Asset,
    /// The decimals of a token that is named by its address
    #[arg(long, value_name = "N")]
    decimals: Option<u8>,
    #[command(flatten)]
    on: OnChain,
}

impl Payment {
    pub async fn send(self, session: Session) -> Result<Outcome> {
        let chain = session.chain(&self.on.chain)?;
        let (token, amount) = (self.token(chain)?, self.units(chain)?);
        let call = match token {
            ETHER => Call { to: self.to, value: wei(amount)?, data: Bytes::new() },
            _ => Call::transfer(token, self.to, amount),
        };
        session.operate(chain, &[], call, 0).await
    }

    fn token(&self, chain: &ChainConfig) -> Result<Address> {
        let token = self.asset.token(chain);
        ensure!(!self.to.is_zero(), "nobody could get funds back from the zero address");
        ensure!(
            ![token, chain.usdc].contains(&self.to),
            "{} is a token's contract, which cannot pay out",
            self.to
        );
        Ok(token)
    }

    fn units(&self, chain: &ChainConfig) -> Result<U256> {
        let decimals = match self.asset.token(chain) {
            ETHER => ETHER_DECIMALS,
            token if token == chain.usdc => USDC_DECIMALS,
            _ => self.decimals.context("give the token's decimals with --decimals")?,
        };
        ensure!(self.decimals.is_none_or(|given| given == decimals), "this asset has {decimals} decimals");
        let units = input::amount(&self.amount, decimals)?;
        ensure!(!units.is_zero(), "the amount is zero");
        Ok(units)
    }
}

#[derive(clap::Args)]
pub struct Withdraw {
    #[command(flatten)]
    payment: Payment,
    #[command(flatten)]
    across: Across,
    /// The most that you will pay the operator, in USDC [default: the beacon's present fee]
    #[arg(long, value_name = "USDC", value_parser = |text: &str| input::amount(text, USDC_DECIMALS))]
    max_fee: Option<U256>,
}

impl Withdraw {
    pub async fn run(self, session: Session) -> Result<Outcome> {
        let Self { payment, across, max_fee } = self;
        let chain = session.chain(&payment.on.chain)?;
        let is_all = input::trim(&payment.amount).eq_ignore_ascii_case("all");
        let amount = if is_all { WHOLE_BALANCE } else { payment.units(chain)? };
        let token = payment.token(chain)?;
        let (call, fee) = match across.destination(&session, chain)? {
            Some(destination) => {
                ensure!(token == chain.usdc, "only USDC crosses the bridge");
                across.withdrawal(&session, (chain, destination), payment.to, amount).await?
            }
            None => (
                Call::withdraw(session.account.address, token, payment.to, amount),
                session.client.chain(chain.chain_id).await?.beacon.withdrawal_fee,
            ),
        };
        let max_fee = max_fee.unwrap_or(fee);
        let others = match session.signers().contains(&payment.to) {
            true => [Authority::Emergency, Authority::Browser],
            false => [Authority::Browser, Authority::Emergency],
        };
        session.operate(chain, &others, call, max_fee.saturating_to::<u64>().min(MAX_WITHDRAWAL_FEE)).await
    }
}

#[derive(clap::Args)]
pub struct AnyCall {
    /// The address to call
    #[arg(value_parser = input::address)]
    contract: Address,
    /// The calldata, in hex
    #[arg(value_parser = input::bytes)]
    data: Bytes,
    /// Ether to send along
    #[arg(long, value_name = "ETHER", default_value = "0")]
    #[arg(value_parser = |text: &str| input::amount(text, ETHER_DECIMALS))]
    value: U256,
    #[command(flatten)]
    on: OnChain,
}

impl AnyCall {
    pub async fn run(self, session: Session) -> Result<Outcome> {
        let call = Call { to: self.contract, value: wei(self.value)?, data: self.data };
        session.operate(session.chain(&self.on.chain)?, &[], call, 0).await
    }
}

#[derive(clap::Args)]
pub struct RecoverFunds {
    /// usdc, ether or a token's address
    #[arg(long, default_value = "usdc", value_parser = Asset::parse)]
    asset: Asset,
    #[command(flatten)]
    on: OnChain,
}

impl RecoverFunds {
    pub async fn run(self, session: Session) -> Result<Outcome> {
        let chain = session.chain(&self.on.chain)?;
        let call = Call::recover_funds(session.account.address, self.asset.token(chain));
        session.operate(chain, &[Authority::Rescue], call, 0).await
    }
}

#[derive(clap::Args)]
pub struct Offer {
    /// What you consent to; `show` lists the offers. New code or a new beacon is yours to check first
    #[arg(value_parser = input::address)]
    address: Address,
    #[command(flatten)]
    on: OnChain,
}

impl Offer {
    pub async fn upgrade(self, session: Session) -> Result<Outcome> {
        session.consent(&self.on, &AccountInterface::upgradeToCall { implementation: self.address }).await
    }

    pub async fn follow(self, session: Session) -> Result<Outcome> {
        session.consent(&self.on, &AccountInterface::acceptBeaconCall { beacon: self.address }).await
    }
}

#[derive(clap::Args)]
pub struct BridgeOffer {
    #[command(flatten)]
    settings: BridgeOptions,
    #[command(flatten)]
    on: OnChain,
}

impl BridgeOffer {
    pub async fn run(self, session: Session) -> Result<Outcome> {
        let BridgeOptions { usdc, bridge, destination_domain } = self.settings;
        let call = AccountInterface::acceptBridgeSettingsCall {
            usdc,
            bridge,
            destinationDomain: destination_domain,
        };
        session.consent(&self.on, &call).await
    }
}

impl Session {
    async fn consent(&self, on: &OnChain, call: &impl alloy::sol_types::SolCall) -> Result<Outcome> {
        self.operate(self.chain(&on.chain)?, &[Authority::Browser], Call::new(self.account.address, call), 0)
            .await
    }

    /// Acts as an Owner if the signers are one, or else as the first of `others` that they are.
    pub(super) async fn operate(
        &self,
        chain: &ChainConfig,
        others: &[Authority],
        call: Call,
        max_fee: u64,
    ) -> Result<Outcome> {
        let Some(acting) = self.history.keys().authority_of(&self.signers(), others) else {
            let roles =
                others.iter().filter_map(|other| other.actor_role()).map(|role| format!(", or its {role}"));
            bail!(
                "these signers may not do this: it takes the account's Owner (Sudo keys that reach the threshold, \
                 or a Browser key with an MFA key){}",
                roles.collect::<String>()
            );
        };
        let mut operation =
            self.client.prepare(chain.chain_id, self.account.address, acting, vec![call]).await?;
        operation.max_fee = max_fee;
        if !self.signing.signers.is_empty() {
            operation.deadline = operation.deadline.saturating_add(TIME_TO_SIGN_ELSEWHERE);
        }
        self.request(Intent::Operation { chain_id: chain.chain_id, operation }).await
    }
}

fn wei(amount: U256) -> Result<u128> {
    amount.try_into().ok().context("the amount is too large")
}
