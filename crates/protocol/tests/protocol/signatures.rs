use alloy_primitives::{Address, B256, Bytes, U256, uint};
use holdfast_protocol::{Authority, Key, KeyImage, Proof, ProofError, Role, Signature, SignatureError};

use crate::signers::*;
use crate::vectors::awkward_assertions;

const DIGEST: B256 = B256::repeat_byte(1);
const SECP256K1_ORDER: U256 = uint!(0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141_U256);

fn one_of_each_kind() -> [Signature; 3] {
    let usual = assertion(&client_data(DIGEST), VERIFIED, 0);
    [ecdsa(SUDO, DIGEST), web_crypto(DIGEST), passkey(DIGEST, &usual)].map(|proof| signed([proof]))
}

#[test]
fn a_proof_holds_for_its_digest_and_no_other() {
    for signature in one_of_each_kind() {
        assert_eq!(signature.verify(DIGEST), Ok(()));
        assert!(matches!(signature.verify(B256::ZERO), Err(SignatureError::InvalidProof { .. })));
    }
}

#[test]
fn no_byte_of_a_proof_can_be_altered_or_cut_off() {
    for signature in one_of_each_kind() {
        let packed = signature.pack();
        assert_eq!(Signature::unpack(&packed).as_ref(), Ok(&signature));
        for index in signature.keys().pack().len()..packed.len() {
            assert_eq!(Signature::unpack(&packed[..index]), Err(SignatureError::Malformed));
            let mut altered = packed.to_vec();
            altered[index] ^= 4;
            assert!(
                Signature::unpack(&altered).and_then(|other| other.verify(DIGEST)).is_err(),
                "byte {index}"
            );
        }
    }
}

#[test]
fn passkeys_verify_with_a_high_s_short_der_numbers_and_any_client_data_layout() {
    for (name, assertion) in awkward_assertions(DIGEST) {
        assert_eq!(signed([passkey(DIGEST, &assertion)]).verify(DIGEST), Ok(()), "{name}");
    }
}

#[test]
fn a_passkey_that_did_not_verify_its_user_or_signed_something_else_is_refused_early() {
    let prove = |client_data: &str, flags| {
        Proof::passkey(&public_key(PASSKEY), DIGEST, &assertion(client_data, flags, 0))
    };
    assert_eq!(prove(&client_data(DIGEST), 0x19), Err(ProofError::UserNotVerified));
    assert_eq!(prove(&client_data(B256::ZERO), VERIFIED), Err(ProofError::WrongClientData));
    assert_eq!(
        prove(&client_data(DIGEST).replace(".get", ".create"), VERIFIED),
        Err(ProofError::WrongClientData)
    );
}

#[test]
fn a_wallets_v_of_0_or_1_and_high_s_are_normalised() {
    let (id, proof) = ecdsa(SUDO, DIGEST);
    let (r, s, v) = (&proof.body()[..32], &proof.body()[32..64], proof.body()[64]);
    let high_s = (SECP256K1_ORDER - U256::from_be_slice(s)).to_be_bytes::<32>();
    for raw in [[r, s, &[v - 27]].concat(), [r, &high_s, &[55 - v]].concat()] {
        assert_eq!(Proof::from_wallet(&raw).as_ref(), Ok(&proof));
        let as_given = Proof::Signature(raw.into());
        assert_eq!(as_given.verify(&Key::address(Role::Sudo, id), DIGEST), Err(ProofError::NotNormalised));
    }
    assert_eq!(Proof::from_wallet(&[r, s, &[37]].concat()), Err(ProofError::Malformed));
}

#[test]
fn a_wallets_s_above_the_curves_order_is_malformed() {
    for s in [SECP256K1_ORDER + U256::ONE, U256::MAX] {
        let raw = [&[1; 32][..], &s.to_be_bytes::<32>(), &[27]].concat();
        assert_eq!(Proof::from_wallet(&raw), Err(ProofError::Malformed));
    }
}

#[test]
fn no_key_counts_twice() {
    let packed = signed([ecdsa(SUDO, DIGEST)]).pack();
    let proof = &packed[origin().first_keys.pack().len()..];
    assert_eq!(Signature::unpack(&[&packed[..], proof].concat()), Err(SignatureError::Malformed));

    let pair = KeyImage::new(2, [SUDO, MFA].map(|secret| Key::address(Role::Sudo, address(secret)))).unwrap();
    let is_owner = |signers: [u8; 2]| {
        Signature::new(&pair, signers.map(|secret| ecdsa(secret, DIGEST)))
            .unwrap()
            .proves(Authority::Owner, Address::ZERO)
    };
    assert_eq!((is_owner([SUDO, SUDO]), is_owner([MFA, SUDO])), (false, true));
}

#[test]
fn a_signature_proves_only_the_authorities_of_its_keys() {
    let browser = public_key(BROWSER).id();
    let alone = signed([web_crypto(DIGEST)]);
    assert!(alone.proves(Authority::Browser, browser));
    assert!(!alone.proves(Authority::Owner, Address::ZERO));
    assert!(!alone.proves(Authority::Rescue, browser));
    assert!(!alone.proves(Authority::Rescue, address(RESCUE)));

    let with_mfa = signed([web_crypto(DIGEST), ecdsa(MFA, DIGEST)]);
    assert!(with_mfa.proves(Authority::Owner, Address::ZERO));
    assert!(!with_mfa.proves(Authority::Owner, browser));
    assert_eq!(with_mfa.retaining(|key, _| key.role == Role::Browser), Some(alone));
    assert_eq!(with_mfa.retaining(|_, _| false), None);
}

#[test]
fn only_signing_keys_of_the_image_can_give_a_proof() {
    let new = |id, proof| Signature::new(&origin().first_keys, [(id, proof)]);
    assert_eq!(new(RECOVERY_ADDRESS, Proof::Caller), Err(SignatureError::NotAKey(RECOVERY_ADDRESS)));
    assert_eq!(
        new(CONTRACT, Proof::Contract(Bytes::from(vec![0; 1 << 16]))),
        Err(SignatureError::ProofTooLong)
    );
    assert_eq!(Signature::new(&origin().first_keys, []), Err(SignatureError::NoProof));
    assert!(new(public_key(PASSKEY).id(), Proof::Caller).unwrap().verify(DIGEST).is_err());
}
