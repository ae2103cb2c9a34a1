//! The co-signer's keys. What they have signed is signed again with whichever key a chain takes now, so a
//! rotation loses nothing that waits. A signature that this service never made is left as it is.

use alloy::primitives::{Address, B256, Bytes};
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use holdfast_protocol::contracts::CoSigner;
use holdfast_protocol::cosigned::{CoSignature, co_signature, co_signature_offsets};
use holdfast_store::unix_time;

use crate::{Error, Relayer, Result};

impl Relayer {
    /// Signs a digest that the account's user has confirmed, and records that.
    pub async fn cosign(&self, account: Address, digest: B256) -> Result<Bytes> {
        // With the node down any key will do, since it is replaced on the way to a chain.
        let key = self.accepted_key().await.ok().flatten().or(self.co_signer_keys.first());
        let key = key.ok_or_else(|| Error::Transaction("there is no co-signer key".into()))?;
        let signature = Bytes::from(sign(key, digest)?);
        let mut write = self.store.write().await?;
        write.add_cosignature(account, digest, (key.address(), &signature), unix_time()).await?;
        write.commit().await?;
        Ok(signature)
    }

    /// A packed signature, or calldata that ends with one, with a co-signature that holds on this chain.
    pub async fn with_current_cosignature(&self, data: &Bytes) -> Result<Bytes> {
        let Some((offset, digest)) = self.find_cosignature(data).await? else { return Ok(data.clone()) };
        let mut data = data.to_vec();
        if let Some(key) = self.accepted_key().await? {
            data[offset..][..size_of::<CoSignature>()].copy_from_slice(&sign(key, digest)?);
        }
        Ok(data.into())
    }

    /// The offset and the digest of the last of our signatures in `data`.
    pub(crate) async fn find_cosignature(&self, data: &[u8]) -> Result<Option<(usize, B256)>> {
        for offset in co_signature_offsets(data) {
            if let Some(digest) =
                self.store.cosigned_digest(&data[offset..][..size_of::<CoSignature>()]).await?
            {
                return Ok(Some((offset, digest)));
            }
        }
        Ok(None)
    }

    /// The one of our keys that the chain's contract names.
    pub async fn accepted_key(&self) -> Result<Option<&PrivateKeySigner>> {
        if self.co_signer_keys.is_empty() {
            return Ok(None);
        }
        let contract = self.deployment.co_signer;
        let held = |id: Address| self.co_signer_keys.iter().find(|key| key.address() == id);
        Ok(match held(self.node.read(contract, CoSigner::signerCall {}).await?) {
            Some(key) => Some(key),
            None => held(self.node.read(contract, CoSigner::rolloverSignerCall {}).await?),
        })
    }
}

fn sign(key: &PrivateKeySigner, digest: B256) -> Result<CoSignature> {
    let signature = key.sign_hash_sync(&digest).map_err(|error| Error::Transaction(error.to_string()))?;
    Ok(co_signature(&signature))
}
