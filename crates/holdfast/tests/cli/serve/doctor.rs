use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use holdfast_devnet::{Chain, Cluster, Network, Served};
use holdfast_keys::local::{self, LocalNode};
use holdfast_keys::{ChainConfig, IssuerConfig};
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpListener;
use tokio::task::JoinHandle;

use super::{BINARY, Site, finding};
use crate::user::id;

/// It agrees to everything. The mailbox would be refused.
async fn mail_server() -> (String, JoinHandle<()>) {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("smtp://{}", listener.local_addr().unwrap());
    let serve = async move {
        while let Ok((stream, _)) = listener.accept().await {
            let (reader, mut writer) = stream.into_split();
            let (mut lines, mut reply) = (BufReader::new(reader).lines(), "220 mail.example\r\n");
            while writer.write_all(reply.as_bytes()).await.is_ok()
                && matches!(lines.next_line().await, Ok(Some(_)))
            {
                reply = "250 mail.example\r\n";
            }
        }
    };
    (url, tokio::spawn(serve))
}

#[tokio::test(flavor = "multi_thread")]
async fn a_full_set_up_passes_and_serves_and_each_broken_part_is_found() {
    let mut site = Site::deployed().await;
    let (smtp_url, mail) = mail_server().await;
    let chains = [ChainConfig { chain_id: site.chain.id(), rpc: site.chain.rpc.clone() }];
    let issuers = [IssuerConfig::new("issuer", site.chain.rpc.clone())];
    let mut nodes = LocalNode::three(&site.user.path(""), &issuers, &chains).await.unwrap();
    let addresses = local::coordinator_config(nodes.iter().map(|node| &node.config)).unwrap().nodes;
    let addresses =
        addresses.iter().map(|it| format!("{{ identity = \"{}\", url = \"{}\" }}", it.identity, it.url));
    site.user.ok("keygen --kind secret mfa.secret token");
    site.user.ok("keygen --kind webhook webhook.secret");
    // Nothing here calls the gateway, the provider or the webhook, so the chain's node holds their places.
    let (addresses, unused) = (addresses.collect::<Vec<_>>().join(", "), &site.chain.rpc);
    let tables = format!(
        r#"mail = {{ smtp_url = "{smtp_url}", from = "Example <a@example.com>" }}
        key_nodes = {{ threshold = 2, nodes = [{addresses}] }}
        key_services = {{ wallets = "key_nodes", rescue_keys = true }}
        sponsorship = {{ max_fee_gwei = 0.5, actions = ["transfer"], funded_balance = "2.50" }}
        webhooks = [{{ name = "ledger", url = "{unused}", secrets = [{{ file = "webhook.secret" }}] }}]
        mfa.issuer = "issuer"
        mfa.secret = {{ file = "mfa.secret" }}
        mfa.sms = {{ url = "{unused}", account_sid = "AC1", auth_token = {{ file = "token" }}, from = "+1555" }}
        mfa.social = [{{ name = "work", issuer = "{unused}", client_id = "1", client_secret = {{ file = "token" }} }}]
        council"#
    );
    site.change(&[("council", &tables)]);
    let report = site.user.ok("doctor");
    assert!(report["findings"].as_array().unwrap().iter().all(|it| it["status"] == "ok"), "{report}");
    assert!(site.user.text("doctor").contains("ok       key node 3"));
    let served = Served::start(BINARY, &site.user.path("holdfast.toml")).await.unwrap();
    let offer =
        holdfast_client::Client::new(served.api.clone()).unwrap().config().await.unwrap().mfa.unwrap();
    assert_eq!((offer.sms, offer.social_providers), (true, vec!["work".to_owned()]));
    drop(served);

    nodes[0].stop().await.unwrap();
    fs::set_permissions(site.user.path("sender-2.key"), Permissions::from_mode(0o644)).unwrap();
    site.chain
        .request::<()>("anvil_setBalance", (site.installation.senders[0].address(), "0x1"))
        .await
        .unwrap();
    let report = site.user.ok("doctor");
    assert!(finding(&report, "key node 1").starts_with("warning"));
    assert!(finding(&report, "senders").starts_with("warning") && report.to_string().contains("chmod 600"));

    nodes[1].stop().await.unwrap();
    mail.abort();
    let other = Chain::empty(Network::L1).await.unwrap();
    site.installation.rpcs[0].push(other.rpc.join("?key=PROVIDER").unwrap());
    site.installation.database = "no/such/folder".into();
    let roles = format!("roles.executors = [\"{}\"]\n{tables}", id("executor"));
    site.change(&[("council", &roles)]);
    let report = site.user.fails("doctor", "6 of the checks failed");
    for (check, cause) in [
        ("key node 2", "Signing needs 2 nodes"),
        ("mail", "`mail.smtp_url`"),
        ("31338 node 2", "it serves chain 31337"),
        ("database", "cannot be made"),
        ("roles", "EXECUTOR_ROLE"),
    ] {
        let found = finding(&report, check);
        assert!(
            found.starts_with("fault") && found.contains(cause) && !found.contains("PROVIDER"),
            "{found}"
        );
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn the_solana_program_and_payer_are_checked_and_the_stand_in_cluster_is_a_fault() {
    let (mut site, cluster) = (Site::deployed().await, Cluster::start(None).await.unwrap());
    let payer = site.user.ok("keygen --kind solana payer.json")["files"][0]["address"].clone();
    let (program, usdc) = (cluster.site.program.to_string(), cluster.usdc.to_string());
    site.installation.extra = format!(
        "[solana]\nrpc = \"{}\"\ncluster = \"{}\"\nprogram = \"{program}\"\nusdc = \"{usdc}\"\n\
         payer = {{ file = \"payer.json\" }}",
        cluster.rpc, cluster.site.cluster
    );
    site.change(&[]);
    let report = site.user.fails("doctor", "2 of the checks failed");
    assert!(finding(&report, "settings").contains("`solana.cluster` is the stand-in"));
    assert!(finding(&report, "solana").starts_with("ok"));
    assert!(finding(&report, "payer").starts_with(&format!("fault | {} has 0 SOL", payer.as_str().unwrap())));

    site.change(&[(&program, &usdc)]);
    assert!(finding(&site.user.fails("doctor", "failed"), "solana").contains("cannot be trusted"));
}
