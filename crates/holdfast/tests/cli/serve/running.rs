use std::fs;
use std::os::unix::fs::PermissionsExt;

use holdfast_devnet::{Chain, Network, Served};
use serde_json::Value;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use url::Url;

use super::{BINARY, finding};
use crate::user::{User, usdc};

async fn get(at: &Url, path: &str) -> String {
    let mut stream = TcpStream::connect(at.authority()).await.unwrap();
    stream
        .write_all(format!("GET {path} HTTP/1.0\r\nHost: localhost:8080\r\n\r\n").as_bytes())
        .await
        .unwrap();
    let mut reply = String::new();
    stream.read_to_string(&mut reply).await.unwrap();
    reply
}

/// The manual's steps.
#[tokio::test(flavor = "multi_thread")]
async fn an_operator_makes_keys_deploys_serves_watches_and_stops() {
    let (mut user, chain) = (User::new(), Chain::before_deployment(Network::L2).await.unwrap());
    user.write("password", "correct horse\r\n");
    let made = user.ok("keygen council.key sender.key owner.key");
    let [council, sender, owner] =
        [0, 1, 2].map(|at| made["files"][at]["address"].as_str().unwrap().to_owned());
    let operations =
        user.ok("keygen operations.json --password-file password")["files"][0]["address"].clone();
    user.fails("keygen other.key sender.key", "sender.key exists already");
    assert!(!user.path("other.key").exists());
    assert_eq!(user.path("sender.key").metadata().unwrap().permissions().mode() & 0o777, 0o600);

    let settings = format!(
        r#"council = "{council}"
        [[chains]]
        name = "local"
        chain_id = {}
        usdc = "{}"
        rpc = {{ env = "NODE" }}
        [server]
        listen = "127.0.0.1:0"
        admin_listen = "127.0.0.1:0"
        database = "holdfast.sqlite"
        app_origin = "http://localhost:8080"
        signer_origin = "http://sign.localhost:8080"
        operations_key = {{ file = "operations.json", password = {{ file = "password" }} }}
        [relayer]
        senders = [{{ env = "SENDER" }}]"#,
        chain.id(),
        chain.usdc()
    );
    user.write("holdfast.toml", format!("\u{feff}{}", settings.replace('\n', "\r\n")));
    let secret = fs::read_to_string(user.path("sender.key")).unwrap();
    user.environment = vec![("NODE", format!("{}?key=PROVIDER", chain.rpc)), ("SENDER", secret.clone())];

    let report = user.fails("doctor", "2 of the checks failed");
    assert!(finding(&report, "contracts").contains("holdfast deploy apply --chain local"));
    assert!(finding(&report, "senders").starts_with(&format!("fault | {sender} has 0 ether")));
    for key in [&council, &sender] {
        chain.give_ether(key.parse().unwrap()).await.unwrap();
    }
    user.ok("deploy apply --config holdfast.toml --chain local --key council.key");
    assert_eq!(user.ok("doctor")["healthy"], true);
    assert!(!user.path("holdfast.sqlite").exists());

    let (config, environment) = (user.path("holdfast.toml"), user.environment.clone());
    let with_secrets = |command: &mut std::process::Command| {
        command.envs(environment).env_remove("RUST_LOG");
    };
    let mut served = Served::start_with(BINARY, &config, with_secrets).await.unwrap();
    assert!(get(&served.api, "/v1/config").await.contains(operations.as_str().unwrap()));
    assert!(get(&served.api, "/").await.contains("text/html"));
    user.environment.push(("HOLDFAST_API", served.api.to_string()));
    let account = user.ok(&format!("account create --sudo {owner}"))["address"].as_str().unwrap().to_owned();
    user.environment.push(("HOLDFAST_ACCOUNT", account.clone()));
    chain.faucet(account.parse().unwrap(), usdc("10")).await.unwrap();
    user.ok(&format!("account send 4 --to {council} --chain local --key owner.key"));
    assert_eq!(chain.usdc_balance(council.parse().unwrap()).await.unwrap(), usdc("4"));
    assert!(finding(&user.ok("doctor"), "database").contains("has this release's schema"));

    let refusal = get(&served.api, "/v1/chains/5").await;
    assert!(!get(&served.api, "/metrics").await.contains("holdfast_"));
    assert!(get(&served.api, "/v1/dev/chains").await.contains("not_found"));
    let metrics = get(&served.admin, "/metrics").await;
    for line in [
        r#"holdfast_http_requests_total{method="GET",route="/v1/chains/{chainId}",status="404",code="unknown_chain"} 1"#,
        r#"holdfast_http_requests_total{method="GET",route="/v1/operations/{id}/events",status="200"} 1"#,
        r#"holdfast_jobs_accepted_total{chain="31338"} 1"#,
        r#"holdfast_node_up{chain="31338"} 1"#,
        &format!(r#"holdfast_sender_balance_gwei{{chain="31338",sender="{sender}"}} 9999"#),
        "holdfast_accounts 1",
        "holdfast_ready 1",
    ] {
        assert!(metrics.contains(line), "{line}: {metrics}");
    }

    // The server asks for the body once the request is under way.
    let mut slow = TcpStream::connect(served.api.authority()).await.unwrap();
    let head = "POST /v1/signup/start HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n\
                Content-Length: 18\r\nExpect: 100-continue\r\n\r\n";
    slow.write_all(head.as_bytes()).await.unwrap();
    slow.read_exact(&mut [0; b"HTTP/1.1 100 Continue\r\n\r\n".len()]).await.unwrap();
    let (admin, log) = (served.admin.clone(), served.log.clone());
    let stopped = tokio::task::spawn_blocking(move || served.terminate().unwrap());
    while !get(&admin, "/readyz").await.contains(r#""ready":false,"stopping":true"#) {}
    slow.write_all(br#"{"username":"ada"}"#).await.unwrap();
    let mut reply = String::new();
    slow.read_to_string(&mut reply).await.unwrap();
    assert!(reply.starts_with("HTTP/1.1 200"), "{reply}");
    assert!(stopped.await.unwrap().success());

    let log = fs::read_to_string(log).unwrap();
    assert!(!log.contains(&secret.trim()[2..]) && !log.contains("PROVIDER") && !log.contains("horse"));
    let lines: Vec<Value> = log.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let logged = lines.iter().find(|line| line["code"] == "unknown_chain").unwrap();
    assert!(refusal.contains(&format!("x-request-id: {}", logged["span"]["id"].as_str().unwrap())));
    assert_eq!(lines.last().unwrap()["message"], "stopped");

    for (old, new, cause) in [
        ("sign.localhost", "other.localhost", "made with the signer host sign.localhost"),
        (&council, &owner, "made with the factory 0x"),
    ] {
        user.write("holdfast.toml", settings.replace(old, new));
        assert!(finding(&user.fails("doctor", "failed"), "database").contains(cause));
        user.fails("serve", cause);
    }
}

#[test]
fn completions_name_the_commands() {
    for shell in ["bash", "ZSH", "fish"] {
        assert!(User::new().text(&format!("completions {shell}")).contains("password-file"));
    }
}
