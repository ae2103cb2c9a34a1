//! The ES256 test vectors of WebAuthn Level 3. They are not ours to ship, so the test runs only when
//! `HOLDFAST_VECTORS` names a folder that holds `webauthn-w3c.json`.

use std::path::Path;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use holdfast_auth::{Expected, Refusal, check_assertion};
use serde_json::Value;

#[test]
fn the_specifications_assertions_pass_only_if_verified_and_top_level() {
    let Some(folder) = std::env::var_os("HOLDFAST_VECTORS") else {
        return eprintln!("skipped: HOLDFAST_VECTORS is not set");
    };
    let file = std::fs::read(Path::new(&folder).join("webauthn-w3c.json")).unwrap();
    let vectors: Value = serde_json::from_slice(&file).unwrap();

    let mut passed = 0;
    for case in vectors["cases"].as_array().unwrap() {
        let text = |name: &str| case["assertion"][name].as_str().unwrap();
        let bytes = |name| BASE64_URL_SAFE_NO_PAD.decode(text(name)).unwrap();
        let expected = Expected {
            rp_id: text("rpId"),
            origin: text("origin"),
            challenge: &bytes("challenge"),
            public_key: &bytes("publicKey"),
        };
        let credential = serde_json::from_value(case["assertion"]["credential"].clone()).unwrap();
        let refusal = match (case["crossOrigin"] == true, case["userVerified"] == true) {
            (true, _) => Some(Refusal::CrossOrigin),
            (false, false) => Some(Refusal::UserNotVerified),
            (false, true) => None,
        };
        passed += usize::from(refusal.is_none());
        assert_eq!(check_assertion(&expected, &credential).err(), refusal, "{}", case["name"]);
    }
    assert!(passed > 0);
}
