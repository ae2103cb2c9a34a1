//! Taking a grant in. The account checks it again at each use, so these checks only spare a later refusal.

use alloy::primitives::{Address, B256, Bytes};
use holdfast_api::{DelegatedKey, NonceTime, SubmitGrant};
use holdfast_chain::ERC_6492_SUFFIX;
use holdfast_protocol::delegation::{Ending, GRANT_LIFETIME, Grant, KeyRefusal, MAX_CLOCK_DRIFT};
use holdfast_protocol::{Proof, ProofError, Refusal, Signature, SignatureError};
use holdfast_relayer::{MAX_JOB_BYTES, Rejected, time_at};
use holdfast_store::{StoredGrant, unix_millis};

use crate::engine::Chain;
use crate::limits::{MAX_LABEL_CHARS, MAX_LIVE_KEYS};
use crate::{DelegationError, Engine, Result};

/// Left for the time between the latest block and the chain's time as the service counts it, in seconds.
const BLOCK_AGE: u64 = 15;

impl Engine {
    /// Sending a grant again changes nothing, and gives the key as it stands.
    pub async fn submit_grant(&self, account: Address, request: SubmitGrant) -> Result<DelegatedKey> {
        let SubmitGrant { chain_id, grant, signature, label } = request;
        let chain = self.chain(chain_id)?;
        grant.validate(account).map_err(DelegationError::from)?;
        let (id, label) = (grant.id(account, chain_id), read_label(label)?);
        if signature.len() > MAX_JOB_BYTES {
            return Err(Rejected::TooLarge(signature.len()).into());
        }
        let signature = Signature::unpack(&signature).map_err(Rejected::from)?;
        if self.store.grant(account, id).await?.is_some() {
            return self.delegated_key(account, id).await;
        }

        let standing = self.fresh_standing(account, chain).await?;
        let granted_at = grant.nonce.time_by(standing.time)?;
        if *signature.keys() != standing.keys {
            return Err(Rejected::ByChain(Refusal::WrongKeys).into());
        }
        verify(chain, &signature, grant.digest(account, chain_id)).await?;
        if !grant.is_authorised_by(&signature) {
            return Err(DelegationError::NotAuthorised.into());
        }
        let key =
            StoredGrant { id, account, chain_id, label, grant, signature, granted_at, is_revoked: false };
        standing.require_active(&key)?;

        let mut write = self.store.write().await?;
        if write.has_key_ended(&key).await? {
            return Err(KeyRefusal::Revoked.into());
        }
        let live_since = standing.time.saturating_sub(GRANT_LIFETIME) * 1000;
        if write.count_grants(account, chain_id, live_since).await? >= MAX_LIVE_KEYS {
            return Err(DelegationError::TooManyKeys.into());
        }
        write.add_grant(&key).await?;
        write.commit().await?;
        self.delegated_key(account, id).await
    }

    /// For whoever is asked to sign a grant. One that is dated ahead would come alive after an invalidation,
    /// and the account cannot tell when it was signed.
    pub async fn check_grant_date(&self, chain_id: u64, grant: &Grant) -> Result<()> {
        grant.nonce.time_by(time_at(&self.chain(chain_id)?.node.head().await?))?;
        Ok(())
    }

    /// A nonce of this date comes after all that the service knows of, whatever the clients' clocks say. So a
    /// cancellation reaches every order, and a new order or grant is not caught by an earlier cut-off.
    pub async fn nonce_time(&self, account: Address, chain_id: u64) -> Result<NonceTime> {
        let standing = self.fresh_standing(account, self.chain(chain_id)?).await?;
        let queued = standing.queued.iter().map(|ending| match *ending {
            Ending::Keys { through } | Ending::Orders { through, .. } => through,
            Ending::Key(_) | Ending::Order(_) => 0,
        });
        let latest = queued.fold(self.store.latest_nonce_time(account, chain_id).await?, u64::max);
        // A key that dates its orders ahead must not push a revocation's nonce into the chain's future.
        let furthest = (standing.time + MAX_CLOCK_DRIFT - BLOCK_AGE) * 1000;
        let milliseconds = (latest + 1).min(furthest).max(standing.time * 1000).max(unix_millis());
        Ok(NonceTime { milliseconds })
    }
}

fn read_label(label: Option<String>) -> Result<Option<String>, DelegationError> {
    let Some(label) = label.as_deref().map(str::trim).filter(|label| !label.is_empty()) else {
        return Ok(None);
    };
    let is_valid = label.chars().count() <= MAX_LABEL_CHARS && !label.chars().any(char::is_control);
    if is_valid { Ok(Some(label.into())) } else { Err(DelegationError::InvalidLabel) }
}

/// A contract's proof is put to that contract, since the account itself may not be deployed yet.
async fn verify(chain: &Chain, signature: &Signature, digest: B256) -> Result<()> {
    signature.verify(digest).map_err(Rejected::from)?;
    for (key, proof) in signature.proofs() {
        let body: &Bytes = match proof {
            Proof::Signature(_) => continue,
            Proof::Caller => return Err(Rejected::CallerProof.into()),
            Proof::Contract(body) => body,
        };
        // The account would not deploy a key's contract to ask it.
        if body.ends_with(ERC_6492_SUFFIX.as_slice())
            || !chain.node.wallet_accepts(key.id, digest, body).await?
        {
            let invalid = SignatureError::InvalidProof { key: *key, reason: ProofError::Mismatch };
            return Err(Rejected::from(invalid).into());
        }
    }
    Ok(())
}
