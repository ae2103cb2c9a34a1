//! Keys on the command line and on the screen.

use alloy::primitives::Address;
use holdfast_api::Account;
use holdfast_protocol::{Key, KeyImage, KeyKind, Role, input};

use crate::arguments::{self, KeySpec};

#[derive(clap::Args)]
pub struct KeyList {
    /// A Sudo key: an address or passkey:ID, of weight 1 unless one is given
    #[arg(long, value_name = "KEY[:WEIGHT]", value_parser = arguments::key)]
    sudo: Vec<KeySpec>,
    /// A Browser key, which is an Owner together with an MFA key
    #[arg(long, value_name = "KEY", value_parser = arguments::key)]
    browser: Vec<KeySpec>,
    /// An MFA key
    #[arg(long, value_name = "KEY", value_parser = arguments::key)]
    mfa: Vec<KeySpec>,
    /// A Recovery key, which may start a 7-day recovery
    #[arg(long, value_name = "KEY", value_parser = arguments::key)]
    recovery: Vec<KeySpec>,
    /// An Operations key, which may bridge deposits to the account itself
    #[arg(long, value_name = "KEY", value_parser = arguments::key)]
    operations: Vec<KeySpec>,
    /// A Rescue key, which may send funds to the recovery address
    #[arg(long, value_name = "KEY", value_parser = arguments::key)]
    rescue: Vec<KeySpec>,
    /// An emergency address, which may withdraw to itself
    #[arg(long, value_name = "ADDRESS", value_parser = input::address)]
    emergency: Vec<Address>,
    /// Where a Rescue key may send funds; it is set once, for good
    #[arg(long, value_name = "ADDRESS", value_parser = input::address)]
    recovery_address: Option<Address>,
    /// An address that a Browser key may withdraw to, 24 hours after it was added
    #[arg(long, value_name = "ADDRESS", value_parser = input::address)]
    allowlist: Vec<Address>,
}

impl KeyList {
    pub fn keys(&self) -> Vec<Key> {
        let signing = [
            (Role::Sudo, &self.sudo),
            (Role::Browser, &self.browser),
            (Role::Mfa, &self.mfa),
            (Role::Recovery, &self.recovery),
            (Role::Operations, &self.operations),
            (Role::Rescue, &self.rescue),
        ];
        let addresses = [
            (Role::Emergency, self.emergency.as_slice()),
            (Role::RecoveryAddress, self.recovery_address.as_slice()),
            (Role::Allowlisted, self.allowlist.as_slice()),
        ];
        let signing =
            signing.into_iter().flat_map(|(role, keys)| keys.iter().map(move |key| key.with_role(role)));
        let addresses =
            addresses.into_iter().flat_map(|(role, ids)| ids.iter().map(move |id| Key::address(role, *id)));
        signing.chain(addresses).collect()
    }
}

fn describe(key: &Key) -> String {
    let kind = match key.kind {
        KeyKind::Address => "",
        KeyKind::Passkey => "passkey:",
        KeyKind::P256 => "p256:",
        KeyKind::Frost => "frost:",
        KeyKind::Ed25519 => "ed25519:",
    };
    let weight = if key.role == Role::Sudo { format!(", weight {}", key.weight) } else { String::new() };
    format!("{:<20} {kind}{}{weight}", key.role, key.id)
}

pub fn keys_and_proposals(Account { keys, version, proposals, .. }: &Account) -> String {
    let rows: String = keys.keys.iter().map(|key| format!("  {}\n", describe(key))).collect();
    let proposals: String = (proposals.iter())
        .map(|it| format!("\nPROPOSAL {}\n  by {}\n{}", it.id, it.proposer, differences(keys, &it.keys)))
        .collect();
    format!("Keys, version {version}\n  {:<20} {}\n{rows}{proposals}", "threshold", keys.threshold)
}

/// One line for each difference.
pub fn differences(from: &KeyImage, to: &KeyImage) -> String {
    let removed = from.only_in(to).map(|key| format!("  - {}\n", describe(key)));
    let added = to.only_in(from).map(|key| format!("  + {}\n", describe(key)));
    let threshold = (from.threshold != to.threshold)
        .then(|| format!("  threshold {} → {}\n", from.threshold, to.threshold));
    removed.chain(added).chain(threshold).collect()
}
