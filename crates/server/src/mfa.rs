//! Ties the authenticator to the engine, and its errors to the API's codes.

use alloy::primitives::{Address, U256};
use alloy::sol_types::SolCall;
use holdfast_api::{Account, Deposit, ErrorCode, Failure, NoDepositReason, SubmitOperation};
use holdfast_auth::mfa::{Ledger, Lookup, Mfa, MfaError};
use holdfast_keepers::Engine;
use holdfast_keys::{Error, Refusal};
use holdfast_policy::Activity;
use holdfast_protocol::contracts::AccountInterface::{commitOrderCall, depositMarginCall};
use holdfast_protocol::trading::USD_PER_USDC_UNIT;
use holdfast_protocol::{Call, ETHER};

use crate::error::ApiError;
use crate::state::Shared;

pub struct EngineLedger(pub Engine);

impl Ledger for EngineLedger {
    fn account(&self, address: Address) -> Lookup<Account> {
        let engine = self.0.clone();
        Box::pin(async move { Ok(engine.account(address).await?) })
    }

    fn value(&self, address: Address) -> Lookup<U256> {
        let engine = self.0.clone();
        Box::pin(async move {
            let usdc = engine.balances(address).await?.items.into_iter().filter(|held| held.token != ETHER);
            // A venue that is missing, down or without prices must not take the deposit address away.
            let equity = engine.trading_account(address).await.ok().and_then(|it| it.equity.try_into().ok());
            let margin = equity.map_or(U256::ZERO, |equity: U256| equity / USD_PER_USDC_UNIT);
            Ok(usdc.fold(margin, |sum, held| sum.saturating_add(held.amount)))
        })
    }
}

impl Shared {
    pub fn mfa(&self) -> Result<&Mfa, Failure> {
        let cause = "the operator has set up no key nodes, so there are no mfa accounts";
        self.mfa.as_ref().ok_or_else(|| Failure::new(ErrorCode::MfaUnavailable, cause))
    }

    /// Below its enforced level, an account is not helped to add margin or to place an order. It can still close.
    pub async fn admit_operation(&self, request: &SubmitOperation) -> Result<(), MfaError> {
        let adds_risk = |call: &Call| {
            let selectors = [depositMarginCall::SELECTOR, commitOrderCall::SELECTOR];
            call.to == request.account && selectors.iter().any(|selector| call.data.starts_with(selector))
        };
        if !request.operation.calls.iter().any(adds_risk) {
            return Ok(());
        }
        self.enforce_level(request.account, Activity::OpenPosition).await
    }

    pub async fn admit_order(
        &self,
        account: Address,
        order: &holdfast_protocol::delegation::Order,
    ) -> Result<(), MfaError> {
        if order.reduce_only { Ok(()) } else { self.enforce_level(account, Activity::OpenPosition).await }
    }

    pub async fn enforce_level(&self, account: Address, activity: Activity) -> Result<(), MfaError> {
        match &self.mfa {
            Some(mfa) => mfa.enforce(account, activity).await,
            None => Ok(()),
        }
    }

    /// With no address while the account is below the level that its value enforces.
    pub async fn deposit(&self, account: Address) -> Result<Deposit, ApiError> {
        let mut deposit = self.engine.deposit(account).await?;
        match self.enforce_level(account, Activity::Deposit).await {
            Err(MfaError::LevelTooLow { .. }) => {
                for chain in &mut deposit.chains {
                    (chain.address, chain.reason) =
                        (None, chain.reason.or(Some(NoDepositReason::SecurityLevel)));
                }
            }
            other => other?,
        }
        Ok(deposit)
    }
}

impl From<MfaError> for ApiError {
    fn from(error: MfaError) -> Self {
        let code = match error {
            MfaError::Auth(error) => return error.into(),
            MfaError::Ledger(failure) => return failure.into(),
            MfaError::NotMfa | MfaError::InvalidRequest(_) => ErrorCode::InvalidRequest,
            MfaError::UnknownFlow => ErrorCode::UnknownFlow,
            MfaError::NoChallenge => ErrorCode::NoChallenge,
            MfaError::WrongFactor => ErrorCode::WrongFactor,
            MfaError::InvalidFactor(_) => ErrorCode::InvalidFactor,
            MfaError::TooManyAttempts { .. } => ErrorCode::RateLimited,
            MfaError::Unidentified | MfaError::NotProved(_) | MfaError::NotEnoughFactors(_) => {
                ErrorCode::NotEnoughFactors
            }
            MfaError::EmailTaken => ErrorCode::EmailTaken,
            MfaError::LevelTooLow { .. } => ErrorCode::SecurityLevelTooLow,
            MfaError::ProviderUnavailable(_) => ErrorCode::ProviderUnavailable,
            MfaError::Chain(_) => ErrorCode::NodeUnavailable,
            MfaError::Nodes(Error::Refused(ref refusal)) => code_of(refusal),
            MfaError::Nodes(Error::TooFewNodes) => ErrorCode::KeyNodesUnavailable,
            MfaError::Nodes(_) | MfaError::Sealed | MfaError::Internal(_) => return Self::internal(error),
        };
        Failure::new(code, error).into()
    }
}

fn code_of(refusal: &Refusal) -> ErrorCode {
    match refusal {
        Refusal::InvalidRequest(_) | Refusal::UnknownPolicy => ErrorCode::InvalidRequest,
        Refusal::WrongVersion => ErrorCode::UnknownFlow,
        Refusal::WrongPurpose => ErrorCode::NotPermitted,
        Refusal::GrantFromTheFuture => ErrorCode::InvalidNonce,
        Refusal::BadCredentials(_) => ErrorCode::InvalidSignature,
        Refusal::InactiveDevice => ErrorCode::InactiveDevice,
        Refusal::NotEnoughFactors(_) => ErrorCode::NotEnoughFactors,
        // The nodes and this server are not set up for each other, or a node is at fault.
        _ => ErrorCode::KeyNodesUnavailable,
    }
}
