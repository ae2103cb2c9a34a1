//! A vault as the cluster has it, beside the account's main history.

use alloy::primitives::{Address, B256, keccak256};
use holdfast_api::{NotificationKind, SOLANA_CHAIN_ID, SolanaProposal};
use holdfast_protocol::{KeyImage, KeyUpdate};
use holdfast_solana::Vault;
use holdfast_solana::client::{Snapshot, Standing};
use holdfast_store::{FollowedVault, Notice};

use super::{Result, Vaults};

pub(super) struct Look {
    pub vault: Vault,
    pub first_keys: KeyImage,
    /// The main history's.
    pub keys: KeyImage,
    pub updates: Vec<KeyUpdate>,
    pub is_followed: bool,
    pub followed: FollowedVault,
    pub now: Snapshot,
}

impl Vaults {
    pub(super) async fn look(&self, account: Address) -> Result<Look> {
        // Read first, so that its revision is no newer than the history.
        let followed = self.store.followed_vault(account).await?;
        let (is_followed, followed) = (followed.is_some(), followed.unwrap_or_default());
        let picture = self.engine.picture(account).await?;
        let (first_keys, keys) = (picture.account.first_keys.clone(), picture.main.keys().clone());
        let updates = picture.main.steps.iter().map(|step| step.update.clone()).collect();
        let vault = Vault::new(self.offer.site, account, &first_keys);
        let now = self.payer.rpc.snapshot(&vault, &first_keys, followed.progress.slot).await?;
        Ok(Look { vault, first_keys, keys, updates, is_followed, followed, now })
    }
}

/// It differs for two signatures of one update, since the vault may take only one of them.
pub(super) fn attempt_id(update: &KeyUpdate) -> B256 {
    keccak256(update.calldata())
}

impl Look {
    /// An update that the vault has refused makes it diverged.
    pub fn standing(&self) -> Standing<'_> {
        match self.hope() {
            Standing::Needs(update) if self.refused_at(update).is_some() => Standing::Diverged,
            other => other,
        }
    }

    /// The standing if the vault took every update.
    pub fn hope(&self) -> Standing<'_> {
        let state = &self.now.state;
        let fits = |repair: &&KeyUpdate| {
            repair.version() == state.version && repair.signature().is_some_and(|it| *it.keys() == state.keys)
        };
        match self.followed.repair.as_ref().filter(fits) {
            Some(repair) => Standing::Needs(repair),
            None => Standing::of(state, self.now.time, (self.vault.account, &self.first_keys), &self.updates),
        }
    }

    pub fn refused_at(&self, update: &KeyUpdate) -> Option<u64> {
        self.followed.progress.refused.filter(|(id, _)| *id == attempt_id(update)).map(|(_, time)| time)
    }

    pub fn has_run(&self, operation: B256) -> bool {
        [self.now.state.last_operation, self.now.state.last_rescue].contains(&operation)
    }

    pub fn proposals(&self) -> impl Iterator<Item = SolanaProposal> {
        let pending = self.now.state.pending();
        pending.map(|it| SolanaProposal { id: it.id, proposer: it.proposer, ready_at: it.ready_at })
    }

    /// A proposal's subject is the one that it has on every chain, so the user is told of it once.
    pub fn notices(&self) -> Vec<Notice> {
        let notice = |subject, kind| Notice {
            subject,
            kind,
            chain_id: SOLANA_CHAIN_ID,
            proposal: None,
            ready_at: None,
        };
        let proposals = self.proposals().map(|proposal| Notice {
            proposal: Some(proposal.id),
            ready_at: Some(proposal.ready_at),
            ..notice(proposal.id.to_string(), NotificationKind::RecoveryStarted)
        });
        let (version, keys) = (self.now.state.version, self.now.state.keys.hash());
        let fork = (self.standing() == Standing::Diverged)
            .then(|| notice(format!("solana diverged at {version} {keys}"), NotificationKind::KeysDiverged));
        proposals.chain(fork).collect()
    }
}
