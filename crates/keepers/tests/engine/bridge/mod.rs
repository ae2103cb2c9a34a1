//! Deposits and withdrawals across the bridge, with the stand-ins for CCTP and Iris.

mod deposits;
mod mishaps;
mod withdrawals;

use std::sync::Arc;

use alloy::primitives::{Address, B256, U256};
use holdfast_api::{BridgeQuoteQuery, BridgeStatus, BridgeTransfer, HoldReason, PageQuery};
use holdfast_devnet::iris::{Iris, Mode};
use holdfast_devnet::{Chain, keys};
use holdfast_keepers::BridgeConfig;
use holdfast_protocol::cctp::{Speed, Terms};
use holdfast_protocol::{Authority, Call, Key, Operation, Role};

use crate::support::{User, World, eventually, sign, usdc};

struct Bridged {
    world: World,
    iris: Iris,
    l1: Arc<Chain>,
    l2: Arc<Chain>,
}

/// What is left of `amount` after the stand-in's 1.3 basis points.
fn after_fast_fee(amount: U256) -> U256 {
    amount - (amount * U256::from(13)).div_ceil(U256::from(100_000))
}

fn operations_key() -> Key {
    Key::address(Role::Operations, keys::operations().address())
}

impl Bridged {
    async fn start() -> Self {
        let (mut world, l1, l2) = World::two_chains().await;
        let iris = Iris::start([&*l1, &*l2]).await.unwrap();
        let (minimum_deposit, deposit_speed) = (usdc(10), Speed::Fast);
        world.bridge = Some(BridgeConfig { iris: iris.url.clone(), minimum_deposit, deposit_speed });
        world.start().await;
        Self { world, iris, l1, l2 }
    }

    fn set_mode(&self, mode: Mode) {
        self.iris.set(|conditions| conditions.mode = mode);
    }

    /// Registered, with these keys besides its Sudo key, and these dollars on one chain.
    async fn user(&self, name: &str, keys: &[Key], chain: &Chain, dollars: u64) -> User {
        let user = User::with(name, keys);
        self.world.engine.register(user.first_keys.clone()).await.unwrap();
        chain.faucet(user.address, usdc(dollars)).await.unwrap();
        user
    }

    async fn depositor(&self, name: &str, dollars: u64) -> User {
        self.user(name, &[operations_key()], &self.l1, dollars).await
    }

    async fn transfers(&self, user: &User) -> Vec<BridgeTransfer> {
        self.world.engine.transfers(user.address, PageQuery::default()).await.unwrap().items
    }

    /// Waits until the newest transfer stands so.
    async fn reaches(&self, user: &User, status: BridgeStatus, hold: Option<HoldReason>) -> BridgeTransfer {
        let is_there =
            |it: &BridgeTransfer| it.status == status && it.hold.as_ref().map(|it| it.reason) == hold;
        let look = async || self.transfers(user).await.into_iter().next().filter(is_there);
        eventually(&format!("a transfer {status:?} with {hold:?}"), look).await
    }

    async fn completes(&self, user: &User) -> BridgeTransfer {
        self.reaches(user, BridgeStatus::Complete, None).await
    }

    /// Waits until the deposit is held for this reason, and gives the reason's words.
    async fn holds(&self, user: &User, reason: HoldReason) -> String {
        let look = async || {
            self.world
                .engine
                .forwarding(user.address)
                .await
                .unwrap()
                .hold
                .filter(|hold| hold.reason == reason)
        };
        eventually(&format!("a deposit held as {reason:?}"), look).await.message
    }

    async fn has(&self, chain: &Chain, owner: Address, amount: U256) {
        let look = async || (chain.usdc_balance(owner).await.unwrap() == amount).then_some(());
        eventually(&format!("{amount} units on {}", chain.name()), look).await;
    }

    fn to_l1(&self, to: Address, amount: U256) -> BridgeQuoteQuery {
        let (chain_id, destination_chain_id) = (self.l2.id(), self.l1.id());
        BridgeQuoteQuery { chain_id, destination_chain_id, to, amount, speed: Speed::Fast }
    }

    /// Quotes, signs with the key of this name, and submits. Gives the operation's id.
    async fn withdraw(
        &self,
        user: &User,
        (authority, signer): (Authority, &str),
        query: BridgeQuoteQuery,
    ) -> holdfast_keepers::Result<B256> {
        let quote = self.world.engine.bridge_quote(user.address, query).await?;
        let terms = Terms { speed: quote.speed, max_fee: quote.max_bridge_fee };
        let destination = (self.l1.network.domain(), query.to);
        let call = Call::withdraw_across_bridge(user.address, destination, query.amount, terms);
        let mut request = user.calls(&self.l2, 0, vec![call]);
        let signer = keys::named(signer);
        let actor = if authority == Authority::Owner { Address::ZERO } else { signer.address() };
        request.operation = Operation { authority, actor, max_fee: quote.fee.to(), ..request.operation };
        request.signature =
            sign(&user.keys, &signer, request.operation.digest(user.address, self.l2.id())).pack();
        Ok(self.world.engine.submit_operation(request).await?.id)
    }
}
