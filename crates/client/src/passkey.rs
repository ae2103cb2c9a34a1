//! A WebAuthn authenticator and its browser, in software.

use alloy_primitives::{Address, B256};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use ciborium::Value;
use holdfast_api::{
    AssertionCredential, AssertionResponse, AttestationResponse, CreationOptions, CredentialType,
    RegistrationCredential, RequestOptions,
};
use holdfast_protocol::{P256PublicKey, PasskeyAssertion, Proof, SIGN_IN_PREFIX};
use p256::ecdsa::signature::Signer;
use p256::ecdsa::{Signature, SigningKey};
use serde_json::json;
use sha2::{Digest, Sha256};

use crate::Error;

const USER_PRESENT: u8 = 0x01;
const USER_VERIFIED: u8 = 0x04;
const HAS_CREDENTIAL_DATA: u8 = 0x40;
/// Attestation `none` names no model of authenticator.
const AAGUID: [u8; 16] = [0; 16];
const CREDENTIAL_ID_SIZE: u16 = 32;

/// An ES256 passkey with attestation `none`, for demos and tests. Its key lives only in memory.
#[derive(Clone)]
pub struct SoftwarePasskey {
    key: SigningKey,
    credential_id: [u8; CREDENTIAL_ID_SIZE as usize],
    pub rp_id: String,
    /// The page that asks for it.
    pub origin: String,
    pub verifies_user: bool,
    /// Rises with each assertion. `None` always reports zero, as synced passkeys do.
    pub counter: Option<u32>,
}

impl SoftwarePasskey {
    pub fn new(rp_id: &str, origin: &str) -> Result<Self, Error> {
        let (mut secret, mut credential_id) = ([0; 32], [0; CREDENTIAL_ID_SIZE as usize]);
        getrandom::fill(&mut secret).and_then(|()| getrandom::fill(&mut credential_id)).map_err(failed)?;
        Self::from_secret(secret, credential_id, rp_id, origin)
    }

    /// The same passkey each time.
    pub fn from_secret(
        secret: [u8; 32],
        credential_id: [u8; CREDENTIAL_ID_SIZE as usize],
        rp_id: &str,
        origin: &str,
    ) -> Result<Self, Error> {
        let key = SigningKey::from_slice(&secret).map_err(failed)?;
        let (rp_id, origin) = (rp_id.to_owned(), origin.to_owned());
        Ok(Self { key, credential_id, rp_id, origin, verifies_user: true, counter: Some(0) })
    }

    pub fn public_key(&self) -> P256PublicKey {
        self.key.verifying_key().into()
    }

    /// What stands for it in a key image.
    pub fn id(&self) -> Address {
        self.public_key().id()
    }

    /// In base64url.
    pub fn credential_id(&self) -> String {
        URL_SAFE_NO_PAD.encode(self.credential_id)
    }

    /// RFC 9053: an EC2 key for ES256 on P-256.
    pub fn cose_public_key(&self) -> Result<Vec<u8>, Error> {
        let P256PublicKey { x, y } = self.public_key();
        cbor_map([
            (1, 2.into()),
            (3, (-7).into()),
            (-1, 1.into()),
            (-2, x.to_vec().into()),
            (-3, y.to_vec().into()),
        ])
    }

