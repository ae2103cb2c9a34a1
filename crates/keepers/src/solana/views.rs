//! A vault's state, balances and activity, read from the cluster on request.

use alloy::primitives::Address;
use holdfast_api::{
    KeyStatus, NoDepositReason, PageQuery, SolanaActivity, SolanaActivityPage, SolanaBalance, SolanaVault,
};
use holdfast_protocol::{Role, SolanaAddress, USDC_DECIMALS};
use holdfast_solana::client::{self, BalanceChange, Holding, SOL_DECIMALS, Standing};

use super::look::Look;
use super::{Result, Vaults};
use crate::Error;
use crate::paging;

/// Anyone can send a vault tokens, and each one costs the node a request for its history.
const MAX_TOKENS_SHOWN: usize = 100;
const MAX_TOKENS_IN_ACTIVITY: usize = 8;
/// Each is a request of its own.
const MAX_TRANSACTIONS_PER_PAGE: u32 = 20;
const SIGNATURE_SIZE: usize = 64;

impl Vaults {
    pub async fn view(&self, account: Address) -> Result<SolanaVault> {
        let caught_up =
            !self.engine.catch_up(&self.engine.stored_account(account).await?).await.contains(&false);
        let look = self.look(account).await?;
        if look.now.is_open && !look.is_followed {
            let mut write = self.store.write().await?;
            write.follow_vault(account).await?;
            write.commit().await?;
        }
        let key_status = match look.standing() {
            Standing::Diverged => KeyStatus::Diverged,
            _ if !look.now.is_open => KeyStatus::Deferred,
            Standing::InStep => KeyStatus::InStep,
            Standing::Needs(_) | Standing::Ripening { .. } => KeyStatus::Syncing,
        };
        let no_deposit_reason = self.deposit_risk(&look, key_status, caught_up).await?;
        let state = &look.now.state;
        Ok(SolanaVault {
            opened: look.now.is_open,
            key_status,
            version: state.version,
            keys: state.keys.clone(),
            recovery_address: state.recovery_address,
            nonce: state.nonce,
            rescue_nonce: state.rescue_nonce,
            time: look.now.time,
            deposit_address: no_deposit_reason.is_none().then_some(look.vault.address),
            no_deposit_reason,
            proposals: look.proposals().collect(),
            balances: self.balances(&look).await?,
        })
    }

    /// Newest first. A cursor is a transaction's signature.
    pub async fn activity(&self, account: Address, query: PageQuery) -> Result<SolanaActivityPage> {
        let (before, size) = paging::read::<String>(&query)?;
        let is_signature =
            |text: &str| bs58::decode(text).onto(&mut [0; SIGNATURE_SIZE]) == Ok(SIGNATURE_SIZE);
        if before.as_deref().is_some_and(|cursor| !is_signature(cursor)) {
            return Err(Error::InvalidCursor.into());
        }
        let vault = self.vault_of(account).await?.address;
        let holdings = self.holdings(vault, 0).await?;
        let accounts =
            Vec::from_iter(holdings.iter().take(MAX_TOKENS_IN_ACTIVITY).map(|held| held.token_account));
        let limit = size.min(MAX_TRANSACTIONS_PER_PAGE) as usize;
        let history = self.payer.rpc.history(vault, &accounts, before.as_deref(), limit).await?;
        let items = history.changes.into_iter().map(|change| {
            let BalanceChange { transaction, slot, time, mint, decimals, change } = change;
            SolanaActivity { transaction, slot, time, mint, decimals, change }
        });
        Ok(SolanaActivityPage { items: items.collect(), next: history.last })
    }

    async fn deposit_risk(
        &self,
        look: &Look,
        keys: KeyStatus,
        caught_up: bool,
    ) -> Result<Option<NoDepositReason>> {
        match self.check_site().await {
            Err(client::Error::WrongCluster { .. } | client::Error::WrongProgram(..)) => {
                return Ok(Some(NoDepositReason::CodeMismatch));
            }
            other => other?,
        }
        // A key that the account has removed could have opened the vault, and set an address of its own.
        let set = look.now.state.recovery_address;
        let is_confirmed = set.is_some() && set == look.followed.recovery_address;
        Ok(match keys {
            _ if !look.keys.has(Role::Rescue) => Some(NoDepositReason::NoRecoveryMethod),
            KeyStatus::Diverged => Some(NoDepositReason::KeysDiverged),
            KeyStatus::Syncing => Some(NoDepositReason::KeysSyncing),
            _ if !is_confirmed => Some(NoDepositReason::NoRecoveryAddress),
            _ if !caught_up => Some(NoDepositReason::KeysSyncing),
            KeyStatus::InStep | KeyStatus::Deferred => None,
        })
    }

    async fn balances(&self, look: &Look) -> Result<Vec<SolanaBalance>> {
        let (holdings, usdc) = (self.holdings(look.vault.address, look.now.slot).await?, self.offer.usdc);
        let named = |mint, symbol: &str, decimals, amount| SolanaBalance {
            mint,
            symbol: Some(symbol.into()),
            decimals,
            amount,
        };
        let dollars = holdings.iter().find(|held| held.mint == usdc).map_or(0, |held| held.amount);
        let known = [
            named(SolanaAddress::ZERO, "SOL", SOL_DECIMALS, look.now.lamports),
            named(usdc, "USDC", USDC_DECIMALS, dollars),
        ];
        let others =
            holdings.into_iter().filter(|held| held.mint != usdc && held.amount > 0).take(MAX_TOKENS_SHOWN);
        let others = others.map(|Holding { mint, decimals, amount, .. }| SolanaBalance {
            mint,
            symbol: None,
            decimals,
            amount,
        });
        Ok(known.into_iter().chain(others).collect())
    }

    /// USDC is first.
    async fn holdings(&self, vault: SolanaAddress, min_slot: u64) -> Result<Vec<Holding>> {
        let mut holdings = self.payer.rpc.holdings(vault, min_slot).await?;
        holdings.sort_by_key(|held| held.mint != self.offer.usdc);
        Ok(holdings)
    }
}
