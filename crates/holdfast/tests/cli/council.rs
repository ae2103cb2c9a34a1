use alloy::primitives::{Address, Bytes, U256};
use alloy::sol_types::SolValue;
use holdfast_devnet::{Chain, Network, Safe, deployment, keys};
use holdfast_protocol::contracts::{AccountInterface, Beacon, Proxy};
use serde_json::{Value, from_value, json};

use crate::operator::Operator;
use crate::user::{User, ether, id};

/// A Safe that has taken the beacon over, by transactions that `holdfast council` prepared.
struct Council<'a> {
    chain: &'a Chain,
    safe: Safe,
}

fn target_and_data(transaction: &Value) -> (Address, Bytes) {
    assert_eq!(transaction["value"], "0");
    (from_value(transaction["to"].clone()).unwrap(), from_value(transaction["data"].clone()).unwrap())
}

impl<'a> Council<'a> {
    async fn take_over(chain: &'a Chain) -> Self {
        let safe = Safe::create(chain).await.unwrap();
        let handover = User::new().ok(&format!("council transfer-ownership {} --chain l2", safe.address));
        let (to, data) = target_and_data(&handover);
        assert!(safe.execute(chain, to, data.clone()).await.is_err(), "it is not the council yet");
        chain.send(&keys::council(), to, data).await.unwrap();
        let council = Self { chain, safe };
        council.decide("accept-ownership").await;
        council
    }

    /// The Safe runs what is in the Transaction Builder's file. Gives the description.
    async fn decide(&self, action: &str) -> String {
        let member = User::new();
        let printed = member.ok(&format!("council {action} --chain l2 --safe-file batch.json"));
        let batch = member.read("batch.json");
        let (to, data) = target_and_data(&batch["transactions"][0]);
        assert_eq!((target_and_data(&printed), &batch["chainId"]), ((to, data.clone()), &json!("31338")));
        self.safe.execute(self.chain, to, data).await.unwrap();
        from_value(printed["description"].clone()).unwrap()
    }
}

#[tokio::test]
async fn a_safe_sets_each_value_of_the_beacon() {
    let (chain, beacon) = (Chain::start(Network::L2).await.unwrap(), deployment().beacon);
    let (council, pool, trader) = (Council::take_over(&chain).await, id("pool"), id("trader"));
    for action in [
        "withdrawal-fee 1.25".to_owned(),
        format!("revenue-pool {pool}"),
        format!("trading-fee-pool {trader}"),
        "trading-fees --market 100 --maker 3 --taker 50".into(),
        format!("trading-fees --market 100 --maker 1 --taker 2 --account {trader}"),
        format!("own-fees {trader} on"),
        "key-service-lost on".into(),
    ] {
        council.decide(&action).await;
    }
    assert_eq!(chain.read(beacon, Beacon::ownerCall {}).await.unwrap(), council.safe.address);
    assert_eq!(chain.read(beacon, Beacon::withdrawalFeeCall {}).await.unwrap(), ether("1.25"));
    assert_eq!(chain.read(beacon, Beacon::revenuePoolCall {}).await.unwrap(), pool);
    assert_eq!(chain.read(beacon, Beacon::tradingFeePoolCall {}).await.unwrap(), trader);
    assert!(chain.read(beacon, Beacon::keyServiceLostCall {}).await.unwrap());
    for (account, expected) in [(pool, (3, 50)), (trader, (1, 2))] {
        let rates = chain.read(beacon, Beacon::tradingFeesOfCall { account, marketId: 100 }).await.unwrap();
        assert_eq!((rates.makerBps, rates.takerBps), expected);
    }
}

#[test]
fn fees_above_the_caps_and_unknown_chains_are_refused() {
    let member = User::new();
    member.ok("council withdrawal-fee 50 --chain l1");
    member.fails("council withdrawal-fee 50.000001 --chain l1", "capped at 50");
    member.fails("council withdrawal-fee 1,5 --chain l1", "ambiguous");
    member.fails("council trading-fees --market 1 --maker 51 --taker 0 --chain l1", "51");
    member.fails("council accept-ownership --chain 1", "there is no chain 1");
    member.fails("council accept-ownership", "--chain");
}

#[tokio::test(flavor = "multi_thread")]
async fn what_a_safe_offers_reaches_an_account_only_by_its_consent() {
    let (operator, mut user) = (Operator::start().await, User::new());
    let options = format!(
        "--sudo {} --browser {} --rescue {}",
        user.key("owner"),
        user.key("browser"),
        user.key("rescue")
    );
    let (account, chain) = (operator.open_account(&mut user, &options).await, &operator.devnet.l2);
    let council = Council::take_over(chain).await;
    let implementation = async || chain.read(account, Proxy::PROXY_getImplementationCall {}).await.unwrap();
    let send = format!("account send 1 --to {} --chain l2 --key owner", id("shop"));

    let created = council.decide("deploy-implementation").await;
    let next: Address = created.rsplit(' ').next().unwrap().parse().unwrap();
    let upgrade = format!("account upgrade {next} --chain l2 --key");
    user.fails(&format!("{upgrade} owner"), "does not offer");
    council.decide("offer-implementation").await;
    user.ok(&send);
    user.fails(&format!("{upgrade} rescue"), "may not");
    assert_eq!(implementation().await, deployment().startup);
    user.ok(&format!("{upgrade} browser"));
    assert_eq!(implementation().await, next);

    let bridge = format!("--usdc {} --bridge {next} --destination-domain", chain.usdc());
    council.decide(&format!("offer-bridge {bridge} 7")).await;
    user.fails(&format!("account accept-bridge {bridge} 8 --chain l2 --key owner"), "does not offer");
    user.ok(&format!("account accept-bridge {bridge} 7 --chain l2 --key owner"));

    let code = [&Beacon::BYTECODE[..], &council.safe.address.abi_encode()].concat();
    let successor = chain.create(&keys::council(), code).await.unwrap();
    council.decide(&format!("offer-beacon {successor}")).await;
    council.decide(&format!("withdrawal-fee 2 --beacon {successor}")).await;
    user.ok(&format!("account accept-beacon {successor} --chain l2 --key owner"));
    let settings = chain.read(account, AccountInterface::settingsCall {}).await.unwrap();
    assert_eq!((settings.beacon, settings.bridging.destinationDomain), (successor, 7));

    user.ok(&format!("account withdraw 3 --to {} --chain l2 --key owner --max-fee 2", id("cousin")));
    assert_eq!(chain.usdc_balance(id("cousin")).await.unwrap(), U256::from(3_000_000));
}
