//! Which images a vault may move to, and who may move it: `contracts/extensions/KeyRules.sol` again.

use crate::approvals::Signers;
use crate::image::{Image, Key, KeyId, kind, role};
use crate::refusal::{Refusal, Result, require};

const MAX_KEYS: usize = 32;

/// The rules for every image, the first too.
pub fn check_image(keys: &Image, account: &KeyId) -> Result<()> {
    let mut previous: Option<Key> = None;
    let mut sudo_weight = 0;
    for key in keys.keys() {
        let kind_fits = match key.kind() {
            kind::ADDRESS => key.role() <= role::ALLOWLISTED,
            kind::PASSKEY | kind::P256 | kind::FROST => key.role() < role::EMERGENCY,
            kind::ED25519 => matches!(key.role(), role::SUDO | role::RESCUE),
            _ => false,
        };
        // Rising order keeps a key from being counted twice.
        let rises = previous.is_none_or(|previous| (previous.role(), previous.id()) < (key.role(), key.id()));
        let weight_fits = (key.role() == role::SUDO) != (key.weight() == 0);
        let id_fits = *key.id() != [0; 20] && key.id() != account;
        require(kind_fits && rises && weight_fits && id_fits, Refusal::InvalidKeys)?;
        previous = Some(key);
        if key.kind() != kind::ED25519 {
            sudo_weight += key.weight();
        }
    }
    let has = |role| keys.count_of(role) > 0;
    let can_be_owned = match sudo_weight {
        0 => has(role::MFA) && (has(role::BROWSER) || has(role::RECOVERY)),
        _ => sudo_weight >= keys.threshold(),
    };
    let one_address = keys.count_of(role::RECOVERY_ADDRESS) <= 1;
    require(keys.threshold() > 0 && can_be_owned && one_address, Refusal::InvalidKeys)
}

/// The rules that hold whoever signs.
pub fn check_successor(current: &Image, next: &Image, account: &KeyId) -> Result<()> {
    check_image(next, account)?;
    for key in current.only_in(next) {
        let may_go = match key.role() {
            role::MFA | role::RECOVERY => next.count_of(key.role()) > 0,
            role => role != role::RECOVERY_ADDRESS,
        };
        require(may_go, Refusal::InvalidKeys)?;
    }
    Ok(())
}

/// Each difference needs its own authority. An Owner has them all.
pub fn check_change(current: &Image, next: &Image, signers: &Signers) -> Result<()> {
    require(next.count() <= MAX_KEYS.max(current.count()), Refusal::InvalidKeys)?;
    if signers.is_owner {
        return Ok(());
    }
    let (browser, recovery) = (signers.has(role::BROWSER), signers.has(role::RECOVERY));
    let recovery_may =
        |key: Key| recovery && matches!(key.role(), role::BROWSER | role::MFA | role::RECOVERY);
    let is_permitted = browser
        && next.bytes() != current.bytes()
        && next.threshold() == current.threshold()
        && next.only_in(current).all(recovery_may)
        && current.only_in(next).all(|key| key.role() == role::BROWSER || recovery_may(key));
    require(is_permitted, Refusal::NotPermitted)
}

/// The role of the one key that a proposal brings: it adds a Browser key, or swaps a Sudo key at the same
/// weight. New MFA and Recovery keys cannot be proposed, since no beacon here can declare the old ones lost.
pub fn proposed_role(current: &Image, next: &Image) -> Result<u8> {
    let (mut added, mut removed) = (next.only_in(current), current.only_in(next));
    let key = added.next().ok_or(Refusal::NotProposable)?;
    let fits = match removed.next() {
        None => key.role() == role::BROWSER,
        Some(old) => key.role() == role::SUDO && old.role() == role::SUDO && old.weight() == key.weight(),
    };
    let is_all =
        added.next().is_none() && removed.next().is_none() && next.threshold() == current.threshold();
    require(fits && is_all, Refusal::NotProposable).map(|()| key.role())
}
