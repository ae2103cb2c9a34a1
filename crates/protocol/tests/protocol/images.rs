use alloy_primitives::{Address, b256};
use holdfast_protocol::{Key, KeyError, KeyImage, KeyKind, Role};

use crate::signers::*;

fn sudo(secret: u8, weight: u8) -> Key {
    Key::address(Role::Sudo, address(secret)).with_weight(weight)
}

fn key(role: Role, byte: u8) -> Key {
    Key::address(role, Address::repeat_byte(byte))
}

/// From `imageHash` of `@0xsequence/config` 0.43.34.
#[test]
fn sudo_addresses_alone_give_sequences_image_hash() {
    let hash = |threshold, keys: &[Key]| KeyImage::new(threshold, keys.to_vec()).unwrap().hash();
    assert_eq!(
        hash(1, &[sudo(1, 1)]),
        b256!("8676b7dcd60cfc045821977467fd5ee04667387c47412197f34183b64e16c57f")
    );
    assert_eq!(
        hash(2, &[sudo(1, 1), sudo(2, 1)]),
        b256!("f3d7f08693f04cf95291981a7aa2b42758e21e983294e42c08686a8146af20ff")
    );
    assert_eq!(
        hash(3, &[sudo(1, 1), sudo(2, 2), sudo(3, 1)]),
        b256!("bae1c402a1b894694d12a8916a52c924e2ff3ce9bb84ddbec6045429f76545a4")
    );
}

#[test]
fn invalid_images_are_refused_with_the_rule_that_they_break() {
    let refusal = |threshold, keys: &[Key]| KeyImage::new(threshold, keys.to_vec()).unwrap_err();
    let (owner, weighty) = (sudo(1, 1), key(Role::Rescue, 1).with_weight(1));
    let passkey = Key::new(Role::Emergency, KeyKind::Passkey, CONTRACT);
    assert_eq!(refusal(0, &[owner]), KeyError::ZeroThreshold);
    assert_eq!(refusal(2, &[owner]), KeyError::ThresholdOutOfReach { threshold: 2, weight: 1 });
    assert_eq!(refusal(1, &[owner, sudo(2, 1), sudo(1, 2)]), KeyError::Repeated(owner));
    assert_eq!(refusal(1, &[sudo(1, 0)]), KeyError::WrongWeight(sudo(1, 0)));
    assert_eq!(refusal(1, &[owner, weighty]), KeyError::WrongWeight(weighty));
    assert_eq!(refusal(1, &[owner, passkey]), KeyError::NotAnAddress(passkey));
    assert_eq!(refusal(1, &[key(Role::Sudo, 0)]), KeyError::ZeroId);
    assert_eq!(refusal(1, &[key(Role::Browser, 1), key(Role::Recovery, 2)]), KeyError::NobodyCouldOwn);
    assert_eq!(
        refusal(1, &[owner, key(Role::RecoveryAddress, 1), key(Role::RecoveryAddress, 2)]),
        KeyError::RecoveryAddressIsSetOnce
    );
    assert_eq!(
        KeyImage { threshold: 1, keys: vec![key(Role::Mfa, 1), owner] }.validate(),
        Err(KeyError::OutOfOrder)
    );
}

#[test]
fn first_keys_are_at_most_32_and_have_no_allowlist() {
    let first = |count| KeyImage::new(1, (1..=count).map(|byte| key(Role::Sudo, byte)))?.validate_first();
    assert_eq!((first(32), first(33)), (Ok(()), Err(KeyError::TooMany)));
    let allowing = KeyImage::new(1, [sudo(1, 1), key(Role::Allowlisted, 1)]).unwrap();
    assert_eq!(allowing.validate_first(), Err(KeyError::AllowlistInFirstKeys));
}

#[test]
fn a_full_image_grows_only_by_one_browser_key_and_can_still_change() {
    let full = KeyImage::new(1, (1..=32).map(|byte| key(Role::Sudo, byte))).unwrap();
    let step = |from: &KeyImage, added: Key, removed: &[Key]| {
        let next = from.changed(&[added], removed)?;
        from.validate_successor(&next, CONTRACT).map(|()| next)
    };
    assert_eq!(step(&full, key(Role::Rescue, 1), &[]), Err(KeyError::TooMany));
    let recovered = step(&full, key(Role::Browser, 1), &[]).unwrap();
    assert_eq!(step(&recovered, key(Role::Rescue, 1), &[key(Role::Sudo, 1)]).unwrap().keys.len(), 33);
}

#[test]
fn a_change_keeps_the_last_mfa_key_and_leaves_the_account_itself_out() {
    let (account, keys) = (origin().address(), origin().first_keys);
    let check =
        |added: &[Key], removed: &[Key]| keys.validate_successor(&keys.changed(added, removed)?, account);
    let mfa = Key::address(Role::Mfa, address(MFA));
    assert_eq!(check(&[key(Role::Mfa, 1)], &[mfa]), Ok(()));
    assert_eq!(check(&[], &[mfa]), Err(KeyError::LastOfRole(Role::Mfa)));
    assert_eq!(check(&[Key::address(Role::Allowlisted, account)], &[]), Err(KeyError::OwnAddress));
}

#[test]
fn every_byte_of_a_packed_image_counts() {
    let image = origin().first_keys;
    let packed = image.pack();
    assert_eq!(KeyImage::unpack(&packed).as_ref(), Ok(&image));
    for index in 0..packed.len() {
        assert_eq!(KeyImage::unpack(&packed[..index]), Err(KeyError::Malformed));
        let mut altered = packed.to_vec();
        altered[index] ^= 1;
        assert_ne!(KeyImage::unpack(&altered).map(|other| other.hash()), Ok(image.hash()), "byte {index}");
    }
}
