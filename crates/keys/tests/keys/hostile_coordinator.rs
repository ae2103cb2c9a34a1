//! The node protocol, run by hand and out of its rules.

use std::collections::BTreeSet;

use alloy_primitives::{B256, Bytes};
use holdfast_keys::wire::{
    Adopt, Announce, Announcement, Confirm, Deal, Endorse, Finish, List, Repair, Restore, Split, Sum, Verdict,
};
use holdfast_keys::{ByNode, Certificate, Enrolment, Refusal, unix_time};

use crate::world::*;

const CEREMONY: B256 = B256::repeat_byte(1);

fn announce() -> Announce {
    Announce { ceremony: CEREMONY, dealers: [1, 2, 3].into(), enrolment: new_enrolment(guard(LOGIN)) }
}

async fn announcements(world: &World) -> ByNode<Announcement> {
    let mut announcements = ByNode::new();
    for node in 1..=3 {
        announcements.insert(node, world.ask(node.into(), &announce()).await.unwrap());
    }
    announcements
}

async fn deal(
    world: &World,
    node: usize,
    announcements: &ByNode<Announcement>,
) -> Result<ByNode<Bytes>, Refusal> {
    world.ask(node, &Deal { ceremony: CEREMONY, announcements: announcements.clone() }).await
}

async fn confirm(world: &World, node: u16, dealt: &[ByNode<Bytes>]) -> Verdict {
    let envelopes =
        (1..).zip(dealt).filter_map(|(from, sent)| Some((from, sent.get(&node)?.clone()))).collect();
    world.ask(node.into(), &Confirm { ceremony: CEREMONY, envelopes }).await.unwrap()
}

#[tokio::test]
async fn it_cannot_put_its_own_key_or_guard_into_a_key_generation() {
    let world = World::start().await;
    let mut forged = announcements(&world).await;
    forged.get_mut(&2).unwrap().channel = B256::repeat_byte(9);
    assert_refused(deal(&world, 1, &forged).await, "node 2 did not announce this");

    let mut mixed = announcements(&world).await;
    let other_guard = Announce { enrolment: new_enrolment(guard(&[Social, Email])), ..announce() };
    mixed.insert(2, world.ask(2, &other_guard).await.unwrap());
    assert_refused(deal(&world, 1, &mixed).await, "node 2 did not announce this");

    for dealers in [vec![1], vec![2, 3], vec![1, 4]] {
        assert!(
            world.ask(1, &Announce { dealers: dealers.into_iter().collect(), ..announce() }).await.is_err()
        );
    }
}

#[tokio::test]
async fn dealers_that_were_shown_different_announcements_do_not_confirm() {
    let world = World::start().await;
    let first_view = announcements(&world).await;
    let mut dealt = vec![
        deal(&world, 1, &first_view).await.unwrap(),
        ByNode::new(),
        deal(&world, 3, &first_view).await.unwrap(),
    ];
    let mut second_view = first_view;
    second_view.insert(3, world.ask(3, &announce()).await.unwrap());
    dealt[1] = deal(&world, 2, &second_view).await.unwrap();
    assert!(matches!(confirm(&world, 1, &dealt).await, Verdict::Complaint(_)));
}

#[tokio::test]
async fn no_share_is_stored_once_a_dealer_has_complained() {
    let world = World::start().await;
    let announcements = announcements(&world).await;
    let mut dealt = Vec::new();
    for node in 1..=3 {
        dealt.push(deal(&world, node, &announcements).await.unwrap());
    }
    // The complaint gives away what node 3 was dealt.
    assert!(matches!(confirm(&world, 3, &[]).await, Verdict::Complaint(_)));
    let again = Confirm { ceremony: CEREMONY, envelopes: ByNode::new() };
    assert_eq!(world.ask(3, &again).await, Err(Refusal::UnknownSession));

    let mut confirmations = ByNode::new();
    for node in [1, 2] {
        let Verdict::Confirmation(signature) = confirm(&world, node, &dealt).await else {
            panic!("node {node}")
        };
        confirmations.insert(node, signature);
    }
    let mut finish = Finish { ceremony: CEREMONY, confirmations };
    assert_refused(world.ask(1, &finish).await, "node 3 is missing");
    finish.confirmations.insert(3, finish.confirmations[&1].clone());
    assert_refused(world.ask(2, &finish).await, "node 3 did not confirm");
    assert!(world.ask(1, &List { after: B256::ZERO }).await.unwrap().is_empty());
}