    /// `navigator.credentials.create`.
    pub fn register(&self, options: &CreationOptions) -> Result<RegistrationCredential, Error> {
        let mut authenticator_data = self.authenticator_data(HAS_CREDENTIAL_DATA);
        authenticator_data.extend(AAGUID);
        authenticator_data.extend(CREDENTIAL_ID_SIZE.to_be_bytes());
        authenticator_data.extend(self.credential_id);
        authenticator_data.extend(self.cose_public_key()?);
        let attestation = cbor_map([
            ("fmt", "none".into()),
            ("attStmt", Value::Map(Vec::new())),
            ("authData", authenticator_data.into()),
        ])?;
        let response = AttestationResponse {
            client_data_json: URL_SAFE_NO_PAD.encode(self.client_data("webauthn.create", &options.challenge)),
            attestation_object: URL_SAFE_NO_PAD.encode(attestation),
        };
        Ok(RegistrationCredential { id: self.credential_id(), r#type: CredentialType::PublicKey, response })
    }

    /// `navigator.credentials.get` for a sign-in. It refuses a challenge that could be an operation's digest.
    pub fn sign_in(&mut self, options: &RequestOptions) -> Result<AssertionCredential, Error> {
        let challenge = (URL_SAFE_NO_PAD.decode(&options.challenge).ok())
            .filter(|challenge| {
                challenge.strip_prefix(SIGN_IN_PREFIX).is_some_and(|random| random.len() == 32)
            })
            .ok_or(Error::Dishonest("it asked to sign something else than a sign-in"))?;
        let assertion = self.assert(&challenge);
        Ok(self.credential(&assertion))
    }

    /// Approves a digest. The pair is what `Signature::new` takes.
    pub fn prove(&mut self, digest: B256) -> Result<(Address, Proof), Error> {
        let assertion = self.assert(digest.as_slice());
        Ok((self.id(), Proof::passkey(&self.public_key(), digest, &assertion)?))
    }

    /// `navigator.credentials.get` for any challenge.
    pub fn assert(&mut self, challenge: &[u8]) -> PasskeyAssertion {
        self.assert_client_data(self.client_data("webauthn.get", &URL_SAFE_NO_PAD.encode(challenge)))
    }

    /// The authenticator's half alone, for client data as another browser would write it.
    pub fn assert_client_data(&mut self, client_data_json: impl Into<Vec<u8>>) -> PasskeyAssertion {
        self.counter = self.counter.map(|count| count.saturating_add(1));
        let (authenticator_data, client_data_json) = (self.authenticator_data(0), client_data_json.into());
        let signature: Signature =
            self.key.sign(&[&authenticator_data[..], &Sha256::digest(&client_data_json)[..]].concat());
        PasskeyAssertion {
            authenticator_data,
            client_data_json,
            signature: signature.to_der().as_bytes().to_vec(),
        }
    }

    /// An assertion in WebAuthn's JSON form.
    pub fn credential(&self, assertion: &PasskeyAssertion) -> AssertionCredential {
        let response = AssertionResponse {
            client_data_json: URL_SAFE_NO_PAD.encode(&assertion.client_data_json),
            authenticator_data: URL_SAFE_NO_PAD.encode(&assertion.authenticator_data),
            signature: URL_SAFE_NO_PAD.encode(&assertion.signature),
        };
        AssertionCredential { id: self.credential_id(), r#type: CredentialType::PublicKey, response }
    }

    fn authenticator_data(&self, flags: u8) -> Vec<u8> {
        let flags = flags | USER_PRESENT | if self.verifies_user { USER_VERIFIED } else { 0 };
        [&Sha256::digest(&self.rp_id)[..], &[flags], &self.counter.unwrap_or(0).to_be_bytes()].concat()
    }

    fn client_data(&self, ceremony: &str, challenge: &str) -> String {
        let (challenge, origin) = (json!(challenge), json!(self.origin));
        format!(r#"{{"type":"{ceremony}","challenge":{challenge},"origin":{origin},"crossOrigin":false}}"#)
    }
}

fn cbor_map<K: Into<Value>>(entries: impl IntoIterator<Item = (K, Value)>) -> Result<Vec<u8>, Error> {
    let map = Value::Map(entries.into_iter().map(|(key, value)| (key.into(), value)).collect());
    let mut encoded = Vec::new();
    ciborium::into_writer(&map, &mut encoded).map_err(failed)?;
    Ok(encoded)
}

fn failed(error: impl std::fmt::Display) -> Error {
    Error::Passkey(error.to_string())
}
