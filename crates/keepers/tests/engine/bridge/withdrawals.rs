use alloy::primitives::{Address, U256};
use holdfast_api::{BridgeQuoteQuery, ErrorCode};
use holdfast_devnet::iris::FINALITY_BLOCKS;
use holdfast_devnet::{bridge, keys};
use holdfast_protocol::cctp::{Speed, Terms};
use holdfast_protocol::{ALLOWLIST_DELAY, Authority, Call, Key, Role};

use super::{Bridged, after_fast_fee};
use crate::support::{address, assert_refused, usdc};

const FEE: U256 = U256::from_limbs([500_000, 0, 0, 0]);

#[tokio::test]
async fn each_kind_of_withdrawal_arrives_less_both_fees_and_a_doomed_one_burns_nothing() {
    let it = Bridged::start().await;
    let Bridged { world, l1, l2, .. } = &it;
    let [shop, exchange, safe] = ["shop", "exchange", "safe"].map(address);
    let keys = [(Role::Browser, "browser"), (Role::Mfa, "mfa"), (Role::Emergency, "safe")];
    let mut ada = it.user("ada", &keys.map(|(role, name)| Key::address(role, address(name))), l2, 100).await;
    let (owner, browser) = ((Authority::Owner, "ada"), (Authority::Browser, "browser"));
    let emergency = (Authority::Emergency, "safe");
    let quote = async |query| world.engine.bridge_quote(ada.address, query).await;

    for (to, cause) in
        [(Address::ZERO, "zero"), (l1.usdc(), "usdc's"), (l2.usdc(), "usdc's"), (ada.address, "back")]
    {
        assert_refused(quote(it.to_l1(to, usdc(20))).await, ErrorCode::InvalidRecipient, cause);
        let terms = Terms { speed: Speed::Standard, max_fee: U256::ZERO };
        let unquoted = Call::withdraw_across_bridge(ada.address, (l1.network.domain(), to), usdc(20), terms);
        let submitted = world.engine.submit_operation(ada.calls(l2, 0, vec![unquoted])).await;
        assert_refused(submitted, ErrorCode::InvalidRecipient, cause);
    }
    l1.blacklist(address("banned"), true).await.unwrap();
    bridge::set_burn_limit(l2, usdc(50)).await.unwrap();
    let nowhere = BridgeQuoteQuery { destination_chain_id: l2.id(), ..it.to_l1(shop, usdc(20)) };
    for (query, code, cause) in [
        (it.to_l1(address("banned"), usdc(20)), ErrorCode::InvalidRecipient, "blacklisted"),
        (it.to_l1(shop, FEE), ErrorCode::AmountNotAboveFee, "0.5"),
        (it.to_l1(shop, U256::MAX), ErrorCode::InsufficientBalance, "balance"),
        (it.to_l1(shop, usdc(51)), ErrorCode::AboveBurnLimit, "50 usdc"),
        (nowhere, ErrorCode::NoBridge, "does not lead"),
    ] {
        assert_refused(quote(query).await, code, cause);
    }
    let to_shop = it.to_l1(shop, usdc(20));
    assert_refused(it.withdraw(&ada, browser, to_shop).await, ErrorCode::NotAllowlisted, "allowlist");
    assert_refused(it.withdraw(&ada, emergency, to_shop).await, ErrorCode::InvalidRecipient, "itself");
    assert_eq!(world.sent().await, [0, 0]);

    let quoted = quote(to_shop).await.unwrap();
    assert_eq!((quoted.fee, quoted.fee + quoted.max_bridge_fee + quoted.least_received), (FEE, usdc(20)));
    let burn = world.executed(it.withdraw(&ada, owner, to_shop).await.unwrap()).await;
    let transfer = it.completes(&ada).await;
    assert_eq!((transfer.burn_tx_hash, transfer.recipient, transfer.fee), (burn, shop, FEE));
    assert_eq!(l1.usdc_balance(shop).await.unwrap(), after_fast_fee(usdc(20) - FEE));
    assert!(transfer.bridge_fee < quoted.max_bridge_fee);

    let slowly = BridgeQuoteQuery { speed: Speed::Standard, ..it.to_l1(safe, usdc(30)) };
    world.executed(it.withdraw(&ada, emergency, slowly).await.unwrap()).await;
    l2.mine(FINALITY_BLOCKS).await.unwrap();
    it.has(l1, safe, usdc(30) - FEE).await;

    world.update(&ada.clone(), ada.change(&[Key::address(Role::Allowlisted, exchange)], &[])).await.unwrap();
    world.account_when(&ada, "the allowlist", |account| account.chains[1].version == 1).await;
    l2.advance_time(ALLOWLIST_DELAY).await.unwrap();
    it.withdraw(&ada, browser, it.to_l1(exchange, usdc(50))).await.unwrap();
    it.has(l1, exchange, after_fast_fee(usdc(50) - FEE)).await;
    assert_eq!(l2.usdc_balance(keys::revenue_pool().address()).await.unwrap(), FEE * U256::from(3));
    assert_eq!(l2.usdc_balance(ada.address).await.unwrap(), U256::ZERO);
}
