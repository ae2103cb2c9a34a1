//! XIP-23's mode.

use alloy_primitives::B256;
use aws_lc_rs::signature::{ED25519, UnparsedPublicKey};
use holdfast_client::SoftwarePasskey;
use holdfast_keys::{
    ApiKey, ApiKeyGrant, ApiSession, Binding, Change, Credentials, Enrolment, Guard, PasskeyGuard, Purpose,
    Stamper, WalletOwner, WalletService, Wallets, unix_time,
};
use holdfast_protocol::{Authority, Role, Signable};

use crate::purposes::acting;
use crate::world::*;

pub fn passkey() -> SoftwarePasskey {
    SoftwarePasskey::new("sign.example", "https://sign.example").unwrap()
}

pub async fn signed_in(world: &World, account: Binding) -> (Wallets, ApiSession) {
    let mut passkey = passkey();
    let owner = WalletOwner {
        passkey: passkey.public_key(),
        rp_id: passkey.rp_id.clone(),
        origin: passkey.origin.clone(),
        registration: Default::default(),
    };
    let wallets = world.coordinator.create_wallets(&owner, account).await.unwrap();
    assert_eq!(world.coordinator.is_handed_over(&wallets).await, Ok(true));

    let (pending, challenge) = world.coordinator.start_session(&wallets).await.unwrap();
    assert_refused(
        world.coordinator.finish_session(pending, self::passkey().assert(&challenge)).await,
        "another key's",
    );
    let (pending, challenge) = world.coordinator.start_session(&wallets).await.unwrap();
    (wallets, world.coordinator.finish_session(pending, passkey.assert(&challenge)).await.unwrap())
}

async fn under_setup(world: &World, passkey: &SoftwarePasskey, setup: &Stamper) -> Enrolment {
    let (rp_id, origin) = (passkey.rp_id.clone(), passkey.origin.clone());
    let guard =
        PasskeyGuard { passkey: passkey.public_key(), rp_id, origin, setup_key: Some(setup.public_key()) };
    world.coordinator.create(&new_enrolment(Guard::Passkey(guard))).await.unwrap()
}

fn revocation(enrolment: &Enrolment, by: &Stamper) -> Credentials {
    Credentials::SetupKey { stamp: by.stamp(enrolment.change_digest(&Change::RevokeSetupKey)) }
}

fn api_key(
    enrolment: &Enrolment,
    mut passkey: SoftwarePasskey,
    key: &Stamper,
    expires_at: u64,
) -> Box<ApiKeyGrant> {
    let key = ApiKey { public_key: key.public_key(), expires_at };
    Box::new(ApiKeyGrant::new(key, passkey.assert(enrolment.api_key_digest(&key).as_slice())))
}

/// A transfer by the System program, which `payer` signs.
fn solana_transfer(payer: B256) -> Vec<u8> {
    let instruction = [&[2, 2, 0, 1, 12, 2, 0, 0, 0][..], &5000u64.to_le_bytes()].concat();
    [&[1, 0, 1, 3], payer.as_slice(), &[7; 32], &[0; 32], &[9; 32], &[1], &instruction].concat()
}

#[tokio::test]
async fn an_api_key_signs_with_both_wallets_on_both_curves_also_after_a_repair() {
    let mut world = World::start().await;
    world.stop(1).await;
    let (wallets, session) = signed_in(&world, Binding::Existing { address: ACCOUNT }).await;
    world.restart(1).await;
    world.coordinator.sync().await;
    world.stop(2).await;
    let service = &world.coordinator;

    for (key, signable) in [
        (wallets.sudo, transfer()),
        (wallets.operations, acting(Authority::Operations, wallets.operations.id)),
    ] {
        let (_, proof) = service.sign_as(&session, key.role, &signable).await.unwrap();
        assert_eq!(proof.verify(&key, signable.digest(ACCOUNT)), Ok(()));
    }
    assert_refused(service.sign_as(&session, Role::Operations, &transfer()).await, "does not sign such");

    assert_refused(service.sign_for_vault(&session, &transfer()).await, "does not sign such");

    let legacy = solana_transfer(wallets.solana);
    for message in [legacy.clone(), [&[0x80], &legacy[..], &[0]].concat()] {
        let signature = service.sign_for_solana(&session, &message).await.unwrap();
        UnparsedPublicKey::new(&ED25519, wallets.solana).verify(&message, signature.as_slice()).unwrap();
    }
    assert_refused(
        service.sign_for_solana(&session, &solana_transfer(B256::ZERO)).await,
        "does not sign such",
    );
    for bytes in [&[][..], &[1; 32], &legacy[..legacy.len() - 1], &[&legacy[..], &[0]].concat()] {
        assert_refused(service.sign_for_solana(&session, bytes).await, "not a Solana transaction");
    }
}

