//! The rules for a passkey's answers, with no I/O.
//!
//! webauthn-rs picks its own challenges and keeps them in opaque states. Ours are stored apart, and a
//! sign-in's has a prefix, so the states are rebuilt here from their serialised form.

use std::time::Duration;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use holdfast_api::{AssertionCredential, RegistrationCredential};
use holdfast_protocol::P256PublicKey;
use serde::de::DeserializeOwned;
use serde_json::json;
use url::Url;
use webauthn_rs_core::WebauthnCore;
use webauthn_rs_core::internals::AuthenticatorData;
use webauthn_rs_core::proto::{
    Authentication, AuthenticatorAssertionResponseRaw, AuthenticatorAttestationResponseRaw, COSEAlgorithm,
    COSEKey, COSEKeyType, CollectedClientData, Credential, CredentialV3, ECDSACurve, PublicKeyCredential,
    RegisterPublicKeyCredential, UserVerificationPolicy,
};

use crate::Refusal;

/// What an assertion is held against.
#[derive(Clone, Copy, Debug)]
pub struct Expected<'a> {
    pub rp_id: &'a str,
    pub origin: &'a str,
    pub challenge: &'a [u8],
    /// A COSE key.
    pub public_key: &'a [u8],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Asserted {
    /// The authenticator's signature counter. Synced passkeys leave it at zero.
    pub counter: u32,
}

/// Applies the rules of signing in to an assertion.
pub fn check_assertion(expected: &Expected, assertion: &AssertionCredential) -> Result<Asserted, Refusal> {
    let response = AuthenticatorAssertionResponseRaw {
        authenticator_data: decode("authenticator data", &assertion.response.authenticator_data)?,
        client_data_json: top_level_client_data(&assertion.response.client_data_json)?,
        signature: decode("signature", &assertion.response.signature)?,
        user_handle: None,
    };
    let data = AuthenticatorData::<Authentication>::try_from(response.authenticator_data.as_slice())?;
    let raw_id = decode("credential id", &assertion.id)?;
    let credential = Credential {
        // Whether a passkey can be backed up decides nothing here, and providers have changed it.
        backup_eligible: data.backup_eligible,
        ..Credential::from(CredentialV3 {
            cred_id: raw_id.clone(),
            cred: parse_key(expected.public_key)?,
            counter: 0,
            verified: true,
            registration_policy: UserVerificationPolicy::Required,
        })
    };
    let state = state(json!({
        "credentials": [],
        "policy": UserVerificationPolicy::Required,
        "challenge": encode(expected.challenge),
        "allow_backup_eligible_upgrade": false,
    }))?;
    let assertion = PublicKeyCredential {
        id: assertion.id.clone(),
        raw_id,
        response,
        extensions: Default::default(),
        type_: "public-key".into(),
    };
    let verifier = verifier(expected.rp_id, expected.origin)?;
    let result = verifier.authenticate_single_credential(&assertion, &state, &credential)?;
    Ok(Asserted { counter: result.counter() })
}

pub(crate) struct Registered {
    pub credential_id: Vec<u8>,
    pub public_key: P256PublicKey,
    pub counter: u32,
}

pub(crate) fn check_registration(
    rp_id: &str,
    origin: &str,
    challenge: &[u8],
    registration: &RegistrationCredential,
) -> Result<Registered, Refusal> {
    let registration = RegisterPublicKeyCredential {
        id: registration.id.clone(),
        raw_id: decode("credential id", &registration.id)?,
        response: AuthenticatorAttestationResponseRaw {
            attestation_object: decode("attestation object", &registration.response.attestation_object)?,
            client_data_json: top_level_client_data(&registration.response.client_data_json)?,
            transports: None,
        },
        type_: "public-key".into(),
        extensions: Default::default(),
    };
    let state = state(json!({
        "policy": UserVerificationPolicy::Required,
        "exclude_credentials": [],
        "challenge": encode(challenge),
        "credential_algorithms": [COSEAlgorithm::ES256],
        "require_resident_key": true,
        "extensions": {},
        "allow_synchronised_authenticators": true,
    }))?;
    let credential = verifier(rp_id, origin)?.register_credential(&registration, &state, None)?;
    if credential.cred_id.is_empty() || credential.cred_id != registration.raw_id {
        return Err(Refusal::Malformed("credential id"));
    }
    Ok(Registered {
        public_key: p256_point(&credential.cred)?,
        credential_id: credential.cred_id,
        counter: credential.counter,
    })
}

/// The COSE form (RFC 9053) of an ES256 key: `{kty: EC2, alg: ES256, crv: P-256, x, y}`.
pub(crate) fn cose_key(key: &P256PublicKey) -> Vec<u8> {
    [b"\xa5\x01\x02\x03\x26\x20\x01\x21\x58\x20", key.x.as_slice(), b"\x22\x58\x20", key.y.as_slice()]
        .concat()
}

pub(crate) fn encode(bytes: &[u8]) -> String {
    BASE64_URL_SAFE_NO_PAD.encode(bytes)
}

