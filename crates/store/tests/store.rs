#![cfg(test)]

use std::future::pending;
use std::pin::pin;
use std::time::Duration;

use alloy_primitives::{Address, B256};
use holdfast_devnet::test_database;
use holdfast_store::{Database, Error, Store};
use tempfile::TempDir;
use tokio::sync::{Notify, mpsc};
use tokio::task::JoinSet;

/// Two instances on one database.
async fn instances() -> (Store, Store, TempDir) {
    let folder = TempDir::new().unwrap();
    let database: Database = test_database(folder.path()).unwrap().parse().unwrap();
    (Store::open(&database).await.unwrap(), Store::open(&database).await.unwrap(), folder)
}

async fn in_time<T>(future: impl Future<Output = T>) -> T {
    tokio::time::timeout(Duration::from_secs(90), future).await.expect("it never happened")
}

async fn mark(store: &Store, value: u64) -> Result<(), Error> {
    let mut write = store.write().await?;
    write.set_mailed_through(value).await?;
    write.commit().await
}

#[test]
fn a_database_is_a_path_or_a_url_and_shows_no_password() {
    let shown = |text: &str| text.parse::<Database>().map(|database| format!("{database:?}")).ok();
    assert_eq!(shown(" data/holdfast.sqlite\r\n").unwrap(), "data/holdfast.sqlite");
    assert_eq!(
        shown("PostgreSQL://ada:secret@db:6432/main?password=secret").unwrap(),
        "postgres://db:6432/main"
    );
    for wrong in ["", " ", "mysql://db/main", "postgres:/ada:secret@db", "postgres://db:port/main"] {
        assert_eq!(shown(wrong), None, "{wrong}");
    }
}

#[test]
fn a_url_is_refused_if_the_driver_would_not_do_what_it_asks() {
    let refusal =
        |rest: &str| format!("postgres://{rest}").parse::<Database>().err().map(|it| it.to_string());
    for query in ["sslmode=require", "sslmode=verify-full&sslrootcert=ca.pem", "host=/run/postgresql"] {
        assert_eq!(refusal(&format!("db/main?{query}")), None);
    }
    for (query, cause) in [
        ("sslmod=verify-full", "`sslmod`"),
        ("channel_binding=require", "`channel_binding`"),
        ("sslmode=verify-ca&sslrootcert=ca.pem", "verify-full"),
        ("sslmode=require&sslrootcert=ca.pem", "verify-full"),
    ] {
        assert!(refusal(&format!("db/main?{query}")).unwrap().contains(cause), "{query}");
    }
    assert!(!refusal("ada:12?secret@db/main").unwrap().contains("secret"));
}

#[tokio::test]
async fn a_files_name_is_taken_as_it_is() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("100%41 é?mode=memory#.sqlite");
    Store::open(&file).await.unwrap();
    assert!(file.exists());
    let error = Store::open(folder.path().join("none/file")).await.err().unwrap();
    assert!(error.to_string().contains("none/file"), "{error}");
}

#[tokio::test]
async fn writers_in_different_instances_take_turns() {
    let (one, other, _folder) = instances().await;
    let mut writers = JoinSet::new();
    for store in [one.clone(), other].into_iter().cycle().take(40) {
        writers.spawn(async move {
            let mut write = store.write().await.unwrap();
            let seen = store.mailed_through().await.unwrap();
            write.set_mailed_through(seen + 1).await.unwrap();
            write.commit().await.unwrap();
        });
    }
    writers.join_all().await;
    assert_eq!(one.mailed_through().await.unwrap(), 40);
}

#[tokio::test]
async fn a_write_that_is_dropped_is_undone() {
    let (one, other, _folder) = instances().await;
    one.write().await.unwrap().add_checkpoint(1, 7, B256::ZERO).await.unwrap();
    in_time(mark(&other, 1)).await.unwrap();
    mark(&one, 2).await.unwrap();
    assert_eq!(one.checkpoints(1, u64::MAX, 1).await.unwrap(), []);
    let many: Vec<_> = (0..=255).cycle().take(1_100).map(Address::repeat_byte).collect();
    assert!(one.accounts_among(&many).await.unwrap().is_empty());
}

#[tokio::test]
async fn a_frozen_instance_is_replaced_and_cannot_write_when_it_thaws() {
    let (frozen, heir, _folder) = instances().await;
    let (has_begun, thaw) = (Notify::new(), Notify::new());
    let (tell, mut told) = mpsc::unbounded_channel();
    let mut old = pin!(frozen.lead("work", || async {
        has_begun.notify_one();
        thaw.notified().await;
        tell.send(mark(&frozen, 1).await).unwrap();
        pending().await
    }));
    // From here on it is not polled, so it renews nothing.
    tokio::select! {
        () = &mut old => unreachable!(),
        () = in_time(has_begun.notified()) => {}
    }

    let takes_over = heir.lead("work", || async {
        mark(&heir, 2).await.unwrap();
        thaw.notify_one();
    });
    in_time(takes_over).await;
    tokio::select! {
        () = &mut old => unreachable!(),
        outcome = in_time(told.recv()) => assert!(matches!(outcome, Some(Err(Error::LeaseLost(_))))),
    }
    assert_eq!(heir.mailed_through().await.unwrap(), 2);

    // The heir's work has ended, so the first wins the lease back and begins anew.
    thaw.notify_one();
    tokio::select! {
        () = &mut old => unreachable!(),
        outcome = in_time(told.recv()) => outcome.unwrap().unwrap(),
    }
    assert_eq!(heir.leases().await.unwrap(), ["work"]);
}

#[tokio::test]
async fn a_lease_is_given_back_when_its_work_ends() {
    let (one, other, _folder) = instances().await;
    one.lead("work", || async { assert_eq!(other.leases().await.unwrap(), ["work"]) }).await;
    one.close().await;
    assert!(other.leases().await.unwrap().is_empty());
}

#[tokio::test]
async fn on_postgres_a_live_holder_keeps_its_lease_and_bells_reach_other_instances() {
    let server = holdfast_devnet::Postgres::start().unwrap();
    let database: Database = server.create_database().unwrap().parse().unwrap();
    let (one, other) = tokio::try_join!(Store::open(&database), Store::open(&database)).unwrap();
    let (here, there) = (one.bell("work"), other.bell("work"));
    let keep_ringing = async {
        loop {
            here.ring();
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    };
    tokio::select! {
        () = keep_ringing => unreachable!(),
        () = in_time(there.rung().notified()) => {}
    }

    let has_begun = Notify::new();
    let holder = one.lead("work", || async {
        has_begun.notify_one();
        pending().await
    });
    let rival = async {
        has_begun.notified().await;
        let takes_it = other.lead("work", || async {});
        tokio::time::timeout(Duration::from_secs(1), takes_it).await.expect_err("two instances lead at once");
    };
    tokio::select! {
        () = holder => unreachable!(),
        () = in_time(rival) => {}
    }
}
