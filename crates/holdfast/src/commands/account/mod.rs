//! `holdfast account`: what a user does through the API, with keys of their own.

mod asset;
mod bridge;
mod create;
mod delegation;
mod key_list;
mod key_updates;
mod kit;
mod operations;
mod request;
mod show;
mod solana;
mod trading;
mod trading_text;

use alloy::primitives::Address;
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, ensure};
use holdfast_api::{Account, ChainConfig, Config};
use holdfast_client::Client;
use holdfast_protocol::{KeyHistory, input};
use url::Url;

use self::request::Signing;
use crate::arguments;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  holdfast account create --sudo $ME --recovery-address $COLD --kit kit.json
  export HOLDFAST_ACCOUNT=$ACCOUNT
  holdfast account add --recovery $FRIEND --key keystore.json
  holdfast account withdraw 25.50 --to $SHOP --chain l2 --key keystore.json
  holdfast account withdraw all --to $EXCHANGE --chain l2 --to-chain l1 --key keystore.json
  holdfast account buy 0.5 ETH --key keystore.json

With a hardware wallet, or a friend who signs elsewhere:
  holdfast account threshold 1 --signer $LEDGER --out request.json
  holdfast account submit request.json --signature $SIGNATURE")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
    /// The server
    #[arg(
        long,
        value_name = "URL",
        global = true,
        env = "HOLDFAST_API",
        default_value = "http://127.0.0.1:8080"
    )]
    #[arg(value_parser = arguments::http_url)]
    api: Url,
    /// The account
    #[arg(long, value_name = "ADDRESS", global = true, env = "HOLDFAST_ACCOUNT", value_parser = input::address)]
    account: Option<Address>,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Register an account made of your own keys
    #[command(after_help = "Examples:
  holdfast account create --sudo $ME --recovery-address $COLD --kit kit.json
  holdfast account create --threshold 2 --sudo $ME:2 --sudo $FRIEND --sudo $COUSIN")]
    Create(create::Create),
    /// Show keys, proposals, balances, deposit addresses and the beacon's offers
    #[command(after_help = "Example:
  holdfast account show --account $ACCOUNT")]
    Show,
    /// Show how far deposits and withdrawals across the bridge are
    #[command(after_help = "Example:
  holdfast account transfers")]
    Transfers,
    /// Save the recovery kit, or bring a saved one up to date
    #[command(after_help = "Example:
  holdfast account kit kit.json")]
    Kit(kit::Save),

    /// Add keys or addresses, or change a Sudo key's weight
    #[command(after_help = "Examples:
  holdfast account add --recovery $FRIEND --allowlist $SHOP --key keystore.json
  holdfast account add --sudo $LEDGER --key keystore.json")]
    Add(Signed<key_updates::Change>),
    /// Remove keys or addresses
    #[command(after_help = "Example:
  holdfast account remove --allowlist $SHOP --key keystore.json")]
    Remove(Signed<key_updates::Change>),
    /// Set the weight of Sudo keys that makes an Owner
    #[command(after_help = "Example:
  holdfast account threshold 2 --key keystore.json")]
    Threshold(Signed<key_updates::Threshold>),
    /// Start a 7-day recovery: a Browser key, a Sudo key's replacement, or new MFA and Recovery keys
    #[command(after_help = "Examples:
  holdfast account propose --sudo $NEW --replacing $ME --key friend.json
  holdfast account propose --browser $LAPTOP --signer $FRIEND --out request.json")]
    Propose(Signed<key_updates::Propose>),
    /// End a proposal
    #[command(after_help = "Examples:
  holdfast account reject --key keystore.json
  holdfast account reject $PROPOSAL --key keystore.json")]
    Reject(Signed<key_updates::Pending>),
    /// Adopt a proposed Browser key without the wait
    #[command(after_help = "Example:
  holdfast account activate --key keystore.json")]
    Activate(Signed<key_updates::Pending>),
    /// Bring a chain that took another key change back to the main history
    #[command(after_help = "Examples:
  holdfast account repair --chain l1 --key keystore.json
  holdfast account repair --chain l1 --confirm $HASH --key keystore.json")]
    Repair(Signed<key_updates::Repair>),

    /// Withdraw, for the flat fee, as an Owner, to the allowlist, or as an emergency address
    #[command(after_help = "Examples:
  holdfast account withdraw 25.50 --to $SHOP --chain l2 --key keystore.json
  holdfast account withdraw all --to $EXCHANGE --chain l2 --to-chain l1 --key keystore.json")]
    Withdraw(Signed<operations::Withdraw>),
    /// Make a plain transfer as an Owner
    #[command(after_help = "Examples:
  holdfast account send 25.50 --to $SHOP --chain l2 --key keystore.json
  holdfast account send 0.1 --asset ether --to $SHOP --chain l1 --key keystore.json")]
    Send(Signed<operations::Payment>),
    /// Call any contract as an Owner
    #[command(after_help = "Example:
  holdfast account call $WETH 0xd0e30db0 --value 0.1 --chain l1 --key keystore.json")]
    Call(Signed<operations::AnyCall>),
    /// Send an asset's whole balance to the recovery address, for no fee
    #[command(after_help = "Example:
  holdfast account recover-funds --chain l2 --key kit.json")]
    RecoverFunds(Signed<operations::RecoverFunds>),
    /// Move to the implementation that the beacon offers
    #[command(after_help = "Example:
  holdfast account upgrade $IMPLEMENTATION --chain l2 --key keystore.json")]
    Upgrade(Signed<operations::Offer>),
    /// Follow the beacon that the present one offers
    #[command(after_help = "Example:
  holdfast account accept-beacon $BEACON --chain l2 --key keystore.json")]
    AcceptBeacon(Signed<operations::Offer>),
    /// Take the bridge settings that the beacon offers
    #[command(after_help = "Example:
  holdfast account accept-bridge --usdc $USDC --bridge $MESSENGER --destination-domain 0 \\
    --chain l2 --key keystore.json")]
    AcceptBridge(Signed<operations::BridgeOffer>),

    #[command(flatten)]
    Trading(trading::Command),
    #[command(flatten)]
    Delegation(delegation::Command),

    /// Use the account's vault on Solana
    #[command(subcommand)]
    Solana(solana::Command),

    /// Add signatures to a request that --out saved, and send it once it has them all
    #[command(after_help = "Examples:
  holdfast account submit request.json --signature $SIGNATURE
  holdfast account submit request.json --key friend.json")]
    Submit(request::Submit),
}

