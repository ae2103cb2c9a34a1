//! Reads a TOML file as people save it, and says what is wrong in it without quoting a value.

use anyhow::{Result, anyhow};
use holdfast_protocol::input;
use serde::de::DeserializeOwned;
use toml::de::{DeTable, DeValue};

/// Of Jaro's similarity, from 0 to 1.
const NEAR_ENOUGH: f64 = 0.7;

pub fn from_toml<T: DeserializeOwned>(file: &[u8]) -> Result<T> {
    // Text that was copied from a page or a chat brings a fence and no-break spaces along.
    let text = input::text(file)?.replace('\u{a0}', " ");
    let text: String =
        text.split_inclusive('\n').map(|line| if line.starts_with("```") { "\n" } else { line }).collect();
    let mut document = DeTable::parse(&text).map_err(|error| anyhow!(explain(&error, &text)))?;
    document.get_mut().iter_mut().for_each(|(_, value)| trim(value.get_mut()));
    serde_path_to_error::deserialize(toml::Deserializer::from(document)).map_err(|error| {
        let cause = explain(error.inner(), &text);
        match error.path().iter().next() {
            Some(_) => anyhow!("{cause} (at `{}`)", error.path()),
            None => anyhow!(cause),
        }
    })
}

/// No setting starts or ends with a space. One in a name or an issuer would go unseen, and match nothing.
fn trim(value: &mut DeValue<'_>) {
    match value {
        DeValue::String(text) => *text = input::trim(text).to_owned().into(),
        DeValue::Array(items) => items.iter_mut().for_each(|item| trim(item.get_mut())),
        DeValue::Table(table) => table.iter_mut().for_each(|(_, item)| trim(item.get_mut())),
        _ => {}
    }
}

/// toml's own wording would quote the line.
fn explain(error: &toml::de::Error, text: &str) -> String {
    let cause = with_nearest(error.message()).unwrap_or_else(|| without_value(error.message()));
    let Some(span) = error.span().filter(|span| span.end > 0) else { return cause };
    let line = text.bytes().take(span.start).filter(|byte| *byte == b'\n').count() + 1;
    let advice = on_quotes(&cause, text.get(span).unwrap_or_default());
    format!("line {line}: {cause}{advice}")
}

fn on_quotes(cause: &str, value: &str) -> &'static str {
    let unquoted = value.trim_matches(['"', '\'']).trim();
    if value.starts_with(['“', '”', '„', '‘', '’']) {
        ": write straight quotes, not curly ones"
    } else if cause.starts_with("invalid type: a text")
        && (unquoted.parse::<u64>().is_ok() || unquoted.parse::<bool>().is_ok())
    {
        ": leave out the quotes"
    } else if input::address(value).is_ok() {
        ": put the address in quotes"
    } else {
        ""
    }
}

/// serde says "unknown field `a`, expected one of `b`, `c`", and the same of a variant.
fn with_nearest(message: &str) -> Option<String> {
    let (unknown, known) = message.rsplit_once("`, expected ")?;
    let written = unknown.strip_prefix("unknown field `").or(unknown.strip_prefix("unknown variant `"))?;
    let letters = |name: &str| name.to_lowercase().replace(['_', '-', ' '], "");
    let names = known.split('`').skip(1).step_by(2);
    let scored = names.map(|name| (strsim::jaro(&letters(written), &letters(name)), name));
    let (score, nearest) = scored.max_by(|one, other| one.0.total_cmp(&other.0))?;
    (score > NEAR_ENOUGH).then(|| format!("{unknown}`: did you mean `{nearest}`? Expected {known}"))
}

