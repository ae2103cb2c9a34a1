mod grants;
mod orders;
mod races;

use alloy::primitives::{Address, B256, Bytes, U256};
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use holdfast_api::{
    CancelOrders, DelegatedKeyStatus, OrderStatus, PlaceOrder, RestingOrder, SubmitGrant, SubmitOperation,
};
use holdfast_devnet::{Chain, keys, market, venue};
use holdfast_keepers::Result;
use holdfast_protocol::delegation::{Grant, Nonce, Order, OrderCancellation, OrderKind, OrderScope};
use holdfast_protocol::trading::{Perps, UNIT};
use holdfast_protocol::{Call, Key, KeyKind, Operation, Role};

use crate::support::{User, World, address, eventually, sign, usdc};

const ETH: u64 = 100;
const TENTH: i128 = 100_000_000_000_000_000;

/// The holder of a delegated key.
struct Bot {
    account: Address,
    chain_id: u64,
    key: PrivateKeySigner,
    grant: Grant,
    id: Address,
}

impl Bot {
    /// For trading, and not yet signed.
    async fn new(world: &World, user: &User, name: &str) -> Self {
        let (key, chain_id) = (keys::named(name), world.chains[0].id());
        let grant = Grant::for_trading(KeyKind::Address, key.address(), nonce(world, user.address).await);
        Self { account: user.address, chain_id, id: grant.id(user.address, chain_id), key, grant }
    }

    fn with(mut self, edit: impl FnOnce(&mut Grant)) -> Self {
        edit(&mut self.grant);
        Self { id: self.grant.id(self.account, self.chain_id), ..self }
    }

    fn signed_by(&self, user: &User, signer: &PrivateKeySigner) -> SubmitGrant {
        let signature = sign(&user.keys, signer, self.grant.digest(self.account, self.chain_id)).pack();
        SubmitGrant { chain_id: self.chain_id, grant: self.grant.clone(), signature, label: None }
    }

    async fn granted(self, world: &World, user: &User) -> Self {
        world.engine.submit_grant(self.account, self.signed_by(user, &user.owner)).await.unwrap();
        self
    }

    fn prove(&self, digest: B256) -> Bytes {
        self.key.sign_hash_sync(&digest).unwrap().as_bytes().into()
    }

    fn operation(&self, sequence: u64, call: Call) -> SubmitOperation {
        let operation = Operation::by_delegate(self.id, vec![call], sequence, 1 << 40);
        let signature = self.prove(operation.digest(self.account, self.chain_id));
        SubmitOperation { chain_id: self.chain_id, account: self.account, operation, signature }
    }

    /// To buy a tenth of an ether.
    async fn limit(&self, world: &World, price: u64) -> Order {
        let nonce = nonce(world, self.account).await;
        Order::new((self.id, nonce), OrderKind::Limit, (ETH, TENTH), UNIT * U256::from(price), 0)
    }

    async fn place(&self, world: &World, order: Order) -> Result<RestingOrder> {
        let proof = self.prove(order.digest(self.account, self.chain_id));
        world.engine.place_order(self.account, PlaceOrder { order, proof }).await
    }

    async fn bid(&self, world: &World, price: u64) -> B256 {
        self.place(world, self.limit(world, price).await).await.unwrap().id
    }

    async fn cancel(&self, world: &World, scope: OrderScope) -> Result<Vec<RestingOrder>> {
        let cancellation = OrderCancellation { nonce: nonce(world, self.account).await, scope };
        let proof = self.prove(cancellation.digest(self.account, self.chain_id));
        Ok(world
            .engine
            .cancel_orders(self.account, CancelOrders { key: self.id, cancellation, proof })
            .await?
            .items)
    }

    async fn status(&self, world: &World) -> DelegatedKeyStatus {
        world.engine.delegated_key(self.account, self.id).await.unwrap().status
    }

    async fn becomes(&self, world: &World, status: DelegatedKeyStatus) {
        eventually(&format!("the key {status:?}"), async || {
            (self.status(world).await == status).then_some(())
        })
        .await;
    }
}

async fn nonce(world: &World, account: Address) -> Nonce {
    Nonce::new(world.engine.nonce_time(account, world.chains[0].id()).await.unwrap().milliseconds, [7; 8])
}

/// With the service's Operations key and 100 USDC of margin. Its Owner's next sequence number is 1.
async fn trader(world: &World, name: &str) -> User {
    let operations = Key::address(Role::Operations, keys::operations().address());
    with_margin(world, User::with(name, &[operations, Key::address(Role::Browser, address("laptop"))])).await
}

async fn with_margin(world: &World, user: User) -> User {
    let (user, chain) = (world.fund(user).await, &world.chains[0]);
    set_price(chain, 2000).await;
    user.run_directly(chain, &user.calls(chain, 0, vec![Call::deposit_margin(user.address, usdc(100))]))
        .await;
    user
}

async fn set_price(chain: &Chain, dollars: u64) {
    let call =
        market::devPublishCall { marketIds: vec![ETH.into()], prices: vec![UNIT * U256::from(dollars)] };
    chain.transact(&venue::owner(), venue::price_feed(), call).await.unwrap();
}

async fn order_when(world: &World, id: B256, status: OrderStatus) -> RestingOrder {
    let look = async || Some(world.engine.order(id).await.unwrap()).filter(|order| order.status == status);
    eventually(&format!("the order {status:?}"), look).await
}

/// The size of the account's latest order, as the market has it.
async fn committed(chain: &Chain, user: &User) -> i128 {
    let state = holdfast_protocol::contracts::AccountInterface::tradingStateCall {};
    let id = chain.read(user.address, state).await.unwrap().accountId;
    chain
        .read(venue::settings().perps, Perps::getOrderCall { accountId: id })
        .await
        .unwrap()
        .request
        .sizeDelta
}
