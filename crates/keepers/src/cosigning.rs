//! Co-signatures, and transactions in Sequence's format.

use std::time::Duration;

use alloy::primitives::{Address, B256, Bytes, Log};
use alloy::sol_types::SolEvent;
use holdfast_api::{Account, OperationStatus};
use holdfast_protocol::Signature;
use holdfast_protocol::contracts::AccountInterface::OperationExecuted;
use holdfast_relayer::Rejected;
use holdfast_store::Job;
use tokio::sync::{Mutex, Notify};

use crate::engine::Chain;
use crate::{Engine, Error, Result, repeat};

const ROTATION_POLL: Duration = Duration::from_secs(3);

impl Engine {
    /// Only for what the user has confirmed. A key update names no chain.
    pub async fn cosign(&self, account: Address, digest: B256, chain_id: Option<u64>) -> Result<Bytes> {
        let chain_id = chain_id.or(self.chains.first().map(|chain| chain.id)).ok_or(Error::NoChainInStep)?;
        Ok(self.chain(chain_id)?.relayer.cosign(account, digest).await?)
    }

    /// Queues the account's `execute` in Sequence's format, behind the key updates that the chain lacks.
    pub async fn submit_sequence(
        &self,
        chain_id: u64,
        account: Address,
        digest: B256,
        data: Bytes,
    ) -> Result<()> {
        let relayer = &self.chain(chain_id)?.relayer;
        if self
            .store
            .job_state(digest)
            .await?
            .is_some_and(|(state, _)| state.status != OperationStatus::Failed)
        {
            return Ok(());
        }
        let picture = self.picture(account).await?;
        let mut jobs = picture.prerequisites(chain_id).await?;
        jobs.push(Job {
            id: digest,
            account,
            target: account,
            data,
            salt: Some(picture.account.first_keys.hash()),
            evidence: Log { address: account, data: OperationExecuted { digest }.encode_log_data() },
            nonce: None,
        });
        let last = |mut verdicts: Vec<Result<(), Rejected>>| verdicts.pop().transpose().map(drop);
        // Checked first, so that a transaction that fails deploys nothing.
        last(relayer.check(account, &jobs).await?)?;
        Ok(last(relayer.submit(account, &jobs).await?)?)
    }

    /// A rotation spoils the deferred changes in kits that users have saved. So where there is money, the
    /// changes are applied, and those kits work again.
    pub(crate) async fn keep_kits_working(&self, chain: &Chain) {
        let swept_to = Mutex::default();
        repeat("key rotation", ROTATION_POLL, &Notify::new(), || self.deploy_stranded(chain, &swept_to))
            .await;
    }

    /// Each round looks at a fixed number of accounts, however many there are.
    async fn deploy_stranded(&self, chain: &Chain, swept_to: &Mutex<Address>) -> Result<bool> {
        let Some(key) = chain.relayer.accepted_key().await? else { return Ok(false) };
        let mut swept_to = swept_to.lock().await;
        let (stranded, next) = self.store.stranded_by_rotation(chain.id, key.address(), *swept_to).await?;
        *swept_to = next;
        for account in stranded {
            let jobs = self.picture(account).await?.prerequisites(chain.id).await?;
            chain.relayer.submit(account, &jobs).await?;
        }
        Ok(false)
    }

    /// So that a kit which is saved now works on a chain that lacks an update. With that chain's node down,
    /// the update stays as it was signed.
    pub(crate) async fn with_current_cosignatures(&self, mut account: Account) -> Account {
        for update in &mut account.updates {
            let lacking = account.chains.iter().find(|on| on.version <= update.version());
            let Some(chain) = lacking.and_then(|on| self.chain(on.chain_id).ok()) else { continue };
            if let Some(signature) = update.signature_mut()
                && let Ok(packed) = chain.relayer.with_current_cosignature(&signature.pack()).await
                && let Ok(current) = Signature::unpack(&packed)
            {
                *signature = current;
            }
        }
        account
    }
}
