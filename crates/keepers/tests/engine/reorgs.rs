use alloy::primitives::Address;
use alloy::providers::Provider;
use holdfast_api::{ErrorCode, SequenceQuery};
use holdfast_devnet::keys;
use holdfast_protocol::{Authority, Call, Operation};
use holdfast_store::Sender;

use crate::support::{World, address, eventually, usdc};

#[tokio::test]
async fn an_execution_that_the_follower_stores_after_its_sender_has_seen_the_reorg_is_undone() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    let calls = vec![Call::transfer(chain.usdc(), address("shop"), usdc(30))];
    let operation = Operation::by_owner(calls, 0, chain.time().await.unwrap() + 3600);
    let id = world.submit(user.signed(&chain, operation)).await;
    let tx_hash = world.executed(id).await;
    let block = chain.provider.get_block_number().await.unwrap();
    eventually("the block followed", async || {
        world.store.checkpoints(chain.id(), u64::MAX, 1).await.unwrap().pop().filter(|(at, _)| *at == block)
    })
    .await;
    world.stop().await;

    chain.reorg(1).await.unwrap();
    chain.advance_time(7200).await.unwrap();
    let mut write = world.store.write().await.unwrap();
    write.mark_unmined(Sender { chain_id: chain.id(), address: keys::relayer().address() }, 0).await.unwrap();
    write.mark_executed(id, user.address, tx_hash, block).await.unwrap();
    write.commit().await.unwrap();
    world.start().await;

    world.fails(id, ErrorCode::DeadlinePassed).await;
    assert_eq!(chain.usdc_balance(address("shop")).await.unwrap(), usdc(0));
}

#[tokio::test]
async fn the_sequence_number_of_an_operation_that_a_reorg_has_just_undone_is_not_given_out_again() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    world.execute(user.payment(&chain, 0, 30)).await;
    world.stop().await;
    chain.reorg(1).await.unwrap();

    let lane =
        SequenceQuery { chain_id: chain.id(), authority: Authority::Owner, actor: Address::ZERO, lane: 0 };
    assert_eq!(world.engine.sequence(user.address, lane).await.unwrap().sequence, 1);
}
