//! Live status and webhooks, with a second instance on the same database.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, UNIX_EPOCH};

use axum::Router;
use axum::http::{HeaderMap, StatusCode};
use axum::routing::post;
use holdfast_api::ErrorCode::UnknownOperation;
use holdfast_api::{OperationState, OperationStatus};
use holdfast_protocol::{Key, Role};
use holdfast_server::{EventType, Service, WebhookConfig, WebhookSecret};
use holdfast_store::{Store, unix_time};
use reqwest::Response;
use serde_json::{Value, json};
use standardwebhooks::Webhook;
use tokio::net::TcpListener;
use tokio_util::sync::{CancellationToken, DropGuard};
use url::Url;

use crate::user::{RECIPIENT, usdc};
use crate::world::{L2, World, eventually, refused, succeeds};

async fn listen() -> (TcpListener, Url) {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap()).parse().unwrap();
    (listener, url)
}

async fn another_instance(world: &World) -> (Url, DropGuard) {
    let ((listener, url), stop) = (listen().await, CancellationToken::new());
    let service = Service::start(world.config.clone()).await.unwrap();
    tokio::spawn(service.run(listener, Router::new(), stop.clone()));
    (url, stop.drop_guard())
}

struct Events(Response, String);

impl Events {
    async fn open(api: &Url, state: &OperationState) -> Self {
        let url = api.join(&format!("/v1/operations/{}/events", state.id)).unwrap();
        let response = succeeds(reqwest::Client::builder().no_proxy().build().unwrap().get(url)).await;
        assert_eq!(response.headers()["content-type"], "text/event-stream");
        Self(response, String::new())
    }

    async fn next(&mut self) -> Option<OperationState> {
        while !self.1.contains("\n\n") {
            self.1 += std::str::from_utf8(&self.0.chunk().await.unwrap()?).unwrap();
        }
        let event: String = self.1.drain(..self.1.find("\n\n").unwrap() + 2).collect();
        Some(serde_json::from_str(event.strip_prefix("data: ").unwrap()).unwrap())
    }
}

#[tokio::test]
async fn every_instance_streams_an_operation_to_its_outcome() {
    let world = World::start().await;
    let (other, stop_other) = another_instance(&world).await;
    let mut user = world.sign_up("ada").await;
    world.l2().faucet(user.account, usdc(100)).await.unwrap();
    refused(world.get(&format!("/v1/operations/0x{}/events", "12".repeat(32))), 404, UnknownOperation, "")
        .await;

    world.l2().set_automine(false).await.unwrap();
    let request = user.signed(L2, user.payment(world.l2(), 1).await).await;
    let accepted: OperationState = user.client.post("operations", &request).await.unwrap();
    eventually(async || user.client.operation(accepted.id).await.unwrap().tx_hash).await;
    let mut streams = [Events::open(world.url(), &accepted).await, Events::open(&other, &accepted).await];
    for stream in &mut streams {
        assert_eq!(stream.next().await.unwrap().status, OperationStatus::Sent);
    }
    let mined = async || {
        world.l2().mine(1).await.unwrap();
        Some(user.client.operation(accepted.id).await.unwrap()).filter(|it| it.status.is_outcome())
    };
    let outcome = eventually(mined).await;
    assert_eq!(outcome.status, OperationStatus::Executed);
    for stream in streams.iter_mut().chain([&mut Events::open(&other, &accepted).await]) {
        let mut last = None;
        while let Some(state) = stream.next().await {
            last = Some(state);
        }
        assert_eq!(last.as_ref(), Some(&outcome));
    }

    let request = user.signed(L2, user.payment(world.l2(), 1).await).await;
    let waiting: OperationState = user.client.post("operations", &request).await.unwrap();
    let mut stream = Events::open(&other, &waiting).await;
    drop(stop_other);
    while let Some(state) = stream.next().await {
        assert!(!state.status.is_outcome());
    }
}

#[derive(Clone, Default)]
struct Receiver {
    is_up: Arc<AtomicBool>,
    /// With whether it was taken.
    requests: Arc<Mutex<Vec<(HeaderMap, String, bool)>>>,
}

impl Receiver {
    async fn start(is_up: bool, name: &str, secrets: &[u8], events: &[EventType]) -> (Self, WebhookConfig) {
        let (receiver, (listener, url)) = (Self::default(), listen().await);
        receiver.is_up.store(is_up, Ordering::SeqCst);
        let Self { is_up, requests } = receiver.clone();
        let take = async move |headers: HeaderMap, body: String| {
            let is_up = is_up.load(Ordering::SeqCst);
            requests.lock().unwrap().push((headers, body, is_up));
            if is_up { StatusCode::NO_CONTENT } else { StatusCode::SERVICE_UNAVAILABLE }
        };
        tokio::spawn(axum::serve(listener, Router::new().route("/", post(take))).into_future());
        let secrets = secrets.iter().map(|byte| secret(*byte).parse().unwrap()).collect();
        (receiver, WebhookConfig { name: name.into(), url, secrets, events: events.into() })
    }

    /// The ids and bodies of the requests that it took, or of those that it did not.
    fn messages(&self, taken: bool) -> Vec<(String, Value)> {
        let requests = self.requests.lock().unwrap();
        let read = |(headers, body, _): &(HeaderMap, String, bool)| {
            (headers["webhook-id"].to_str().unwrap().to_owned(), serde_json::from_str(body).unwrap())
        };
        requests.iter().filter(|request| request.2 == taken).map(read).collect()
    }

