use std::fs;
use std::time::Duration;

use holdfast_keys::wire::{Commit, Read, Request, Sign};
use holdfast_keys::{ByNode, Enrolment, Error, Node, NodeSecret, Payload, Purpose, Refusal};
use holdfast_policy::Factor;
use sqlx::{Connection, SqliteConnection};

use crate::world::*;

pub fn commit(world: &World, enrolment: &Enrolment) -> Commit {
    let (payload, credentials) = (Payload::Account(transfer()), world.for_transfer(enrolment, LOGIN));
    Commit {
        enrolment: enrolment.id(),
        version: enrolment.version,
        purpose: Purpose::Mfa,
        payload,
        credentials,
    }
}

#[tokio::test]
async fn any_two_nodes_sign_and_one_alone_does_not() {
    let mut world = World::start().await;
    let enrolment = world.enrol(LOGIN).await;
    for node in 1..=3 {
        world.stop(node).await;
        assert_eq!(world.sign(&enrolment, LOGIN).await, Ok(()));
        assert_eq!(world.sign(&enrolment, &[Email]).await, Err(needs(&[&[Factor::Credentials]])));
        world.restart(node).await;
    }
    world.stop(1).await;
    world.stop(2).await;
    assert_eq!(world.sign(&enrolment, LOGIN).await, Err(Error::TooFewNodes));
    assert_eq!(world.reset_password(&enrolment, "new").await, Err(Error::TooFewNodes));
    assert_eq!(world.coordinator.create(&new_enrolment(guard(LOGIN))).await, Err(Error::TooFewNodes));
}

#[tokio::test]
async fn a_node_that_was_down_at_sign_up_gets_its_shares_later() {
    let mut world = World::start().await;
    for node in 1..=3 {
        world.stop(node).await;
        let enrolment = world.enrol(LOGIN).await;
        assert_eq!(world.sign(&enrolment, LOGIN).await, Ok(()));

        world.restart(node).await;
        assert_eq!(world.held_by(node, &enrolment).await, None);
        world.coordinator.sync().await;
        let other = node % 3 + 1;
        world.stop(other).await;
        assert_eq!(world.sign(&enrolment, LOGIN).await, Ok(()));
        world.restart(other).await;
    }
    assert_eq!(world.coordinator.sync().await, 0);
}

#[tokio::test]
async fn the_background_loop_catches_a_node_up_unasked() {
    let mut world = World::start().await;
    let before = world.enrol(LOGIN).await;
    world.stop(2).await;
    let missed = [world.reset_password(&before, "new").await.unwrap(), world.enrol(LOGIN).await];
    world.restart(2).await;

    let coordinator = world.coordinator.clone();
    tokio::spawn(async move { coordinator.keep_in_step().await });
    let caught_up = async {
        for enrolment in missed {
            while world.held_by(2, &enrolment).await.as_ref() != Some(&enrolment) {
                tokio::time::sleep(Duration::from_millis(50)).await;
            }
        }
    };
    tokio::time::timeout(Duration::from_secs(120), caught_up).await.expect("node 2 is still behind");
}

#[tokio::test]
async fn a_node_that_missed_changes_catches_up_from_one_other() {
    let mut world = World::start().await;
    let first = world.enrol(LOGIN).await;
    world.stop(1).await;
    let second = world.reset_password(&first, "second").await.unwrap();
    let third = world.reset_password(&second, "third").await.unwrap();
    world.restart(1).await;
    world.stop(2).await;

    assert_eq!(world.ask(1, &commit(&world, &third)).await, Err(Refusal::WrongVersion));
    assert_eq!(world.sign(&first, LOGIN).await, Err(needs(&[&[Factor::Credentials]])));
    assert_eq!(world.held_by(1, &first).await, Some(third));
}

#[tokio::test]
async fn a_lost_node_is_replaced_by_one_with_a_new_secret() {
    let mut world = World::start().await;
    let unchanged = world.enrol(LOGIN).await;
    let changed = world.reset_password(&world.enrol(LOGIN).await, "password").await.unwrap();

    let secret_file = world.folder.path().join("new secret");
    let identity = NodeSecret::read_or_create(&secret_file).unwrap().identity();
    (world.nodes[1].config.secret_file, world.nodes[1].config.database) =
        (secret_file, world.folder.path().join("new store"));
    world.nodes[1].config.roster.nodes[1] = identity;
    world.restart(2).await;
    world.reconnect();
    assert_eq!(world.coordinator.sync().await, 0, "the other nodes' operators have not agreed yet");

    for node in [1, 3] {
        world.nodes[node - 1].config.roster.nodes[1] = identity;
        world.restart(node).await;
    }
    world.reconnect();
    world.coordinator.sync().await;
    world.stop(1).await;
    for enrolment in [unchanged, changed] {
        assert_eq!(world.sign(&enrolment, LOGIN).await, Ok(()));
        assert_eq!(world.held_by(2, &enrolment).await, Some(enrolment));
    }
}

