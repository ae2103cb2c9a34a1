//! Whether a Browser key is active, by the node's own view of the chains.

use alloy_primitives::{Address, B256};
use futures::future::try_join_all;
use holdfast_protocol::contracts::AccountInterface::keyStateCall;
use holdfast_protocol::{Authority, KeyImage, KeyUpdate, Proof, Role, account_address};

use super::Node;
use crate::{DeviceProof, Refusal};

impl Node {
    pub(super) async fn check_device(
        &self,
        account: Address,
        digest: B256,
        device: &DeviceProof,
    ) -> Result<(), Refusal> {
        if account_address(device.factory, device.startup, device.first_keys.hash()) != account {
            return Err(Refusal::credentials("the first keys are another account's"));
        }
        // A chain that does not answer may be the one that has seen the key removed.
        let states = try_join_all(self.chains.iter().map(|chain| key_state(chain, account))).await;
        let states = states.map_err(|cause| Refusal::unavailable("a chain", cause))?;

        let mut version = states.iter().map(|(version, _)| *version).max().unwrap_or(0);
        let mut keys = &device.first_keys;
        if version != 0 {
            let is_newest =
                |keys: &&KeyImage| states.iter().all(|state| state.0 < version || state.1 == keys.hash());
            keys = device
                .updates
                .iter()
                .filter_map(KeyUpdate::adopted_keys)
                .find(is_newest)
                .ok_or(Refusal::InactiveDevice)?;
        }
        // A change that adds a key waits off chain until the account is first used.
        for update in &device.updates {
            if update.version() == version
                && let Some(next) = owners_change(account, keys, update)
            {
                (version, keys) = (version + 1, next);
            }
        }

        let key = keys.find(Role::Browser, device.key).ok_or(Refusal::InactiveDevice)?;
        Proof::Signature(device.proof.clone()).verify(key, digest).map_err(Refusal::credentials)
    }
}

/// The version and the image's hash, which are zero while the account has its first keys.
async fn key_state(
    chain: &holdfast_chain::Node,
    account: Address,
) -> Result<(u32, B256), holdfast_chain::NodeError> {
    if !chain.has_code(account).await? {
        return Ok(Default::default());
    }
    let state = chain.read(account, keyStateCall).await?;
    Ok((state.version, state.imageHash))
}

/// The next keys, if `update` is a change by those who may add a Browser key, with proofs that hold on any chain.
fn owners_change<'a>(account: Address, current: &KeyImage, update: &'a KeyUpdate) -> Option<&'a KeyImage> {
    let KeyUpdate::Change { keys, signature, .. } = update else { return None };
    let signature = signature.retaining(|_, proof| matches!(proof, Proof::Signature(_)))?;
    let signed_by = |role| signature.proofs().any(|(key, _)| key.role == role);
    let may_add = signature.proves(Authority::Owner, Address::ZERO)
        || signed_by(Role::Browser) && signed_by(Role::Recovery);
    (may_add && signature.keys() == current && signature.verify(update.digest(account)?).is_ok())
        .then_some(keys)
}
