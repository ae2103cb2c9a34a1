//! The stand-ins for Synthetix V3's perps and spot markets, on L2.

use holdfast_protocol::deployment::Venue;

use crate::keys::contract_address;

pub const ETH: u128 = 100;
pub const BTC: u128 = 200;
pub const ATOM: u128 = 300;

const PERPS: &str = "PerpsMarket";
const SPOT: &str = "SpotMarket";
const USD: &str = "snxUSD";

pub fn settings() -> Venue {
    Venue {
        perps: contract_address(PERPS),
        spot: contract_address(SPOT),
        usd: contract_address(USD),
        spot_market_id: 1,
    }
}