#[tokio::test]
async fn the_setup_credential_can_only_deploy_and_its_revocation_is_certified() {
    let world = World::start().await;
    let (passkey, setup) = (passkey(), Stamper::generate());
    let enrolment = under_setup(&world, &passkey, &setup).await;
    let (service, id, deployment) =
        (&world.coordinator, enrolment.id(), Signable::Deployment { chain_id: 1 });
    let sign = async |signable: &Signable, by: &Stamper| {
        service
            .sign(
                id,
                Purpose::Sudo,
                signable,
                &Credentials::SetupKey { stamp: by.stamp(signable.digest(ACCOUNT)) },
            )
            .await
    };
    let grant = api_key(&enrolment, passkey, &Stamper::generate(), unix_time() + 600);

    assert!(sign(&deployment, &setup).await.is_ok());
    assert_refused(sign(&deployment, &Stamper::generate()).await, "another key's");
    assert_refused(sign(&transfer(), &setup).await, "can only have the account deployed");
    assert_refused(service.check_api_key(id, &grant).await, "has not been revoked yet");
    assert_refused(
        service.change(id, &Change::RevokeSetupKey, &revocation(&enrolment, &Stamper::generate())).await,
        "another key's",
    );

    service.change(id, &Change::RevokeSetupKey, &revocation(&enrolment, &setup)).await.unwrap();
    assert_refused(sign(&deployment, &setup).await, "nothing of their kind");
    assert_eq!(service.check_api_key(id, &grant).await, Ok(()));

    let mut proof = service.certificate(id).await.unwrap().verified(service.roster()).unwrap();
    assert!(matches!(proof.enrolment.guard, Guard::Passkey(PasskeyGuard { setup_key: None, .. })));
    proof.enrolment.guard = enrolment.guard;
    assert_eq!(proof.verified(service.roster()), None);
}

#[tokio::test]
async fn an_api_key_needs_a_fresh_assertion_of_it_from_the_passkeys_own_site() {
    let world = World::start().await;
    let (passkey, setup, key, soon) =
        (passkey(), Stamper::generate(), Stamper::generate(), unix_time() + 600);
    let (enrolment, other) =
        (under_setup(&world, &passkey, &setup).await, under_setup(&world, &passkey, &setup).await);
    world
        .coordinator
        .change(enrolment.id(), &Change::RevokeSetupKey, &revocation(&enrolment, &setup))
        .await
        .unwrap();

    let good = api_key(&enrolment, passkey.clone(), &key, soon);
    let altered = |alter: fn(&mut SoftwarePasskey)| {
        let mut passkey = passkey.clone();
        alter(&mut passkey);
        api_key(&enrolment, passkey, &key, soon)
    };
    let extended = ApiKeyGrant { key: ApiKey { expires_at: soon + 1, ..good.key }, ..*good.clone() };
    let sign = async |grant, stamp| {
        world
            .coordinator
            .sign(enrolment.id(), Purpose::Sudo, &transfer(), &Credentials::ApiKey { grant, stamp })
            .await
    };
    let digest = transfer().digest(ACCOUNT);
    let cases = [
        (api_key(&enrolment, passkey.clone(), &key, unix_time()), "has expired"),
        (api_key(&enrolment, passkey.clone(), &key, soon + 3600), "over 15 minutes"),
        (api_key(&other, passkey.clone(), &key, soon), "not that of an assertion over this"),
        (Box::new(extended), "not that of an assertion over this"),
        (altered(|passkey| passkey.verifies_user = false), "did not verify its user"),
        (altered(|passkey| passkey.origin = "https://app.example".into()), "another site"),
        (altered(|passkey| passkey.rp_id = "example".into()), "another site"),
    ];
    for (grant, cause) in cases {
        assert_refused(sign(grant, key.stamp(digest)).await, cause);
    }
    for stamp in [setup.stamp(digest), key.stamp(B256::ZERO)] {
        assert_refused(sign(good.clone(), stamp).await, "another key's");
    }
    assert!(sign(good, key.stamp(digest)).await.is_ok());
}
