use alloy::providers::Provider;
use holdfast_devnet::iris::Iris;
use holdfast_devnet::turnkey::{self, Turnkey};
use holdfast_devnet::{Mailbox, bridge, keys, venue};

use super::Site;

const SENDER: &str = r#"{ file = "sender-1.key" }"#;
const LIMITS: &str = "[limits]";
/// The first that anvil prints.
const ANVIL_KEY: &str = "0xac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80";

/// `doctor` reads the file as `serve` does, and ends even if it finds nothing wrong.
#[tokio::test(flavor = "multi_thread")]
async fn a_mistake_is_named_and_no_secret_is_repeated() {
    let site = Site::deployed().await;
    site.user.ok("keygen --kind secret random");
    site.user.write("empty", " \r\n");
    let (secret, quoted) = (&ANVIL_KEY[2..], format!("\"{ANVIL_KEY}\""));
    let before_limits = |tables: &str| format!("{tables}\n{LIMITS}");
    let webhook =
        "[[webhooks]]\nname = \"a\"\nurl = \"http://127.0.0.1:1\"\nsecrets = [{ file = \"random\" }]";
    let cases: [(&str, &str, &str); 17] = [
        ("admin_listen", "admin_lisen", "unknown field `admin_lisen`"),
        ("\"127.0.0.1:0\"", "8080", "(at `server.listen`)"),
        ("reads_per_minute = 0", "reads_per_minute = -1", "(at `limits.reads_per_minute`)"),
        ("reads_per_minute = 0", &format!("reads_per_minute = {quoted}"), "a text, expected u32"),
        (SENDER, &quoted, "a secret is not written here"),
        (SENDER, &format!("{{ file = {quoted} }}"), "(at `relayer.senders[0]`)"),
        (
            SENDER,
            "{ env = \"HOLDFAST_NO_SUCH\" }",
            "`relayer.senders`: the variable HOLDFAST_NO_SUCH is not set",
        ),
        (SENDER, "{ file = \"empty\" }", "the file empty is empty"),
        (SENDER, "{ file = \"operations.key\" }", "again in `server.operations_key`"),
        ("operations_key", "# operations_key", "`server.operations_key` is missing"),
        ("[server]", "[server]\nrelayer_only = true", "and so no `server.app_origin`"),
        ("http://localhost:8080", "http://example.com", "passkeys need https"),
        ("[chains.sending]", "[chains.sending]\nmin_tip_gwei = \"0,5\"", "a comma in an amount is ambiguous"),
        (LIMITS, &before_limits("[sponsorship]\nactions = [\"trad\"]"), "unknown variant `trad`"),
        (LIMITS, &before_limits("[key_services]\nrescue_keys = true"), "[key_services] needs [key_nodes]"),
        (LIMITS, &before_limits(webhook), "cannot use the file random: a webhook's secret is `whsec_`"),
        ("[relayer]", "co_signer_keys = [{ file = \"random\" }]\n[relayer]", "need a mail server"),
    ];
    for (good, bad, cause) in cases {
        site.change(&[(good, bad)]);
        let report = site.user.fails("doctor", "1 of the checks failed").to_string();
        assert!(report.contains(cause) && !report.contains(secret), "expected {cause:?}, got {report}");
    }
    site.user.fails("serve", "need a mail server");
}

#[tokio::test(flavor = "multi_thread")]
async fn serve_refuses_development_keys_and_stand_ins() {
    let site = Site::deployed().await;
    let Site { user, chain, installation } = &site;
    let (mailbox, turnkey) = (Mailbox::start().await.unwrap(), Turnkey::start().await.unwrap());
    let iris = Iris::start([chain]).await.unwrap();
    user.write("operations.key", keys::operations().to_bytes().to_string());
    user.write("sender-1.key", ANVIL_KEY);
    user.write("turnkey.key", turnkey::API_KEY);
    let moved = keys::named("elsewhere").address();
    let code = chain.provider.get_code_at(bridge::messenger()).await.unwrap();
    chain.request::<()>("anvil_setCode", (moved, code)).await.unwrap();

    let venue = venue::settings();
    let contracts = format!(
        "bridge = {{ token_messenger = \"{moved}\", destination_domain = 0 }}\n\
         venue = {{ perps = \"{}\", spot = \"{}\", usd = \"{}\", spot_market_id = 1 }}\n[chains.sending]",
        venue.perps, venue.spot, venue.usd
    );
    let services = format!(
        "[bridge]\niris = \"{}\"\nminimum_deposit = 10\ndeposit_speed = \"fast\"\n\
         [mail]\nsmtp_url = \"{}\"\nfrom = \"a@example.com\"\n\
         [key_services]\nwallets = \"turnkey\"\n\
         turnkey = {{ url = \"{}\", organization_id = \"a\", api_key = {{ file = \"turnkey.key\" }} }}\n{LIMITS}",
        iris.url,
        mailbox.smtp_url(),
        turnkey.url
    );
    let (council, public) =
        (installation.settings.council.to_string(), keys::council().address().to_string());
    site.change(&[("[chains.sending]", &contracts), (LIMITS, &services), (&council, &public)]);

    let refusal = user.fails("serve", "not for real funds").to_string();
    for cause in [
        "`relayer.senders` has the development key 0xf39F",
        "`server.operations_key` has the development key",
        "`council` has the development key",
        "the `token_messenger` of chain-31338 is a stand-in",
        "the `perps` of chain-31338 is a stand-in",
        "`bridge.iris` is not https",
        "`mail.smtp_url` is the development mailbox",
        "`key_services.turnkey.url` is not https",
        "`key_services.turnkey.api_key` is the stand-in's",
    ] {
        assert!(refusal.contains(cause), "expected {cause:?}, got {refusal}");
    }
    assert!(!refusal.contains("`usdc`") && !user.path("holdfast.sqlite").exists());
}
