//! Ties the Solana vaults to the security levels and the co-signer.

use alloy::primitives::{Address, U256};
use holdfast_api::{ErrorCode, Failure, NoDepositReason, SolanaVault};
use holdfast_auth::mfa::MfaError;
use holdfast_keepers::{VaultError, Vaults};
use holdfast_policy::Activity;
use holdfast_protocol::input::format_amount;
use holdfast_protocol::{SolanaAction, SolanaAddress, SolanaOperation, USDC_DECIMALS};
use holdfast_solana::FormatError;
use holdfast_solana::client::SOL_DECIMALS;

use crate::error::ApiError;
use crate::state::Shared;

impl Shared {
    pub fn vaults(&self) -> Result<&Vaults, Failure> {
        self.vaults
            .as_ref()
            .ok_or_else(|| Failure::new(ErrorCode::NoSolana, "This operator offers no Solana vaults."))
    }

    /// With no address while the account is below the level that its value enforces.
    pub async fn with_level_enforced(
        &self,
        account: Address,
        vault: SolanaVault,
    ) -> Result<SolanaVault, ApiError> {
        match self.enforce_level(account, Activity::Deposit).await {
            Err(MfaError::LevelTooLow { .. }) => Ok(SolanaVault {
                deposit_address: None,
                no_deposit_reason: vault.no_deposit_reason.or(Some(NoDepositReason::SecurityLevel)),
                ..vault
            }),
            other => Ok(other.map(|()| vault)?),
        }
    }

    /// For the co-signer's mail. A mint's name holds on one cluster only, so any other vault is refused.
    pub async fn describe_for_vault(
        &self,
        account: Address,
        operation: &SolanaOperation,
    ) -> Result<String, ApiError> {
        let (vaults, SolanaOperation { action, mint, to, amount, nonce, deadline, .. }) =
            (self.vaults()?, *operation);
        let vault = vaults.vault_of(account).await?;
        if *operation != vault.operation(action, mint, to, amount, nonce, deadline) {
            return Err(VaultError::from(FormatError::WrongVault(vault.address)).into());
        }
        let (asset, decimals) = match mint {
            SolanaAddress::ZERO => ("SOL".into(), SOL_DECIMALS),
            _ if mint == vaults.offer().usdc => ("USDC".into(), USDC_DECIMALS),
            _ => (format!("base units of the token {mint}"), 0),
        };
        Ok(match action {
            SolanaAction::Withdraw => {
                format!("On Solana, send {} {asset} to {to}.", format_amount(U256::from(amount), decimals))
            }
            SolanaAction::SetRecoveryAddress => {
                format!("On Solana, set the recovery address {to}, for good.")
            }
            SolanaAction::Recover => format!("On Solana, send all {asset} to the recovery address {to}."),
        })
    }
}

impl From<VaultError> for ApiError {
    fn from(error: VaultError) -> Self {
        Failure::from(error).into()
    }
}