pub(crate) fn decode(name: &'static str, text: &str) -> Result<Vec<u8>, Refusal> {
    BASE64_URL_SAFE_NO_PAD.decode(text.trim_end_matches('=')).map_err(|_| Refusal::Malformed(name))
}

/// webauthn-rs ignores `topOrigin`, and looks at `crossOrigin` only when it registers.
fn top_level_client_data(encoded: &str) -> Result<Vec<u8>, Refusal> {
    let bytes = decode("clientDataJSON", encoded)?;
    let data: CollectedClientData =
        serde_json::from_slice(&bytes).map_err(|_| Refusal::Malformed("clientDataJSON"))?;
    if data.cross_origin == Some(true) || data.unknown_keys.contains_key("topOrigin") {
        return Err(Refusal::CrossOrigin);
    }
    Ok(bytes)
}

fn parse_key(cose: &[u8]) -> Result<COSEKey, Refusal> {
    let value: serde_cbor_2::Value =
        serde_cbor_2::from_slice(cose).map_err(|_| Refusal::Malformed("public key"))?;
    let key = COSEKey::try_from(&value).map_err(|_| Refusal::UnsupportedKey)?;
    p256_point(&key)?;
    Ok(key)
}

/// An account can verify no other kind of passkey.
fn p256_point(key: &COSEKey) -> Result<P256PublicKey, Refusal> {
    let coordinate = |bytes: &[u8]| bytes.try_into().map_err(|_| Refusal::UnsupportedKey);
    match (key.type_, &key.key) {
        (COSEAlgorithm::ES256, COSEKeyType::EC_EC2(point)) if point.curve == ECDSACurve::SECP256R1 => {
            Ok(P256PublicKey { x: coordinate(&point.x)?, y: coordinate(&point.y)? })
        }
        _ => Err(Refusal::UnsupportedKey),
    }
}

fn verifier(rp_id: &str, origin: &str) -> Result<WebauthnCore, Refusal> {
    let origin = Url::parse(origin).map_err(|_| Refusal::Malformed("expected origin"))?;
    // The name and the timeout serve only for making options, which this instance never does.
    Ok(WebauthnCore::new_unsafe_experts_only("", rp_id, vec![origin], Duration::ZERO, None, None))
}

fn state<T: DeserializeOwned>(fields: serde_json::Value) -> Result<T, Refusal> {
    serde_json::from_value(fields).map_err(|error| Refusal::Other(error.to_string()))
}

#[cfg(test)]
mod tests {
    use super::*;

    const RP_ID: &str = "example.com";
    const ORIGIN: &str = "https://example.com";

    fn passkey() -> holdfast_client::SoftwarePasskey {
        holdfast_client::SoftwarePasskey::from_secret([1; 32], [2; _], RP_ID, ORIGIN).unwrap()
    }

    #[test]
    fn no_mutation_of_an_assertion_signs_in() {
        let mut passkey = passkey();
        let (signed, public_key) = (passkey.assert(b"challenge"), cose_key(&passkey.public_key()));
        let expected =
            Expected { rp_id: RP_ID, origin: ORIGIN, challenge: b"challenge", public_key: &public_key };
        // One input holds all three parts, so an edit can also move the borders between them.
        let parts = [&signed.authenticator_data, &signed.client_data_json, &signed.signature];
        let seed = parts.map(Vec::as_slice).join(&b"|||"[..]);
        holdfast_properties::holds(&[seed], |input| {
            let border = |data: &[u8]| data.windows(3).position(|window| window == b"|||");
            let (authenticator_data, rest) = input.split_at(border(input)?);
            let (client_data_json, rest) = rest[3..].split_at(border(&rest[3..])?);
            let assertion = holdfast_protocol::PasskeyAssertion {
                authenticator_data: authenticator_data.into(),
                client_data_json: client_data_json.into(),
                signature: rest[3..].into(),
            };
            check_assertion(&expected, &passkey.credential(&assertion)).ok()?;
            assert_eq!(assertion, signed);
            Some(())
        });
    }

    #[test]
    fn any_registration_that_is_taken_holds_a_key_that_signing_in_reads() {
        let options = json!({
            "rp": {"id": RP_ID, "name": ""}, "user": {"id": "", "name": "", "displayName": ""},
            "challenge": encode(b"challenge"), "pubKeyCredParams": [], "timeout": 0,
            "authenticatorSelection": {
                "residentKey": "required", "requireResidentKey": true, "userVerification": "required",
            },
        });
        let made = passkey().register(&state(options).unwrap()).unwrap();
        holdfast_properties::holds(&[decode("", &made.response.attestation_object).unwrap()], |input| {
            let mut registration = made.clone();
            registration.response.attestation_object = encode(input);
            let key = check_registration(RP_ID, ORIGIN, b"challenge", &registration).ok()?.public_key;
            assert_eq!(parse_key(&cose_key(&key)).and_then(|read| p256_point(&read)), Ok(key));
            Some(())
        });
    }
}
