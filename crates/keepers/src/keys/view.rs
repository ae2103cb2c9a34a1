//! A picture as the API shows it.

use alloy::sol_types::SolEvent;
use holdfast_api::{
    Account, AccountOnChain, AllowlistEntry, BridgeSettings, Proposal, ProposalOnChain, Settings,
};
use holdfast_protocol::Role;
use holdfast_protocol::contracts::AccountInterface::{BeaconAccepted, BridgeSettingsAccepted, Upgraded};
use holdfast_protocol::deployment::{ChainSettings, Deployment};

use super::{OnChain, Picture};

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
