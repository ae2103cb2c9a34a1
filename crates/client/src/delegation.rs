//! Delegated keys and resting orders. None of it needs a session.

use std::time::Duration;

use alloy_primitives::{Address, B256, Bytes};
use holdfast_api::{
    CancelOrders, CancelledOrders, DelegatedKey, DelegatedKeyPage, NonceTime, NonceTimeQuery, OperationState,
    OrderAccess, OrderStatus, OrdersQuery, PageQuery, PlaceOrder, RestingOrder, RestingOrderPage,
    SubmitGrant, SubmitOperation,
};
use holdfast_protocol::delegation::{Nonce, Order, OrderCancellation, OrderScope};
use holdfast_protocol::{Authority, Call, Message, Proof};
use reqwest::Method;
use reqwest::header::AUTHORIZATION;
use tokio::time::{Instant, sleep};

use crate::http::POLL_INTERVAL;
use crate::{Client, Error};

const PAGE_SIZE: u32 = 200;

type Prove = dyn Fn(B256) -> Result<Proof, Error> + Send + Sync;

/// A delegated key in its holder's hands.
pub struct Delegate {
    pub account: Address,
    pub chain_id: u64,
    /// Its grant's id.
    pub id: Address,
    prove: Box<Prove>,
}

impl Delegate {
    /// `prove` signs a digest with the key.
    pub fn new(
        account: Address,
        chain_id: u64,
        id: Address,
        prove: impl Fn(B256) -> Result<Proof, Error> + Send + Sync + 'static,
    ) -> Self {
        Self { account, chain_id, id, prove: Box::new(prove) }
    }

    pub fn sign(&self, digest: B256) -> Result<Bytes, Error> {
        Ok(Bytes::copy_from_slice((self.prove)(digest)?.body()))
    }
}

impl Client {
    /// A nonce that comes after all of the account's on that chain, whatever this machine's clock says.
    pub async fn next_nonce(&self, account: Address, chain_id: u64) -> Result<Nonce, Error> {
        let (path, query) = (format!("accounts/{account}/nonce-time"), NonceTimeQuery { chain_id });
        let time: NonceTime = self.send(Method::GET, &path, |it| it.query(&query)).await?;
        let mut random = [0; 8];
        getrandom::fill(&mut random).map_err(|error| Error::Randomness(error.to_string()))?;
        Ok(Nonce::new(time.milliseconds, random))
    }

    pub async fn submit_grant(&self, account: Address, grant: &SubmitGrant) -> Result<DelegatedKey, Error> {
        self.post(&format!("accounts/{account}/delegated-keys"), grant).await
    }

    /// Of every chain, newest first, with those that have ended.
    pub async fn delegated_keys(&self, account: Address) -> Result<Vec<DelegatedKey>, Error> {
        let (path, mut keys) = (format!("accounts/{account}/delegated-keys"), Vec::new());
        let mut query = PageQuery { cursor: None, limit: Some(PAGE_SIZE) };
        loop {
            let page: DelegatedKeyPage = self.send(Method::GET, &path, |it| it.query(&query)).await?;
            keys.extend(page.items);
            query.cursor = page.next;
            if query.cursor.is_none() {
                return keys.into_iter().map(|key| checked(account, key)).collect();
            }
        }
    }

    pub async fn delegated_key(&self, account: Address, id: Address) -> Result<DelegatedKey, Error> {
        let served: DelegatedKey = self.get(&format!("accounts/{account}/delegated-keys/{id}")).await?;
        checked(account, DelegatedKey { id, ..served })
    }

    /// Signs the key's next operation, and returns once the server has stored it.
    pub async fn act_as(
        &self,
        key: &Delegate,
        calls: Vec<Call>,
        max_fee: u64,
    ) -> Result<OperationState, Error> {
        let Delegate { account, chain_id, id, .. } = *key;
        let mut operation = self.prepare(chain_id, account, (Authority::Delegated, id), calls).await?;
        operation.max_fee = max_fee;
        let signature = key.sign(operation.digest(account, chain_id))?;
        self.post("operations", &SubmitOperation { chain_id, account, operation, signature }).await
    }

    /// Placing the same order again only reports its state.
    pub async fn place_order(&self, key: &Delegate, order: Order) -> Result<RestingOrder, Error> {
        let proof = key.sign(order.digest(key.account, key.chain_id))?;
        self.post(&format!("accounts/{}/orders", key.account), &PlaceOrder { order, proof }).await
    }

    /// Off chain. [`Call::cancel_resting_orders`] makes a cancellation final.
    pub async fn cancel_orders(&self, key: &Delegate, scope: OrderScope) -> Result<Vec<RestingOrder>, Error> {
        let cancellation =
            OrderCancellation { nonce: self.next_nonce(key.account, key.chain_id).await?, scope };
        let proof = key.sign(cancellation.digest(key.account, key.chain_id))?;
        let path = format!("accounts/{}/order-cancellations", key.account);
        Ok(self
            .post::<CancelledOrders>(&path, &CancelOrders { key: key.id, cancellation, proof })
            .await?
            .items)
    }

    pub async fn order(&self, id: B256) -> Result<RestingOrder, Error> {
        self.get(&format!("orders/{id}")).await
    }

    /// Newest first. Without a key, the account's user must be signed in.
    pub async fn orders(
        &self,
        account: Address,
        key: Option<&Delegate>,
        query: &OrdersQuery,
    ) -> Result<RestingOrderPage, Error> {
        let mut access = None;
        if let Some(key) = key {
            let (chain_id, nonce) = (key.chain_id, self.next_nonce(account, key.chain_id).await?);
            let proof = key.sign(Message::OrderAccess { chain_id, nonce }.digest(account))?;
            access = Some(OrderAccess { key: key.id, nonce, proof });
        }
        self.send(Method::GET, &format!("accounts/{account}/orders"), |request| match access {
            Some(access) => request.query(query).header(AUTHORIZATION, access.to_string()),
            None => request.query(query),
        })
        .await
    }

    /// The order once it is triggered or cancelled, or as it stands when `patience` is over.
    pub async fn wait_for_resting_order(&self, id: B256, patience: Duration) -> Result<RestingOrder, Error> {
        let started = Instant::now();
        loop {
            let order = self.order(id).await?;
            if matches!(order.status, OrderStatus::Triggered | OrderStatus::Cancelled)
                || started.elapsed() > patience
            {
                return Ok(order);
            }
            sleep(POLL_INTERVAL).await;
        }
    }
}

/// The id is what a revocation names, so it must be that of the grant which is shown.
fn checked(account: Address, key: DelegatedKey) -> Result<DelegatedKey, Error> {
    let is_its_own = key.grant.id(account, key.chain_id) == key.id;
    is_its_own.then_some(key).ok_or(Error::Dishonest("it gave a grant under the id of another"))
}
