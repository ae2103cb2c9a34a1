//! Several instances on one database, and a database that is older than the chain.

use std::path::Path;

use holdfast_api::OperationStatus;
use holdfast_devnet::{postgres_program, test_database};
use holdfast_store::{Database, back_up};
use tokio_util::sync::CancellationToken;

use crate::support::{World, address, usdc};

#[tokio::test]
async fn either_instance_answers_and_one_carries_on_alone() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ada").await;
    let (other, stop) = (world.another_instance().await, CancellationToken::new());
    let running = tokio::spawn({
        let (other, stop) = (other.clone(), stop.clone());
        async move { other.run(stop).await }
    });

    for (sequence, engine) in (0..4).zip([&world.engine, &other].into_iter().cycle()) {
        let payment = user.payment(&chain, sequence, 1);
        let twice = (world.engine.submit_operation(payment.clone()), other.submit_operation(payment));
        let (one, same) = tokio::join!(twice.0, twice.1);
        world.executed(one.or(same).unwrap().id).await;
        assert_eq!(engine.balances(user.address).await.unwrap().items[0].amount, usdc(99 - sequence));
        // Only an instance that knows how far the follower is shows the address.
        assert_eq!(engine.deposit(user.address).await.unwrap().chains[0].address, Some(user.address));
    }

    world.stop().await;
    world.execute(user.payment(&chain, 4, 1)).await;
    stop.cancel();
    running.await.unwrap();
    world.start().await;
    world.execute(user.payment(&chain, 5, 1)).await;
    assert_eq!(chain.usdc_balance(address("shop")).await.unwrap(), usdc(6));
    assert_eq!(world.sent().await, [6]);
}

/// By the commands in the manual.
async fn backed_up_and_restored(database: &Database, folder: &Path) -> Database {
    let backup = folder.join("backup");
    let Database::Postgres(url) = database else {
        back_up(database.file().unwrap(), &backup).await.unwrap();
        return backup.into();
    };
    let (mut dump, mut restore) =
        (postgres_program("pg_dump").unwrap(), postgres_program("pg_restore").unwrap());
    assert!(
        dump.args(["--format=custom", "--file"]).arg(&backup).arg(url.as_str()).status().unwrap().success()
    );
    let empty = test_database(folder).unwrap();
    restore.args(["--single-transaction", "--no-owner", "--dbname", &empty]).arg(&backup);
    assert!(restore.status().unwrap().success());
    empty.parse().unwrap()
}

#[tokio::test]
async fn after_an_old_backup_is_restored_nothing_is_sent_twice() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ada").await;
    world.execute(user.payment(&chain, 0, 1)).await;
    chain.set_automine(false).await.unwrap();
    let sent = world.submit(user.payment(&chain, 1, 1)).await;
    world.reaches(sent, OperationStatus::Sent).await;
    world.stop().await;
    let queued = world.submit(user.payment(&chain, 2, 1)).await;
    let restored = backed_up_and_restored(&world.database, world.folder.path()).await;

    chain.mine(1).await.unwrap();
    chain.set_automine(true).await.unwrap();
    world.start().await;
    let hashes = (world.executed(sent).await, world.executed(queued).await);
    world.execute(user.payment(&chain, 3, 1)).await;
    let late = world.user("bo").await;
    world.execute(late.payment(&chain, 0, 10)).await;
    let spent = world.spending().await;

    world.database = restored;
    world.start().await;
    assert_eq!((world.executed(sent).await, world.executed(queued).await), hashes);
    assert_eq!(world.engine.balances(user.address).await.unwrap().items[0].amount, usdc(96));
    let repeated = world.engine.submit_operation(user.payment(&chain, 3, 1)).await;
    assert!(repeated.is_err(), "{repeated:?}");
    assert_eq!(world.spending().await, spent);

    world.execute(user.payment(&chain, 4, 1)).await;
    assert!(world.engine.account(late.address).await.is_err());
    world.engine.register(late.first_keys.clone()).await.unwrap();
    world.execute(late.payment(&chain, 1, 10)).await;
    assert_eq!(chain.usdc_balance(address("shop")).await.unwrap(), usdc(25));
    assert_eq!(world.sent().await, [spent[0].0 + 2]);
}