#[tokio::test]
async fn a_nonce_is_spent_by_any_use_and_by_a_restart() {
    let mut world = World::start().await;
    let request = commit(&world, &world.enrol(LOGIN).await);
    let round = async |world: &World| {
        let (own, other) = (world.ask(1, &request).await.unwrap(), world.ask(2, &request).await.unwrap());
        Sign { session: own.session, commitments: [(1, own.commitment), (2, other.commitment)].into() }
    };

    let used = round(&world).await;
    assert!(world.ask(1, &used).await.is_ok());
    assert_eq!(world.ask(1, &used).await, Err(Refusal::UnknownSession));

    let failed = round(&world).await;
    let alone = Sign { commitments: ByNode::from([(1, failed.commitments[&1].clone())]), ..failed.clone() };
    assert_refused(world.ask(1, &alone).await, "as many signers as the threshold");
    assert_eq!(world.ask(1, &failed).await, Err(Refusal::UnknownSession));

    let interrupted = round(&world).await;
    world.restart(1).await;
    assert_eq!(world.ask(1, &interrupted).await, Err(Refusal::UnknownSession));
    let after = round(&world).await;
    assert!([used, failed, interrupted].iter().all(|before| before.commitments[&1] != after.commitments[&1]));
}

#[tokio::test]
async fn a_store_shows_nothing_and_opens_only_for_its_own_node() {
    let mut world = World::start().await;
    world.enrol(LOGIN).await;
    world.stop(1).await;
    let config = world.nodes[0].config.clone();
    let files = fs::read_dir(config.database.parent().unwrap()).unwrap();
    let stored: Vec<u8> = files.flat_map(|file| fs::read(file.unwrap().path()).unwrap_or_default()).collect();
    let shows = |word: &str| String::from_utf8_lossy(&stored).contains(word);
    assert!(shows("enrolments") && !shows("\"shares\"") && !shows("password"));

    let (mut other_secret, mut other_place) = (config.clone(), config);
    other_secret.secret_file = world.nodes[1].config.secret_file.clone();
    other_secret.roster.nodes.swap(0, 1);
    other_place.roster.nodes.swap(0, 1);
    for config in [other_secret, other_place] {
        assert!(Node::open(config).await.err().unwrap().to_string().contains("made under another secret"));
    }
}

#[tokio::test]
async fn a_row_that_was_tampered_with_is_not_believed_and_is_repaired() {
    let world = World::start().await;
    let (victim, other) = (world.enrol(LOGIN).await, world.enrol(LOGIN).await);
    let mut store =
        SqliteConnection::connect(world.nodes[0].config.database.to_str().unwrap()).await.unwrap();
    let swap = sqlx::query("UPDATE enrolments SET sealed = (SELECT sealed FROM enrolments WHERE id = $1)");
    swap.bind(other.id().to_vec()).execute(&mut store).await.unwrap();

    assert_eq!(world.held_by(1, &victim).await, None);
    assert_eq!(world.sign(&victim, LOGIN).await, Ok(()));
    assert_eq!(world.held_by(1, &victim).await, Some(victim));
}

#[tokio::test]
async fn a_node_refuses_strangers_and_malformed_requests() {
    let mut world = World::start().await;
    let enrolment = world.enrol(LOGIN).await;
    for body in [String::new(), "{}".into(), "[".repeat(100_000), r#"{"enrolment":"0x1"}"#.into()] {
        assert_eq!(world.post(1, Read::PATH).body(body).send().await.unwrap().status(), 400);
    }

    for node in 1..=3 {
        world.nodes[node - 1].config.access_token = Some(format!("token-{node}"));
        world.restart(node).await;
    }
    assert_eq!(world.sign(&enrolment, LOGIN).await, Err(Refusal::WrongAccessToken.into()));
    assert_eq!(world.post(1, Read::PATH).bearer_auth("token-2").send().await.unwrap().status(), 401);
    world.reconnect();
    assert_eq!(world.sign(&enrolment, LOGIN).await, Ok(()));
}

#[tokio::test]
async fn a_node_that_is_restored_from_an_old_backup_catches_up() {
    let mut world = World::start().await;
    let first = world.enrol(LOGIN).await;
    let backup = world.folder.path().join("backup");
    holdfast_store::back_up(&world.nodes[0].config.database, &backup).await.unwrap();
    let missed = [world.reset_password(&first, "new").await.unwrap(), world.enrol(LOGIN).await];

    world.nodes[0].config.database = backup;
    world.restart(1).await;
    assert_eq!(world.held_by(1, &first).await.as_ref(), Some(&first));
    world.coordinator.sync().await;
    world.stop(2).await;
    assert_eq!(world.sign(&missed[1], LOGIN).await, Ok(()));
    for enrolment in missed {
        assert_eq!(world.held_by(1, &enrolment).await, Some(enrolment));
    }
}
