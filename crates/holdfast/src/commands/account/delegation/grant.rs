//! `holdfast account grant`.

use std::path::PathBuf;

use alloy::json_abi::Function;
use alloy::primitives::Selector;
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, bail, ensure};
use holdfast_keys::unix_time;
use holdfast_protocol::delegation::{Grant, GrantedFunction, SpendLimit};
use holdfast_protocol::{Authority, ETHER, ETHER_DECIMALS, KeyKind, Role, USDC_DECIMALS, input};

use super::api_key;
use crate::arguments::{self, KeySpec};
use crate::commands::account::Session;
use crate::commands::account::asset::Asset;
use crate::commands::account::request::{Intent, Outcome};
use crate::output::date;

/// How far the server's date may be ahead of this machine's clock, in seconds.
const MAX_LEAD: u64 = 5 * 60;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  holdfast account grant --chain l2 --api-key bot.key --label bot --key keystore.json
  holdfast account grant --chain l2 --api-key shop.key --limit usdc:25:1d --key keystore.json")]
pub struct Args {
    /// The chain's name or id. A grant holds on that chain alone
    #[arg(long)]
    chain: String,
    /// Make a new key, and save it in this new file
    #[arg(long, value_name = "FILE", required_unless_present = "to", conflicts_with = "to")]
    api_key: Option<PathBuf>,
    /// Grant to a key that is held elsewhere: ADDRESS, or p256:ID
    #[arg(long, value_name = "KEY", value_parser = arguments::key)]
    to: Option<KeySpec>,
    /// A name for the key, which anyone can read
    #[arg(long)]
    label: Option<String>,
    /// Let it pay anyone up to ASSET:AMOUNT[:PERIOD], such as usdc:25:1d. A token's address takes base units,
    /// and ether goes only to a --function (repeatable)
    #[arg(long = "limit", value_name = "LIMIT", value_parser = limit)]
    limits: Vec<Limit>,
    /// Let it call CONTRACT:FUNCTION, by selector or signature. 0x00000000 sends ether (repeatable)
    #[arg(long = "function", value_name = "FUNCTION", value_parser = function)]
    functions: Vec<GrantedFunction>,
    /// Let it trade as well. A key with no --limit and no --function only trades
    #[arg(long)]
    trade: bool,
    /// Sign a date that is ahead of this machine's clock, as on a test chain whose time was moved on
    #[arg(long)]
    trust_server_time: bool,
}

#[derive(Clone, Copy)]
struct Limit {
    asset: Asset,
    amount: u128,
    period: u32,
}

impl Args {
    pub(in crate::commands::account) async fn run(self, session: Session) -> Result<Outcome> {
        let (chain, account) = (session.chain(&self.chain)?, session.account.address);
        let limits: Vec<SpendLimit> = (self.limits.iter())
            .map(|it| SpendLimit { token: it.asset.token(chain), amount: it.amount, period: it.period })
            .collect();
        let mut functions = self.functions;
        let may_trade = self.trade || limits.is_empty() && functions.is_empty();
        for transfer in
            limits.iter().filter(|it| it.token != ETHER).map(|it| GrantedFunction::transfer(it.token))
        {
            if !functions.contains(&transfer) {
                functions.push(transfer);
            }
        }
        let others: &[Authority] = if functions.is_empty() { &[Authority::Browser] } else { &[] };
        ensure!(
            session.history.keys().authority_of(&session.signers(), others).is_some(),
            "these signers may not do this: it takes the account's Owner, or for trading alone a Browser key"
        );

        let new_key = PrivateKeySigner::random();
        let (kind, key) = match self.to.map(|spec| spec.with_role(Role::Browser)) {
            Some(named) => (named.kind, named.id),
            None => (KeyKind::Address, new_key.address()),
        };
        let (chain_id, nonce) = (chain.chain_id, session.client.next_nonce(account, chain.chain_id).await?);
        let granted_at = nonce.time()? / 1000;
        ensure!(
            self.trust_server_time || granted_at <= unix_time() + MAX_LEAD,
            "the server dates the grant {}, in the future, so revoke-all would not end it. Check this \
             machine's clock, or pass --trust-server-time",
            date(granted_at)
        );
        let grant = Grant { kind, key, nonce, may_trade, functions, limits };
        grant.validate(account)?;
        if let Some(path) = &self.api_key {
            api_key::save(path, (chain_id, account, grant.id(account, chain_id)), &new_key)?;
        }
        session.request(Intent::Grant { chain_id, grant, label: self.label }).await
    }
}

fn limit(text: &str) -> Result<Limit> {
    let (asset, amount, period) = match text.split(':').map(input::trim).collect::<Vec<_>>()[..] {
        [asset, amount] => (asset, amount, 0),
        [asset, amount, period] => (asset, amount, seconds(period)?),
        _ => bail!("a limit is ASSET:AMOUNT or ASSET:AMOUNT:PERIOD"),
    };
    let asset = Asset::parse(asset)?;
    let decimals = match asset {
        Asset::Usdc => USDC_DECIMALS,
        Asset::Ether => ETHER_DECIMALS,
        Asset::Token(_) => 0,
    };
    let amount = input::amount(amount, decimals)?.try_into().ok().context("the amount is too large")?;
    Ok(Limit { asset, amount, period })
}

fn seconds(period: &str) -> Result<u32> {
    let period = period.to_ascii_lowercase();
    let units = [('s', 1), ('m', 60), ('h', 3600), ('d', 86_400), ('w', 604_800)];
    let seconds = units
        .into_iter()
        .find_map(|(unit, size)| period.strip_suffix(unit)?.trim().parse::<u32>().ok()?.checked_mul(size));
    seconds
        .filter(|seconds| *seconds > 0)
        .context("a period is a whole number with s, m, h, d or w, such as 12h")
}

fn function(text: &str) -> Result<GrantedFunction> {
    let form = "a function is CONTRACT:0xSELECTOR or CONTRACT:name(types)";
    let (target, function) = text.split_once(':').context(form)?;
    let selector = match function.contains('(') {
        true => Function::parse(input::trim(function)).ok().context(form)?.selector(),
        false => Selector::try_from(&input::bytes(function).context(form)?[..]).ok().context(form)?,
    };
    Ok(GrantedFunction { target: input::address(target)?, selector })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_limit_or_function_that_is_taken_reads_back() {
        let token = alloy::primitives::Address::repeat_byte(0xab);
        let limits = ["usdc:12.5".into(), "ETH : 1 : 12H".into(), format!("{token}:340282366920938:7101w")];
        holdfast_properties::holds_for_text(&limits, |text| {
            let Limit { asset, amount, period } = limit(text).ok()?;
            let (name, decimals) = match asset {
                Asset::Usdc => ("usdc".into(), USDC_DECIMALS),
                Asset::Ether => ("ether".into(), ETHER_DECIMALS),
                Asset::Token(token) => (token.to_string(), 0),
            };
            let amount_text = input::format_amount(amount.try_into().unwrap(), decimals);
            let again = limit(format!("{name}:{amount_text}:{period}s").trim_end_matches(":0s")).unwrap();
            assert_eq!((again.asset, again.amount, again.period), (asset, amount, period));
            Some(())
        });
        let functions =
            [format!("{token}:0xa9059cbb"), format!("{token}: pay(address to, (uint8, bytes)[2])")];
        holdfast_properties::holds_for_text(&functions, |text| {
            let read = function(text).ok()?;
            assert_eq!(function(&format!("{}:{}", read.target, read.selector)).unwrap(), read);
            Some(())
        });
    }
}
