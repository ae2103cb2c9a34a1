//! Checks attestations against a trusted issuer's key set, which may rotate.

use std::sync::{PoisonError, RwLock};
use std::time::Duration;

use alloy_primitives::B256;
use holdfast_policy::Action;
use jsonwebtoken::errors::ErrorKind;
use jsonwebtoken::jwk::{Jwk, JwkSet};
use jsonwebtoken::{Algorithm, DecodingKey, Validation};
use serde::Deserialize;
use tokio::sync::Mutex;
use tokio::time::Instant;

use super::{CLOCK_SKEW, IssuerConfig, TokenFormat, stytch};
use crate::{ATTESTATION_LIFETIME, Error, PassedFactor, Refusal, http, unix_time};

/// A key that has left the set works for at most this long.
const KEY_SET_LIFETIME: Duration = Duration::from_secs(60);
/// Tokens with made-up key ids cannot make a node fetch more often.
const FETCH_INTERVAL: Duration = Duration::from_millis(500);
const FETCH_TIMEOUT: Duration = Duration::from_secs(3);
/// No HMAC: a published key must not be able to sign.
const ALGORITHMS: [Algorithm; 3] = [Algorithm::ES256, Algorithm::RS256, Algorithm::EdDSA];

pub struct Issuer {
    config: IssuerConfig,
    http: reqwest::Client,
    keys: RwLock<Option<(Instant, JwkSet)>>,
    /// When the last fetch began, whether or not it worked.
    last_fetch: Mutex<Option<Instant>>,
}

/// `action` and `digest` are custom claims in a Stytch session.
#[derive(Deserialize)]
struct Token {
    iat: u64,
    exp: u64,
    action: Action,
    digest: B256,
    #[serde(default)]
    factors: Vec<PassedFactor>,
    #[serde(rename = "https://stytch.com/session", default)]
    session: stytch::Session,
}

impl Issuer {
    pub fn new(config: IssuerConfig) -> Result<Self, Error> {
        let http = http::client(&config.key_set, FETCH_TIMEOUT)?;
        Ok(Self { config, http, keys: RwLock::default(), last_fetch: Mutex::default() })
    }

    /// The factors that the issuer says `subject` has passed for this very action and digest.
    pub async fn check(
        &self,
        token: &str,
        subject: &str,
        action: Action,
        digest: B256,
    ) -> Result<Vec<PassedFactor>, Refusal> {
        let token = self.decode(token, subject).await?;
        let now = unix_time();
        if token.exp <= now {
            return Err(Refusal::attestation("it has expired"));
        }
        if token.iat > now + CLOCK_SKEW || token.exp.saturating_sub(token.iat) > ATTESTATION_LIFETIME {
            return Err(Refusal::attestation("it lasts longer than 5 minutes"));
        }
        if (token.action, token.digest) != (action, digest) {
            return Err(Refusal::attestation("it was made for another request"));
        }
        Ok(match self.config.format {
            TokenFormat::Holdfast => token.factors,
            TokenFormat::Stytch => token.session.factors_since(now - ATTESTATION_LIFETIME, subject),
        })
    }

    async fn decode(&self, token: &str, subject: &str) -> Result<Token, Refusal> {
        let header =
            jsonwebtoken::decode_header(token).map_err(|_| Refusal::attestation("it is not a JWT"))?;
        if !ALGORITHMS.contains(&header.alg) {
            return Err(Refusal::attestation("its algorithm is not ES256, RS256 or EdDSA"));
        }
        let key = self.key(&header.kid.unwrap_or_default()).await?;
        let key = DecodingKey::from_jwk(&key).map_err(Refusal::attestation)?;

        let mut validation = Validation::new(header.alg);
        validation.set_required_spec_claims(&["iss", "sub", "aud"]);
        validation.set_issuer(&[&self.config.name]);
        validation.set_audience(&[&self.config.audience]);
        validation.sub = Some(subject.into());
        // `check` judges the expiry, with no leeway.
        (validation.validate_exp, validation.validate_nbf, validation.leeway) = (false, true, CLOCK_SKEW);
        let decoded = jsonwebtoken::decode(token, &key, &validation).map_err(|error| match error.kind() {
            ErrorKind::InvalidSignature => Refusal::attestation("the issuer did not sign it"),
            ErrorKind::InvalidIssuer | ErrorKind::InvalidSubject => {
                Refusal::attestation("it is for another user")
            }
            ErrorKind::InvalidAudience => Refusal::attestation("it is for another audience"),
            _ => Refusal::attestation(error),
        })?;
        Ok(decoded.claims)
    }

    async fn key(&self, id: &str) -> Result<Jwk, Refusal> {
        let asked = Instant::now();
        if let Some(Some(key)) = self.cached(id) {
            return Ok(key);
        }
        // The key may be new, so only a fetch that began after the question can deny it.
        let mut last_fetch = self.last_fetch.lock().await;
        if last_fetch.is_none_or(|began| began < asked) {
            tokio::time::sleep_until(last_fetch.map_or(asked, |began| began + FETCH_INTERVAL)).await;
            let began = Instant::now();
            let fetched = self.fetch().await;
            *last_fetch = Some(began);
            match fetched {
                Ok(keys) => *self.keys.write().unwrap_or_else(PoisonError::into_inner) = Some((began, keys)),
                Err(cause) => tracing::error!("cannot fetch the key set of {}: {cause}", self.config.name),
            }
        }
        let found = self.cached(id).ok_or_else(|| Refusal::Unavailable("the issuer's key set".into()))?;
        found.ok_or_else(|| Refusal::attestation("its key is not in the issuer's set"))
    }

    /// `None` if there is no fresh set to look in.
    fn cached(&self, id: &str) -> Option<Option<Jwk>> {
        let keys = self.keys.read().unwrap_or_else(PoisonError::into_inner);
        let (_, set) = keys.as_ref().filter(|(fetched, _)| fetched.elapsed() < KEY_SET_LIFETIME)?;
        Some(set.find(id).cloned())
    }

    async fn fetch(&self) -> Result<JwkSet, String> {
        let response = self.http.get(self.config.key_set.clone()).send().await;
        let response =
            response.and_then(reqwest::Response::error_for_status).map_err(|error| error.to_string())?;
        serde_json::from_slice(&http::body(response).await?).map_err(|error| error.to_string())
    }
}
