//! A released database is migrated, and the typed store reads from it what it read then.

use std::path::Path;

use alloy::primitives::{Address, keccak256};
use holdfast_devnet::{Network, Postgres};
use holdfast_store::{Database, Schema, Sender, Store, Trader};
use serde_json::{Value, json};

use super::facts::{self, Facts};
use super::{dump, read, releases, write};

pub const DUMP: &str = "data/holdfast.sql";
const CONTENTS: &str = "data/contents.txt";
/// More than any table has.
const ALL: u32 = 1000;

type Read<T> = holdfast_store::Result<T>;

pub async fn pin(release: &Path, database: &Path) {
    let dump = dump::of(database).await;
    write(&release.join(DUMP), &dump);
    facts::save(&release.join(CONTENTS), &contents(&database.to_owned().into(), &dump).await.unwrap());
}

/// The dump says which rows to ask for.
async fn contents(database: &Database, dump: &str) -> Read<Facts> {
    let store = Store::open(database).await?;
    assert_eq!(database.schema().await?, Schema::Current);
    let mut all = json!({});

    let perps_ids = dump::column(dump, "trading_events", 3).into_iter().filter_map(|it| it.parse().ok());
    let perps = Trader::Perps(perps_ids.max().unwrap_or_default());
    for account in store.accounts_after(0, ALL).await? {
        let mut held = of_account(&store, account.address).await?;
        held["address"] = json!(account.address);
        held["firstKeys"] = json!(account.first_keys.hash());
        all[format!("account {}", account.number)] = held;
    }
    all["fills"] = json!(store.trading_history([perps, perps], None, ALL).await?);
    for (index, id) in dump::column(dump, "passkeys", 0).into_iter().enumerate() {
        let found = store.passkey(&id.parse().unwrap()).await?.unwrap();
        all["passkeys"][index.to_string()] = json!([found.account, found.username, found.passkey.public_key]);
    }
    for (index, id) in dump::column(dump, "jobs", 0).into_iter().enumerate() {
        all["jobs"][index.to_string()] = json!(store.job_state(id.parse().unwrap()).await?);
    }
    for (index, id) in dump::column(dump, "solana_operations", 0).into_iter().enumerate() {
        all["solana"][index.to_string()] = json!(store.solana_operation(id.parse().unwrap()).await?);
    }
    for chain_id in Network::ALL.map(Network::id) {
        all[format!("chain {chain_id}")] = of_chain(&store, chain_id).await?;
    }
    store.close().await;
    Ok(facts::of_json(&all))
}

async fn of_account(store: &Store, account: Address) -> Read<Value> {
    let updates = store.key_updates(account).await?.into_iter().map(|update| keccak256(update.calldata()));
    let mfa = store.mfa_user(account).await?.map(|it| (it.enrolment, it.version, it.policy));
    let mut factors: Vec<_> =
        store.factors(account).await?.into_iter().map(|it| (it.id, it.added_at)).collect();
    factors.sort();
    let grants = (store.grants(account, None, ALL).await?.into_iter())
        .map(|(_, it)| json!([it.id, it.label, it.grant, it.signature, it.granted_at, it.is_revoked]));
    let orders = store.orders(account, false, None, ALL).await?.into_iter().map(|it| (it.state, it.proof));
    let transfers =
        (store.transfers(account, None, ALL).await?.into_iter()).map(|it| (it.tx_hash, it.burn, it.progress));
    let vault = store.followed_vault(account).await?.map(|it| (it.recovery_address, it.progress));
    let mut held = json!({
        "updates": Vec::from_iter(updates),
        "email": store.email(account).await?,
        "codeEmail": store.code_email(account).await?,
        "mfa": mfa,
        "factors": factors,
        "hasWallets": store.wallets_record(account).await?.is_some(),
        "rescueKeys": store.count_rescue_keys(account).await?,
        "activity": store.activity(account, None, ALL).await?,
        "notifications": store.notifications(account, None, ALL).await?,
        "trades": store.trading_history([Trader::Account(account); 2], None, ALL).await?,
        "grants": Vec::from_iter(grants),
        "orders": Vec::from_iter(orders),
        "transfers": Vec::from_iter(transfers),
        "vault": vault,
    });
    for chain_id in Network::ALL.map(Network::id) {
        let events = store.events(account, chain_id).await?.into_iter();
        held[format!("chain {chain_id}")] = json!({
            "usdc": store.account_chain(account, chain_id).await?.map(|it| it.usdc_balance),
            "events": Vec::from_iter(events.map(|it| (it.block, it.log.topics()[0], keccak256(&it.log.data)))),
        });
    }
    Ok(held)
}

/// The follower's place, and the jobs that are not final, which a new release must carry on with.
async fn of_chain(store: &Store, chain_id: u64) -> Read<Value> {
    let mut carried = Vec::new();
    for address in store.senders(chain_id).await? {
        let sender = Sender { chain_id, address };
        for mined in store.mined(sender).await? {
            for queued in store.carried_jobs(sender, mined.nonce).await? {
                let job = queued.job;
                carried.push(json!([mined.nonce, job.id, job.target, keccak256(&job.data), queued.gas]));
            }
        }
    }
    Ok(json!({"cursor": store.checkpoints(chain_id, u64::MAX, 1).await?, "carried": carried}))
}

#[tokio::test]
async fn each_released_database_opens_whole_on_sqlite() {
    for release in releases() {
        let (dump, file) = (read(&release.join(DUMP)), tempfile::tempdir().unwrap());
        let file = file.path().join("holdfast.sqlite");
        dump::restore(&dump, &file).await;
        facts::assert_kept(&release.join(CONTENTS), &contents(&(&file).into(), &dump).await.unwrap());

        dump::restore(dump::NEWER, &file).await;
        let refusal = Store::open(&file).await.err().unwrap().to_string();
        assert!(refusal.contains("a newer release has used the database"), "{refusal}");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn each_released_database_opens_whole_on_postgres() {
    let server = Postgres::start().unwrap();
    for release in releases() {
        let (dump, url) = (read(&release.join(DUMP)), server.create_database().unwrap());
        dump::restore_on_postgres(&dump, &url).await;
        facts::assert_kept(&release.join(CONTENTS), &contents(&url.parse().unwrap(), &dump).await.unwrap());
    }
}
