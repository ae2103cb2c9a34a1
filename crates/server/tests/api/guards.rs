//! Which sites may call what, and what a relayer alone offers.

use holdfast_api::ErrorCode::{NotFound, RateLimited, WrongOrigin};
use holdfast_api::{ErrorBody, Readiness};
use holdfast_devnet::keys;
use holdfast_protocol::{Authority, Call, Key, KeyImage, Role};
use reqwest::{Method, RequestBuilder};
use serde_json::Value;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

use crate::user::{RECIPIENT, sign_with, usdc};
use crate::world::{APP, L2, PATIENCE, World, eventually, refused, succeeds};

const DAPP: &str = "https://dapp.example";
const ALLOW_ORIGIN: &str = "access-control-allow-origin";

async fn header(request: RequestBuilder, name: &str) -> Option<String> {
    request.send().await.unwrap().headers().get(name).map(|value| value.to_str().unwrap().to_owned())
}

#[tokio::test]
async fn another_site_can_use_the_signed_routes_and_never_the_session() {
    let world = World::start().await;
    let mut user = world.sign_up("ada").await;
    let (cookie, _) = world.cookie(&mut user.passkey).await;
    let from_dapp =
        |method: &str, path: &str| world.request(method.parse().unwrap(), path).header("origin", DAPP);

    let preflight = from_dapp("OPTIONS", "/v1/operations").header("access-control-request-method", "POST");
    let preflight = succeeds(preflight).await;
    assert_eq!(preflight.headers()[ALLOW_ORIGIN], "*");
    assert!(preflight.headers()["access-control-allow-headers"].to_str().unwrap().contains("content-type"));
    assert!(!preflight.headers().contains_key("access-control-allow-credentials"));
    for (method, path, allowed) in [
        ("GET", "/v1/config", Some("*")),
        ("GET", "/v1/chains/5", Some("*")),
        ("POST", "/v1/operations", Some("*")),
        ("POST", "/v1/signin/start", None),
        ("OPTIONS", "/v1/mfa/flows", None),
        ("GET", "/v1/dev/mailbox", None),
    ] {
        assert_eq!(header(from_dapp(method, path), ALLOW_ORIGIN).await.as_deref(), allowed, "{path}");
    }

    let document: Value = serde_json::from_str(&holdfast_server::openapi_json().unwrap()).unwrap();
    let mut guarded = 0;
    for (path, methods) in document["paths"].as_object().unwrap() {
        for (method, _) in methods.as_object().unwrap().iter().filter(|(_, it)| it.get("security").is_some())
        {
            let path = path.replace("{address}", &user.account.to_string());
            refused(
                from_dapp(&method.to_uppercase(), &path).header("cookie", &cookie),
                403,
                WrongOrigin,
                APP,
            )
            .await;
            guarded += 1;
        }
    }
    assert!(guarded > 10);
    refused(from_dapp("POST", "/v1/signout").header("cookie", &cookie), 403, WrongOrigin, APP).await;
    let session = |site| world.get("/v1/session").header("cookie", &cookie).header("sec-fetch-site", site);
    refused(session("same-site"), 403, WrongOrigin, APP).await;
    succeeds(session("same-origin")).await;
}

#[tokio::test]
async fn reads_and_heads_have_limits_and_only_a_proxys_plain_request_id_is_kept() {
    let mut world = World::start().await;
    let id = async |world: &World, given| {
        header(world.get("/v1/config").header("x-request-id", given), "x-request-id").await.unwrap()
    };
    assert_ne!(id(&world, "abc-1").await, "abc-1");

    let mut stream = TcpStream::connect(world.url().authority()).await.unwrap();
    let endless_head = format!("GET / HTTP/1.1\r\nX-Padding: {}", "a".repeat(64 * 1024));
    stream.write_all(&endless_head.as_bytes()[..64 * 1024]).await.unwrap();
    let mut status = [0; 12];
    stream.read_exact(&mut status).await.unwrap();
    assert_eq!(&status, b"HTTP/1.1 431");

    (world.config.limits.behind_proxy, world.config.limits.reads_per_minute) = (true, 2);
    world.restart().await;
    assert_eq!(id(&world, "abc-1").await, "abc-1");
    assert_ne!(id(&world, "a\"b").await, "a\"b");
    // Five cannot fit in the two windows that they might span.
    let mut limited = None;
    for _ in 0..3 {
        let response = world.get("/v1/config").send().await.unwrap();
        limited = limited.or((response.status() == 429).then_some(response));
    }
    let limited = limited.unwrap();
    assert_eq!(limited.headers()[ALLOW_ORIGIN], "*");
    assert_eq!(limited.json::<ErrorBody>().await.unwrap().error.code, RateLimited);
    succeeds(world.request(Method::POST, "/v1/signin/start")).await;
}

#[tokio::test]
async fn a_relayer_alone_sends_operations_has_no_users_and_is_not_ready_without_a_node() {
    let mut world = World::configured(|config| (config.users, config.mail) = (None, None)).await;
    let (client, owner) = (world.client(), keys::named("owner"));
    let config = client.config().await.unwrap();
    assert!(config.relayer_only && config.operations_key.is_zero());
    for (method, path) in
        [(Method::GET, "/"), (Method::POST, "/v1/signin/start"), (Method::GET, "/passport/v1/chains")]
    {
        refused(world.request(method, path).header("host", "localhost:8080"), 404, NotFound, "").await;
    }

    let image = KeyImage::new(1, [Key::address(Role::Sudo, owner.address())]).unwrap();
    let account = client.register_account(image.clone()).await.unwrap().address;
    world.l2().faucet(account, usdc(5)).await.unwrap();
    let calls = vec![Call::transfer(world.l2().usdc(), RECIPIENT, usdc(2))];
    let operation = client.prepare(L2, account, (Authority::Owner, Default::default()), calls).await.unwrap();
    let signature = sign_with(&owner, &image, operation.digest(account, L2));
    let accepted = client.submit_operation(L2, account, operation, &signature).await.unwrap();
    client.wait_for_operation(accepted.id, PATIENCE).await.unwrap();
    assert_eq!(world.l2().usdc_balance(RECIPIENT).await.unwrap(), usdc(2));

    assert_eq!(world.config.database.schema().await.unwrap(), holdfast_store::Schema::Current);
    // A probe counts a slow answer as none.
    let readiness = async || world.get("/readyz").send().await.unwrap();
    eventually(async || readiness().await.status().is_success().then_some(())).await;
    world.chains.clear();
    let (status, Readiness { chains, .. }) = eventually(async || {
        let response = world.get("/readyz").send().await.unwrap();
        Some((response.status(), response.json::<Readiness>().await.unwrap())).filter(|(_, it)| it.database)
    })
    .await;
    assert_eq!((status.as_u16(), chains[0].block), (503, None));
    succeeds(world.get("/healthz")).await;
}
