use std::time::Duration;

use alloy::primitives::{Address, bytes};
use holdfast_api::{ErrorCode, OrderQuoteQuery, PriceQuery};
use holdfast_devnet::market::{Controls, MarketKeeper, Price};
use holdfast_devnet::{deployment, keys, venue};
use holdfast_protocol::contracts::{Beacon, Erc20};
use holdfast_protocol::trading::Perps;
use holdfast_protocol::{Authority, Call, Proof, Signature};
use serde_json::{Value, json};

use crate::operator::Operator;
use crate::user::{User, ether, id, usdc};

/// Prices are held, with ETH at $2,000. The account has 90 USDC of margin and 10 more.
async fn trader() -> (Operator, MarketKeeper, User, Address) {
    let (operator, mut user) = (Operator::start().await, User::new());
    let market = MarketKeeper::start(&operator.devnet).await.unwrap();
    market.set(Controls { moving: Some(false), ..eth_at("2000") }).await.unwrap();
    let [owner, rescue, emergency] = ["owner", "rescue", "emergency"].map(|name| user.key(name));
    let options = format!("--sudo {owner} --rescue {rescue} --recovery-address {}", id("home"));
    let account = operator.open_account(&mut user, &options).await;
    user.ok(&format!("account add --emergency {emergency} --key owner"));
    user.ok("account add-margin 90 --key owner");
    (operator, market, user, account)
}

fn eth_at(dollars: &str) -> Controls {
    Controls { price: Some(Price { market_id: 100, value: ether(dollars).to() }), ..Controls::default() }
}

fn settling(on: bool) -> Controls {
    Controls { settling: Some(on), ..Controls::default() }
}

/// Waits until the history ends with these, and gives its newest event.
async fn until_history_ends(user: &User, wanted: &[&str]) -> Value {
    for _ in 0..200 {
        let history = user.ok("account trades");
        let kinds =
            history["items"].as_array().unwrap().iter().map(|it| it["event"]["type"].as_str().unwrap());
        if kinds.take(wanted.len()).eq(wanted.iter().rev().copied()) {
            return history["items"][0]["event"].clone();
        }
        tokio::time::sleep(Duration::from_millis(400)).await;
    }
    panic!("the history never ended with {wanted:?}: {}", user.text("account trades"));
}

/// Commits an order for 0.1 ETH, and does not wait for it.
async fn commit(operator: &Operator, account: Address, limit: &str) {
    use alloy::signers::SignerSync;
    let (client, chain_id) = (operator.client(), operator.devnet.l2.id());
    let calls = vec![Call::commit_order(account, 100, ether("0.1").to(), ether(limit))];
    let mut operation =
        client.prepare(chain_id, account, (Authority::Owner, Address::ZERO), calls).await.unwrap();
    operation.max_fee = 1_000_000;
    let digest = operation.digest(account, chain_id);
    let proof = Proof::ecdsa(&keys::named("owner").sign_hash_sync(&digest).unwrap());
    let signature =
        Signature::new(&client.account(account).await.unwrap().keys, [(id("owner"), proof)]).unwrap();
    client.submit_operation(chain_id, account, operation, &signature).await.unwrap();
    client.wait_for_operation(digest, Duration::from_secs(90)).await.unwrap();
}

