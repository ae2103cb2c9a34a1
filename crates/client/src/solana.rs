//! The account's Solana vault. Its address is computed here, never taken on the server's word.

use std::time::Duration;

use alloy_primitives::{Address, B256};
use holdfast_api::{
    ErrorCode, Failure, OperationStatus, PageQuery, RepairSolanaVault, SolanaActivityPage, SolanaOffer,
    SolanaOperationState, SolanaVault, SubmitSolanaOperation,
};
use holdfast_protocol::{KeyUpdate, Signature, SolanaAction, SolanaAddress, SolanaOperation};
use holdfast_solana::Vault;
use reqwest::Method;
use tokio::time::{Instant, sleep};

use crate::{Client, Error, VALIDITY};

const POLL_INTERVAL: Duration = Duration::from_millis(200);

impl Client {
    async fn solana_offer(&self) -> Result<SolanaOffer, Error> {
        let none = || Failure::new(ErrorCode::NoSolana, "This operator offers no Solana vaults.").into();
        self.config().await?.solana.ok_or_else(none)
    }

    /// Refuses a deposit address that does not follow from the account's first keys.
    pub async fn solana_vault(&self, account: Address) -> Result<(Vault, SolanaVault), Error> {
        let first_keys = self.checked_account(account).await?.0.first_keys;
        let vault = Vault::new(self.solana_offer().await?.site, account, &first_keys);
        let state: SolanaVault = self.get(&format!("accounts/{account}/solana")).await?;
        if state.deposit_address.is_some_and(|shown| shown != vault.address) {
            return Err(Error::Dishonest("it gave another deposit address than the vault's"));
        }
        Ok((vault, state))
    }

    /// With the vault's next nonce. `mint` is zero for SOL.
    pub async fn prepare_solana(
        &self,
        account: Address,
        action: SolanaAction,
        mint: SolanaAddress,
        to: SolanaAddress,
        amount: u64,
    ) -> Result<SolanaOperation, Error> {
        let (vault, state) = self.solana_vault(account).await?;
        let nonce = if action == SolanaAction::Recover { state.rescue_nonce } else { state.nonce };
        Ok(vault.operation(action, mint, to, amount, nonce, state.time.saturating_add(VALIDITY)))
    }

    pub async fn submit_solana_operation(
        &self,
        account: Address,
        operation: SolanaOperation,
        signature: Signature,
    ) -> Result<SolanaOperationState, Error> {
        self.post("solana/operations", &SubmitSolanaOperation { account, operation, signature }).await
    }

    pub async fn solana_operation(&self, id: B256) -> Result<SolanaOperationState, Error> {
        self.get(&format!("solana/operations/{id}")).await
    }

    /// Gives its state once it has run, or why it failed.
    pub async fn wait_for_solana_operation(
        &self,
        id: B256,
        patience: Duration,
    ) -> Result<SolanaOperationState, Error> {
        let started = Instant::now();
        loop {
            match self.solana_operation(id).await {
                Ok(SolanaOperationState { failure: Some(failure), .. }) => return Err(failure.into()),
                Ok(state) if state.status == OperationStatus::Executed => return Ok(state),
                Err(error) if !error.is_transient() => return Err(error),
                _ if started.elapsed() >= patience => return Err(Error::NoOutcome { id, waited: patience }),
                _ => sleep(POLL_INTERVAL).await,
            }
        }
    }

    pub async fn repair_solana_vault(
        &self,
        account: Address,
        update: KeyUpdate,
    ) -> Result<SolanaVault, Error> {
        self.post(&format!("accounts/{account}/solana/repair"), &RepairSolanaVault { update }).await
    }

    /// Of the session's account.
    pub async fn solana_activity(&self, page: &PageQuery) -> Result<SolanaActivityPage, Error> {
        self.send(Method::GET, "solana/activity", |request| request.query(page)).await
    }
}
