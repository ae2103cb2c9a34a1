//! `holdfast council`: the transactions that govern a beacon and the co-signer, for the council to sign elsewhere.

mod safe_file;

use std::fmt;
use std::path::PathBuf;

use alloy::primitives::{Address, Bytes, U256};
use alloy::sol_types::SolCall;
use anyhow::{Context, Result, ensure};
use clap::ArgAction;
use clap::builder::BoolishValueParser;
use holdfast_protocol::contracts::{Beacon, CoSigner};
use holdfast_protocol::deployment::{CREATE2_DEPLOYER, Step};
use holdfast_protocol::{ETHER_DECIMALS, MAX_WITHDRAWAL_FEE, USDC_DECIMALS, input, json};
use serde::Serialize;

use crate::arguments::{self, BridgeOptions};
use crate::config::ConfigOption;
use crate::{files, output};

/// `FeeCaps.TRADING_BPS`.
const MAX_TRADING_BPS: i64 = 50;

#[derive(clap::Args)]
#[command(after_help = "Nothing is sent. Each chain has its own beacon, so each needs its own transaction.

Examples:
  holdfast council withdrawal-fee 1.50 --chain l2
  holdfast council offer-implementation --chain base --config holdfast.toml --safe-file offer.json")]
pub struct Args {
    #[command(subcommand)]
    action: Action,
    /// The chain's name or id (required)
    #[arg(long, global = true)]
    chain: Option<String>,
    #[command(flatten)]
    config: ConfigOption,
    /// Govern this beacon, not the deployment's first
    #[arg(long, value_name = "ADDRESS", global = true, value_parser = input::address)]
    beacon: Option<Address>,
    /// Also write a new file for Safe's Transaction Builder
    #[arg(long, value_name = "FILE", global = true)]
    safe_file: Option<PathBuf>,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Create this release's account implementation; anyone may send this one
    #[command(after_help = "Example:
  holdfast council deploy-implementation --chain l2")]
    DeployImplementation,
    /// Offer accounts an implementation to upgrade to; the zero address withdraws the offer
    #[command(after_help = "Example:
  holdfast council offer-implementation --chain l2 --safe-file offer.json")]
    OfferImplementation {
        /// Its address [default: the one that deploy-implementation creates]
        #[arg(value_parser = input::address)]
        implementation: Option<Address>,
    },
    /// Offer accounts another beacon; the zero address withdraws the offer
    #[command(after_help = "Example:
  holdfast council offer-beacon $BEACON --chain l2")]
    OfferBeacon {
        /// The new beacon's address
        #[arg(value_parser = input::address)]
        successor: Address,
    },
    /// Offer accounts other bridge settings
    #[command(after_help = "Example:
  holdfast council offer-bridge --usdc $USDC --bridge $MESSENGER --destination-domain 0 --chain l2")]
    OfferBridge(BridgeOptions),
    /// Set who gets withdrawal fees; the zero address switches them off
    #[command(after_help = "Example:
  holdfast council revenue-pool $POOL --chain l2")]
    RevenuePool {
        /// The address that is paid
        #[arg(value_parser = input::address)]
        pool: Address,
    },
    /// Set who gets trading fees; the zero address switches them off
    #[command(after_help = "Example:
  holdfast council trading-fee-pool $POOL --chain l2")]
    TradingFeePool {
        /// The address that is paid
        #[arg(value_parser = input::address)]
        pool: Address,
    },
    /// Set the flat withdrawal fee, at most 50 USD
    #[command(after_help = "Example:
  holdfast council withdrawal-fee 1.50 --chain l2")]
    WithdrawalFee {
        /// Such as 1.50
        #[arg(value_parser = |text: &str| input::amount(text, USDC_DECIMALS))]
        usd: U256,
    },
    /// Set a market's trading fees, for everyone or for one account
    #[command(after_help = "Example:
  holdfast council trading-fees --market 100 --maker 2 --taker 5 --chain l2")]
    TradingFees {
        /// As `holdfast account markets` lists it
        #[arg(long, value_name = "ID")]
        market: u128,
        /// For an order that lessens the market's skew, in basis points
        #[arg(long, value_name = "BPS", value_parser = clap::value_parser!(u16).range(..=MAX_TRADING_BPS))]
        maker: u16,
        /// For an order that adds to the skew, in basis points
        #[arg(long, value_name = "BPS", value_parser = clap::value_parser!(u16).range(..=MAX_TRADING_BPS))]
        taker: u16,
        /// They apply once `own-fees` is on for this account
        #[arg(long, value_name = "ADDRESS", value_parser = input::address)]
        account: Option<Address>,
    },
    /// Switch an account's own trading fees on or off; while on, a market without any is free
    #[command(after_help = "Example:
  holdfast council own-fees $ACCOUNT on --chain l2")]
    OwnFees {
        /// The account's address
        #[arg(value_parser = input::address)]
        account: Address,
        /// Whether they apply
        #[arg(value_name = "on|off", action = ArgAction::Set, value_parser = BoolishValueParser::new())]
        enabled: bool,
    },
    /// Declare the key service lost, so that Browser keys may propose new MFA and Recovery keys
    #[command(after_help = "Example:
  holdfast council key-service-lost on --chain l2")]
    KeyServiceLost {
        /// Whether it is lost
        #[arg(value_name = "on|off", action = ArgAction::Set, value_parser = BoolishValueParser::new())]
        lost: bool,
    },
    /// Name the next council, which takes over with accept-ownership
    #[command(after_help = "Example:
  holdfast council transfer-ownership $COUNCIL --chain l2")]
    TransferOwnership {
        /// The next council's address
        #[arg(value_parser = input::address)]
        council: Address,
    },
    /// Take the beacon over, as the council that transfer-ownership named
    #[command(after_help = "Example:
  holdfast council accept-ownership --chain l2")]
    AcceptOwnership,
    /// Rotate the co-signer's key, which the service must hold by then; the zero address stops all co-signing
    #[command(after_help = "Example:
  holdfast council co-signer-key $KEY --rollover 3600 --chain l2")]
    CoSignerKey {
        /// The new key's address
        #[arg(value_parser = input::address)]
        key: Address,
        /// Keep the outgoing key valid for this long; never after a theft
        #[arg(long, value_name = "SECONDS")]
        rollover: Option<u32>,
    },
    /// Let an address rotate the co-signer's key
    #[command(after_help = "Example:
  holdfast council co-signer-admin $ADMIN --chain l2")]
    CoSignerAdmin {
        /// Who may rotate it
        #[arg(value_parser = input::address)]
        admin: Address,
    },
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Transaction {
    chain_id: u64,
    #[serde(with = "json::address")]
    to: Address,
    #[serde(with = "json::decimal")]
    value: u128,
    data: Bytes,
    description: String,
    #[serde(skip)]
    deployment: String,
}

pub fn run(args: Args, json: bool) -> Result<()> {
    let chosen = args.config.read()?;
    let chain = args.chain.context("name the chain with --chain")?;
    let chain_id = arguments::chain_id(&chain, chosen.chains.iter().map(|(name, id)| (name.as_str(), *id)))?;
    let plan = chosen.settings.plan();
    let to = match args.action {
        Action::DeployImplementation => CREATE2_DEPLOYER,
        Action::CoSignerKey { .. } | Action::CoSignerAdmin { .. } => plan.deployment.co_signer,
        _ => args.beacon.unwrap_or(plan.deployment.beacon),
    };
    let (data, description) = args.action.encode(&plan.upgrade)?;
    let transaction =
        Transaction { chain_id, to, value: 0, data, description, deployment: chosen.description };
    if let Some(path) = &args.safe_file {
        files::create_json(path, &safe_file::of(&transaction))?;
    }
    output::print(&transaction, json)
}

impl Action {
    /// The calldata, and what it does in words.
    fn encode(self, upgrade: &Step) -> Result<(Bytes, String)> {
        fn call(call: impl SolCall, description: String) -> (Bytes, String) {
            (call.abi_encode().into(), description)
        }
        let on_or_off = |on| if on { "on" } else { "off" };
        Ok(match self {
            Self::DeployImplementation => {
                (upgrade.calldata(), format!("Create the account implementation {}", upgrade.address))
            }
            Self::OfferImplementation { implementation } => {
                let implementation = implementation.unwrap_or(upgrade.address);
                call(
                    Beacon::setLatestAccountImplementationCall { implementation },
                    format!("Offer the account implementation {implementation}"),
                )
            }
            Self::OfferBeacon { successor } => call(
                Beacon::setLatestConfigBeaconCall { beacon: successor },
                format!("Offer the beacon {successor}"),
            ),
            Self::OfferBridge(BridgeOptions { usdc, bridge, destination_domain }) => call(
                Beacon::setBridgeSettingsCall { usdc, bridge, destinationDomain: destination_domain },
                format!("Offer the bridge {bridge} to domain {destination_domain}, for the USDC at {usdc}"),
            ),
            Self::RevenuePool { pool } => {
                call(Beacon::setRevenuePoolCall { pool }, format!("Pay withdrawal fees to {pool}"))
            }
            Self::TradingFeePool { pool } => {
                call(Beacon::setTradingFeePoolCall { pool }, format!("Pay trading fees to {pool}"))
            }
            Self::WithdrawalFee { usd } => {
                ensure!(usd <= MAX_WITHDRAWAL_FEE, "the withdrawal fee is capped at 50 USD");
                let usd = input::format_amount(usd, USDC_DECIMALS);
                let fee = input::amount(&usd, ETHER_DECIMALS)?;
                call(Beacon::setWithdrawalFeeCall { fee }, format!("Set the withdrawal fee to {usd} USD"))
            }
            Self::TradingFees { market, maker, taker, account } => {
                let description =
                    format!("Set market {market}'s fees to {maker} bps (maker) and {taker} bps (taker)");
                match account {
                    None => call(Beacon::setDefaultTradingFeesCall::new((market, maker, taker)), description),
                    Some(account) => call(
                        Beacon::setUserTradingFeesCall::new((account, market, maker, taker)),
                        format!("{description} for {account}"),
                    ),
                }
            }
            Self::OwnFees { account, enabled } => call(
                Beacon::enableUserTradingFeesCall { account, enabled },
                format!("Switch the own trading fees of {account} {}", on_or_off(enabled)),
            ),
            Self::KeyServiceLost { lost } => call(
                Beacon::setKeyServiceLostCall { lost },
                format!("Switch the declaration that the key service is lost {}", on_or_off(lost)),
            ),
            Self::TransferOwnership { council } => call(
                Beacon::transferOwnershipCall { newOwner: council },
                format!("Name {council} the next council"),
            ),
            Self::CoSignerKey { key, rollover: None } => call(
                CoSigner::updateSignerCall { newSigner: key },
                format!("Make {key} the co-signer's key at once"),
            ),
            Self::CoSignerKey { key, rollover: Some(period) } => call(
                CoSigner::updateSignerWithRolloverPeriodCall { newSigner: key, period },
                format!(
                    "Make {key} the co-signer's key, and keep the outgoing one valid for {period} seconds"
                ),
            ),
            Self::CoSignerAdmin { admin } => call(
                CoSigner::grantSignerRoleCall { signerAdmin: admin },
                format!("Let {admin} rotate the co-signer's key"),
            ),
            Self::AcceptOwnership => call(Beacon::acceptOwnershipCall {}, "Take the beacon over".into()),
        })
    }
}

impl fmt::Display for Transaction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { chain_id, to, value, data, description, deployment } = self;
        writeln!(f, "{description}\nDeployment  {deployment}\nChain       {chain_id}")?;
        write!(f, "To          {to}\nValue       {value}\nData        {data}")
    }
}
