//! The services that hold wallets and Rescue keys, and the signatures that wait for a passkey.

use alloy::primitives::Address;
use holdfast_api::{ErrorCode, Failure, KeyProof, StartWalletSignature};
use holdfast_keys::{
    Binding, Coordinator, CoordinatorConfig, Error, Refusal, Turnkey, TurnkeyConfig, TurnkeyError,
    WalletOwner, WalletService, Wallets, is_for,
};
use holdfast_protocol::{PasskeyAssertion, Proof, Role, Signable};
use serde::{Deserialize, Serialize};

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

/// A signature that waits for the passkey. It holds the secret of the temporary API key.
#[derive(Serialize, Deserialize)]
pub struct Waiting {
    request: StartWalletSignature,
    key: PendingKey,
}

#[derive(Serialize, Deserialize)]
enum PendingKey {
    KeyNodes(Box<<Coordinator as WalletService>::Pending>),
    Turnkey(Box<<Turnkey as WalletService>::Pending>),
}

pub struct KeyServices {
    wallets: Option<BackEnd>,
    rescue_keys: Option<Coordinator>,
}

impl KeyServices {
    pub fn new(config: KeyServicesConfig) -> Result<Self, Error> {
        let wallets = config.wallets.map(|config| match config {
            WalletsConfig::KeyNodes(config) => Coordinator::new(config).map(BackEnd::KeyNodes),
            WalletsConfig::Turnkey(config) => Turnkey::new(&config).map(BackEnd::Turnkey),
        });
        let rescue_keys = config.rescue_keys.map(Coordinator::new).transpose()?;
        Ok(Self { wallets: wallets.transpose()?, rescue_keys })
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

    /// Gives the passkey's challenge too.
    pub async fn start_signature(
        &self,
        wallets: &Wallets,
        request: StartWalletSignature,
    ) -> Result<(Waiting, Vec<u8>), Failure> {
        // Checked early too, so that the user is not prompted in vain.
        let keys = [wallets.sudo, wallets.operations];
        let is_for_vault =
            request.wallet == Role::Sudo && matches!(request.message, Signable::SolanaOperation { .. });
        if !keys.iter().any(|key| key.role == request.wallet && is_for(key, &request.message))
            || request.ed25519 && !is_for_vault
        {
            return Err(failure(Refusal::WrongPurpose));
        }
        let (key, challenge) = match self.back_end()? {
            BackEnd::KeyNodes(service) => {
                let (key, challenge) = service.start_session(wallets).await.map_err(failure)?;
                (PendingKey::KeyNodes(key.into()), challenge)
            }
            BackEnd::Turnkey(service) => {
                let (key, challenge) = service.start_session(wallets).await.map_err(failure)?;
                (PendingKey::Turnkey(key.into()), challenge)
            }
        };
        Ok((Waiting { request, key }, challenge))
    }

    pub async fn finish_signature(
        &self,
        Waiting { request, key }: Waiting,
        assertion: PasskeyAssertion,
    ) -> Result<KeyProof, Failure> {
        service_proof(match (self.back_end()?, key) {
            (BackEnd::KeyNodes(service), PendingKey::KeyNodes(key)) => {
                finish(service, *key, assertion, request).await
            }
            (BackEnd::Turnkey(service), PendingKey::Turnkey(key)) => {
                finish(service, *key, assertion, request).await
            }
            _ => return Err(not_offered("these wallets")),
        })
    }

    fn back_end(&self) -> Result<&BackEnd, Failure> {
        self.wallets.as_ref().ok_or_else(|| not_offered("wallets"))
    }
}

/// Makes the temporary API key, signs one message with it, and forgets it.
async fn finish<S: WalletService>(
    service: &S,
    key: S::Pending,
    assertion: PasskeyAssertion,
    request: StartWalletSignature,
) -> Result<(Address, Proof), Error> {
    let session = service.finish_session(key, assertion).await?;
    if request.ed25519 {
        return service.sign_for_vault(&session, &request.message).await;
    }
    service.sign_as(&session, request.wallet, &request.message).await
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
        Error::Refused(Refusal::GrantFromTheFuture) => ErrorCode::InvalidNonce,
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