/// serde quotes a text of the wrong type, which may be a secret in the wrong place.
fn without_value(message: &str) -> String {
    match message.split_once("string \"").zip(message.rsplit_once("\", expected")) {
        Some(((before, _), (_, expected))) => format!("{before}a text, expected{expected}"),
        None => message.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use holdfast_keys::NodeConfig;

    use super::super::Config;
    use super::*;

    const OPERATOR: &str = r#"council = "ADDRESS"
reserved_nonces = { deployer = "ADDRESS", nonce = 2 }
roles = { executors = ["ADDRESS"] }
limits = { behind_proxy = true }
bridge = { iris = "https://iris.example", minimum_deposit = 10, deposit_speed = "fast" }
mail = { smtp_url = { env = "SMTP" }, from = "us@example.com" }
key_nodes = { threshold = 2, nodes = [{ identity = "IDENTITY", url = "https://one.example" }] }
webhooks = [{ name = "ledger", url = "https://ledger.example", secrets = [{ file = "hook" }] }]
relayer = { senders = [{ file = "sender", password = { file = "password" } }] }
server = { listen = "127.0.0.1:1", database = "db" }

[[chains]]
name = "own"
chain_id = 7
rpc = [{ file = "node" }]
usdc = "ADDRESS"
bridge = { token_messenger = "ADDRESS", destination_domain = 6 }
venue = { perps = "ADDRESS", spot = "ADDRESS", usd = "ADDRESS", spot_market_id = 1 }
sending = { bump_after = 2 }
sponsorship = { total_gas = 7, payment = { recipient = "ADDRESS", ether_price = 3000 } }

[mfa]
issuer = "us"
secret = { file = "mfa" }
sms = { url = "https://sms.example", account_sid = "a", auth_token = { env = "SMS" }, from = "+1" }
social = [{ name = "id", issuer = "https://id.example", client_id = "a", client_secret = { env = "ID" } }]

[key_services]
wallets = "turnkey"
turnkey = { url = "https://keys.example", organization_id = "a", api_key = { env = "KEY" } }

[solana]
rpc = "https://solana.example"
cluster = "11111111111111111111111111111111"
program = "11111111111111111111111111111111"
usdc = "11111111111111111111111111111111"
payer = { file = "payer" }
"#;

    const KEY_NODE: &str = r#"listen = "127.0.0.1:1"
database = "db"
secret_file = "secret"
roster = { threshold = 2, nodes = ["IDENTITY"] }
issuers = [{ name = "us", key_set = "https://us.example/jwks.json", format = "holdfast" }]
chains = [{ chain_id = 1, rpc = "https://node.example" }]
"#;

    fn filled(template: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        let secret = holdfast_keys::NodeSecret::read_or_create(&folder.path().join("secret")).unwrap();
        let address = format!("0x{}", "1".repeat(40));
        template.replace("ADDRESS", &address).replace("IDENTITY", &secret.identity().to_string())
    }

    fn refusal<T: DeserializeOwned>(text: &str) -> String {
        from_toml::<T>(text.as_bytes()).err().unwrap_or_else(|| panic!("this was taken:\n{text}")).to_string()
    }

    /// Doubles the last letter of each setting's name in turn, and gives how many there are.
    fn mistype_each<T: DeserializeOwned>(text: &str) -> usize {
        from_toml::<T>(text.as_bytes()).unwrap();
        let ends: Vec<_> = text.match_indices(" = ").map(|(end, _)| end).collect();
        for &end in &ends {
            let name = text[..end].rsplit([' ', '\n']).next().unwrap();
            let (last, line) = (&text[end - 1..end], text[..end].lines().count());
            let error = refusal::<T>(&format!("{}{last}{}", &text[..end], &text[end..]));
            let expected = format!("line {line}: unknown field `{name}{last}`: did you mean `{name}`?");
            assert!(error.starts_with(&expected), "expected {expected:?}, got {error:?}");
        }
        ends.len()
    }

    #[test]
    fn a_mistyped_setting_at_any_depth_is_named_with_the_nearest_right_one() {
        assert!(mistype_each::<Config>(&filled(OPERATOR)) > 70);
        assert!(mistype_each::<NodeConfig>(&filled(KEY_NODE)) > 10);
    }

    #[test]
    fn other_slips_come_with_their_remedy() {
        let (text, address) = (filled(OPERATOR), filled("ADDRESS"));
        for (good, bad, remedy) in [
            ("[key_services]", "[KeyServices]", "did you mean `key_services`?"),
            ("[[chains]]", "[[chain]]", "did you mean `chains`?"),
            ("\"fast\"", "\"Fast\"", "did you mean `fast`?"),
            ("bump_after", "zzz", "unknown field `zzz`, expected one of `poll_ms`"),
            ("chain_id = 7", "chain_id = \"7\"", "leave out the quotes (at `chains[0].chain_id`)"),
            ("\"own\"", "“own”", "straight quotes"),
            (&format!("\"{address}\""), &address, "put the address in quotes"),
        ] {
            let error = refusal::<Config>(&text.replacen(good, bad, 1));
            assert!(error.contains(remedy), "expected {remedy:?}, got {error:?}");
        }
    }

    #[test]
    fn stray_spaces_in_any_text_are_dropped() {
        let spaced = |template| filled(template).replace('"', " \" ");
        let node: NodeConfig = from_toml(spaced(KEY_NODE).as_bytes()).unwrap();
        assert_eq!((node.issuers[0].name.as_str(), node.database.to_str()), ("us", Some("db")));
        let operator: Config = from_toml(spaced(OPERATOR).as_bytes()).unwrap();
        assert_eq!((operator.chains[0].name.as_str(), operator.mfa.unwrap().issuer.as_str()), ("own", "us"));
    }

    #[test]
    fn any_damaged_file_is_read_or_refused_at_a_line_that_it_has() {
        fn check<T: DeserializeOwned>(seed: &str) {
            // The identity is random, so it goes in after the edits.
            let (address, identity) = (filled("ADDRESS"), filled("IDENTITY"));
            holdfast_properties::holds_for_text(&[seed.replace("ADDRESS", &address)], |text| {
                let Err(error) = from_toml::<T>(text.replace("IDENTITY", &identity).as_bytes()) else {
                    return Some(());
                };
                let line: usize =
                    error.to_string().strip_prefix("line ")?.split(':').next()?.parse().unwrap();
                assert!((1..=text.split(['\n', '\r']).count()).contains(&line), "{error}");
                None
            });
        }
        check::<Config>(OPERATOR);
        check::<NodeConfig>(KEY_NODE);
    }
}
