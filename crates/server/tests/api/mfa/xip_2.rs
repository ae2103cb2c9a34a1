//! XIP-2's test cases, each under its own name. `docs/specifications.md` says where the rest are.

use alloy::hex;
use holdfast_api::ErrorCode::*;
use holdfast_api::{Intent, NodeKey};
use holdfast_client::SoftwareDevice;
use holdfast_devnet::{deployment, keys};
use holdfast_protocol::contracts::AccountInterface::{isRejectedCall, keyStateCall};
use holdfast_protocol::contracts::Beacon::setKeyServiceLostCall;
use holdfast_protocol::{KeyUpdate, RECOVERY_DELAY, Signable, Signature};

use super::person::*;
use super::site::Site;
use crate::user::usdc;
use crate::world::{code_of, eventually};

async fn funded(site: &Site, name: &str, methods: &[FactorKind]) -> Person {
    let person = site.person(name, methods).await;
    site.world.l2().faucet(person.account, usdc(100)).await.unwrap();
    person
}

#[tokio::test]
async fn lost_browser_key() {
    let site = Site::start().await;
    let mut ada = funded(&site, "ada", &[]).await;
    ada.device = SoftwareDevice::new().unwrap();
    ada.propose(&[ada.device.key()], &[], LOGIN).await.unwrap();
    assert_eq!(code_of(ada.set(Sms, &ada.has, LOGIN).await), InactiveDevice);

    site.world.l2().advance_time(RECOVERY_DELAY).await.unwrap();
    ada.until_chain_has(ada.device.key()).await;
    ada.withdraw(&site, LOGIN).await.unwrap();
    ada.set(Sms, &ada.has, LOGIN).await.unwrap();

    // An active Browser key spares the next one the wait.
    let next = SoftwareDevice::new().unwrap();
    let proposal = ada.propose(&[next.key()], &[], &[Password, Email, Sms]).await.unwrap();
    let account = ada.client.account(ada.account).await.unwrap();
    let pending = account.proposals.into_iter().find(|pending| pending.id == proposal).unwrap();
    let proof = ada.device.prove(Signable::Activation { proposal }.digest(ada.account)).unwrap();
    let (version, keys, proposer) = (account.version, pending.keys, pending.proposer);
    let signature = Signature::new(&account.keys, [proof]).unwrap();
    ada.update(KeyUpdate::Activation { version, keys, proposer, proposal, signature }).await.unwrap();
    ada.until_chain_has(next.key()).await;
}

#[tokio::test]
async fn lost_mfa_method() {
    let site = Site::start().await;
    let (mut ada, new) = (site.person("ada", &[Passkey]).await, Holdings::of("new"));
    assert_eq!(code_of(ada.unlock(LOGIN).await), NotEnoughFactors);
    let replacing = ada.setting(Passkey, &new, LOGIN).await.unwrap();
    assert_eq!(code_of(replacing.commit(None).await), NotEnoughFactors);
    replacing.commit(Some(&ada.device)).await.unwrap();

    assert_eq!(code_of(ada.unlock(&[Password, Email, Passkey]).await), WrongFactor);
    ada.has.passkey = new.passkey;
    ada.unlock(&[Password, Email, Passkey]).await.unwrap();
}

#[tokio::test]
async fn lost_log_in_credentials() {
    let site = Site::start().await;
    let (mut ada, new) = (site.person("ada", &[Sms]).await, Holdings::of("new"));
    let signed_in = std::mem::replace(&mut ada.client, site.world.client());
    for shown in [Email, Sms] {
        assert_eq!(code_of(ada.set(Password, &new, &[shown]).await), NotEnoughFactors);
    }
    signed_in.session().await.unwrap();
    ada.setting(Password, &new, &[Email, Sms]).await.unwrap().commit(None).await.unwrap();

    assert_eq!(code_of(signed_in.session().await), NotSignedIn);
    assert_eq!(code_of(ada.sign_in(LOGIN).await), WrongFactor);
    ada.has.password = new.password;
    assert_eq!(ada.sign_in(LOGIN).await.unwrap(), ada.account);
}

#[tokio::test]
async fn hacked_recovery_key() {
    let site = Site::start().await;
    let (ada, thief, chain) =
        (funded(&site, "ada", &[]).await, SoftwareDevice::new().unwrap(), site.world.l2());
    let proposal = ada.propose(&[thief.key()], &[], LOGIN).await.unwrap();
    ada.until_mailed(&ada.has.email, "eject").await;

    let keys = ada.client.account(ada.account).await.unwrap().keys;
    let proof = ada.device.prove(Signable::Rejection { proposal }.digest(ada.account)).unwrap();
    let signature = Signature::new(&keys, [proof]).unwrap();
    ada.update(KeyUpdate::Rejection { version: 0, proposal, signature }).await.unwrap();
    eventually(async || chain.read(ada.account, isRejectedCall { proposal }).await.unwrap().then_some(()))
        .await;
    chain.advance_time(RECOVERY_DELAY).await.unwrap();
    ada.withdraw(&site, LOGIN).await.unwrap();
    assert_eq!(chain.read(ada.account, keyStateCall {}).await.unwrap().version, 0);
}