#[tokio::test(flavor = "multi_thread")]
async fn only_an_order_that_fills_pays_the_quoted_fee_and_the_history_tells_every_end() {
    let (operator, market, user, account) = trader().await;
    let (client, l2) = (operator.client(), &operator.devnet.l2);
    user.fails("account buy 1 DOGE --key owner", "no market DOGE");
    user.fails("account buy 0 ETH --key owner", "size is zero");
    user.fails("account buy 100 ETH --key owner", "margin is too low");
    user.fails("account quote 99999999 ETH", "no room");
    user.fails("account buy 1 ETH --key rescue", "may not do this");
    user.fails("account add-margin 1 --key emergency", "may not do this");
    user.fails("account limit-inactive-keys on --key rescue", "may not do this");
    user.fails("account close ETH --key owner", "no position");
    let unknown = client.order_quote(account, &OrderQuoteQuery { market_id: 7, size_delta: 1 }).await;
    assert_eq!(unknown.unwrap_err().code(), Some(ErrorCode::UnknownMarket));
    let too_far = client.price_history(100, &PriceQuery { seconds: Some(86_401) }).await;
    assert_eq!(too_far.unwrap_err().code(), Some(ErrorCode::InvalidRequest));

    market.set(settling(false)).await.unwrap();
    commit(&operator, account, "2100").await;
    user.fails("account take-margin 1 --key owner", "order is pending");
    client.advance_time(2 * 60 * 60).await.unwrap();
    assert_eq!(user.ok("account positions")["order"]["expired"], true);
    market.set(settling(true)).await.unwrap();
    commit(&operator, account, "1900").await;
    until_history_ends(&user, &["marginDeposited", "placed", "expired", "placed", "cancelled"]).await;

    let quote = user.ok("account quote 1 eth");
    assert_eq!(quote["totalFee"], ether("1.8000007").to_string());
    user.ok("account buy 1 eth --key owner");
    let paid = until_history_ends(&user, &["placed", "filled", "feePaid"]).await;
    assert_eq!(paid["amount"], quote["operatorFee"]);
    let pool = Erc20::balanceOfCall { owner: keys::trading_fee_pool().address() };
    assert_eq!(l2.read(venue::settings().usd, pool).await.unwrap(), ether("0.2000001"));
    assert!(user.words("account positions").contains("long 1 ETH"));
    user.fails("account take-margin 80 --key owner", "not free");
    // Prices are sampled every few seconds, and those from before the two hours are out of range.
    let sampled = async {
        loop {
            match client.price_history(100, &PriceQuery::default()).await.unwrap().items.pop() {
                Some(point) => return point.price,
                None => tokio::time::sleep(Duration::from_millis(400)).await,
            }
        }
    };
    assert_eq!(tokio::time::timeout(Duration::from_secs(90), sampled).await.unwrap(), ether("2000"));

    let vip = Beacon::enableUserTradingFeesCall { account, enabled: true };
    l2.transact(&keys::council(), deployment().beacon, vip).await.unwrap();
    assert_eq!(user.ok("account quote 1 ETH --sell")["operatorFee"], "0");
    user.ok("account limit-inactive-keys on --key owner");

    market.set(eth_at("1900")).await.unwrap();
    until_history_ends(&user, &["liquidated"]).await;
    let left = user.ok("account positions");
    assert_eq!(
        json!([left["positions"], left["equity"], left["inactiveKeysOnlyReduce"]]),
        json!([[], "0", true])
    );

    // A market that cannot be read says nothing of an order, so the wait for one does not fail.
    // This one names the account's owner, and reverts on any other call.
    let selector = alloy::hex::encode(<Perps::getAccountOwnerCall as alloy::sol_types::SolCall>::SELECTOR);
    let code = format!("0x5f3560e01c63{selector}146011575f5ffd5b73{account:x}5f5260205ff3");
    l2.request::<Value>("anvil_setCode", (venue::settings().perps, code)).await.unwrap();
    assert_eq!(client.trading_account(account).await.unwrap_err().code(), Some(ErrorCode::MarketUnavailable));
    assert!(client.wait_for_order(account, Default::default(), Duration::ZERO).await.unwrap().is_none());
}

