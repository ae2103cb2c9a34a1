use alloy_primitives::{Address, B256};
use aws_lc_rs::signature::{Ed25519KeyPair, KeyPair};
use holdfast_keys::wire::{Commit, Request};
use holdfast_keys::{Credentials, Guard, Purpose, Refusal, RescueGuard, is_for, unix_time};
use holdfast_policy::Action;
use holdfast_protocol::delegation::{Grant, Nonce};
use holdfast_protocol::{Authority, Key, KeyImage, KeyKind, Operation, Role, Signable};
use serde_json::json;

use crate::outages::commit;
use crate::world::*;

const OWN: Address = Address::repeat_byte(1);
const OTHER: Address = Address::repeat_byte(2);

pub fn acting(authority: Authority, actor: Address) -> Signable {
    Signable::Operation {
        chain_id: 1,
        operation: Operation { authority, actor, ..Operation::by_owner(vec![], 0, 1 << 40) },
    }
}

#[test]
fn each_role_signs_only_its_own_messages() {
    use Role::*;
    let previous = KeyImage::new(1, [Key::address(Sudo, OWN)]).unwrap();
    let adding = |role| previous.changed(&[Key::address(role, OTHER)], &[]).unwrap();
    let change = |keys| Signable::Change { version: 0, previous: previous.clone(), keys };
    let proposal = |proposer, number| Signable::Proposal {
        version: 0,
        previous: previous.clone(),
        keys: adding(Browser),
        proposer,
        number,
    };
    let parsed = |signable| serde_json::from_value::<Signable>(signable).unwrap();
    let sale = json!({"types": {"Sale": []}, "primaryType": "Sale", "domain": {}, "message": {}});
    let grant = Grant::for_trading(KeyKind::Address, OTHER, Nonce::new(1, [0; 8]));
    let user_operation = |call_data: String| {
        let request = json!({
            "nonce": "0", "initCode": "0x", "callData": call_data, "accountGasLimits": B256::ZERO,
            "preVerificationGas": "0", "gasFees": B256::ZERO, "paymasterAndData": "0x",
        });
        parsed(json!({"type": "userOperation", "chainId": 1, "userOperation": request}))
    };
    let packed = alloy_primitives::hex::encode(Operation::by_owner(vec![], 0, 1 << 40).pack().unwrap());
    let cases: [(Signable, &[Role]); 25] = [
        (Signable::Grant { chain_id: 1, grant }, &[Sudo, Mfa]),
        (Signable::PersonalSign { chain_id: 1, message: "hello".into() }, &[Sudo, Mfa]),
        (parsed(json!({"type": "typedDataSign", "chainId": 1, "typedData": sale})), &[Sudo, Mfa]),
        (user_operation(format!("0x8dd7712f{packed}")), &[Sudo, Mfa]),
        (user_operation(format!("0x01020304{packed}")), &[]),
        (acting(Authority::Delegated, OWN), &[]),
        (Signable::Deployment { chain_id: 1 }, &[Sudo, Mfa, Recovery, Operations, Rescue]),
        (transfer(), &[Sudo, Mfa]),
        (acting(Authority::Operations, OWN), &[Operations]),
        (acting(Authority::Rescue, OWN), &[Rescue]),
        (acting(Authority::Rescue, OTHER), &[]),
        (acting(Authority::Browser, OWN), &[]),
        (change(adding(Browser)), &[Sudo, Mfa, Recovery]),
        (change(adding(Mfa)), &[Sudo, Mfa, Recovery]),
        (change(adding(Sudo)), &[Sudo, Mfa]),
        (change(adding(Allowlisted)), &[Sudo, Mfa]),
        (change(KeyImage { threshold: 2, ..adding(Browser) }), &[Sudo, Mfa]),
        (change(previous.clone()), &[Sudo, Mfa]),
        (proposal(OWN, 1), &[Recovery]),
        (proposal(OWN, unix_time()), &[Recovery]),
        (proposal(OWN, unix_time() + 3600), &[]),
        (proposal(OWN, u64::MAX), &[]),
        (proposal(OTHER, 1), &[]),
        (Signable::Rejection { proposal: B256::ZERO }, &[Sudo, Mfa]),
        (Signable::Activation { proposal: B256::ZERO }, &[Sudo, Mfa]),
    ];
    for (signable, expected) in cases {
        let mut roles = vec![Sudo, Mfa, Recovery, Operations, Rescue];
        roles.retain(|role| is_for(&Key::address(*role, OWN), &signable));
        assert_eq!(roles, expected, "{signable:?}");
    }
}

#[tokio::test]
async fn a_node_refuses_the_wrong_key_another_accounts_message_and_a_bare_digest() {
    let world = World::start().await;
    let enrolment = world.enrol(LOGIN).await;
    for purpose in [Purpose::Recovery, Purpose::Sudo, Purpose::Solana] {
        assert_eq!(
            world.ask(1, &Commit { purpose, ..commit(&world, &enrolment) }).await,
            Err(Refusal::WrongPurpose)
        );
    }
    let elsewhere = world.token(&claims(Action::Sign, transfer().digest(OTHER), LOGIN));
    assert_refused(world.sign_with(&enrolment, &elsewhere).await, "another request");

    let mut request = json!(commit(&world, &enrolment));
    request["payload"] = json!({"digest": transfer().digest(ACCOUNT)});
    assert_eq!(world.post(1, Commit::PATH).json(&request).send().await.unwrap().status(), 400);
}

#[tokio::test]
async fn a_rescue_key_is_unlocked_by_its_social_sign_in_or_its_solana_account() {
    let world = World::start().await;
    let [wallet, stranger] = [1, 2].map(|seed| Ed25519KeyPair::from_seed_unchecked(&[seed; 32]).unwrap());
    let solana = Some(B256::from_slice(wallet.public_key().as_ref()));
    let create = async |social, solana| {
        world.coordinator.create(&new_enrolment(Guard::Rescue(RescueGuard { social, solana }))).await
    };
    assert_refused(create(None, None).await, "needs a social sign-in or a Solana account");
    let enrolment = create(Some((user(), "social".into())), solana).await.unwrap();

    let key = enrolment.key(Purpose::Rescue).unwrap();
    let (rescue, withdrawal) = (acting(Authority::Rescue, key.id), transfer());
    let digest = rescue.digest(ACCOUNT);
    let social = |shown| world.token(&claims(Action::Sign, digest, shown));
    let signed = |by: &Ed25519KeyPair, digest| Credentials::Solana {
        signature: by.sign(enrolment.rescue_text(digest).as_bytes()).as_ref().to_vec().into(),
    };
    let sign = async |what, credentials| {
        world.coordinator.sign(enrolment.id(), Purpose::Rescue, what, &credentials).await
    };

    for credentials in [social(&[Social]), signed(&wallet, digest)] {
        assert_eq!(sign(&rescue, credentials).await.unwrap().1.verify(&key, digest), Ok(()));
    }
    let mut another_profile = claims(Action::Sign, digest, &[Social]);
    another_profile.factors[0].id = "eve's".into();
    assert_refused(sign(&rescue, world.token(&another_profile)).await, "not among the factors");
    assert_refused(sign(&rescue, social(LOGIN)).await, "not among the factors");
    assert_refused(sign(&rescue, signed(&stranger, digest)).await, "did not sign this");
    assert_refused(sign(&rescue, signed(&wallet, B256::ZERO)).await, "did not sign this");
    assert_refused(
        sign(&withdrawal, signed(&wallet, withdrawal.digest(ACCOUNT))).await,
        "does not sign such",
    );
}