/// With `stolen` alone there is no session, no signature and no new factor.
async fn gets_nowhere(victim: &Person, stolen: FactorKind) {
    let thief = Holdings::of(&format!("thief-{stolen}"));
    assert_eq!(code_of(victim.sign_in(&[stolen]).await), NotEnoughFactors);
    assert_eq!(code_of(victim.unlock(&[stolen]).await), NotEnoughFactors);
    for kind in [Password, Email, Passkey, Signer] {
        let flow = victim.setting(kind, &thief, &[stolen]).await.unwrap();
        assert_eq!(code_of(flow.commit(None).await), NotEnoughFactors, "{kind} by {stolen}");
    }
    let removal = victim.flow(Intent::RemoveFactor { kind: Passkey }, &[stolen]).await.unwrap();
    assert_eq!(code_of(removal.commit(None).await), NotEnoughFactors);
}

#[tokio::test]
async fn compromised_user_credentials() {
    let site = Site::start().await;
    let ada = site.person("ada", &[Passkey]).await;
    gets_nowhere(&ada, Password).await;
    assert_eq!(code_of(ada.unlock(LOGIN).await), NotEnoughFactors);
}

#[tokio::test]
async fn compromised_off_chain_mfa_method() {
    let site = Site::start().await;
    let ada = site.person("ada", &[Passkey]).await;
    gets_nowhere(&ada, Passkey).await;
    assert_eq!(code_of(ada.unlock(&[Password, Passkey]).await), NotEnoughFactors);
}

/// "Lit protocol node operators".
#[tokio::test]
async fn a_key_node_operator_can_neither_block_nor_sign() {
    let mut site = Site::start().await;
    let ada = funded(&site, "ada", &[]).await;
    site.nodes[0].stop().await.unwrap();
    ada.withdraw(&site, LOGIN).await.unwrap();

    let message = Signable::Deployment { chain_id: 1 }.into();
    let flow = ada.flow(Intent::Sign { key: NodeKey::Mfa, message }, LOGIN).await.unwrap();
    site.nodes[1].stop().await.unwrap();
    assert_eq!(code_of(flow.signature().await), KeyNodesUnavailable);
    site.nodes[0].start().await.unwrap();
    flow.signature().await.unwrap();
}

/// "Infinex contributors".
#[tokio::test]
async fn contributors_find_no_factor_and_no_attestation_in_the_database() {
    let site = Site::start().await;
    let ada = site.person("ada", &[Totp]).await;
    let flow = ada.setting(Sms, &ada.has, &[Password, Email, Totp]).await.unwrap();
    flow.commit(Some(&ada.device)).await.unwrap();

    let bytes: Vec<u8> = match &site.world.config.database {
        holdfast_server::Database::Sqlite(file) => {
            let folder = std::fs::read_dir(file.parent().unwrap()).unwrap();
            folder.flat_map(|file| std::fs::read(file.unwrap().path()).unwrap()).collect()
        }
        holdfast_server::Database::Postgres(url) => {
            holdfast_devnet::postgres_program("pg_dump").unwrap().arg(url.as_str()).output().unwrap().stdout
        }
    };
    let stored = String::from_utf8_lossy(&bytes);
    assert!(stored.contains(&format!("{:#x}", ada.account)));
    let Holdings { password, totp_secret, number, .. } = &ada.has;
    for secret in [password, totp_secret, number, &flow.state.id, "$argon2", "eyJ0eXAi"] {
        assert!(!stored.contains(secret) && !stored.contains(&hex::encode(secret)), "{secret}");
    }
}

/// "Lit protocol ceases to exist".
#[tokio::test]
async fn when_the_key_service_ceases_to_exist_the_browser_key_moves_to_a_new_one() {
    let mut site = Site::start().await;
    let (mut ada, all) = (funded(&site, "ada", &[Passkey]).await, [Password, Email, Passkey]);
    let lost = ada.client.security().await.unwrap().keys;
    site.lose_key_service().await;
    ada.client = site.world.client();
    assert_eq!(code_of(ada.sign_in(LOGIN).await), KeyNodesUnavailable);

    site.restart(|mfa| mfa.replaces_lost_service = true).await;
    ada.client = site.world.client();
    ada.sign_in(LOGIN).await.unwrap();
    assert_eq!(ada.enrolled().await, all);
    let new = ada.client.security().await.unwrap().keys;
    assert_eq!(code_of(ada.propose(&new, &lost, &[]).await), InvalidProposal);

    let chain = site.world.l2();
    chain
        .transact(&keys::council(), deployment().beacon, setKeyServiceLostCall { lost: true })
        .await
        .unwrap();
    ada.propose(&new, &lost, &[]).await.unwrap();
    chain.advance_time(RECOVERY_DELAY).await.unwrap();
    ada.until_chain_has(new[0]).await;
    assert_eq!(code_of(ada.withdraw(&site, LOGIN).await), NotEnoughFactors);
    ada.withdraw(&site, &all).await.unwrap();
}