async fn endorsed(
    world: &World,
    of: &Enrolment,
    id: &str,
    changed_at: u64,
    by: &[u16],
) -> Result<Adopt, Refusal> {
    let change = set(Password, id);
    let (enrolment, credentials) = (of.after(&change, changed_at)?, world.for_change(of, &change, &[Email]));
    let request = Endorse { enrolment: of.id(), version: of.version, change, changed_at, credentials };
    let mut endorsements = ByNode::new();
    for node in by {
        endorsements.insert(*node, world.ask((*node).into(), &request).await?);
    }
    Ok(Adopt { certificate: Certificate { enrolment, endorsements } })
}

#[tokio::test]
async fn a_state_needs_two_nodes_endorsements_and_never_goes_back() {
    let world = World::start().await;
    let (first, now) = (world.enrol(LOGIN).await, unix_time() * 1000);
    let original = Adopt { certificate: world.coordinator.certificate(first.id()).await.unwrap() };

    let mut alone = endorsed(&world, &first, "eve's", now, &[1]).await.unwrap();
    let own = alone.certificate.endorsements[&1].clone();
    alone.certificate.endorsements.extend([(2, own.clone()), (4, own)]);
    assert_refused(world.ask(2, &alone).await, "too few nodes have endorsed");
    assert_refused(endorsed(&world, &first, "eve's", now + 3_600_000, &[1]).await, "time is not the node's");

    let held_back = endorsed(&world, &first, "eve's", now - 1, &[1, 2]).await.unwrap();
    let second = world.reset_password(&first, "ada's").await.unwrap();
    for older in [original, held_back] {
        world.ask(3, &older).await.unwrap();
        assert_eq!(world.held_by(3, &first).await.unwrap(), second);
    }
}

#[tokio::test]
async fn it_cannot_turn_a_repair_toward_another_node() {
    let mut world = World::start().await;
    world.stop(3).await;
    let enrolment = world.enrol(LOGIN).await;
    world.restart(3).await;
    let certificate = world.coordinator.certificate(enrolment.id()).await.unwrap();
    let repair = |helpers: &[u16], target| Repair {
        enrolment: enrolment.id(),
        helpers: BTreeSet::from_iter(helpers.to_vec()),
        target,
    };
    for wrong in
        [repair(&[1, 2], 0), repair(&[1, 2], 4), repair(&[1, 2], 2), repair(&[1], 3), repair(&[1, 4], 3)]
    {
        assert_refused(world.ask(1, &Split { repair: wrong }).await, "a repair takes");
    }

    let repair = repair(&[1, 2], 3);
    let split = async |node| world.ask(node, &Split { repair: repair.clone() }).await.unwrap();
    let sum = async |node, first: &Bytes, second: &Bytes| {
        world
            .ask(
                node,
                &Sum { repair: repair.clone(), envelopes: [(1, first.clone()), (2, second.clone())].into() },
            )
            .await
    };
    let restore = async |first: &Bytes, second: &Bytes| {
        let envelopes = [(1, first.clone()), (2, second.clone())].into();
        world.ask(3, &Restore { repair: repair.clone(), envelopes, certificate: certificate.clone() }).await
    };
    let (one, two, other_run) = (split(1).await, split(2).await, split(2).await);
    assert_refused(sum(1, &one[&1], &one[&1]).await, "not from the node that it names");
    assert_refused(sum(1, &one[&2], &two[&2]).await, "not from the node that it names");

    let first = sum(1, &one[&1], &two[&1]).await.unwrap();
    assert_refused(
        restore(&first, &sum(2, &one[&2], &other_run[&2]).await.unwrap()).await,
        "Invalid secret share",
    );
    assert_eq!(world.held_by(3, &enrolment).await, None);
    assert_eq!(restore(&first, &sum(2, &one[&2], &two[&2]).await.unwrap()).await, Ok(()));
}
