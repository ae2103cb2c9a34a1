//! What an operation must pass, when it comes and again before each of its transactions.
//!
//! A simulation cannot do this alone: an operation may need earlier transactions, and the vault may still
//! obey a key that the account has removed.

use alloy::primitives::{Address, B256};
use alloy::signers::SignerSync;
use holdfast_api::SubmitSolanaOperation;
use holdfast_protocol::cosigned::co_signature;
use holdfast_protocol::{Authority, KeyImage, Proof, Signature, SolanaAction, SolanaOperation};
use holdfast_solana::client::Standing;
use holdfast_solana::{FormatError, STATE_SIZE, Step};
use holdfast_store::{Write, unix_time};

use super::look::Look;
use super::{Result, VaultError, Vaults};

const BUDGET_PERIOD: u64 = 24 * 60 * 60;

pub(super) struct Plan {
    pub steps: Vec<Step>,
    /// The most that it costs the payer, in lamports.
    pub cost: u64,
}

impl Vaults {
    /// Whether the proofs that Solana can check hold. Gives their keys' ids.
    pub(super) async fn check_proofs(
        &self,
        look: &Look,
        signature: &Signature,
        digest: B256,
    ) -> Result<Vec<Address>> {
        let usable = signature.retaining(|key, proof| look.vault.takes(key, proof));
        let usable = usable.ok_or(VaultError::NotPermitted)?;
        usable.verify(digest)?;
        for (_, proof) in usable.proofs().filter(|(_, proof)| matches!(proof, Proof::Contract(_))) {
            if self.store.cosigned_digest(proof.body()).await? != Some(digest) {
                return Err(VaultError::NotCosigned);
            }
        }
        Ok(usable.proofs().map(|(key, _)| key.id).collect())
    }

    /// All but the recipient and the amount. The deadline must be at least `margin` seconds away.
    pub(super) async fn check_authority(
        &self,
        look: &Look,
        id: B256,
        SubmitSolanaOperation { operation, signature, .. }: &SubmitSolanaOperation,
        margin: u64,
    ) -> Result<()> {
        let SolanaOperation { action, mint, to, amount, nonce, deadline, .. } = *operation;
        if *operation != look.vault.operation(action, mint, to, amount, nonce, deadline) {
            return Err(FormatError::WrongVault(look.vault.address).into());
        }
        let signers = self.check_proofs(look, signature, id).await?;
        let others = if action == SolanaAction::Recover { &[Authority::Rescue][..] } else { &[] };
        let may = |keys: &KeyImage| keys.authority_of(&signers, others).is_some();
        if !may(&look.keys) {
            return Err(VaultError::NotPermitted);
        }
        if !may(&look.now.state.keys) && !matches!(look.standing(), Standing::Needs(_)) {
            return Err(VaultError::KeysNotInStep);
        }

        let (time, expected) = (look.now.time, look.now.state.nonce_for(action));
        if nonce < expected {
            Err(VaultError::NonceSpent { nonce, expected })
        } else if nonce > expected {
            Err(VaultError::NonceTooHigh { nonce, expected })
        } else if deadline < time.saturating_add(margin) {
            Err(VaultError::DeadlinePassed { deadline, time })
        } else {
            Ok(())
        }
    }

    pub(super) async fn plan(&self, look: &Look, id: B256, request: &SubmitSolanaOperation) -> Result<Plan> {
        let (operation, rpc, payer) = (&request.operation, &self.payer.rpc, self.payer.address());
        match (operation.action, look.now.state.recovery_address) {
            (SolanaAction::SetRecoveryAddress, Some(set)) => return Err(VaultError::RecoveryAddressSet(set)),
            (SolanaAction::Recover, None) => return Err(VaultError::NoRecoveryAddress),
            (SolanaAction::Recover, Some(set)) if set != operation.to => {
                return Err(VaultError::NotTheRecoveryAddress(set));
            }
            _ => {}
        }
        let payment = rpc.payment(&look.vault, operation, &look.now).await?;
        let signature = self.with_current_cosignature(look, &request.signature, id).await?;
        let steps = payment.steps(&look.vault, payer, operation, &signature)?;
        let mut cost = payment.rent.saturating_add(self.payer.most_fees(&steps)?);
        if !look.now.is_open {
            let opening =
                rpc.rent(STATE_SIZE).await?.saturating_add(self.payer.most_fees(&[look.vault.open(payer)])?);
            cost = cost.saturating_add(opening);
        }
        Ok(Plan { steps, cost })
    }

    /// What this service has co-signed, it signs again with the key that Solana takes now.
    pub(super) async fn with_current_cosignature(
        &self,
        look: &Look,
        signature: &Signature,
        digest: B256,
    ) -> Result<Signature> {
        let mut proofs = Vec::new();
        for (key, proof) in signature.proofs() {
            let is_ours = matches!(proof, Proof::Contract(_))
                && look.vault.takes(key, proof)
                && self.store.cosigned_digest(proof.body()).await? == Some(digest);
            proofs.push((key.id, if is_ours { self.cosign(look, digest)? } else { proof.clone() }));
        }
        Ok(Signature::new(signature.keys(), proofs)?)
    }

    fn cosign(&self, look: &Look, digest: B256) -> Result<Proof> {
        let key = self.co_signer_keys.iter().find(|key| Some(key.address()) == look.now.co_signer_key);
        let signature =
            key.and_then(|key| key.sign_hash_sync(&digest).ok()).ok_or(VaultError::NoCoSignerKey)?;
        Ok(Proof::Contract(co_signature(&signature).into()))
    }

    /// Within the write, so that two instances cannot both take the last of a budget.
    pub(super) async fn charge(
        &self,
        write: &mut Write,
        look: &Look,
        (id, request): (B256, &SubmitSolanaOperation),
        cost: u64,
    ) -> Result<()> {
        // Accounts are free to make, so new vaults must leave something for those that hold funds.
        let overall = if look.now.is_open { self.budget.overall } else { self.budget.overall / 2 };
        write.set_solana_cost(id, cost).await?;
        let since = unix_time().saturating_sub(BUDGET_PERIOD);
        match write.solana_costs(request.account, request.operation.action, since).await? {
            (own, _) if own > self.budget.per_account => Err(VaultError::OverBudget("the account's")),
            (_, all) if all > overall => Err(VaultError::OverBudget("the operator's")),
            _ => Ok(()),
        }
    }
}
