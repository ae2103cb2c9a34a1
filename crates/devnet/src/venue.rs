//! The stand-ins for Synthetix V3's perps and spot markets, on L2.

use alloy::primitives::{Address, U256};
use alloy::signers::local::PrivateKeySigner;
use alloy::sol;
use alloy::sol_types::SolValue;
use holdfast_protocol::deployment::Venue;

use crate::artifact::{Creation, stand_in};
use crate::error::Result;
use crate::keys::{self, contract_address};
use crate::{Chain, Network};

pub const ETH: u128 = 100;
pub const BTC: u128 = 200;
pub const ATOM: u128 = 3700;

const PERPS: &str = "PerpsMarket";
const SPOT: &str = "SpotMarket";
const PRICES: &str = "PriceFeed";
const USD: &str = "snxUSD";
const SYNTH: &str = "sUSDC";
/// Ten million USDC, from which traders' profits are paid.
const POOL: u64 = 10_000_000_000_000;
/// 20%, as on Base.
const REFERRER_SHARE: u64 = 200_000_000_000_000_000;

sol! {
    function devSeedPool(address pool);
    function devPool() returns (int256);
    function devSurplus() returns (uint256);
    function updateReferrerShare(address referrer, uint256 share);
}

pub fn settings() -> Venue {
    let [perps, spot, usd] = [PERPS, SPOT, USD].map(contract_address);
    Venue { perps, spot, usd, spot_market_id: 1 }
}

pub fn price_feed() -> Address {
    contract_address(PRICES)
}

/// Governs both markets, and sets prices.
pub fn owner() -> PrivateKeySigner {
    keys::named("venue owner")
}

pub(crate) fn contracts() -> Result<[Creation; 5]> {
    let [spot, prices, usd, synth] = [SPOT, PRICES, USD, SYNTH].map(contract_address);
    let owner = owner().address();
    let token =
        |symbol| Creation::new(symbol, stand_in!("SynthToken"), (symbol, symbol, spot).abi_encode_params());
    Ok([
        token(USD)?,
        token(SYNTH)?,
        Creation::new(
            SPOT,
            stand_in!("SpotMarket"),
            (Network::L2.usdc(), usd, synth, owner).abi_encode_params(),
        )?,
        Creation::new(PRICES, stand_in!("PriceFeed"), owner.abi_encode())?,
        Creation::new(PERPS, stand_in!("PerpsMarket"), (usd, prices, owner).abi_encode_params())?,
    ])
}

pub(crate) async fn connect(chain: &Chain) -> Result<()> {
    let Venue { perps, spot, .. } = settings();
    chain.faucet(spot, U256::from(POOL)).await?;
    chain.transact(&owner(), spot, devSeedPoolCall { pool: perps }).await?;
    let share = updateReferrerShareCall {
        referrer: keys::revenue_pool().address(),
        share: U256::from(REFERRER_SHARE),
    };
    chain.transact(&owner(), perps, share).await.map(drop)
}
