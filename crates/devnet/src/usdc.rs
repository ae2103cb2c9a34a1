//! Circle's USDC, set up as on a public chain.

use std::fs;

use alloy::primitives::{Address, TxHash, U256};
use alloy::signers::local::PrivateKeySigner;
use alloy::sol;
use alloy::sol_types::SolValue;

use crate::artifact::Creation;
use crate::error::{Result, at};
use crate::install::{USDC, USDC_LIBRARY, USDC_PROXY, USDC_TOKEN};
use crate::keys::{self, contract_address};
use crate::{Chain, Network};

const LIBRARY: &str = "USDC library";
const IMPLEMENTATION: &str = "USDC implementation";
const NAME: &str = "USD Coin";
const SYMBOL: &str = "USDC";

sol! {
    function initialize(
        string name,
        string symbol,
        string currency,
        uint8 decimals,
        address masterMinter,
        address pauser,
        address blacklister,
        address owner
    );
    function initializeV2(string name);
    function initializeV2_1(address lostAndFound);
    function initializeV2_2(address[] accountsToBlacklist, string symbol);
    function configureMinter(address minter, uint256 allowance);
    function mint(address to, uint256 amount);
    function blacklist(address account);
    function unBlacklist(address account);
    function balanceOf(address account) returns (uint256);
}

/// Holds every role of the token. The proxy's admin is another key, since the proxy refuses it all calls.
fn issuer() -> PrivateKeySigner {
    keys::named("USDC issuer")
}

pub(crate) async fn contracts(network: Network) -> Result<[Creation; 3]> {
    let package = USDC.install().await?;
    let read = |file| fs::read_to_string(package.join(file)).map_err(at(&package));
    Ok([
        Creation::new(LIBRARY, &read(USDC_LIBRARY)?, vec![])?,
        Creation::linked(IMPLEMENTATION, &read(USDC_TOKEN)?, contract_address(LIBRARY), vec![])?,
        Creation::new(
            &network.usdc_name(),
            &read(USDC_PROXY)?,
            contract_address(IMPLEMENTATION).abi_encode(),
        )?,
    ])
}

pub(crate) async fn initialize(chain: &Chain) -> Result<()> {
    let usdc = chain.usdc();
    let issuer = issuer();
    let owner = issuer.address();
    let initialize = initializeCall {
        name: NAME.into(),
        symbol: SYMBOL.into(),
        currency: "USD".into(),
        decimals: 6,
        masterMinter: owner,
        pauser: owner,
        blacklister: owner,
        owner,
    };
    chain.transact(&issuer, usdc, initialize).await?;
    chain.transact(&issuer, usdc, initializeV2Call { name: NAME.into() }).await?;
    chain.transact(&issuer, usdc, initializeV2_1Call { lostAndFound: owner }).await?;
    chain
        .transact(&issuer, usdc, initializeV2_2Call { accountsToBlacklist: vec![], symbol: SYMBOL.into() })
        .await?;
    allow_minting(chain, owner).await
}

pub(crate) async fn allow_minting(chain: &Chain, minter: Address) -> Result<()> {
    chain
        .transact(&issuer(), chain.usdc(), configureMinterCall { minter, allowance: U256::MAX })
        .await
        .map(drop)
}

impl Chain {
    /// Mints USDC, in base units.
    pub async fn faucet(&self, to: Address, amount: U256) -> Result<TxHash> {
        Ok(self.transact(&issuer(), self.usdc(), mintCall { to, amount }).await?.transaction_hash)
    }

    pub async fn usdc_balance(&self, account: Address) -> Result<U256> {
        self.read(self.usdc(), balanceOfCall { account }).await
    }

    pub async fn blacklist(&self, account: Address, listed: bool) -> Result<()> {
        if listed {
            self.transact(&issuer(), self.usdc(), blacklistCall { account }).await.map(drop)
        } else {
            self.transact(&issuer(), self.usdc(), unBlacklistCall { account }).await.map(drop)
        }
    }
}
