//! Who stamped a request, and the passkeys that can.

use alloy::primitives::hex;
use axum::http::HeaderMap;
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use p256::ecdsa::signature::Verifier;
use p256::ecdsa::{Signature, VerifyingKey};
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::organization::Organization;
use super::{Refusal, Reply, invalid, text};

const BAD_STAMP: Refusal = Refusal(401, "SIGNATURE_INVALID", "the stamp does not hold");
/// In authenticator data, after the RP ID's hash, the flags, the counter and the AAGUID.
const CREDENTIAL_OFFSET: usize = 53;
const USER_PRESENT: u8 = 0x01;

pub(super) enum Stamp {
    ApiKey(Value),
    WebAuthn(Value),
}

impl Stamp {
    pub(super) fn read(headers: &HeaderMap) -> Reply<Self> {
        let json = |bytes: &[u8]| serde_json::from_slice::<Value>(bytes).map_err(|_| BAD_STAMP);
        match (headers.get("X-Stamp"), headers.get("X-Stamp-WebAuthn")) {
            (Some(stamp), _) => {
                json(&BASE64_URL_SAFE_NO_PAD.decode(stamp.as_bytes()).map_err(|_| BAD_STAMP)?)
                    .map(Self::ApiKey)
            }
            (_, Some(stamp)) => json(stamp.as_bytes()).map(Self::WebAuthn),
            _ => Err(Refusal(401, "SIGNATURE_MISSING", "the request has no stamp")),
        }
    }

    /// The id of the organisation's user whose credential it names, if there is one.
    pub(super) fn user(&self, organization: &Organization, body: &[u8], now: u64) -> Reply<Option<String>> {
        for user in &organization.users {
            match self {
                Self::ApiKey(stamp) => {
                    let Some(key) = user.api_keys.iter().find(|key| stamp["publicKey"] == key.public_key)
                    else {
                        continue;
                    };
                    check_api_stamp(stamp, body).ok_or(BAD_STAMP)?;
                    if key.has_expired(now) {
                        return Err(Refusal(401, "API_KEY_EXPIRED", "the API key has expired"));
                    }
                }
                Self::WebAuthn(stamp) => {
                    let mut passkeys = user.passkeys.iter();
                    let Some(passkey) = passkeys.find(|key| stamp["credentialId"] == key.credential_id)
                    else {
                        continue;
                    };
                    passkey.check(stamp, body).ok_or(BAD_STAMP)?;
                }
            }
            return Ok(Some(user.id.clone()));
        }
        Ok(None)
    }

    pub(super) fn unknown(&self) -> Refusal {
        match self {
            Self::ApiKey(_) => Refusal(401, "PUBLIC_KEY_NOT_FOUND", "no user has this API key"),
            Self::WebAuthn(_) => Refusal(401, "CREDENTIAL_NOT_FOUND", "no user has this authenticator"),
        }
    }
}

fn check_api_stamp(stamp: &Value, body: &[u8]) -> Option<()> {
    let field = |name: &str| hex::decode(stamp[name].as_str()?).ok();
    (stamp["scheme"] == "SIGNATURE_SCHEME_TK_API_P256").then_some(())?;
    verify(&field("publicKey")?, body, &field("signature")?)
}

pub(super) struct Passkey {
    pub credential_id: String,
    /// In SEC1.
    public_key: Vec<u8>,
    rp_id_hash: Vec<u8>,
}

impl Passkey {
    pub(super) fn register(parameters: &Value) -> Reply<Self> {
        Self::read(&parameters["attestation"], text(&parameters["challenge"])?)
            .ok_or(invalid("the attestation does not hold"))
    }

    fn read(attestation: &Value, challenge: &str) -> Option<Self> {
        client_data(attestation, "webauthn.create", challenge)?;
        let object = decode(&attestation["attestationObject"])?;
        let data = cbor_bytes(&object, "authData".into())?;
        let (length, rest) = data.get(CREDENTIAL_OFFSET..)?.split_first_chunk::<2>()?;
        let (id, key) = rest.split_at_checked(u16::from_be_bytes(*length).into())?;
        let credential_id = BASE64_URL_SAFE_NO_PAD.encode(id);
        (attestation["credentialId"] == credential_id).then_some(())?;
        let public_key = [vec![0x04], cbor_bytes(key, (-2).into())?, cbor_bytes(key, (-3).into())?].concat();
        Some(Self { credential_id, public_key, rp_id_hash: data.get(..32)?.to_vec() })
    }

    fn check(&self, stamp: &Value, body: &[u8]) -> Option<()> {
        let challenge = BASE64_URL_SAFE_NO_PAD.encode(hex::encode(Sha256::digest(body)));
        let (client_data, data) =
            (client_data(stamp, "webauthn.get", &challenge)?, decode(&stamp["authenticatorData"])?);
        let flags = data.strip_prefix(&self.rp_id_hash[..])?.first()?;
        (flags & USER_PRESENT != 0).then_some(())?;
        let signed = [&data[..], &Sha256::digest(client_data)[..]].concat();
        verify(&self.public_key, &signed, &decode(&stamp["signature"])?)
    }
}

/// Its bytes, if it is of this ceremony and challenge.
fn client_data(holder: &Value, ceremony: &str, challenge: &str) -> Option<Vec<u8>> {
    let bytes = decode(&holder["clientDataJson"])?;
    let data: Value = serde_json::from_slice(&bytes).ok()?;
    (data["type"] == ceremony && data["challenge"] == challenge).then_some(bytes)
}

fn verify(public_key: &[u8], message: &[u8], der: &[u8]) -> Option<()> {
    VerifyingKey::from_sec1_bytes(public_key).ok()?.verify(message, &Signature::from_der(der).ok()?).ok()
}

fn cbor_bytes(map: &[u8], key: ciborium::Value) -> Option<Vec<u8>> {
    let map: ciborium::Value = ciborium::from_reader(map).ok()?;
    map.into_map().ok()?.into_iter().find(|entry| entry.0 == key)?.1.into_bytes().ok()
}

fn decode(value: &Value) -> Option<Vec<u8>> {
    BASE64_URL_SAFE_NO_PAD.decode(value.as_str()?).ok()
}
