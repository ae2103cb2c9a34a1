//! Takes operations and repairs in. Nothing is sent from here.

use alloy::primitives::{Address, B256};
use holdfast_api::{OperationStatus, SolanaOperationState, SolanaVault, SubmitSolanaOperation};
use holdfast_protocol::{KeyUpdate, Message, SolanaAction};
use holdfast_solana::client::Standing;
use holdfast_store::unix_time;

use super::{Result, VaultError, Vaults};
use crate::Error;

/// In seconds.
const LEAST_TIME_LEFT: u64 = 6;

impl Vaults {
    /// Stores it before it answers. Sending it again only reports its state, even if that is `failed`.
    pub async fn submit(&self, request: SubmitSolanaOperation) -> Result<SolanaOperationState> {
        let id = Message::SolanaOperation(&request.operation).digest(request.account);
        if let Some(state) = self.store.solana_operation(id).await? {
            return Ok(state);
        }
        let admitted = self.admit(id, &request).await;
        // A second copy may have been stored, and even have run, while this one was checked.
        match self.store.solana_operation(id).await? {
            Some(state) => Ok(state),
            None => Err(admitted.err().unwrap_or(Error::UnknownOperation.into())),
        }
    }

    pub async fn operation(&self, id: B256) -> Result<SolanaOperationState> {
        Ok(self.store.solana_operation(id).await?.ok_or(Error::UnknownOperation)?)
    }

    async fn admit(&self, id: B256, request: &SubmitSolanaOperation) -> Result<()> {
        let (account, operation) = (request.account, &request.operation);
        self.check_site().await?;
        let look = self.look(account).await?;
        if *request.signature.keys() != look.keys {
            return Err(VaultError::WrongKeys);
        }
        self.check_authority(&look, id, request, LEAST_TIME_LEFT).await?;
        let sets_address = operation.action == SolanaAction::SetRecoveryAddress;
        let only_confirms = sets_address && look.now.state.recovery_address == Some(operation.to);

        let mut cost = 0;
        if !only_confirms {
            let plan = self.plan(&look, id, request).await?;
            if let Some(first) = self.payer.pack(plan.steps)?.first()
                && look.now.is_open
                && !matches!(look.standing(), Standing::Needs(_))
            {
                self.unless_short(self.payer.simulate(first, look.now.slot).await).await?;
            }
            cost = plan.cost;
        }

        let mut write = self.store.write().await?;
        write.follow_vault(account).await?;
        if !write.add_solana_operation(id, request, unix_time()).await? {
            return Ok(());
        }
        if write.count_waiting_solana_operations(account, operation.action).await? > 1 {
            return Err(VaultError::Busy);
        }
        if sets_address {
            write.set_vault_recovery_address(account, operation.to).await?;
        }
        if only_confirms {
            write.set_solana_operation(&state(id, OperationStatus::Executed)).await?;
        } else {
            self.charge(&mut write, &look, (id, request), cost).await?;
        }
        write.commit().await?;
        self.work.ring();
        Ok(())
    }

    /// Takes a change that the vault's own Owner has signed, to the main history's keys of the next version.
    pub async fn repair(&self, account: Address, update: KeyUpdate) -> Result<SolanaVault> {
        let look = self.look(account).await?;
        if !look.now.is_open || look.standing() != Standing::Diverged {
            return Err(VaultError::NotDiverged);
        }
        let held = &look.now.state;
        let next = look.updates.iter().filter_map(KeyUpdate::adopted_keys).nth(held.version as usize);
        let (KeyUpdate::Change { version, keys, signature }, Some(digest)) =
            (&update, update.digest(account))
        else {
            return Err(VaultError::NotARepair(held.version));
        };
        if *version != held.version || Some(keys) != next {
            return Err(VaultError::NotARepair(held.version));
        }
        if *signature.keys() != held.keys {
            return Err(VaultError::WrongKeys);
        }
        let signers = self.check_proofs(&look, signature, digest).await?;
        held.keys.authority_of(&signers, &[]).ok_or(VaultError::NotPermitted)?;

        let mut write = self.store.write().await?;
        write.follow_vault(account).await?;
        write.set_vault_repair(account, &update).await?;
        write.commit().await?;
        self.work.ring();
        self.view(account).await
    }
}

pub(super) fn state(id: B256, status: OperationStatus) -> SolanaOperationState {
    SolanaOperationState { id, status, transaction: None, failure: None }
}
