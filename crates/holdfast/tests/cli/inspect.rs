use std::path::Path;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use holdfast_client::SoftwarePasskey;
use serde_json::{Value, json};

use crate::user::User;

const INSPECT: &str = "inspect passkey case.json";

/// The file for an assertion by a passkey that `alter` has changed.
fn case(alter: fn(&mut SoftwarePasskey)) -> Value {
    let mut passkey = SoftwarePasskey::new("example.com", "https://example.com").unwrap();
    alter(&mut passkey);
    let assertion = passkey.assert(&[7; 32]);
    json!({
        "rpId": "example.com",
        "origin": "https://example.com",
        "challenge": BASE64_URL_SAFE_NO_PAD.encode([7; 32]),
        "publicKey": BASE64_URL_SAFE_NO_PAD.encode(passkey.cose_public_key().unwrap()),
        "credential": passkey.credential(&assertion),
    })
}

#[test]
fn a_good_assertion_is_valid_however_the_file_was_saved() {
    let (user, text) = (User::new(), format!("\u{feff}{:#}", case(|_| ())).replace('\n', "\r\n"));
    for file in [text.clone().into_bytes(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        user.write("case.json", file);
        assert_eq!(user.ok(INSPECT), json!({"valid": true}));
    }
}

#[test]
fn each_broken_rule_is_named() {
    let with = |field: &str, value: Value| {
        let mut altered = case(|_| ());
        altered[field] = value;
        altered
    };
    let user = User::new();
    for (file, cause) in [
        (case(|passkey| passkey.verifies_user = false), "verif"),
        (case(|passkey| passkey.origin = "https://other.example.com".into()), "origin"),
        (case(|passkey| passkey.rp_id = "other.example.com".into()), "RP ID"),
        (with("challenge", json!("AAAA")), "challenge"),
        (with("publicKey", case(|_| ())["publicKey"].clone()), "signature"),
    ] {
        user.write("case.json", file.to_string());
        let verdict = user.fails(INSPECT, cause);
        assert_eq!(verdict["valid"], false);
        assert!(verdict["reason"].as_str().unwrap().contains(cause));
    }
}

#[test]
fn a_file_that_cannot_be_read_gets_an_error_and_no_verdict() {
    let user = User::new();
    user.fails(INSPECT, "cannot read case.json");
    user.write("case.json", r#"{"rpId": "example.com"}"#);
    assert_eq!(user.fails(INSPECT, "missing field `origin`").get("valid"), None);
}

/// The vectors have a licence of their own, so they are not in this repository.
#[test]
fn the_w3c_vectors_pass_only_with_user_verification_in_a_top_level_page() {
    let Some(folder) = std::env::var_os("HOLDFAST_VECTORS") else {
        return eprintln!("skipped: HOLDFAST_VECTORS names no folder with webauthn-w3c.json");
    };
    let file = std::fs::read(Path::new(&folder).join("webauthn-w3c.json")).unwrap();
    let (user, vectors) = (User::new(), serde_json::from_slice::<Value>(&file).unwrap());
    for case in vectors["cases"].as_array().unwrap() {
        user.write("case.json", case["assertion"].to_string());
        let should_pass = case["userVerified"] == true && case["crossOrigin"] == false;
        let verdict = if should_pass { user.ok(INSPECT) } else { user.fails(INSPECT, "error") };
        assert_eq!(verdict["valid"], should_pass, "{}", case["name"]);
    }
}
