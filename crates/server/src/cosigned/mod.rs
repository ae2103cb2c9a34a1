//! From a structured request to the digest and the words that its code is bound to.

pub mod passport;
mod words;

use alloy::primitives::{Address, U256};
use holdfast_api::{ChainConfig, CodeRequest, ErrorCode, Failure};
use holdfast_auth::cosigned::{Approval, CosignedError};
use holdfast_protocol::{Role, Signable};

use self::words::Words;
use crate::error::ApiError;
use crate::state::{Shared, now};

impl Shared {
    pub fn offer_cosigning(&self) -> Result<(), Failure> {
        let unavailable = || Failure::new(ErrorCode::CosignerUnavailable, "This operator co-signs nothing.");
        self.config.cosigned.then_some(()).ok_or_else(unavailable)
    }

    pub async fn ask_to_cosign(&self, account: Address, message: Signable) -> Result<CodeRequest, ApiError> {
        let (chain_id, description) = match &message {
            Signable::SolanaOperation { operation } => {
                (None, self.describe_for_vault(account, operation).await?)
            }
            other => self.describe(account, other)?,
        };
        if let Signable::Grant { chain_id, grant } = &message {
            self.engine.check_grant_date(*chain_id, grant).await?;
        }
        self.mail_code(Approval { account, digest: message.digest(account), chain_id }, description).await
    }

    async fn mail_code(&self, approval: Approval, description: String) -> Result<CodeRequest, ApiError> {
        self.offer_cosigning()?;
        let view = self.engine.account(approval.account).await?;
        let mut images = [&view.keys].into_iter().chain(view.chains.iter().map(|on| &on.keys));
        if !images.any(|keys| keys.find(Role::Sudo, self.config.contracts.co_signer).is_some()) {
            return Err(CosignedError::NotCosigned.into());
        }
        Ok(self.auth.ask_approval(approval, description, now()).await?)
    }

    fn describe(&self, account: Address, message: &Signable) -> Result<(Option<u64>, String), Failure> {
        Ok(match message {
            Signable::Operation { chain_id, operation } => {
                operation.pack().map_err(invalid)?;
                let calls = operation.calls.iter().map(|call| (call.to, U256::from(call.value), &call.data));
                (Some(*chain_id), self.words(account, *chain_id)?.calls(calls, operation.max_fee))
            }
            Signable::Change { previous, keys, .. } => {
                let refused = |error| Failure::new(ErrorCode::InvalidKeys, error);
                previous.validate_successor(keys, account).map_err(refused)?;
                let co_signer = self.config.contracts.co_signer;
                if keys.find(Role::Sudo, co_signer).is_some_and(|key| u16::from(key.weight) >= keys.threshold)
                {
                    let message =
                        "The co-signer would own the account alone. Keep the threshold above its weight.";
                    return Err(Failure::new(ErrorCode::InvalidKeys, message));
                }
                (None, words::key_change(previous, keys, co_signer))
            }
            Signable::Grant { chain_id, grant } => {
                grant.validate(account).map_err(|error| Failure::new(ErrorCode::InvalidGrant, error))?;
                let time =
                    grant.nonce.time().map_err(|error| Failure::new(ErrorCode::InvalidNonce, error))?;
                (Some(*chain_id), self.words(account, *chain_id)?.grant(grant, time / 1000))
            }
            Signable::PersonalSign { chain_id, message } => {
                (Some(*chain_id), self.words(account, *chain_id)?.message(message))
            }
            Signable::TypedDataSign { chain_id, typed_data } => {
                (Some(*chain_id), self.words(account, *chain_id)?.typed_data(typed_data.data()))
            }
            Signable::UserOperation { chain_id, user_operation } => {
                let unreadable = || invalid("the call data is not executeUserOp with an Owner's operation");
                let operation = user_operation.operation().ok_or_else(unreadable)?;
                (Some(*chain_id), self.words(account, *chain_id)?.user_operation(user_operation, &operation))
            }
            Signable::Rejection { proposal } => (None, format!("Reject the recovery {proposal}.")),
            Signable::Activation { proposal } => {
                (None, format!("Adopt the keys of the proposal {proposal} at once."))
            }
            _ => return Err(invalid("the co-signer signs only operations, key updates and messages")),
        })
    }

    fn words(&self, account: Address, chain_id: u64) -> Result<Words<'_>, Failure> {
        let chain: Option<&ChainConfig> = self.config.chains.iter().find(|chain| chain.chain_id == chain_id);
        Ok(Words { account, chain: chain.ok_or(holdfast_keepers::Error::UnknownChain(chain_id))? })
    }
}

fn invalid(cause: impl std::fmt::Display) -> Failure {
    Failure::new(ErrorCode::InvalidRequest, cause)
}

impl From<CosignedError> for ApiError {
    fn from(error: CosignedError) -> Self {
        let code = match error {
            CosignedError::Auth(error) => return error.into(),
            CosignedError::WrongKey => ErrorCode::InvalidSignature,
            CosignedError::KeyTaken => ErrorCode::AlreadyRegistered,
            CosignedError::NotCosigned => ErrorCode::NotPermitted,
            CosignedError::OtherPurpose => ErrorCode::InvalidRequest,
            CosignedError::TooLong => ErrorCode::OperationTooLarge,
            CosignedError::TooManyCodes | CosignedError::TooManyGuesses => ErrorCode::RateLimited,
        };
        Failure::new(code, error).into()
    }
}
