//! Forged proofs, and precompile instructions that check something other than they seem to.

use alloy_primitives::B256;
use holdfast_protocol::Role::Sudo;
use holdfast_protocol::SolanaAction::Withdraw;
use holdfast_protocol::{Message, Proof, Signature, sign_in_challenge};
use holdfast_solana::Refusal::{InvalidProof, NotPermitted, WrongAccount};
use holdfast_solana::{Step, Vault};

use crate::signers::Signer::{self, Frost, Passkey, Solana, Wallet, WebCrypto};
use crate::signers::{VERIFIED, assertion, client_data, public_key};
use crate::world::Outcome::{Ran, Refused};
use crate::world::*;

/// The steps of a withdrawal whose proof `prove` makes from the digest.
async fn attempt(world: &World, vault: &Vault, owner: Signer, prove: impl Fn(B256) -> Proof) -> Vec<Step> {
    let operation = world.operation(vault, Withdraw, SOL).await;
    let proof = prove(Message::SolanaOperation(&operation).digest(vault.account));
    let signature = Signature::new(&image(1, &[(owner, Sudo), (Wallet(50), Sudo)]), [(owner.id(), proof)]);
    vault.execute(payer(), &operation, &signature.unwrap(), None).unwrap()
}

async fn vault_of(world: &World, owner: Signer) -> Vault {
    world.funded(&image(1, &[(owner, Sudo), (Wallet(50), Sudo)])).await
}

/// A precompile's header is eight numbers: the count, then each part's offset and instruction.
fn set_field(data: &mut [u8], index: usize, value: u16) {
    data[2 * index..][..2].copy_from_slice(&value.to_le_bytes());
}

#[tokio::test]
async fn every_kind_of_key_signs_but_not_for_another_digest_or_with_a_damaged_proof() {
    let world = World::start().await;
    // Several FROST keys, for points of both parities.
    for owner in [Wallet(1), Passkey(1), WebCrypto(2), Solana(1), Frost(1), Frost(2), Frost(3), Frost(4)] {
        let vault = vault_of(&world, owner).await;
        let steps = attempt(&world, &vault, owner, |digest| owner.prove(!digest)).await;
        assert_ne!(world.run(steps).await, Ran, "{owner:?}");

        for at in (0..owner.prove(B256::ZERO).body().len()).step_by(31) {
            let damage = |digest| {
                let mut body = owner.prove(digest).body().to_vec();
                body[at] ^= 2;
                Proof::Signature(body.into())
            };
            assert_ne!(world.run(attempt(&world, &vault, owner, damage).await).await, Ran, "{owner:?} {at}");
        }
        assert_eq!(world.withdraw(&vault, &[owner]).await, Ran, "{owner:?}");
    }
}

