//! The stand-ins' rules are tested in Solidity. These check that the devnet connects them to real USDC.

use alloy::primitives::{Address, B256, Bytes, U256, keccak256};
use alloy::signers::SignerSync;
use alloy::sol;
use holdfast_devnet::{Chain, Devnet, Network, bridge, keys, venue};
use holdfast_protocol::contracts::Erc20;

sol! {
    event MessageSent(bytes message);
    function approve(address spender, uint256 amount);
    function depositForBurn(
        uint256 amount,
        uint32 domain,
        bytes32 recipient,
        address token,
        bytes32 caller,
        uint256 maxFee,
        uint32 finality
    );
    function receiveMessage(bytes message, bytes attestation);
    function wrap(uint128 market, uint256 amount, uint256 least);
    function sell(uint128 market, uint256 amount, uint256 least, address referrer);
    function indexPrice(uint128 market) returns (uint256);
}

const FINALIZED: u32 = 2000;
const ONE_USDC: U256 = U256::from_limbs([1_000_000, 0, 0, 0]);

#[tokio::test]
async fn usdc_crosses_the_bridge_in_both_directions() {
    let devnet = Devnet::start().await.unwrap();
    let user = keys::named("user");
    devnet.l1.faucet(user.address(), ONE_USDC).await.unwrap();

    for (from, to) in [(&devnet.l1, &devnet.l2), (&devnet.l2, &devnet.l1)] {
        from.transact(&user, from.usdc(), approveCall { spender: bridge::messenger(), amount: ONE_USDC })
            .await
            .unwrap();
        let burn = depositForBurnCall {
            amount: ONE_USDC,
            domain: to.network.domain(),
            recipient: user.address().into_word(),
            token: from.usdc(),
            caller: B256::ZERO,
            maxFee: U256::ZERO,
            finality: FINALIZED,
        };
        let receipt = from.transact(&user, bridge::messenger(), burn).await.unwrap();
        let sent = receipt.decoded_log::<MessageSent>().unwrap();
        to.transact(&user, bridge::transmitter(), attested(&sent.message)).await.unwrap();

        assert_eq!(from.usdc_balance(user.address()).await.unwrap(), U256::ZERO);
        assert_eq!(to.usdc_balance(user.address()).await.unwrap(), ONE_USDC);
    }
}

/// Circle's service fills in the nonce and the finality before it signs.
fn attested(sent: &[u8]) -> receiveMessageCall {
    let mut message = sent.to_vec();
    message[12..44].copy_from_slice(&keccak256(sent)[..]);
    message[144..148].copy_from_slice(&FINALIZED.to_be_bytes());
    let signatures =
        bridge::attesters().map(|key| key.sign_hash_sync(&keccak256(&message)).unwrap().as_bytes());
    receiveMessageCall { message: message.into(), attestation: Bytes::from(signatures.concat()) }
}

#[tokio::test]
async fn the_spot_market_turns_usdc_into_margin_currency_and_each_market_has_its_price() {
    let chain = Chain::start(Network::L2).await.unwrap();
    let (user, markets) = (keys::named("user"), venue::settings());
    let (market, dollar) = (markets.spot_market_id.into(), U256::from(10u64.pow(18)));
    chain.faucet(user.address(), ONE_USDC).await.unwrap();
    chain
        .transact(&user, chain.usdc(), approveCall { spender: markets.spot, amount: ONE_USDC })
        .await
        .unwrap();
    chain.transact(&user, markets.spot, wrapCall { market, amount: ONE_USDC, least: dollar }).await.unwrap();
    let sell = sellCall { market, amount: dollar, least: dollar, referrer: Address::ZERO };
    chain.transact(&user, markets.spot, sell).await.unwrap();

    let usd_of = async |owner| chain.read(markets.usd, Erc20::balanceOfCall { owner }).await.unwrap();
    assert_eq!(usd_of(user.address()).await, dollar);
    assert_eq!(usd_of(markets.perps).await, dollar * U256::from(10_000_000));
    for (market, price) in [(venue::ETH, 2000), (venue::BTC, 60_000), (venue::ATOM, 8)] {
        assert_eq!(
            chain.read(markets.perps, indexPriceCall { market }).await.unwrap(),
            dollar * U256::from(price)
        );
    }
}
