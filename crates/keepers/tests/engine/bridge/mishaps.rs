use alloy::primitives::U256;
use alloy::providers::Provider;
use holdfast_api::BridgeStatus::{Attesting, Parked};
use holdfast_api::{BridgeTransfer, HoldReason};
use holdfast_chain::Node;
use holdfast_chain::cctp::{Burn, Mint};
use holdfast_chain::iris::{Iris, Lookup};
use holdfast_devnet::iris::{FINALITY_BLOCKS, Mode};
use holdfast_devnet::{Chain, keys};

use super::{Bridged, after_fast_fee};
use crate::support::{User, eventually, usdc};

impl Bridged {
    /// A deposit of 100 USDC that is burned, and that Circle does not attest until the mode is set again.
    async fn stalled_deposit(&self, name: &str) -> (User, BridgeTransfer) {
        self.set_mode(Mode::Stalled);
        let user = self.depositor(name, 100).await;
        let transfer = self.reaches(&user, Attesting, None).await;
        (user, transfer)
    }

    async fn mint_as_a_stranger(&self, transfer: &BridgeTransfer) -> alloy::primitives::B256 {
        let receipt = self.l1.provider.get_transaction_receipt(transfer.burn_tx_hash).await.unwrap().unwrap();
        let found = Iris::new(self.iris.url.clone()).unwrap().look_up(&Burn::all_in(&receipt)[0]).await;
        let Ok(Lookup::Attested(attestation)) = found else { panic!("{found:?}") };
        let node = Node::connect(self.l2.rpc.clone()).await.unwrap();
        let call = Mint::read(&node, &attestation).await.unwrap().call();
        self.l2.send(&keys::named("stranger"), call.to, call.data).await.unwrap().transaction_hash
    }

    async fn arrives(&self, user: &User) -> BridgeTransfer {
        self.has(&self.l2, user.address, after_fast_fee(usdc(100))).await;
        self.completes(user).await
    }
}

/// Replaces the transaction's block and all after it.
async fn undo(chain: &Chain, hash: alloy::primitives::B256) {
    let block = chain.provider.get_transaction_receipt(hash).await.unwrap().unwrap().block_number.unwrap();
    chain.reorg(chain.provider.get_block_number().await.unwrap() - block + 1).await.unwrap();
}

#[tokio::test]
async fn a_transfer_survives_an_outage_long_silence_and_restarts() {
    let mut it = Bridged::start().await;
    let (ada, _) = it.stalled_deposit("ada").await;
    it.set_mode(Mode::Down);
    it.reaches(&ada, Attesting, Some(HoldReason::Unavailable)).await;
    it.world.start().await;
    it.set_mode(Mode::Blind);
    it.reaches(&ada, Attesting, None).await;
    it.l1.advance_time(3601).await.unwrap();
    it.reaches(&ada, Attesting, Some(HoldReason::Overdue)).await;

    // Stopped again with the mint in the pool, and Circle down from then on.
    it.l2.set_automine(false).await.unwrap();
    it.set_mode(Mode::Working);
    eventually("the mint sent", async || (it.world.sent().await == [1, 1]).then_some(())).await;
    it.reaches(&ada, holdfast_api::BridgeStatus::Minting, None).await;
    it.set_mode(Mode::Down);
    it.world.start().await;
    it.l2.mine(1).await.unwrap();
    it.arrives(&ada).await;
    assert_eq!(it.world.sent().await, [1, 1]);
}

#[tokio::test]
async fn a_mint_by_someone_else_completes_it_at_no_cost_and_a_reorg_on_either_chain_is_made_good() {
    let mut it = Bridged::start().await;
    let (ada, transfer) = it.stalled_deposit("ada").await;
    it.world.stop().await;
    it.set_mode(Mode::Working);
    let theirs = it.mint_as_a_stranger(&transfer).await;
    it.world.start().await;
    assert_eq!(it.arrives(&ada).await.mint_tx_hash, Some(theirs));
    assert_eq!(it.world.sent().await, [1, 0]);

    undo(&it.l2, theirs).await;
    let minted_again = async || it.completes(&ada).await.mint_tx_hash.filter(|hash| *hash != theirs);
    let ours = eventually("our own mint", minted_again).await;
    undo(&it.l2, ours).await;
    it.arrives(&ada).await;

    let (bob, transfer) = it.stalled_deposit("bob").await;
    it.world.stop().await;
    undo(&it.l1, transfer.burn_tx_hash).await;
    assert_eq!(it.l1.usdc_balance(bob.address).await.unwrap(), usdc(100));
    it.set_mode(Mode::Working);
    it.world.start().await;
    it.arrives(&bob).await;
    assert_eq!(it.transfers(&bob).await.len(), 1);
    assert_eq!(it.l1.usdc_balance(bob.address).await.unwrap(), U256::ZERO);
}

#[tokio::test]
async fn one_that_cannot_be_minted_is_parked_blocks_no_other_and_is_tried_again() {
    let it = Bridged::start().await;
    let (ada, _) = it.stalled_deposit("ada").await;
    it.l2.blacklist(ada.address, true).await.unwrap();
    it.set_mode(Mode::Working);
    let parked = it.reaches(&ada, Parked, Some(HoldReason::MintRefused)).await;
    assert!(parked.hold.unwrap().message.contains("blacklisted"));

    it.arrives(&it.depositor("bob", 100).await).await;
    assert_eq!(it.world.sent().await, [2, 1]);
    it.l2.blacklist(ada.address, false).await.unwrap();
    it.arrives(&ada).await;

    // Parked for so long that its attestation expires.
    it.iris.set(|conditions| conditions.lifetime_blocks = 5);
    let (carol, _) = it.stalled_deposit("carol").await;
    it.l2.blacklist(carol.address, true).await.unwrap();
    it.set_mode(Mode::Working);
    it.reaches(&carol, Parked, Some(HoldReason::MintRefused)).await;
    it.l2.mine(5).await.unwrap();
    it.l2.blacklist(carol.address, false).await.unwrap();
    it.reaches(&carol, Attesting, Some(HoldReason::AttestationExpired)).await;
    it.l1.mine(FINALITY_BLOCKS).await.unwrap();
    it.arrives(&carol).await;

    // Circle's fee rises past the margin between the offer and the attestation.
    let (dave, _) = it.stalled_deposit("dave").await;
    it.iris.set(|conditions| conditions.fast_fee = "1.6");
    it.set_mode(Mode::Working);
    let delayed = it.reaches(&dave, Attesting, Some(HoldReason::Delayed)).await;
    assert!(delayed.hold.unwrap().message.contains("fee has risen"));
    it.l1.mine(FINALITY_BLOCKS).await.unwrap();
    it.has(&it.l2, dave.address, usdc(100)).await;
}
