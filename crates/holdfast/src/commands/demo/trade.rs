//! XIP-7's money path, with every unit accounted for.

use alloy::primitives::{Address, B256, I256, U256};
use anyhow::{Context, Result, bail, ensure};
use holdfast_api::{BridgeQuoteQuery, BridgeTransfer, OrderQuoteQuery, PageQuery, TradingEvent};
use holdfast_client::Client;
use holdfast_devnet::{bridge, keys, market, venue};
use holdfast_protocol::cctp::Speed;
use holdfast_protocol::trading::{self, USD_PER_USDC_UNIT};
use holdfast_protocol::{Call, WHOLE_BALANCE, json};
use serde::Serialize;

use super::user::{User, new_address, usdc};
use super::{PATIENCE, Played, Stage, eventually};
use crate::node::balance_of;

const ONE_ETHER: i128 = 1_000_000_000_000_000_000;
const HOLDERS: [&str; 7] = [
    "the user's wallet on L1",
    "the account and its margin",
    "the trading fee pool",
    "the revenue pool",
    "Circle",
    "the market's settler",
    "the market",
];

/// What someone has gained, in dollars with 18 decimals.
#[derive(Serialize)]
pub struct Share {
    pub holder: &'static str,
    #[serde(with = "json::signed_decimal")]
    pub amount: I256,
}

pub async fn play(stage: &Stage) -> Result<Played> {
    let Stage { client, l1, l2, .. } = stage;
    let mut user = User::sign_up(client).await?;
    let (account, wallet, deposit) = (user.account, new_address(), usdc("1000")?);
    let before = holdings(stage, account, wallet).await?;

    let hash = client.faucet(l1.node.chain_id(), account, deposit).await?;
    let (inbound, minted) = arrival(client, account, None).await?;
    user.did_on("deposit 1,000 USDC on L1", l1, hash);
    let arrived = balance_of(&l2.node, l2.usdc, account).await?;
    ensure!(arrived + inbound.bridge_fee == deposit, "more than Circle's fee is missing on L2");
    user.did_on("see it arrive on L2, having signed nothing", l2, minted);

    let hash = user.operate(client, l2, Call::deposit_margin(account, arrived), 0).await?;
    ensure!(
        dollars(arrived) == I256::from_raw(client.trading_account(account).await?.collateral),
        "margin is short"
    );
    user.did_on("move it into margin", l2, hash);

    let mut markets = client.markets().await?.items.into_iter();
    let market_id = markets.find(|market| market.symbol == "ETH").context("there is no market for ETH")?.id;
    for (size_delta, left, step) in
        [(ONE_ETHER, vec![ONE_ETHER], "buy 1 ETH"), (-ONE_ETHER, vec![], "close the position")]
    {
        let quote = client.order_quote(account, &OrderQuoteQuery { market_id, size_delta }).await?;
        let limit = trading::acceptable_price(size_delta, quote.fill_price, 200);
        let call = match left.is_empty() {
            true => Call::close_position(account, market_id),
            false => Call::commit_order(account, market_id, size_delta, limit),
        };
        let placed = user.operate(client, l2, call, quote.max_fee).await?;
        let fill = client.wait_for_order(account, placed, PATIENCE).await?.context("the order expired")?;
        let positions = client.trading_account(account).await?.positions;
        ensure!(positions.iter().map(|it| it.size).eq(left), "the order did not fill: {:?}", fill.event);
        eventually("the keeper has collected the operator's fee", async || {
            let latest =
                client.trading_history(account, &PageQuery::default()).await?.items.into_iter().next();
            Ok(latest.filter(|entry| matches!(entry.event, TradingEvent::FeePaid { .. })))
        })
        .await?;
        user.did_on(step, l2, fill.tx_hash);
    }

    let hash = user.operate(client, l2, Call::withdraw_margin(account, WHOLE_BALANCE), 0).await?;
    ensure!(client.trading_account(account).await?.collateral < USD_PER_USDC_UNIT, "margin stayed behind");
    user.did_on("take the margin back", l2, hash);

    let query = BridgeQuoteQuery {
        chain_id: l2.node.chain_id(),
        destination_chain_id: l1.node.chain_id(),
        to: wallet,
        amount: balance_of(&l2.node, l2.usdc, account).await?,
        speed: Speed::Fast,
    };
    let (quote, call) = client.bridge_withdrawal(account, &query).await?;
    let burn = user.operate(client, l2, call, quote.fee.saturating_to()).await?;
    let (outbound, minted) = arrival(client, account, Some(burn)).await?;
    user.did_on("withdraw everything to a wallet on L1", l1, minted);

    let after = holdings(stage, account, wallet).await?;
    let gains: [I256; 7] = std::array::from_fn(|index| after[index] - before[index]);
    reconcile(client, account, gains, [inbound, outbound]).await?;
    user.did("account for every unit");
    let shares = HOLDERS.into_iter().zip(gains).map(|(holder, amount)| Share { holder, amount }).collect();
    Ok(Played { shares, ..user.finish() })
}

