//! The calls that take a chain's roles from what they are to what they should be.

use alloy::primitives::{Address, B256, Bytes, keccak256};
use alloy::sol_types::SolCall;
use holdfast_protocol::contracts::Factory::{grantRoleCall, hasRoleCall, renounceRoleCall};
use holdfast_protocol::contracts::{Beacon, CoSigner};
use holdfast_protocol::deployment::DeploymentSettings;

use crate::{Node, Result};

const ADMIN: &str = "DEFAULT_ADMIN_ROLE";
const SIGNER_ADMIN: &str = "SIGNER_ADMIN_ROLE";

/// No address depends on these.
#[derive(Debug, Clone, Default)]
pub struct Roles {
    /// They may call `MultiCallDeploy`.
    pub executors: Vec<Address>,
    /// Rotates the `CoSigner`'s key. Without one, the council does.
    pub signer_admin: Option<Address>,
    /// The `CoSigner`'s key.
    pub co_signer: Option<Address>,
}

/// A call that is still to be made.
#[derive(Debug, Clone)]
pub struct Duty {
    pub description: String,
    pub from: Address,
    pub to: Address,
    pub data: Bytes,
    /// It would undo a rotation, so stale settings could revive a stolen key. It is never sent unasked.
    pub replaces_a_key: bool,
}

/// In the order of sending. A contract that is not there yet counts as newly created.
pub async fn duties(node: &Node, settings: &DeploymentSettings, roles: &Roles) -> Result<Vec<Duty>> {
    let ours = settings.plan().deployment;
    let (council, first_admin) = (settings.council, settings.first_admin());
    let factory = ("Factory", ours.factory);
    let multi_call = ("MultiCallDeploy", ours.multi_call_deploy);
    let co_signer = ("CoSigner", ours.co_signer);
    let signer_admin = roles.signer_admin.unwrap_or(council);

    let mut survey = Survey { node, council, first_admin, duties: Vec::new() };
    survey.grant(factory, "DEPLOYER_ROLE", ours.multi_call_deploy).await?;
    for executor in &roles.executors {
        survey.grant(multi_call, "EXECUTOR_ROLE", *executor).await?;
    }
    survey.grant(co_signer, SIGNER_ADMIN, signer_admin).await?;
    survey.set_signer(co_signer, signer_admin, roles.co_signer).await?;
    if first_admin != council {
        for contract in [factory, multi_call, co_signer] {
            survey.grant(contract, ADMIN, council).await?;
            if survey.holds(contract, ADMIN, first_admin).await? {
                survey.renounce(contract, ADMIN);
            }
        }
    }
    survey.hand_over_beacon(ours.beacon).await?;
    survey.duties.sort_by_key(|duty| duty.replaces_a_key);
    Ok(survey.duties)
}

type Contract = (&'static str, Address);

struct Survey<'a> {
    node: &'a Node,
    council: Address,
    first_admin: Address,
    duties: Vec<Duty>,
}

impl Survey<'_> {
    async fn grant(&mut self, contract: Contract, role: &str, account: Address) -> Result<()> {
        if !self.holds(contract, role, account).await? {
            let is_handed_over = !self.holds(contract, ADMIN, self.first_admin).await?;
            let admin = if is_handed_over { self.council } else { self.first_admin };
            let call = grantRoleCall { role: role_id(role), account };
            self.add(admin, contract.1, call, format!("Grant {}'s {role} to {account}", contract.0));
        }
        Ok(())
    }

    fn renounce(&mut self, (name, address): Contract, role: &str) {
        let holder = self.first_admin;
        let call = renounceRoleCall { role: role_id(role), callerConfirmation: holder };
        self.add(holder, address, call, format!("Give up {name}'s {role} as {holder}"));
    }

    /// The first admin borrows the role to set the first key, so that the signer admin need not be at hand.
    async fn set_signer(
        &mut self,
        contract: Contract,
        signer_admin: Address,
        key: Option<Address>,
    ) -> Result<()> {
        let (address, first_admin) = (contract.1, self.first_admin);
        let current = self.read(address, CoSigner::signerCall {}, Address::ZERO).await?;
        let mut borrows =
            first_admin != signer_admin && self.holds(contract, SIGNER_ADMIN, first_admin).await?;
        if let Some(key) = key.filter(|key| *key != current) {
            let call = CoSigner::updateSignerCall { newSigner: key };
            if current.is_zero() {
                if first_admin != signer_admin && self.holds(contract, ADMIN, first_admin).await? {
                    self.grant(contract, SIGNER_ADMIN, first_admin).await?;
                    borrows = true;
                }
                let from = if borrows { first_admin } else { signer_admin };
                self.add(from, address, call, format!("Set CoSigner's key to {key}"));
            } else {
                self.duties.push(Duty {
                    description: format!(
                        "Replace CoSigner's key {current} with {key}, or correct the settings"
                    ),
                    from: signer_admin,
                    to: address,
                    data: call.abi_encode().into(),
                    replaces_a_key: true,
                });
            }
        }
        if borrows {
            self.renounce(contract, SIGNER_ADMIN);
        }
        Ok(())
    }

    async fn hand_over_beacon(&mut self, beacon: Address) -> Result<()> {
        let council = self.council;
        let owner = self.read(beacon, Beacon::ownerCall {}, self.first_admin).await?;
        if owner == council {
            return Ok(());
        }
        if self.read(beacon, Beacon::pendingOwnerCall {}, Address::ZERO).await? != council {
            let call = Beacon::transferOwnershipCall { newOwner: council };
            self.add(owner, beacon, call, format!("Offer the beacon to the council {council}"));
        }
        let description = "Take the beacon over, as `holdfast council accept-ownership` prepares";
        self.add(council, beacon, Beacon::acceptOwnershipCall {}, description.into());
        Ok(())
    }

    async fn holds(&self, (_, address): Contract, role: &str, account: Address) -> Result<bool> {
        let at_first = role == ADMIN && account == self.first_admin;
        self.read(address, hasRoleCall { role: role_id(role), account }, at_first).await
    }

    async fn read<C: SolCall>(&self, contract: Address, call: C, at_first: C::Return) -> Result<C::Return> {
        if self.node.has_code(contract).await? { self.node.read(contract, call).await } else { Ok(at_first) }
    }

    fn add(&mut self, from: Address, to: Address, call: impl SolCall, description: String) {
        self.duties.push(Duty {
            description,
            from,
            to,
            data: call.abi_encode().into(),
            replaces_a_key: false,
        });
    }
}

fn role_id(name: &str) -> B256 {
    if name == ADMIN { B256::ZERO } else { keccak256(name) }
}