#[tokio::test]
async fn a_passkey_must_assert_exactly_the_digest_for_a_verified_user() {
    let world = World::start().await;
    let vault = vault_of(&world, OWNER).await;
    let withdraw = async |flags: u8, text: &dyn Fn(B256) -> String| {
        let prove = |digest| {
            let (text, key) = (text(digest), public_key(1));
            let made = assertion(1, &text, flags);
            let signature = p256::ecdsa::Signature::from_der(&made.signature).unwrap().to_bytes();
            let numbers = [text.find(r#""challenge":"#).unwrap(), text.find(r#""type":"#).unwrap(), 37];
            let numbers = numbers.map(|number| u16::try_from(number).unwrap().to_be_bytes()).concat();
            let parts =
                [&key.x[..], &key.y[..], &signature[..], &numbers, &made.authenticator_data, text.as_bytes()];
            Proof::Signature(parts.concat().into())
        };
        world.run(attempt(&world, &vault, OWNER, prove).await).await
    };
    let usual = |digest: B256| client_data(digest.as_slice());
    // Not verified, not present, and backed up though it cannot be.
    for flags in [0x19, 0x1c, 0x15] {
        assert_eq!(withdraw(flags, &usual).await, Refused(InvalidProof), "{flags:#x}");
    }
    let wrong: [&dyn Fn(B256) -> String; 3] = [
        &|digest| usual(digest).replace("webauthn.get", "webauthn.create"),
        &|digest| client_data(&sign_in_challenge(&digest.0)),
        &|digest| client_data(&[digest.as_slice(), &[0]].concat()),
    ];
    for text in wrong {
        assert_eq!(withdraw(VERIFIED, text).await, Refused(InvalidProof));
    }

    let reordered = |digest| {
        let rest = usual(digest).replace(r#""type":"webauthn.get","#, "");
        rest.replace('}', &format!(r#","type":"webauthn.get","more":"{}"}}"#, "x".repeat(400)))
    };
    assert_eq!(withdraw(0x05, &reordered).await, Ran);
}

#[tokio::test]
async fn an_old_assertion_does_not_pass_beside_new_client_data_nor_a_key_under_its_mirror_image() {
    let world = World::start().await;
    let vault = vault_of(&world, OWNER).await;
    let mut steps = attempt(&world, &vault, OWNER, |digest| OWNER.prove(digest)).await;
    steps[0][0] = attempt(&world, &vault, OWNER, |digest| OWNER.prove(!digest)).await[0][0].clone();
    assert_eq!(world.run(steps).await, Refused(InvalidProof));

    let vault = vault_of(&world, WebCrypto(1)).await;
    for (bit, refusal) in [(1, InvalidProof), (2, NotPermitted)] {
        let mut steps = attempt(&world, &vault, WebCrypto(1), |digest| WebCrypto(1).prove(digest)).await;
        *steps[0][1].data.last_mut().unwrap() ^= bit;
        assert_eq!(world.run(steps).await, Refused(refusal));
    }
}

#[tokio::test]
async fn a_precompile_that_checks_other_bytes_than_it_shows_proves_nothing() {
    let world = World::start().await;
    for (owner, thief, key_size) in [(Solana(1), Solana(9), 32), (WebCrypto(1), WebCrypto(9), 33)] {
        let vault = vault_of(&world, owner).await;
        let genuine = attempt(&world, &vault, owner, |digest| owner.prove(digest)).await;
        let (approve, last) = (genuine[0][1].clone(), genuine[1].clone());
        let by_thief = attempt(&world, &vault, owner, |digest| thief.prove(digest)).await[0][0].clone();
        let other = world.operation(&vault, Withdraw, world.cluster.usdc).await;
        let of_other = world.steps(&vault, &other, &[owner])[0][0].clone();
        let (key, signature) = (16..16 + key_size, 16 + key_size..80 + key_size);

        // Each shows the owner's key and the right message, and passes the precompile.
        let mut shown = genuine[0][0].clone();
        shown.data[signature.clone()].copy_from_slice(&by_thief.data[signature.clone()]);
        let mut key_elsewhere = shown.clone();
        set_field(&mut key_elsewhere.data, 4, 0);
        let mut all_elsewhere = shown.clone();
        [2, 4, 7].into_iter().for_each(|field| set_field(&mut all_elsewhere.data, field, 0));
        let mut message_elsewhere = genuine[0][0].clone();
        message_elsewhere.data[signature.clone()].copy_from_slice(&of_other.data[signature]);
        set_field(&mut message_elsewhere.data, 7, 0);
        let mut key_further_on = shown.clone();
        set_field(&mut key_further_on.data, 3, shown.data.len().try_into().unwrap());
        key_further_on.data.extend(&by_thief.data[key]);

        let forgeries = [
            [by_thief.clone(), key_elsewhere],
            [by_thief.clone(), all_elsewhere],
            [of_other, message_elsewhere],
            [by_thief.clone(), key_further_on],
        ];
        for forgery in forgeries {
            assert_eq!(world.run(vec![forgery.to_vec()]).await, Ran);
            let step = [&forgery[..], std::slice::from_ref(&approve)].concat();
            assert_eq!(world.run(vec![step, last.clone()]).await, Refused(InvalidProof), "{owner:?}");
        }

        let not_before = vec![genuine[0][0].clone(), vault.open(payer())[0].clone(), approve.clone()];
        for step in [vec![approve.clone()], not_before] {
            assert_eq!(world.run(vec![step, last.clone()]).await, Refused(InvalidProof));
        }
        let mut no_sysvar = genuine.clone();
        no_sysvar[0][1].accounts[3].pubkey = vault.state_address.0.into();
        assert_eq!(world.run(no_sysvar).await, Refused(WrongAccount));
        assert_eq!(world.run(genuine).await, Ran);
    }
}
