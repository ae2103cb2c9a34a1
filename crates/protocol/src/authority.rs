//! Who acts in an operation, and which signers amount to whom.

use alloy_primitives::Address;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{Key, KeyImage, Role};

/// Who acts in an operation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum Authority {
    Owner,
    Browser,
    InactiveBrowser,
    Operations,
    Rescue,
    Emergency,
    /// A key that acts under a grant. The numbers between are authorities that no operation can name.
    Delegated = 9,
}

impl Authority {
    pub fn from_number(number: u8) -> Option<Self> {
        use Authority::*;
        let all = [Owner, Browser, InactiveBrowser, Operations, Rescue, Emergency, Delegated];
        all.into_iter().find(|authority| *authority as u8 == number)
    }

    /// The role of the one key that acts. An Owner has no such key, and a delegated key is in no image.
    pub fn actor_role(self) -> Option<Role> {
        match self {
            Self::Owner | Self::Delegated => None,
            Self::Browser | Self::InactiveBrowser => Some(Role::Browser),
            Self::Operations => Some(Role::Operations),
            Self::Rescue => Some(Role::Rescue),
            Self::Emergency => Some(Role::Emergency),
        }
    }
}

impl KeyImage {
    /// The authority and actor of these signers: an Owner if they are one, or else the first of `others`.
    pub fn authority_of(&self, signers: &[Address], others: &[Authority]) -> Option<(Authority, Address)> {
        let keys = || self.keys.iter().filter(|key| signers.contains(&key.id));
        let others = others.iter().flat_map(|authority| signers.iter().map(|id| (*authority, *id)));
        let mut candidates = [(Authority::Owner, Address::ZERO)].into_iter().chain(others);
        candidates.find(|(authority, actor)| self.authorises(keys(), *authority, *actor))
    }

    /// Whether `signers`, distinct keys of this image, may act as this authority and actor.
    pub(crate) fn authorises<'a>(
        &self,
        signers: impl IntoIterator<Item = &'a Key>,
        authority: Authority,
        actor: Address,
    ) -> bool {
        let signers: Vec<&Key> = signers.into_iter().collect();
        if let Some(role) = authority.actor_role() {
            return signers.iter().any(|key| key.role == role && key.id == actor);
        }
        let has = |role| signers.iter().any(|key| key.role == role);
        let weight: u32 =
            signers.iter().filter(|key| key.role == Role::Sudo).map(|key| u32::from(key.weight)).sum();
        let reaches_threshold = self.threshold != 0 && weight >= self.threshold.into();
        (authority, actor) == (Authority::Owner, Address::ZERO)
            && (reaches_threshold || has(Role::Browser) && has(Role::Mfa))
    }
}
