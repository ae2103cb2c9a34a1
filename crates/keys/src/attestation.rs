//! An authenticator's word on which factors a user has just passed.

use alloy_primitives::B256;
use aws_lc_rs::rand::SystemRandom;
use aws_lc_rs::signature::{ECDSA_P256_SHA256_FIXED_SIGNING, EcdsaKeyPair};
use holdfast_policy::{Action, FactorKind};
use jsonwebtoken::jwk::{Jwk, PublicKeyUse, ThumbprintHash};
use jsonwebtoken::{Algorithm, EncodingKey, Header};
use serde::{Deserialize, Serialize};

use crate::{Error, User, unix_time};

/// The longest life that nodes accept, in seconds.
pub const ATTESTATION_LIFETIME: u64 = 5 * 60;
/// The `aud` of our own attestations.
pub const AUDIENCE: &str = "holdfast-key-nodes";

/// The JWT's claims.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Claims {
    pub iss: String,
    pub sub: String,
    pub aud: String,
    pub iat: u64,
    pub exp: u64,
    pub action: Action,
    /// `Signable::digest` for `sign`, and `Enrolment::change_digest` for the other actions.
    pub digest: B256,
    pub factors: Vec<PassedFactor>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct PassedFactor {
    pub kind: FactorKind,
    /// It counts only if it is the enrolled one.
    pub id: String,
}

impl Claims {
    /// Issued now, for as long as nodes allow.
    pub fn new(user: &User, action: Action, digest: B256, factors: Vec<PassedFactor>) -> Self {
        let (iss, sub, iat) = (user.issuer.clone(), user.subject.clone(), unix_time());
        Self { iss, sub, aud: AUDIENCE.into(), iat, exp: iat + ATTESTATION_LIFETIME, action, digest, factors }
    }
}

/// One ES256 key of an issuer's set.
pub struct AttestationKey {
    key: EncodingKey,
    public: Jwk,
}

impl AttestationKey {
    pub fn generate() -> Result<Self, Error> {
        let document = EcdsaKeyPair::generate_pkcs8(&ECDSA_P256_SHA256_FIXED_SIGNING, &SystemRandom::new());
        Self::from_pkcs8(document.map_err(Error::setup)?.as_ref())
    }

    pub fn from_pkcs8(secret: &[u8]) -> Result<Self, Error> {
        let key = EncodingKey::from_ec_der(secret);
        let mut public = Jwk::from_encoding_key(&key, Algorithm::ES256).map_err(Error::setup)?;
        public.common.key_id = Some(public.thumbprint(ThumbprintHash::SHA256).map_err(Error::setup)?);
        public.common.public_key_use = Some(PublicKeyUse::Signature);
        Ok(Self { key, public })
    }

    /// The secret.
    pub fn pkcs8(&self) -> &[u8] {
        self.key.as_bytes()
    }

    /// Its entry in the published `{keys: [...]}`.
    pub fn public(&self) -> &Jwk {
        &self.public
    }

    pub fn sign(&self, claims: &impl Serialize) -> Result<String, Error> {
        let mut header = Header::new(Algorithm::ES256);
        header.kid.clone_from(&self.public.common.key_id);
        jsonwebtoken::encode(&header, claims, &self.key).map_err(Error::setup)
    }
}