#[tokio::test(flavor = "multi_thread")]
async fn a_rescue_key_closes_and_takes_the_margin_with_the_server_gone_and_the_beacon_broken() {
    let (operator, market, user, _) = trader().await;
    user.ok("account buy 0.5 ETH --key owner");
    user.ok("account sell 10 ATOM --key owner");
    until_history_ends(&user, &["feePaid"]).await;
    user.ok("account kit kit.json");
    let devnet = operator.vanish().await;
    let l2 = &devnet.l2;
    l2.request::<Value>("anvil_setCode", (deployment().beacon, bytes!("fe"))).await.unwrap();
    market.set(eth_at("2100")).await.unwrap();
    let fees = async || {
        l2.read(venue::settings().usd, Erc20::balanceOfCall { owner: keys::trading_fee_pool().address() })
            .await
            .unwrap()
    };
    let (fees_before, exit) = (fees().await, format!("exit kit.json --rpc {} --key rescue", l2.rpc));

    user.fails(&exit, "ether for gas");
    l2.give_ether(id("rescue")).await.unwrap();
    let report = user.ok(&exit);
    let steps: Vec<_> =
        report["unwound"].as_array().unwrap().iter().map(|step| step["type"].clone()).collect();
    assert_eq!(steps, ["closed", "closed", "marginWithdrawn"]);
    // 100 USDC and a gain of 50, less about 2.70 for four fills.
    let home = l2.usdc_balance(id("home")).await.unwrap();
    assert!((usdc("147")..usdc("148")).contains(&home), "{home}");
    assert_eq!(fees().await, fees_before);
    assert_eq!(user.ok(&exit)["unwound"], json!([]));
}

#[tokio::test(flavor = "multi_thread")]
async fn an_emergency_address_pays_the_debt_that_holds_the_margin() {
    let (operator, market, user, account) = trader().await;
    let l2 = &operator.devnet.l2;
    // A loss on ETH above the collateral is realised while a gain on BTC holds the account up.
    user.ok("account buy 0.2 ETH --key owner");
    user.ok("account buy 0.01 BTC --key owner");
    let btc = Price { market_id: 200, value: ether("90000").to() };
    market.set(Controls { price: Some(btc), ..Controls::default() }).await.unwrap();
    market.set(eth_at("1500")).await.unwrap();
    user.ok("account close ETH --key emergency");
    assert_ne!(user.ok("account positions")["debt"], "0");
    l2.faucet(account, usdc("200")).await.unwrap();
    user.ok("account add-margin 100 --key owner");
    let btc = Price { market_id: 200, value: ether("60000").to() };
    market.set(Controls { price: Some(btc), ..Controls::default() }).await.unwrap();
    user.ok("account kit kit.json");

    let devnet = operator.vanish().await;
    let l2 = &devnet.l2;
    l2.give_ether(id("emergency")).await.unwrap();
    let exit = format!("exit kit.json --rpc {} --key emergency", l2.rpc);
    let report = user.ok(&exit);
    let steps: Vec<_> =
        report["unwound"].as_array().unwrap().iter().map(|step| step["type"].clone()).collect();
    assert_eq!(steps, ["closed", "debtPaid", "marginWithdrawn"]);
    assert!(l2.usdc_balance(id("emergency")).await.unwrap() > usdc("190"));
}

#[tokio::test(flavor = "multi_thread")]
async fn margin_leaves_as_snxusd_when_the_spot_market_is_too_dear() {
    alloy::sol!(function setAtomicFixedFee(uint128 marketId, uint256 fee););
    let (operator, _market, user, _) = trader().await;
    user.ok("account kit kit.json");
    let devnet = operator.vanish().await;
    let (l2, venue) = (&devnet.l2, venue::settings());
    let dear = setAtomicFixedFeeCall { marketId: 1, fee: ether("0.05") };
    l2.transact(&venue::owner(), venue.spot, dear).await.unwrap();
    l2.give_ether(id("rescue")).await.unwrap();
    user.ok(&format!("exit kit.json --rpc {} --key rescue", l2.rpc));
    assert_eq!(l2.read(venue.usd, Erc20::balanceOfCall { owner: id("home") }).await.unwrap(), ether("90"));
    assert_eq!(l2.usdc_balance(id("home")).await.unwrap(), usdc("10"));
}

#[test]
fn the_trade_journey_accounts_for_the_whole_deposit() {
    let played = User::new().ok("demo trade");
    let shares = played["shares"].as_array().unwrap().iter();
    let total: i128 = shares.map(|share| share["amount"].as_str().unwrap().parse::<i128>().unwrap()).sum();
    assert_eq!(total, ether("1000").to::<i128>());
}
