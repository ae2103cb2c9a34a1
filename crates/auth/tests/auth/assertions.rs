//! The sign-in rules, with the quirks of real browsers and authenticators.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use holdfast_auth::{Asserted, Expected, Refusal, check_assertion};
use holdfast_client::SoftwarePasskey;
use holdfast_protocol::{P256PublicKey, PasskeyAssertion};
use p256::ecdsa::signature::Signer;
use p256::ecdsa::{Signature, SigningKey};
use sha2::{Digest, Sha256};

use crate::{ORIGIN, RP_ID, new_passkey};

const CHALLENGE: &[u8] = b"holdfast sign-in:0123456789abcdef0123456789abcdef";
const FLAGS_OFFSET: usize = 32;

fn check(passkey: &SoftwarePasskey, assertion: &PasskeyAssertion) -> Result<Asserted, Refusal> {
    check_with_key(&passkey.cose_public_key().unwrap(), passkey, assertion)
}

fn check_with_key(
    public_key: &[u8],
    passkey: &SoftwarePasskey,
    assertion: &PasskeyAssertion,
) -> Result<Asserted, Refusal> {
    let expected = Expected { rp_id: RP_ID, origin: ORIGIN, challenge: CHALLENGE, public_key };
    check_assertion(&expected, &passkey.credential(assertion))
}

/// Checks a new passkey's signature of this client data, with `CHALLENGE` and `ORIGIN` filled in.
fn check_client_data(template: &str) -> Result<Asserted, Refusal> {
    let client_data =
        template.replace("ORIGIN", ORIGIN).replace("CHALLENGE", &BASE64_URL_SAFE_NO_PAD.encode(CHALLENGE));
    let mut passkey = new_passkey();
    let assertion = passkey.assert_client_data(client_data);
    check(&passkey, &assertion)
}

#[test]
fn either_form_of_s_signs_in() {
    let mut passkey = new_passkey();
    let mut assertion = passkey.assert(CHALLENGE);
    let (r, s) = Signature::from_der(&assertion.signature).unwrap().split_scalars();
    for s in [s, -s] {
        assertion.signature = Signature::from_scalars(r, s).unwrap().to_der().as_bytes().to_vec();
        assert_eq!(check(&passkey, &assertion), Ok(Asserted { counter: 1 }));
    }
}

#[test]
fn an_r_or_s_shorter_than_32_bytes_signs_in() {
    let mut passkey = new_passkey();
    for start in [0, 32] {
        // About one signature in 512 has such a scalar.
        let assertion = std::iter::repeat_with(|| passkey.assert(CHALLENGE))
            .find(|assertion| {
                let scalars = Signature::from_der(&assertion.signature).unwrap().to_bytes();
                scalars[start] == 0 && scalars[start + 1] < 0x80
            })
            .unwrap();
        assert!(check(&passkey, &assertion).is_ok());
    }
}

#[test]
fn members_that_chrome_adds_to_the_client_data_are_ignored() {
    let chrome = r#"{"type":"webauthn.get","challenge":"CHALLENGE","origin":"ORIGIN","crossOrigin":false,
        "other_keys_can_be_added_here":"do not compare clientDataJSON against a template"}"#;
    assert!(check_client_data(chrome).is_ok());
}

#[test]
fn members_may_come_in_androids_order() {
    let android = r#"{"androidPackageName":"com.example","challenge":"CHALLENGE","origin":"ORIGIN","type":"webauthn.get"}"#;
    assert!(check_client_data(android).is_ok());
}

#[test]
fn a_synced_passkey_signs_in_only_with_its_user_present_and_verified() {
    // The software passkey sets no backup flags, so this key signs in its place.
    let key = SigningKey::from_slice(&[7; 32]).unwrap();
    let P256PublicKey { x, y } = key.verifying_key().into();
    let cose = [&b"\xa5\x01\x02\x03\x26\x20\x01\x21\x58\x20"[..], &x[..], b"\x22\x58\x20", &y[..]].concat();
    let mut passkey = new_passkey();
    let mut assertion = passkey.assert(CHALLENGE);
    for (flags, refusal) in [
        (0x1d, None),
        (0x19, Some(Refusal::UserNotVerified)),
        (0x1c, Some(Refusal::UserNotPresent)),
        (0x15, Some(Refusal::InconsistentBackupFlags)),
    ] {
        assertion.authenticator_data[FLAGS_OFFSET] = flags;
        let signed =
            [&assertion.authenticator_data[..], &Sha256::digest(&assertion.client_data_json)].concat();
        let signature: Signature = key.sign(&signed);
        assertion.signature = signature.to_der().as_bytes().to_vec();
        assert_eq!(check_with_key(&cose, &passkey, &assertion).err(), refusal, "{flags:#x}");
    }
}

#[test]
fn client_data_of_another_ceremony_or_page_is_refused() {
    let right = r#"{"type":"webauthn.get","challenge":"CHALLENGE","origin":"ORIGIN"}"#;
    for (from, to, refusal) in [
        (".get", ".create", Refusal::WrongType),
        ("CHALLENGE", "AAAA", Refusal::WrongChallenge),
        ("ORIGIN", "https://example.com", Refusal::WrongOrigin),
        ("ORIGIN", "https://a.sign.example.com", Refusal::WrongOrigin),
        ("ORIGIN", "http://sign.example.com", Refusal::WrongOrigin),
        ("ORIGIN", "ORIGIN:8443", Refusal::WrongOrigin),
        ("}", r#","crossOrigin":true}"#, Refusal::CrossOrigin),
        ("}", r#","topOrigin":"https://example.org"}"#, Refusal::CrossOrigin),
        ("}", "", Refusal::Malformed("clientDataJSON")),
    ] {
        assert_eq!(check_client_data(&right.replace(from, to)), Err(refusal), "{to}");
    }
}

#[test]
fn another_relying_party_or_key_is_refused() {
    let mut passkey = new_passkey();
    assert_eq!(check(&new_passkey(), &passkey.assert(CHALLENGE)), Err(Refusal::WrongSignature));
    passkey.rp_id = "example.com".into();
    let assertion = passkey.assert(CHALLENGE);
    assert_eq!(check(&passkey, &assertion), Err(Refusal::WrongRelyingParty));
}

#[test]
fn a_key_that_an_account_cannot_verify_is_refused() {
    let mut passkey = new_passkey();
    let assertion = passkey.assert(CHALLENGE);
    let ed25519 = [&b"\xa4\x01\x01\x03\x27\x20\x06\x21\x58\x20"[..], &[9; 32]].concat();
    assert_eq!(check_with_key(&ed25519, &passkey, &assertion), Err(Refusal::UnsupportedKey));
    assert_eq!(check_with_key(b"\xa5", &passkey, &assertion), Err(Refusal::Malformed("public key")));
}

#[test]
fn parts_that_are_cut_short_are_refused_by_name() {
    let mut passkey = new_passkey();
    let mut assertion = passkey.assert(CHALLENGE);
    while assertion.signature.pop().is_some() {
        assert_eq!(check(&passkey, &assertion), Err(Refusal::Malformed("signature")));
    }
    while assertion.authenticator_data.pop().is_some() {
        assert_eq!(check(&passkey, &assertion), Err(Refusal::Malformed("authenticator data")));
    }
}
