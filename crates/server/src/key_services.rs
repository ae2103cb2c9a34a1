//! The services that hold wallets and Rescue keys, and the signatures that wait for a passkey.

use std::collections::HashMap;
use std::pin::Pin;
use std::sync::{Mutex, MutexGuard, PoisonError};

use alloy::primitives::Address;
use holdfast_api::{ErrorCode, Failure, KeyProof, StartWalletSignature, WalletChallenge};
use holdfast_auth::AuthError;
use holdfast_keys::{
    Binding, Coordinator, CoordinatorConfig, Error, Refusal, Turnkey, TurnkeyConfig, TurnkeyError,
    WalletOwner, WalletService, Wallets, is_for,
};
use holdfast_protocol::{PasskeyAssertion, Proof};

use crate::error::ApiError;

/// In seconds.
const CHALLENGE_LIFETIME: u64 = 5 * 60;

/// By default there are none.
#[derive(Clone, Default)]
pub struct KeyServicesConfig {
    /// Who keeps the wallets of XIP-23's mode. Their users trust it with their funds.
    pub wallets: Option<WalletsConfig>,
    /// The key nodes that hold Rescue keys.
    pub rescue_keys: Option<CoordinatorConfig>,
}

#[derive(Clone)]
pub enum WalletsConfig {
    KeyNodes(CoordinatorConfig),
    Turnkey(TurnkeyConfig),
}

enum BackEnd {
    KeyNodes(Coordinator),
    Turnkey(Turnkey),
}

type Signing = Pin<Box<dyn Future<Output = Result<(Address, Proof), Error>> + Send>>;
/// Makes the temporary API key, signs one message with it, and forgets it.
type Finish = Box<dyn FnOnce(PasskeyAssertion) -> Signing + Send>;
/// With its expiry, and at most one for each account.
type Waiting = HashMap<Address, (u64, Finish)>;

pub struct KeyServices {
    wallets: Option<BackEnd>,
    rescue_keys: Option<Coordinator>,
    waiting: Mutex<Waiting>,
}

impl KeyServices {
    pub fn new(config: KeyServicesConfig) -> Result<Self, Error> {
        let wallets = config.wallets.map(|config| match config {
            WalletsConfig::KeyNodes(config) => Coordinator::new(config).map(BackEnd::KeyNodes),
            WalletsConfig::Turnkey(config) => Turnkey::new(&config).map(BackEnd::Turnkey),
        });
        let rescue_keys = config.rescue_keys.map(Coordinator::new).transpose()?;
        Ok(Self { wallets: wallets.transpose()?, rescue_keys, waiting: Mutex::default() })
    }

    /// Brings key nodes that were down up to date. It ends only if there are none.
    pub async fn keep_in_step(&self) {
        let for_wallets = async {
            if let Some(BackEnd::KeyNodes(nodes)) = &self.wallets {
                nodes.keep_in_step().await;
            }
        };
        let for_rescue_keys = async {
            if let Some(nodes) = &self.rescue_keys {
                nodes.keep_in_step().await;
            }
        };
        tokio::join!(for_wallets, for_rescue_keys);
    }

    pub fn rescue_nodes(&self) -> Result<&Coordinator, Failure> {
        self.rescue_keys.as_ref().ok_or_else(|| not_offered("Rescue keys"))
    }

    pub fn check_wallets_offered(&self) -> Result<(), Failure> {
        self.back_end().map(drop)
    }

    pub async fn create_wallets(&self, owner: &WalletOwner, account: Binding) -> Result<Wallets, Failure> {
        let created = match self.back_end()? {
            BackEnd::KeyNodes(service) => service.create_wallets(owner, account).await,
            BackEnd::Turnkey(service) => service.create_wallets(owner, account).await,
        };
        created.map_err(failure)
    }

    /// It replaces the account's earlier request, if one waits.
    pub async fn start_signature(
        &self,
        wallets: &Wallets,
        request: StartWalletSignature,
        now: u64,
    ) -> Result<WalletChallenge, Failure> {
        // Checked early too, so that the user is not prompted in vain.
        let keys = [wallets.sudo, wallets.operations];
        if !keys.iter().any(|key| key.role == request.wallet && is_for(key, &request.message)) {
            return Err(failure(Refusal::WrongPurpose));
        }
        let started = match self.back_end()? {
            BackEnd::KeyNodes(service) => start(service.clone(), wallets, request).await,
            BackEnd::Turnkey(service) => start(service.clone(), wallets, request).await,
        };
        let ((challenge, finish), expires_at) = (started.map_err(failure)?, now + CHALLENGE_LIFETIME);
        let mut waiting = self.waiting();
        waiting.retain(|_, (expiry, _)| *expiry > now);
        waiting.insert(wallets.account, (expires_at, finish));
        Ok(WalletChallenge { challenge: challenge.into(), expires_at })
    }

    pub async fn finish_signature(
        &self,
        account: Address,
        assertion: PasskeyAssertion,
        now: u64,
    ) -> Result<KeyProof, ApiError> {
        let waiting = self.waiting().remove(&account).filter(|(expiry, _)| *expiry > now);
        let (_, finish) = waiting.ok_or(AuthError::UnknownCeremony)?;
        Ok(service_proof(finish(assertion).await)?)
    }

    fn back_end(&self) -> Result<&BackEnd, Failure> {
        self.wallets.as_ref().ok_or_else(|| not_offered("wallets"))
    }

    fn waiting(&self) -> MutexGuard<'_, Waiting> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

async fn start<S: WalletService + Send + Sync + 'static>(
    service: S,
    wallets: &Wallets,
    request: StartWalletSignature,
) -> Result<(Vec<u8>, Finish), Error> {
    let (pending, challenge) = service.start_session(wallets).await?;
    let finish: Finish = Box::new(move |assertion| {
        Box::pin(async move {
            let session = service.finish_session(pending, assertion).await?;
            service.sign_as(&session, request.wallet, &request.message).await
        })
    });
    Ok((challenge, finish))
}

pub fn service_proof(signed: Result<(Address, Proof), Error>) -> Result<KeyProof, Failure> {
    let (key, proof) = signed.map_err(failure)?;
    Ok(KeyProof { key, proof: proof.body().to_vec().into() })
}

pub fn failure(error: impl Into<Error>) -> Failure {
    let error = error.into();
    let code = match &error {
        Error::Refused(Refusal::InvalidRequest(_)) => ErrorCode::InvalidRequest,
        Error::Refused(Refusal::WrongPurpose) => ErrorCode::NotPermitted,
        Error::Refused(Refusal::BadCredentials(_) | Refusal::BadAttestation(_))
        | Error::Turnkey(TurnkeyError::WrongPasskey) => ErrorCode::KeyNotUnlocked,
        _ => {
            tracing::error!(%error, "a key service failed");
            return Failure::new(
                ErrorCode::KeyServiceUnavailable,
                "The key service failed. Try again later.",
            );
        }
    };
    Failure::new(code, error)
}

fn not_offered(keys: &str) -> Failure {
    Failure::new(ErrorCode::NoKeyService, format!("This operator has no key service for {keys}."))
}