#[derive(clap::Args)]
struct Signed<T: clap::Args> {
    #[command(flatten)]
    action: T,
    #[command(flatten)]
    signing: Signing,
}

/// An account as it stands now, and who signs for it in this run.
struct Session {
    client: Client,
    config: Config,
    account: Account,
    history: KeyHistory,
    keys: Vec<PrivateKeySigner>,
    signing: Signing,
}

pub async fn run(Args { command, api, account }: Args, json: bool) -> Result<()> {
    let client = Client::new(api)?;
    let address = account.context("name the account with --account, or in HOLDFAST_ACCOUNT");
    let outcome = match command {
        Command::Create(create) => return create.run(&client, json).await,
        Command::Show => return show::run(&client, address?, json).await,
        Command::Transfers => return bridge::show_transfers(&client, address?, json).await,
        Command::Trading(command) => return trading::run(command, client, address, json).await,
        Command::Delegation(command) => return delegation::run(command, client, address, json).await,
        Command::Solana(command) => return solana::run(command, client, address?, json).await,
        Command::Kit(save) => return save.run(&client, account, json).await,
        Command::Submit(submit) => submit.run(&client).await,
        Command::Add(it) => it.action.add(Session::open(client, address?, it.signing).await?).await,
        Command::Remove(it) => it.action.remove(Session::open(client, address?, it.signing).await?).await,
        Command::Threshold(it) => it.action.run(Session::open(client, address?, it.signing).await?).await,
        Command::Propose(it) => it.action.run(Session::open(client, address?, it.signing).await?).await,
        Command::Reject(it) => it.action.reject(Session::open(client, address?, it.signing).await?).await,
        Command::Activate(it) => it.action.activate(Session::open(client, address?, it.signing).await?).await,
        Command::Repair(it) => it.action.run(Session::open(client, address?, it.signing).await?).await,
        Command::Withdraw(it) => it.action.run(Session::open(client, address?, it.signing).await?).await,
        Command::Send(it) => it.action.send(Session::open(client, address?, it.signing).await?).await,
        Command::Call(it) => it.action.run(Session::open(client, address?, it.signing).await?).await,
        Command::RecoverFunds(it) => it.action.run(Session::open(client, address?, it.signing).await?).await,
        Command::Upgrade(it) => it.action.upgrade(Session::open(client, address?, it.signing).await?).await,
        Command::AcceptBeacon(it) => {
            it.action.follow(Session::open(client, address?, it.signing).await?).await
        }
        Command::AcceptBridge(it) => it.action.run(Session::open(client, address?, it.signing).await?).await,
    };
    crate::output::print(&outcome?, json)
}

impl Session {
    async fn open(client: Client, address: Address, signing: Signing) -> Result<Self> {
        ensure!(
            !signing.files.is_empty() || !signing.signers.is_empty(),
            "nobody signs: name a key's file with --key, or someone who signs elsewhere with --signer"
        );
        Self::with_any_signers(client, address, signing).await
    }

    async fn with_any_signers(client: Client, address: Address, signing: Signing) -> Result<Self> {
        let keys = signing.files.load_all()?;
        let (config, (account, history)) = (client.config().await?, client.checked_account(address).await?);
        Ok(Self { client, config, account, history, keys, signing })
    }

    /// Everyone who signs, here or elsewhere.
    fn signers(&self) -> Vec<Address> {
        self.keys.iter().map(PrivateKeySigner::address).chain(self.signing.signers.iter().copied()).collect()
    }

    fn chain(&self, wanted: &str) -> Result<&ChainConfig> {
        let chains = &self.config.chains;
        let id =
            arguments::chain_id(wanted, chains.iter().map(|chain| (chain.name.as_str(), chain.chain_id)))?;
        chains.iter().find(|chain| chain.chain_id == id).context("the chain is unknown")
    }
}
