use holdfast_api::KeyStatus::*;
use holdfast_api::NotificationKind::*;
use holdfast_api::{Account, ErrorCode};
use holdfast_devnet::keys;
use holdfast_protocol::contracts::AccountInterface;
use holdfast_protocol::{Key, KeyUpdate, Message, RECOVERY_DELAY, Role};

use crate::support::{Answer, User, World, address, assert_refused, eventually, sign};

async fn proposed_everywhere(world: &World, user: &User) -> Account {
    let has_spread =
        |account: &Account| account.proposals.first().is_some_and(|first| first.chains.len() == 2);
    world.account_when(user, "the proposal on both chains", has_spread).await
}

#[tokio::test]
async fn a_proposal_is_told_at_once_and_completed_on_each_chain_in_its_own_time() {
    let (world, l1, l2) = World::two_chains().await;
    let mut user = world.user("ann").await;
    let (id, proposal) = user.proposal("heir", 1);
    world.update(&user, proposal).await.unwrap();
    let told = world.notifications(&user).await;
    assert_eq!((told[0].kind, told[0].proposal), (RecoveryStarted, Some(id)));
    let account = proposed_everywhere(&world, &user).await;
    assert_eq!(account.proposals[0].chains[0].ready_at, l1.time().await.unwrap() + RECOVERY_DELAY);

    l1.advance_time(RECOVERY_DELAY).await.unwrap();
    world.keys_are(&user, [(1, InStep), (0, Syncing)]).await;
    l2.advance_time(RECOVERY_DELAY).await.unwrap();
    user.keys = world.keys_are(&user, [(1, InStep), (1, InStep)]).await.keys;
    user.owner = keys::named("heir");
    world.execute(user.payment(&l2, 0, 1)).await;

    world.told(&user, RecoveryCompleted).await;
    assert_eq!(world.notifications(&user).await.len(), 2);
    assert_eq!(world.sent().await, [2, 3]);
}

#[tokio::test]
async fn a_proposal_started_on_one_chain_is_told_and_its_rejection_on_the_other_ends_it_on_both() {
    let (world, l1, l2) = World::two_chains().await;
    let user = world.user("ann").await;
    let (id, proposal) = user.proposal("thief", 1);
    user.send_directly(&l1, proposal.calldata()).await;
    let told = world.told(&user, RecoveryStarted).await;
    assert_eq!((told.chain_id, told.ready_at), (l1.id(), Some(l1.time().await.unwrap() + RECOVERY_DELAY)));
    proposed_everywhere(&world, &user).await;

    user.send_directly(&l2, user.rejection(id).calldata()).await;
    assert_eq!(world.keys_are(&user, [(0, InStep), (0, InStep)]).await.proposals, []);
    for chain in [&l1, &l2] {
        assert!(chain.read(user.address, AccountInterface::isRejectedCall { proposal: id }).await.unwrap());
        chain.advance_time(RECOVERY_DELAY).await.unwrap();
        world.execute(user.payment(chain, 0, 1)).await;
    }
    assert_eq!(world.sent().await, [2, 2]);
}

#[tokio::test]
async fn a_node_that_is_down_does_not_keep_a_user_from_rejecting() {
    let (world, _, l2) = World::two_chains().await;
    let user = world.user("ann").await;
    let (id, proposal) = user.proposal("thief", 1);
    world.update(&user, proposal).await.unwrap();
    proposed_everywhere(&world, &user).await;

    world.gateways[0].behave(|_, _| Answer::Refuse("upstream is down"));
    world.update(&user, user.rejection(id)).await.unwrap();
    let is_rejected =
        async || l2.read(user.address, AccountInterface::isRejectedCall { proposal: id }).await.unwrap();
    eventually("the rejection", async || is_rejected().await.then_some(())).await;
    world.gateways[0].heal();
    assert_eq!(world.keys_are(&user, [(0, InStep), (0, InStep)]).await.proposals, []);
}

#[tokio::test]
async fn a_proposal_that_was_rejected_before_it_came_is_refused() {
    let (world, ..) = World::two_chains().await;
    let user = world.user("ann").await;
    let (id, proposal) = user.proposal("thief", 1);
    world.update(&user, user.rejection(id)).await.unwrap();
    assert_refused(world.update(&user, proposal).await, ErrorCode::ProposalRejected, "rejected");
}

#[tokio::test]
async fn an_early_activation_reaches_every_chain() {
    let (world, ..) = World::two_chains().await;
    let user = world.user("ann").await;
    let keys = user.keys.changed(&[Key::address(Role::Browser, address("phone"))], &[]).unwrap();
    let (version, proposer, number) = (0, user.recovery.address(), 1);
    let proposal = Message::Proposal { version, previous: &user.keys, keys: &keys, proposer, number }
        .digest(user.address);
    let signature = sign(&user.keys, &user.recovery, proposal);
    world
        .update(&user, KeyUpdate::Proposal { version, keys: keys.clone(), proposer, number, signature })
        .await
        .unwrap();
    let signature = sign(&user.keys, &user.owner, Message::Activation { proposal }.digest(user.address));
    world
        .update(&user, KeyUpdate::Activation { version, keys: keys.clone(), proposer, proposal, signature })
        .await
        .unwrap();

    assert_eq!(world.keys_are(&user, [(1, InStep), (1, InStep)]).await.chains[0].keys, keys);
}

#[tokio::test]
async fn an_older_proposal_that_a_rejected_one_did_not_displace_is_shown() {
    let (mut world, l1, l2) = World::two_chains().await;
    let user = world.user("ann").await;
    let ((older, first), (newer, second)) = (user.proposal("thief", 1), user.proposal("decoy", 2));
    world.stop().await;
    user.send_directly(&l1, first.calldata()).await;
    for update in [second, user.rejection(newer)] {
        user.send_directly(&l2, update.calldata()).await;
    }
    // Sent first, the rejection keeps the newer proposal from displacing the older one.
    user.send_directly(&l1, user.rejection(newer).calldata()).await;
    world.start().await;

    assert_eq!(world.keys_are(&user, [(0, Diverged), (0, InStep)]).await.proposals[0].id, older);
    world.told(&user, KeysDiverged).await;
    world.update(&user, user.rejection(older)).await.unwrap();
    assert_eq!(world.keys_are(&user, [(0, InStep), (0, InStep)]).await.proposals, []);
}
