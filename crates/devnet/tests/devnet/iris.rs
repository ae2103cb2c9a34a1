//! The Iris client against the stand-in, and against replies in the shapes that Circle documents.

use alloy::primitives::{Address, B256, U256};
use axum::Router;
use axum::routing::get;
use holdfast_chain::cctp::{Attestation, Burn, Mint, MintState};
use holdfast_chain::iris::{Delay, Iris as Client, IrisError, Lookup};
use holdfast_devnet::iris::{FINALITY_BLOCKS, Iris};
use holdfast_devnet::{Chain, Devnet, bridge, keys};
use holdfast_protocol::cctp::{FeeRate, Speed};
use serde_json::{Value, json};
use tokio::net::TcpListener;
use tokio::sync::watch;

const AMOUNT: u64 = 1_000_000;
const RECIPIENT: Address = Address::repeat_byte(7);

alloy::sol! {
    function approve(address spender, uint256 amount);
    function depositForBurn(uint256, uint32, bytes32, address, bytes32, uint256, uint32);
}

async fn burn(chain: &Chain, max_fee: u64) -> Burn {
    let (holder, amount) = (keys::named("holder"), U256::from(AMOUNT));
    chain.faucet(holder.address(), amount).await.unwrap();
    chain
        .transact(&holder, chain.usdc(), approveCall { spender: bridge::messenger(), amount })
        .await
        .unwrap();
    let (domain, finality) = (chain.network.other().domain(), Speed::Fast.finality());
    let call =
        (amount, domain, RECIPIENT.into_word(), chain.usdc(), B256::ZERO, U256::from(max_fee), finality);
    let receipt = chain.transact(&holder, bridge::messenger(), depositForBurnCall::from(call)).await.unwrap();
    Burn::all_in(&receipt).remove(0)
}

#[tokio::test]
async fn only_a_complete_attestation_of_the_very_burn_is_taken() {
    let devnet = Devnet::start().await.unwrap();
    let iris = Iris::start(devnet.chains()).await.unwrap();
    let client = Client::new(iris.url.clone()).unwrap();

    let stingy = burn(&devnet.l1, 129).await;
    assert_eq!(client.look_up(&stingy).await, Ok(Lookup::Pending(Some(Delay::InsufficientFee))));
    devnet.l1.mine(FINALITY_BLOCKS).await.unwrap();
    let Ok(Lookup::Attested(slow)) = client.look_up(&stingy).await else { panic!("not attested") };
    let completion = slow.message.completion();
    assert_eq!((completion.finality, completion.fee, completion.expiry), (2000, U256::ZERO, U256::ZERO));
    assert_eq!(client.reattest(completion.nonce).await, Err(IrisError::Status(400)));

    let fair = burn(&devnet.l1, 156).await;
    let Ok(Lookup::Attested(fast)) = client.look_up(&fair).await else { panic!("not attested") };
    let node = holdfast_chain::Node::connect(devnet.l2.rpc.clone()).await.unwrap();
    let call = Mint::read(&node, &fast).await.unwrap().call();
    devnet.l2.send(&keys::named("anyone"), call.to, call.data).await.unwrap();
    assert_eq!(Mint::read(&node, &fast).await.unwrap().state, MintState::Minted);
    assert_eq!(devnet.l2.usdc_balance(RECIPIENT).await.unwrap(), U256::from(AMOUNT - 130));

    let reply = watch::Sender::new(Value::Null);
    let served = reply.subscribe();
    let routes = Router::new().route("/v2/messages/0", get(async move || served.borrow().to_string()));
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let scripted =
        Client::new(format!("http://{}/v2/", listener.local_addr().unwrap()).parse().unwrap()).unwrap();
    tokio::spawn(axum::serve(listener, routes).into_future());
    let entry = |Attestation { message, signatures }: &Attestation, status| json!({"message": message, "attestation": signatures, "status": status, "delayReason": null});
    let blank = json!({"message": null, "attestation": null, "status": "new", "delayReason": "new_reason"});
    for (messages, wanted) in [
        (json!([]), Ok(Lookup::Pending(None))),
        (json!([blank]), Ok(Lookup::Pending(Some(Delay::Other)))),
        (json!([entry(&fast, "pending_confirmations")]), Ok(Lookup::Pending(None))),
        (json!([entry(&slow, "complete")]), Ok(Lookup::Pending(None))),
        (
            json!([blank, entry(&slow, "complete"), entry(&fast, "complete")]),
            Ok(Lookup::Attested(fast.clone())),
        ),
        (json!("<html>"), Err(IrisError::Malformed)),
    ] {
        reply.send_replace(json!({ "messages": messages }));
        assert_eq!(scripted.look_up(&fair).await, wanted, "{messages}");
    }

    devnet.l1.reorg(1).await.unwrap();
    assert_eq!(client.look_up(&fair).await, Ok(Lookup::Unseen));
    for fee in ["1.35", "\"1.35\""] {
        iris.set(|conditions| conditions.fast_fee = fee);
        assert_eq!(client.fees(0, 6).await.unwrap().fast, FeeRate::from_bps("1.35"));
    }
}

#[tokio::test]
async fn one_client_keeps_the_rate_limit_and_sits_out_a_lock_out() {
    let iris = Iris::start([]).await.unwrap();
    let client = std::sync::Arc::new(Client::new(iris.url.clone()).unwrap());
    let ask = async |client: std::sync::Arc<Client>| client.reattest(B256::ZERO).await;
    let at_once: tokio::task::JoinSet<_> = (0..40).map(|_| ask(client.clone())).collect();
    assert_eq!(at_once.join_all().await, vec![Err(IrisError::Status(404)); 40]);

    // Other programs at the same address share the limit.
    let crowd = || (0..40).map(|_| ask(Client::new(iris.url.clone()).unwrap().into()));
    let is_locked_out = |reply: &Result<(), IrisError>| matches!(reply, Err(IrisError::LockedOut(_)));
    while !tokio::task::JoinSet::from_iter(crowd()).join_all().await.iter().any(is_locked_out) {}
    assert_eq!(ask(client.clone()).await, Err(IrisError::LockedOut(300)));
    let asked = iris.requests();
    assert!(is_locked_out(&ask(client).await));
    assert_eq!(iris.requests(), asked);
}
