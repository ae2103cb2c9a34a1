//! An account's keys and settings, on every chain.

use alloy::primitives::Address;
use alloy::sol_types::SolEvent;
use holdfast_api::{
    Account, AccountOnChain, AllowlistEntry, BridgeSettings, Proposal, ProposalOnChain, Sequence,
    SequenceQuery, Settings,
};
use holdfast_protocol::contracts::AccountInterface::{BeaconAccepted, BridgeSettingsAccepted, Upgraded};
use holdfast_protocol::deployment::{ChainSettings, Deployment};
use holdfast_protocol::{KeyImage, Role};
use holdfast_store::Lane;

use crate::keys::{OnChain, Picture};
use crate::{Engine, Result};

impl Engine {
    /// Registering the same keys again changes nothing.
    pub async fn register(&self, first_keys: KeyImage) -> Result<Account> {
        first_keys.validate_first()?;
        let origin = self.deployment().origin(first_keys);
        let mut write = self.store.write().await?;
        write.add_account(origin.address(), &origin.first_keys).await?;
        write.commit().await?;
        self.account(origin.address()).await
    }

    pub async fn account(&self, address: Address) -> Result<Account> {
        let account = self.fresh_picture(address).await?.0.view(self.deployment());
        Ok(self.with_current_cosignatures(account).await)
    }

    /// The main history's keys. It asks no node.
    pub async fn keys(&self, address: Address) -> Result<KeyImage> {
        Ok(self.picture(address).await?.main.keys().clone())
    }

    pub async fn sequence(&self, address: Address, query: SequenceQuery) -> Result<Sequence> {
        let chain = self.chain(query.chain_id)?;
        self.stored_account(address).await?;
        let lane = Lane { authority: query.authority, actor: query.actor, number: query.lane };
        Ok(chain.relayer.next_sequence(address, lane).await?)
    }
}

impl Picture<'_> {
    pub(crate) fn view(&self, deployment: Deployment) -> Account {
        Account {
            address: self.account.address,
            first_keys: self.account.first_keys.clone(),
            keys: self.main.keys().clone(),
            version: self.main.version(),
            updates: self.main.steps.iter().map(|step| step.update.clone()).collect(),
            proposals: self.proposals(),
            chains: self.chains.iter().map(|on| self.chain_view(on, deployment)).collect(),
        }
    }

    /// Also those that only some chain has pending: they would ripen there all the same.
    fn proposals(&self) -> Vec<Proposal> {
        let mut proposals: Vec<Proposal> = Vec::new();
        let on_chains = self.chains.iter().map(|on| (&on.timeline, Some(on)));
        for (timeline, on) in [(&self.main, None)].into_iter().chain(on_chains) {
            for holdfast_protocol::Proposal { id, proposer, number, keys } in timeline.pending() {
                let arrival = on.and_then(|on| {
                    Some(ProposalOnChain { chain_id: on.chain.id, ready_at: *on.ready_at.get(&id)? })
                });
                match proposals.iter_mut().find(|proposal| proposal.id == id) {
                    Some(known) => known.chains.extend(arrival),
                    None => {
                        let (version, chains) = (timeline.version(), Vec::from_iter(arrival));
                        proposals.push(Proposal { id, proposer, number, version, keys, chains });
                    }
                }
            }
        }
        proposals
    }

    fn chain_view(&self, on: &OnChain, deployment: Deployment) -> AccountOnChain {
        let ChainSettings { usdc, bridge, destination_domain, forwards_deposits, .. } = on.chain.settings;
        let bridging = match latest::<BridgeSettingsAccepted>(on) {
            Some(new) => BridgeSettings {
                usdc: new.usdc,
                bridge: new.bridge,
                destination_domain: new.destinationDomain,
            },
            None => BridgeSettings { usdc, bridge, destination_domain },
        };
        let beacon = latest::<BeaconAccepted>(on).map_or(deployment.beacon, |accepted| accepted.beacon);
        let allowlist = on.timeline.keys().with_role(Role::Allowlisted).filter_map(|key| {
            Some(AllowlistEntry { address: key.id, usable_from: *on.allowlisted_from.get(&key.id)? })
        });
        AccountOnChain {
            chain_id: on.chain.id,
            deployed: on.is_deployed(),
            implementation: latest::<Upgraded>(on)
                .map_or(deployment.startup, |upgraded| upgraded.implementation),
            settings: Settings { beacon, bridging, forwards_deposits },
            key_status: self.status(on),
            version: on.timeline.version(),
            keys: on.timeline.keys().clone(),
            allowlist: allowlist.collect(),
        }
    }
}

fn latest<E: SolEvent>(on: &OnChain) -> Option<E> {
    on.events.iter().rev().find_map(|event| E::decode_log_data(&event.log).ok())
}
