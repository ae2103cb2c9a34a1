//! How the keys at hand can take funds out, and where to.

use alloy::primitives::{Address, Bytes, U256};
use anyhow::{Context, Result, ensure};
use holdfast_protocol::{Authority, Call, ETHER, KeyImage, WHOLE_BALANCE};

#[derive(Clone, Copy)]
pub struct Way {
    pub authority: Authority,
    pub actor: Address,
    pub to: Address,
    is_recovery: bool,
}

impl Way {
    /// The authority that costs least, if the signers have any that can get funds out.
    pub fn authority(keys: &KeyImage, signers: &[Address]) -> Option<(Authority, Address)> {
        keys.authority_of(signers, &[Authority::Rescue, Authority::Emergency])
    }

    pub fn new(
        keys: &KeyImage,
        (authority, actor): (Authority, Address),
        wanted: Option<Address>,
    ) -> Result<Self> {
        let recovery_address = keys.recovery_address();
        let to = match authority {
            Authority::Owner => wanted
                .or(recovery_address)
                .context("the account has no recovery address: name a recipient with --to")?,
            Authority::Rescue => {
                recovery_address.context("a Rescue key can do nothing until a recovery address is set")?
            }
            _ => actor,
        };
        ensure!(
            wanted.is_none_or(|wanted| wanted == to),
            "this key can send funds only to {to}: leave --to out"
        );
        let is_recovery = authority != Authority::Emergency && recovery_address == Some(to);
        Ok(Self { authority, actor, to, is_recovery })
    }

    /// Only an emergency address's withdrawal asks the beacon, or pays a fee.
    pub fn call(&self, account: Address, token: Address, balance: U256) -> Call {
        match (self.authority, token) {
            _ if self.is_recovery => Call::recover_funds(account, token),
            (Authority::Emergency, _) => Call::withdraw(account, token, self.to, WHOLE_BALANCE),
            (_, ETHER) => Call { to: self.to, value: balance.saturating_to(), data: Bytes::new() },
            _ => Call::transfer(token, self.to, balance),
        }
    }
}
