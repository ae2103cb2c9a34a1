//! What the commands ask of a node, on top of `holdfast_chain`.

use alloy::primitives::{Address, U256};
use anyhow::{Context, Result, anyhow};
use holdfast_chain::Node;
use holdfast_protocol::ETHER;
use holdfast_protocol::contracts::Erc20;
use url::Url;

/// An error shows only the URL's host, since the rest may be a provider's key.
pub async fn connect(url: Url) -> Result<Node> {
    let host = url.origin().ascii_serialization();
    Node::connect(url).await.map_err(|error| anyhow!("the node at {host} failed: {}", error.message))
}

/// Token zero is ether.
pub async fn balance_of(node: &Node, token: Address, owner: Address) -> Result<U256> {
    if token == ETHER {
        return Ok(node.ether_balance(owner).await?);
    }
    let balance = node.read(token, Erc20::balanceOfCall { owner }).await;
    balance.with_context(|| format!("cannot read a balance of the token {token}"))
}