    async fn event(&self, taken: bool, kind: &str) -> (String, Value) {
        eventually(async || self.messages(taken).into_iter().find(|(_, body)| body["type"] == kind)).await
    }
}

fn secret(byte: u8) -> String {
    WebhookSecret::text_of([byte; 32])
}

#[tokio::test]
async fn a_webhook_waits_as_long_as_it_is_told_to_and_ends_at_a_410() {
    const HOUR: u64 = 3600;
    let (listener, url) = listen().await;
    // Each message's body is the `Retry-After` that it gets.
    let refuse = async |body: String| match body.as_str() {
        "gone" => (StatusCode::GONE, [("retry-after", "1".to_owned())]),
        _ => (StatusCode::TOO_MANY_REQUESTS, [("retry-after", body)]),
    };
    tokio::spawn(axum::serve(listener, Router::new().route("/", post(refuse))).into_future());
    let (secrets, events) = (vec![secret(1).parse().unwrap()], EventType::ALL.into());
    let webhook = WebhookConfig { name: "busy".into(), url, secrets, events };
    let world = World::configured(|config| config.webhooks = vec![webhook]).await;

    let (store, now) = (Store::open(&world.config.database).await.unwrap(), unix_time());
    let date = httpdate::fmt_http_date(UNIX_EPOCH + Duration::from_secs(now + 2 * HOUR));
    let mut write = store.write().await.unwrap();
    for (id, body) in [("gone", "gone"), ("seconds", "3600"), ("date", &date), ("for_ever", "99999999999")] {
        write.queue_message("busy", id, body, now).await.unwrap();
    }
    write.commit().await.unwrap();
    let due_within = async |seconds| -> Vec<String> {
        let due = store.due_messages("busy", now + seconds, 10).await.unwrap();
        due.into_iter().map(|message| message.id).collect()
    };
    eventually(async || due_within(HOUR - 1).await.is_empty().then_some(())).await;
    assert_eq!(due_within(3 * HOUR).await, ["seconds", "date"]);
    assert_eq!(due_within(27 * HOUR).await, ["seconds", "date", "for_ever"]);
}

#[tokio::test]
async fn webhooks_are_signed_filtered_and_retried_across_a_restart() {
    let mut world = World::start().await;
    let mut user = world.sign_up("ada").await;
    world.l2().faucet(user.account, usdc(100)).await.unwrap();
    let earlier = user.signed(L2, user.payment(world.l2(), 1).await).await;
    let earlier = user.execute(&earlier).await;
    eventually(async || user.client.activity(&Default::default()).await.unwrap().items.get(1).map(drop))
        .await;

    let (ledger, for_ledger) = Receiver::start(false, "ledger", &[1, 2], &EventType::ALL).await;
    let (alerts, for_alerts) = Receiver::start(true, "alerts", &[3], &[EventType::OperationFailed]).await;
    world.config.webhooks = vec![for_ledger, for_alerts];
    world.restart().await;
    user.client = world.client();
    let request = user.signed(L2, user.payment(world.l2(), 30).await).await;
    let tx_hash = user.execute(&request).await;
    let first_try = ledger.event(false, "operation.executed").await;

    world.restart().await;
    user.client = world.client();
    let _other = another_instance(&world).await;
    ledger.is_up.store(true, Ordering::SeqCst);
    let executed = ledger.event(true, "operation.executed").await;
    assert_eq!(executed, first_try);
    let data = &executed.1["data"];
    assert_eq!(data["id"], json!(request.operation.digest(user.account, L2)));
    assert_eq!(
        [&data["txHash"], &data["chainId"], &data["account"]],
        [&json!(tx_hash), &json!(L2), &json!(user.account.to_string())]
    );
    let data = &ledger.event(true, "account.activity").await.1["data"];
    assert_eq!([&data["kind"], &data["transfer"]["amount"]], ["sent", "30000000"]);

    world.l2().set_automine(false).await.unwrap();
    let late = user.signed(L2, user.payment(world.l2(), 1).await).await;
    let accepted: OperationState = user.client.post("operations", &late).await.unwrap();
    eventually(async || user.client.operation(accepted.id).await.unwrap().tx_hash).await;
    world.l2().advance_time(holdfast_client::VALIDITY + 1).await.unwrap();
    world.l2().set_automine(true).await.unwrap();
    world.l2().mine(1).await.unwrap();
    let failed = alerts.event(true, "operation.failed").await;
    assert_eq!(failed.1["data"]["failure"]["code"], "deadline_passed");
    user.change_keys(&[Key::address(Role::Sudo, RECIPIENT)], &[]).await;
    assert_eq!(ledger.event(true, "account.notification").await.1["data"]["kind"], "keysChanged");

    // The same message may come twice while the second instance takes over.
    assert!(alerts.messages(true).iter().all(|message| *message == failed));
    assert!(ledger.messages(true).iter().all(|(_, body)| body["data"]["txHash"] != json!(earlier)));
    for (headers, body, _) in ledger.requests.lock().unwrap().iter() {
        let passes = |byte| Webhook::new(&secret(byte)).unwrap().verify(body.as_bytes(), headers).is_ok();
        assert_eq!([1, 2, 3].map(passes), [true, true, false]);
    }
}