async fn arrival(client: &Client, account: Address, burn: Option<B256>) -> Result<(BridgeTransfer, B256)> {
    let transfer =
        client.wait_for_transfer(account, burn, PATIENCE).await?.context("nothing crossed the bridge")?;
    let minted =
        transfer.mint_tx_hash.with_context(|| format!("the transfer is held: {:?}", transfer.hold))?;
    Ok((transfer, minted))
}

/// Holds the balances that the chains show against the deposit, and against what the API told the user.
async fn reconcile(
    client: &Client,
    account: Address,
    gains: [I256; 7],
    transfers: [BridgeTransfer; 2],
) -> Result<()> {
    let [inbound, outbound] = transfers;
    let (mut quoted, mut result) = (I256::ZERO, I256::ZERO);
    for entry in client.trading_history(account, &PageQuery::default()).await?.items {
        match entry.event {
            TradingEvent::Placed { operator_fee, .. } => quoted += I256::from_raw(operator_fee),
            TradingEvent::Filled { pnl, fees, .. } => result += pnl - I256::from_raw(fees),
            _ => {}
        }
    }
    let [wallet, left, fee_pool, revenue_pool, circle, settler, market] = gains;
    for (what, found, expected) in [
        ("all holders together", gains.into_iter().sum(), dollars(inbound.amount)),
        ("the wallet", wallet, dollars(outbound.amount - outbound.bridge_fee)),
        ("the trading fee pool", fee_pool, quoted),
        ("Circle", circle, dollars(inbound.bridge_fee + outbound.bridge_fee)),
        // The revenue pool gets the withdrawal's fee, and a referrer's share of the market's.
        (
            "the market, its settler and its referrer",
            market + settler + revenue_pool - dollars(outbound.fee),
            -result,
        ),
    ] {
        if found != expected {
            let [found, expected] = [found, expected].map(trading::format_signed);
            bail!(
                "{what} gained {found} dollars and not {expected}: did someone else trade or bridge meanwhile?"
            );
        }
    }
    ensure!(left < dollars(U256::from(1)), "a whole unit of USDC stayed in the account");
    Ok(())
}

/// In the order of [`HOLDERS`].
async fn holdings(
    Stage { client, l1, l2, .. }: &Stage,
    account: Address,
    wallet: Address,
) -> Result<[I256; 7]> {
    let venue = venue::settings();
    let [fee_pool, revenue_pool, circle, settler] =
        [keys::trading_fee_pool(), keys::revenue_pool(), bridge::owner(), market::settler()]
            .map(|key| key.address());
    let mut held = [I256::ZERO; 7];
    for (total, owner) in held.iter_mut().zip([wallet, account, fee_pool, revenue_pool, circle, settler]) {
        let usdc = balance_of(&l1.node, l1.usdc, owner).await? + balance_of(&l2.node, l2.usdc, owner).await?;
        *total = dollars(usdc) + I256::from_raw(balance_of(&l2.node, venue.usd, owner).await?);
    }
    held[1] += client.trading_account(account).await?.equity;
    held[6] = l2.node.read(venue.perps, venue::devPoolCall {}).await?
        + I256::from_raw(l2.node.read(venue.spot, venue::devSurplusCall {}).await?);
    Ok(held)
}

fn dollars(usdc: U256) -> I256 {
    I256::from_raw(usdc * USD_PER_USDC_UNIT)
}
