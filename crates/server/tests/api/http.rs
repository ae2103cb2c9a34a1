//! What any route does with a request that it cannot take.

use holdfast_api::ErrorCode::*;
use holdfast_api::http::MAX_BODY_BYTES;
use reqwest::Method;
use serde_json::json;

use crate::world::{L2, World, eventually, refused, succeeds};

const START: &str = "/v1/signup/start";

fn with_body(world: &World, body: impl Into<Vec<u8>>) -> reqwest::RequestBuilder {
    world
        .request(Method::POST, START)
        .header("content-type", "Application/JSON; charset=utf-8")
        .body(body.into())
}

#[tokio::test]
async fn a_bad_body_is_refused_with_its_cause() {
    let world = World::start().await;
    let too_deep = format!(r#"{{"username":{}"#, "[".repeat(50_000));
    for (body, code, cause) in [
        ("", MalformedJson, "empty"),
        (r#"{"username":"ada""#, MalformedJson, "line 1"),
        (r#"{"username":"ada"} x"#, MalformedJson, "trailing"),
        (&too_deep, MalformedJson, "not valid JSON"),
        ("{}", InvalidRequest, "missing field `username`"),
        (r#"{"username":7}"#, InvalidRequest, "username: invalid type"),
        (r#"{"username":"ada","role":1}"#, InvalidRequest, "unknown field `role`"),
    ] {
        refused(with_body(&world, body), 400, code, cause).await;
    }
    let nested = json!({"firstKeys": {"threshold": 1, "keys": [{"role": "king"}]}});
    refused(world.post("/v1/accounts", &nested), 400, InvalidRequest, "firstKeys.keys[0].role").await;
    let plain = world.request(Method::POST, START).header("content-type", "text/plain").body("{}");
    refused(plain, 415, UnsupportedMediaType, "application/json").await;
}

#[tokio::test]
async fn a_body_works_as_an_editor_saved_it() {
    let world = World::start().await;
    let text = "\u{feff}{\r\n\"username\": \"ada\"\r\n}\r\n";
    succeeds(with_body(&world, text)).await;
    succeeds(with_body(&world, text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())).await;
}

#[tokio::test]
async fn a_body_past_the_limit_is_refused() {
    let world = World::start().await;
    let padded = |size| {
        let mut body = br#"{"username":"ada"}"#.to_vec();
        body.resize(size, b' ');
        with_body(&world, body)
    };
    succeeds(padded(MAX_BODY_BYTES)).await;
    for size in [MAX_BODY_BYTES + 1, 16 << 20] {
        refused(padded(size), 413, BodyTooLarge, "131072 bytes").await;
    }
}

#[tokio::test]
async fn a_bad_route_method_path_or_query_is_refused_with_its_cause() {
    let world = World::start().await;
    let account = world.sign_up("ada").await.account;
    let sequence = format!("/v1/accounts/{account}/sequence");
    let miswritten = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAeD";
    for (path, status, code, cause) in [
        ("/v1/nothing", 404, NotFound, "nothing at this path"),
        (START, 405, MethodNotAllowed, "GET"),
        ("/v1/chains/one", 400, InvalidRequest, "one"),
        ("/v1/chains/5", 404, UnknownChain, "5"),
        ("/v1/accounts/0x12", 400, InvalidRequest, "40 hexadecimal digits"),
        (&format!("/v1/accounts/{miswritten}"), 400, InvalidRequest, "checksum"),
        (&format!("/v1/accounts/{}", miswritten.to_lowercase()), 404, UnknownAccount, ""),
        ("/v1/operations/0x12", 400, InvalidRequest, "path"),
        (&format!("/v1/operations/0x{}", "12".repeat(32)), 404, UnknownOperation, ""),
        (&sequence, 400, InvalidRequest, "chainId"),
        (&format!("{sequence}?chainId={L2}&lane=65536"), 400, InvalidRequest, "lane"),
        (&format!("{sequence}?chainId={L2}&line=1"), 400, InvalidRequest, "line"),
    ] {
        refused(world.get(path), status, code, cause).await;
    }
    assert_eq!(world.get(START).send().await.unwrap().headers()["allow"], "POST");
    refused(world.request(Method::POST, "/v1/dev/mailbox"), 405, MethodNotAllowed, "POST").await;
}

#[tokio::test]
async fn a_client_past_the_rate_limit_can_still_read_and_others_can_still_write() {
    let world =
        World::configured(|config| (config.limits.writes_per_minute, config.limits.behind_proxy) = (2, true))
            .await;
    let start = |client| world.request(Method::POST, "/v1/signin/start").header("x-forwarded-for", client);
    // Five cannot fit in the two windows that they might span.
    let mut limited = None;
    for _ in 0..5 {
        let response = start("192.0.2.1").send().await.unwrap();
        limited = limited.or((response.status() == 429).then_some(response));
    }
    let limited = limited.unwrap();
    assert!(limited.headers().contains_key("retry-after"));
    assert_eq!(limited.json::<holdfast_api::ErrorBody>().await.unwrap().error.code, RateLimited);
    succeeds(world.get("/v1/config").header("x-forwarded-for", "192.0.2.1")).await;
    succeeds(start("192.0.2.2")).await;
}

#[tokio::test]
async fn a_database_that_is_away_gives_503_until_it_is_back() {
    let postgres = holdfast_devnet::Postgres::start().unwrap();
    let url = postgres.create_database().unwrap();
    let world = World::configured(|config| config.database = url.parse().unwrap()).await;
    let user = world.sign_up("ada").await;
    let (server, name) = url.rsplit_once('/').unwrap();
    let administer = |sql: String| {
        let mut psql = holdfast_devnet::postgres_program("psql").unwrap();
        assert!(
            psql.args(["-X", "-c", &sql, &format!("{server}/postgres")]).output().unwrap().status.success()
        );
    };

    // The pool would wait long for a server that has stopped, but gives up at once on one that turns it away.
    administer(format!("ALTER DATABASE {name} ALLOW_CONNECTIONS false"));
    let end_connections =
        format!("SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = '{name}'");
    let start = world.post("/v1/signup/start", &serde_json::json!({ "username": "bob" }));
    for request in [start, world.get(&format!("/v1/operations/0x{}", "12".repeat(32)))] {
        // A connection that was being made meanwhile may still serve one.
        let response = eventually(async || {
            administer(end_connections.clone());
            Some(request.try_clone()?.send().await.unwrap())
                .filter(|response| response.status().is_server_error())
        })
        .await;
        assert_eq!(response.status(), 503);
        assert!(response.headers().contains_key("retry-after"));
        let body = response.text().await.unwrap();
        assert!(body.contains("database_unavailable") && !body.contains(name), "{body}");
    }

    administer(format!("ALTER DATABASE {name} ALLOW_CONNECTIONS true"));
    assert_eq!(eventually(async || user.client.session().await.ok()).await.account, user.account);
}

#[tokio::test]
async fn a_node_that_is_down_gives_503_without_its_address_and_sign_in_still_works() {
    let mut world = World::start().await;
    let mut user = world.sign_up("ada").await;
    let request = user.signed(L2, user.payment(world.l2(), 1).await).await;
    let port = world.l2().rpc.port().unwrap().to_string();
    world.chains.clear();

    eventually(async || user.client.chain(L2).await.err()).await;
    for request in [world.get(&format!("/v1/chains/{L2}")), world.post("/v1/operations", &request)] {
        let response = request.send().await.unwrap();
        assert_eq!(response.status(), 503);
        assert!(response.headers().contains_key("retry-after"));
        let body = response.text().await.unwrap();
        assert!(body.contains("node_unavailable") && !body.contains(&format!(":{port}")), "{body}");
    }
    user.client.sign_in(&mut user.passkey).await.unwrap();
}
