//! Finds what belongs to development: keys that anyone can compute, and the stand-ins for outside services.

use std::time::Duration;

use alloy::primitives::Address;
use alloy::signers::local::PrivateKeySigner;
use futures::future::join_all;
use holdfast_chain::Node;
use holdfast_devnet::{SmsGateway, recognition, solana_address, turnkey};
use holdfast_protocol::input;
use holdfast_server::{self as server, ChainConfig, WalletsConfig};
use tokio::time::timeout;
use url::Url;

use super::assemble::keys_of;
use crate::commands::dev;
use crate::config::{Chain, Config};

/// A service must be able to start while a node is down.
const PATIENCE: Duration = Duration::from_secs(3);

/// Each with its setting.
pub async fn parts_in(file: &Config, config: &server::Config) -> Vec<String> {
    let mut found = keys(file, config);
    found.extend(services(config));
    if let Some(mail) = &config.mail
        && timeout(PATIENCE, recognition::is_mailbox(&mail.smtp_url)).await == Ok(true)
    {
        found.push("`mail.smtp_url` is the development mailbox".into());
    }
    let chains = file.chains.iter().zip(&config.chains).map(|(chain, served)| contracts(chain, served));
    found.extend(join_all(chains).await.into_iter().flatten());
    found
}

fn keys(file: &Config, config: &server::Config) -> Vec<String> {
    let held = keys_of(config)
        .into_iter()
        .map(|(setting, key)| (setting, key.address(), recognition::is_known_key(key)));
    let payees = config.chains.iter().filter_map(|chain| chain.sponsorship.payment.as_ref());
    let mut named = file.holders();
    named.extend(payees.map(|payment| ("sponsorship.payment.recipient", payment.recipient)));
    named.dedup();
    let named = named
        .into_iter()
        .map(|(setting, address)| (setting, address, recognition::is_known_address(address)));
    let describe = |(setting, address, is_known): (&str, Address, bool)| {
        is_known.then(|| format!("`{setting}` has the development key {address}, which anyone can use"))
    };
    held.chain(named).filter_map(describe).collect()
}

/// The stand-ins speak plain HTTP, and the real services do not.
fn services(config: &server::Config) -> Vec<String> {
    let is_plain = |url: &Url| url.scheme() != "https";
    let mut found = Vec::new();
    let mut refuse = |is_stand_in: bool, cause: &str| found.extend(is_stand_in.then(|| cause.to_owned()));
    if let Some(bridge) = &config.bridge {
        refuse(
            is_plain(&bridge.iris),
            "`bridge.iris` is not https, so it is a stand-in and not Circle's service",
        );
    }
    if let Some(WalletsConfig::Turnkey(service)) = &config.key_services.wallets {
        refuse(
            is_plain(&service.url),
            "`key_services.turnkey.url` is not https, so it is a stand-in and not Turnkey",
        );
        let is_known = input::bytes(&service.api_key) == input::bytes(turnkey::API_KEY);
        refuse(is_known, "`key_services.turnkey.api_key` is the stand-in's");
    }
    if let Some(solana) = &config.solana {
        let is_known = |address| ["relayer", "council", "faucet"].map(solana_address).contains(&address);
        refuse(solana.site.cluster == solana_address("genesis"), "`solana.cluster` is the stand-in");
        refuse(is_known(solana.payer.address()), "`solana.payer` is a development key, which anyone can use");
        let admin_is_known = solana.site.co_signer.is_some_and(|co_signer| is_known(co_signer.admin));
        refuse(admin_is_known, "`solana.co_signer_admin` is a development key, which anyone can use");
    }
    if let Some(mfa) = &config.mfa {
        let is_known =
            PrivateKeySigner::from_bytes(&mfa.secret).is_ok_and(|key| recognition::is_known_key(&key));
        refuse(
            is_known || mfa.secret.is_zero(),
            "`mfa.secret` is a development secret, which anyone can use",
        );
        refuse(mfa.issuer == dev::ISSUER, "`mfa.issuer` is that of `holdfast dev`");
        let has_stand_in = mfa.sms.as_ref().is_some_and(|sms| sms.account_sid == SmsGateway::ACCOUNT_SID);
        refuse(has_stand_in, "`mfa.sms` is the stand-in gateway");
        let has_stand_in = mfa.social.iter().any(|provider| provider.client_secret == dev::OIDC_CLIENT);
        refuse(has_stand_in, "`mfa.social` has the client secret of `holdfast dev`");
    }
    found
}

async fn contracts(chain: &Chain, served: &ChainConfig) -> Vec<String> {
    let (name, node) = (&chain.name, Node::with_failover(served.chain_id, served.rpcs.clone()).ok());
    let look_at = |(setting, address): (&'static str, Address)| {
        let node = node.clone();
        async move {
            let code = timeout(PATIENCE, async { node?.code(address).await.ok() }).await.ok().flatten();
            if code.is_none() {
                tracing::warn!(
                    chain = name,
                    setting,
                    "no node answers, so the contract's code is not checked"
                );
            }
            let is_stand_in = recognition::is_stand_in(address, &code.unwrap_or_default());
            is_stand_in.then(|| format!("the `{setting}` of {name} is a stand-in contract"))
        }
    };
    join_all(chain.contracts().into_iter().map(look_at)).await.into_iter().flatten().collect()
}
