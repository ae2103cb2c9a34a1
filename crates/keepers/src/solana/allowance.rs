//! How many key updates the service pays for, since an account could otherwise drain the payer with them.

use holdfast_protocol::KeyUpdate;
use holdfast_store::VaultUpdates;

/// In seconds.
const DAY: u64 = 24 * 60 * 60;
const UPDATES_PER_DAY: u32 = 50;

/// The counts with this update, if the day's allowance has room for it.
pub(super) fn spend(sent: VaultUpdates, update: &KeyUpdate, now: u64) -> Option<VaultUpdates> {
    let day = now / DAY;
    let mut sent = if day > sent.day { VaultUpdates { day, ..VaultUpdates::default() } } else { sent };
    let count = match update {
        // It defends the account, and there is one at most for each proposal that the vault has taken.
        KeyUpdate::Rejection { .. } => return Some(sent),
        // Counted apart, so that a hostile Recovery key cannot hold up the change that removes it.
        KeyUpdate::Proposal { .. } => &mut sent.proposals,
        _ => &mut sent.changes,
    };
    if *count >= UPDATES_PER_DAY {
        return None;
    }
    *count += 1;
    Some(sent)
}

#[cfg(test)]
mod tests {
    use alloy::primitives::{Address, B256};
    use holdfast_protocol::{Key, KeyImage, Proof, Role, Signature};

    use super::*;

    #[test]
    fn proposals_and_changes_each_stop_for_the_day_and_a_rejection_never_does() {
        let (version, proposer) = (0, Address::repeat_byte(1));
        let keys = KeyImage::new(1, [Key::address(Role::Sudo, proposer)]).unwrap();
        let proven = Signature::new(&keys, [(proposer, Proof::Contract(vec![1_u8; 65].into()))]).unwrap();
        let change = KeyUpdate::Change { version, keys: keys.clone(), signature: proven.clone() };
        let proposal = KeyUpdate::Proposal { version, keys, proposer, number: 1, signature: proven.clone() };
        let rejection = KeyUpdate::Rejection { version, proposal: B256::ZERO, signature: proven };

        let mut sent = VaultUpdates::default();
        for update in [&proposal, &change] {
            for _ in 0..UPDATES_PER_DAY {
                sent = spend(sent, update, DAY).unwrap();
            }
            assert_eq!(spend(sent, update, 2 * DAY - 1), None);
        }
        assert_eq!(spend(sent, &rejection, DAY), Some(sent));
        assert_eq!(spend(sent, &change, 2 * DAY), Some(VaultUpdates { day: 2, changes: 1, proposals: 0 }));
    }
}
