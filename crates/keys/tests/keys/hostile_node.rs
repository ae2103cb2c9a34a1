//! One node lies or falls silent, and the other two carry on.

use holdfast_keys::wire::{Announce, Commit, Confirm, Deal, Endorse, Finish, Read, Request, Sign};
use holdfast_keys::{Enrolment, Refusal};
use holdfast_policy::Factor;
use serde_json::{Value, json};

use crate::outages::commit;
use crate::world::*;

/// Changes the last digit of every hex string.
fn spoil(value: &mut Value) {
    match value {
        Value::String(text) if text.starts_with("0x") => {
            let last = if text.pop() == Some('0') { '1' } else { '0' };
            text.push(last);
        }
        Value::Object(members) => members.values_mut().for_each(spoil),
        _ => {}
    }
}

fn spoiling(step: &'static str) -> impl Fn(&str, Value) -> Option<Value> {
    move |path, mut reply| {
        if path == step {
            spoil(&mut reply);
        }
        Some(reply)
    }
}

fn answering(step: &'static str, lie: Value) -> impl Fn(&str, Value) -> Option<Value> {
    move |path, reply| Some(if path == step { lie.clone() } else { reply })
}

fn refusal() -> Value {
    json!({"error": Refusal::BadAttestation("call this number".into())})
}

async fn holders(world: &World, enrolment: &Enrolment) -> Vec<usize> {
    let mut holders = Vec::new();
    for node in 1..=3 {
        holders.extend(world.held_by(node, enrolment).await.map(|_| node));
    }
    holders
}

#[tokio::test]
async fn it_cannot_block_a_signature() {
    let world = World::start().await;
    let enrolment = world.enrol(LOGIN).await;
    for node in 1..=3 {
        for step in [Read::PATH, Commit::PATH, Sign::PATH] {
            world.tamper(node, spoiling(step));
            assert_eq!(world.sign(&enrolment, LOGIN).await, Ok(()), "node {node} spoils {step}");
            world.tamper(node, answering(step, refusal()));
            assert_eq!(world.sign(&enrolment, LOGIN).await, Ok(()), "node {node} refuses {step}");
            world.tamper(node, move |path, reply| (path != step).then_some(reply));
            assert_eq!(world.sign(&enrolment, LOGIN).await, Ok(()), "node {node} is silent at {step}");
        }
        world.behave(node);
    }
}

#[tokio::test]
async fn its_words_never_reach_the_user() {
    let mut world = World::start().await;
    let enrolment = world.enrol(LOGIN).await;
    world.tamper(1, answering(Commit::PATH, refusal()));
    assert_eq!(world.sign(&enrolment, &[Email]).await, Err(needs(&[&[Factor::Credentials]])));
    world.stop(3).await;
    assert_eq!(world.sign(&enrolment, LOGIN).await, Err(holdfast_keys::Error::TooFewNodes));
}

#[tokio::test]
async fn it_gets_no_honest_node_to_sign_with_it() {
    let world = World::start().await;
    let enrolment = world.enrol(LOGIN).await;
    let request =
        Commit { credentials: world.for_transfer(&enrolment, &[Password]), ..commit(&world, &enrolment) };
    for node in 1..=3 {
        assert_refused(world.ask(node, &request).await, "this also needs an email code");
    }
}

#[tokio::test]
async fn it_cannot_block_hide_or_invent_a_change() {
    let mut world = World::start().await;
    let first = world.enrol(LOGIN).await;
    let old = json!(world.coordinator.certificate(first.id()).await.unwrap());
    world.tamper(1, spoiling(Endorse::PATH));
    let second = world.reset_password(&first, "second").await.unwrap();
    world.tamper(1, |_, _| None);
    let third = world.reset_password(&second, "third").await.unwrap();

    let mut invented = old.clone();
    invented["enrolment"]["version"] = 9.into();
    let another = json!(world.coordinator.certificate(much_changed(&world).await.id()).await.unwrap());
    for lie in [invented, another, old] {
        world.tamper(1, answering(Read::PATH, lie));
        assert_eq!(world.coordinator.enrolment(first.id()).await.unwrap(), third);
        assert_eq!(world.sign(&first, LOGIN).await, Err(needs(&[&[Factor::Credentials]])));
    }
    world.stop(2).await;
    world.stop(3).await;
    assert_eq!(world.coordinator.enrolment(first.id()).await, Err(holdfast_keys::Error::TooFewNodes));
}

/// Another user's, at a higher version than 2.
async fn much_changed(world: &World) -> Enrolment {
    world.behave(1);
    let mut enrolment = world.enrol(LOGIN).await;
    for _ in 0..3 {
        enrolment = world.reset_password(&enrolment, "password").await.unwrap();
    }
    enrolment
}

/// If an honest node were left out in its place, it could then block the key for good.
#[tokio::test]
async fn when_it_cheats_at_key_generation_it_is_the_one_left_out() {
    let world = World::start().await;
    for node in 1..=3 {
        let honest: Vec<usize> = (1..=3).filter(|other| *other != node).collect();
        let left_out = async |cheat: &str| {
            assert_eq!(holders(&world, &world.enrol(LOGIN).await).await, honest, "node {node} {cheat}");
        };
        for step in [Announce::PATH, Deal::PATH, Confirm::PATH] {
            world.tamper(node, spoiling(step));
            left_out(step).await;
        }
        world.tamper(node, answering(Deal::PATH, json!({})));
        left_out("deals nothing").await;
        world.tamper(node, answering(Confirm::PATH, json!({"complaint": format!("0x{:064}", 1)})));
        left_out("complains falsely").await;
        world.tamper(node, answering(Finish::PATH, refusal()));
        left_out("does not finish").await;
        world.behave(node);
    }
}
