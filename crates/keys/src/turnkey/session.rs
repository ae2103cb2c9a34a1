//! A temporary API key: made under the passkey's stamp, and then used to sign.

use alloy_primitives::{Address, B256, B512, U256, hex};
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use holdfast_protocol::{PasskeyAssertion, Proof, Role, Signable, SolanaAddress, approval_text};
use serde::{Deserialize, Serialize};
use serde_json::json;
use sha2::{Digest, Sha256};
use turnkey_api_key_stamper::{Stamp, StampHeader, StamperError};
use turnkey_client::TurnkeyP256ApiKey;
use turnkey_client::generated::immutable::common::v1::{HashFunction, PayloadEncoding};
use turnkey_client::generated::{CreateApiKeysIntentV2, CreateApiKeysRequest, SignRawPayloadIntentV2};
use url::Url;
use zeroize::Zeroizing;

use super::error::retrying;
use super::{Client, Owner, TurnkeyError, api_key, client, timestamp};
use crate::roster::is_ed25519;
use crate::{API_KEY_LIFETIME, Error, Refusal, Wallets, is_for, solana};

#[derive(Serialize, Deserialize)]
pub struct PendingKey {
    wallets: Wallets,
    secret: Zeroizing<Vec<u8>>,
    made_at: u128,
}

impl PendingKey {
    pub(super) fn new(wallets: &Wallets) -> Self {
        let secret = TurnkeyP256ApiKey::generate().private_key().into();
        Self { wallets: wallets.clone(), secret, made_at: timestamp() }
    }

    fn key(&self) -> Result<TurnkeyP256ApiKey, Error> {
        TurnkeyP256ApiKey::from_bytes(&self.secret[..], None).map_err(Error::setup)
    }

    fn request(&self) -> Result<CreateApiKeysRequest, Error> {
        let (owner, key, at) = (Owner::of(&self.wallets)?, self.key()?, self.made_at);
        Ok(CreateApiKeysRequest {
            r#type: "ACTIVITY_TYPE_CREATE_API_KEYS_V2".into(),
            timestamp_ms: at.to_string(),
            organization_id: owner.organization_id.clone(),
            parameters: Some(CreateApiKeysIntentV2 {
                api_keys: vec![api_key(format!("temporary {at}"), &key, Some(API_KEY_LIFETIME))],
                user_id: owner.user_id.clone(),
            }),
            generate_app_proofs: None,
        })
    }

    /// The 64 characters of the body's SHA-256 in hex, and not its 32 bytes.
    pub(super) fn challenge(&self) -> Result<Vec<u8>, Error> {
        let body = serde_json::to_vec(&self.request()?).map_err(Error::setup)?;
        Ok(hex::encode(Sha256::digest(body)).into_bytes())
    }

    pub(super) async fn register(
        self,
        url: &Url,
        assertion: PasskeyAssertion,
    ) -> Result<TemporaryKey, Error> {
        let (key, request) = (self.key()?, self.request()?);
        let (owner, wallets) = (Owner::of(&self.wallets)?, self.wallets);
        let passkey = client(url, PasskeyStamp { credential_id: owner.credential_id, assertion })?;
        let submit = || passkey.process_activity(request.clone(), "/public/v1/submit/create_api_keys".into());
        retrying(submit).await.map_err(|error| match error {
            TurnkeyError::Refused { status: 401, .. } => TurnkeyError::WrongPasskey,
            other => other,
        })?;
        Ok(TemporaryKey { wallets, organization_id: owner.organization_id, client: client(url, key)? })
    }
}

/// An assertion that was made beforehand, so it holds for one body only.
struct PasskeyStamp {
    credential_id: String,
    assertion: PasskeyAssertion,
}

impl Stamp for PasskeyStamp {
    fn stamp(&self, _body: &[u8]) -> Result<StampHeader, StamperError> {
        let stamp = json!({
            "authenticatorData": BASE64_URL_SAFE_NO_PAD.encode(&self.assertion.authenticator_data),
            "clientDataJson": BASE64_URL_SAFE_NO_PAD.encode(&self.assertion.client_data_json),
            "credentialId": self.credential_id,
            "signature": BASE64_URL_SAFE_NO_PAD.encode(&self.assertion.signature),
        });
        Ok(StampHeader { name: "X-Stamp-WebAuthn".into(), value: stamp.to_string() })
    }
}

/// Turnkey signs any bytes for it, so what a wallet is for is checked here alone.
pub struct TemporaryKey {
    wallets: Wallets,
    organization_id: String,
    client: Client,
}

impl TemporaryKey {
    pub(super) async fn sign_as(&self, role: Role, signable: &Signable) -> Result<(Address, Proof), Error> {
        let keys = [self.wallets.sudo, self.wallets.operations];
        let key = keys.into_iter().find(|key| key.role == role && is_for(key, signable));
        let (key, digest) = (key.ok_or(Refusal::WrongPurpose)?, signable.digest(self.wallets.account));
        let (scalars, v) = self.sign(key.id.to_string(), digest.as_slice(), HashFunction::NoOp).await?;
        let v = u8::from_str_radix(&v, 16).map_err(TurnkeyError::bad_reply)?;
        let proof =
            Proof::from_wallet(&[scalars.as_slice(), &[v]].concat()).map_err(TurnkeyError::bad_reply)?;
        proof.verify(&key, digest).map_err(TurnkeyError::bad_reply)?;
        Ok((key.id, proof))
    }

    pub(super) async fn sign_for_solana(&self, message: &[u8]) -> Result<B512, Error> {
        let key = self.wallets.solana.as_slice();
        if !solana::signers(message).is_some_and(|signers| signers.contains(&key)) {
            return Err(Refusal::WrongPurpose.into());
        }
        self.sign_ed25519(message).await
    }

    pub(super) async fn sign_for_vault(&self, signable: &Signable) -> Result<(Address, Proof), Error> {
        let Signable::SolanaOperation { .. } = signable else { return Err(Refusal::WrongPurpose.into()) };
        let signature =
            self.sign_ed25519(approval_text(signable.digest(self.wallets.account)).as_bytes()).await?;
        let key = SolanaAddress(self.wallets.solana.0);
        Ok((key.key_id(), Proof::ed25519(key, &signature.0)))
    }

    async fn sign_ed25519(&self, message: &[u8]) -> Result<B512, Error> {
        let key = self.wallets.solana.as_slice();
        let address = bs58::encode(key).into_string();
        let (signature, _) = self.sign(address, message, HashFunction::NotApplicable).await?;
        if !is_ed25519(key, message, signature.as_slice()) {
            return Err(TurnkeyError::bad_reply("the signature is not the wallet's").into());
        }
        Ok(signature)
    }

    /// Gives `r ‖ s`, and `v` in hex.
    async fn sign(
        &self,
        sign_with: String,
        payload: &[u8],
        hash_function: HashFunction,
    ) -> Result<(B512, String), TurnkeyError> {
        let intent = SignRawPayloadIntentV2 {
            sign_with,
            payload: hex::encode(payload),
            encoding: PayloadEncoding::Hexadecimal,
            hash_function,
            external_signer_pubkey: None,
        };
        let at = timestamp();
        let sign = || self.client.sign_raw_payload(self.organization_id.clone(), at, intent.clone());
        let signed = retrying(sign).await?.result;
        let word =
            |digits: &str| U256::from_str_radix(digits, 16).map(B256::from).map_err(TurnkeyError::bad_reply);
        Ok((word(&signed.r)?.concat_const(word(&signed.s)?), signed.v))
    }
}
