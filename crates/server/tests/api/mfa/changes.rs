use alloy::primitives::B256;
use holdfast_api::ErrorCode::*;
use holdfast_api::{Answer, Challenge, ChallengeFor, Intent, NodeKey};
use holdfast_client::{SoftwareDevice, SoftwareTotp};
use holdfast_devnet::SmsGateway;
use holdfast_policy::{Factor, Policy};
use holdfast_protocol::Signable;
use serde_json::json;

use super::person::*;
use super::site::Site;
use crate::world::{APP, code_of, refused};

#[tokio::test]
async fn a_user_climbs_to_level_4_and_removes_a_method() {
    let site = Site::start().await;
    let ada = site.person("ada", &[Sms, Passkey, Signer, Totp]).await;
    let security = ada.client.security().await.unwrap();
    let labels: Vec<_> = security.factors.iter().filter_map(|factor| factor.label.clone()).collect();
    let ending = format!("…{}", &ada.has.number[9..]);
    assert_eq!(
        (security.standing.level, labels),
        (4, vec![ada.has.email.clone(), ada.has.wallet.address().to_string(), ending])
    );

    let removal = || Intent::RemoveFactor { kind: Sms };
    assert_eq!(code_of(ada.change(removal(), &[Password, Passkey]).await), NotEnoughFactors);
    ada.change(removal(), &[Password, Passkey, Signer]).await.unwrap();
    assert_eq!(ada.enrolled().await, [Password, Email, Signer, Totp, Passkey]);
    ada.until_mailed(&ada.has.email, "A factor was removed: sms").await;
    for kind in [Sms, Email, Password] {
        assert_eq!(
            code_of(ada.change(Intent::RemoveFactor { kind }, &[Passkey]).await),
            InvalidRequest,
            "{kind}"
        );
    }
}

#[tokio::test]
async fn a_new_factor_must_be_proved_by_someone_who_has_passed_another() {
    let site = Site::start().await;
    let (ada, new_secret) = (site.person("ada", &[]).await, || ChallengeFor::Totp { secret: None });
    let mut flow = ada.flow(Intent::SetFactor { kind: Totp }, &[]).await.unwrap();
    assert_eq!(code_of(flow.challenge(true, new_secret()).await), NotEnoughFactors);
    ada.has.give(&ada.client, &mut flow, LOGIN, false).await.unwrap();
    assert_eq!(code_of(flow.challenge(true, ChallengeFor::Passkey).await), InvalidRequest);

    let Challenge::TotpSecret { secret, uri } = flow.challenge(true, new_secret()).await.unwrap() else {
        panic!()
    };
    assert!(uri.starts_with(&format!("otpauth://totp/Holdfast:ada%40example.com?secret={secret}&")), "{uri}");
    let of_another_app = Answer::Totp { code: ada.has.totp.lock().await.next_code().await };
    assert_eq!(code_of(flow.answer(true, of_another_app).await), WrongFactor);
    assert_eq!(code_of(flow.commit(Some(&ada.device)).await), NotEnoughFactors);

    let code = SoftwareTotp::new(&secret).unwrap().next_code().await;
    flow.answer(true, Answer::Totp { code: code.clone() }).await.unwrap();
    assert_eq!(code_of(flow.commit(Some(&SoftwareDevice::new().unwrap())).await), InactiveDevice);
    let unsigned = json!({"flow": flow.state.id, "device": {"key": ada.device.key().id, "proof": "0x00"}});
    refused(site.world.post("/v1/mfa/flows/finish", &unsigned), 403, InvalidSignature, "refused").await;
    assert_eq!(ada.enrolled().await, LOGIN);
    flow.commit(Some(&ada.device)).await.unwrap();

    let mut flow = ada.flow(Intent::SignIn, &[]).await.unwrap();
    assert_eq!(code_of(flow.answer(false, Answer::Totp { code }).await), WrongFactor, "it was used to enrol");
}

#[tokio::test]
async fn a_changed_email_ends_the_old_one_and_its_flows() {
    let site = Site::start().await;
    let (mut ada, bob, new) =
        (site.person("ada", &[]).await, site.person("bob", &[]).await, Holdings::of("new"));
    assert_eq!(code_of(ada.set(Email, &bob.has, LOGIN).await), EmailTaken);

    let (ready, mut unanswered) =
        (ada.flow(Intent::SignIn, LOGIN).await.unwrap(), ada.flow(Intent::SignIn, &[]).await.unwrap());
    let old_code = ada.has.answer(&ada.client, &unanswered, Email, false).await;
    let changing = ada.setting(Email, &new, LOGIN).await.unwrap();
    assert_eq!(code_of(changing.commit(None).await), NotEnoughFactors);
    changing.commit(Some(&ada.device)).await.unwrap();
    assert_eq!(code_of(ready.session().await), UnknownFlow);
    assert_eq!(code_of(unanswered.answer(false, old_code).await), WrongFactor);
    assert_eq!(code_of(ada.sign_in(&[Password]).await), WrongFactor);

    ada.until_mailed(&ada.has.email, "A new factor was set: email").await;
    assert_eq!(ada.client.email().await.unwrap().email, Some(new.email.clone()));
    ada.has.email = new.email;
    assert_eq!(ada.sign_in(LOGIN).await.unwrap(), ada.account);
}

#[tokio::test]
async fn a_policy_is_pinned_and_restored_only_with_consent() {
    let site = Site::start().await;
    let (ada, policy) = (site.person("ada", &[Signer]).await, B256::new(Policy::XIP_2.hash()));
    let pinned = async || {
        let security = ada.client.security().await.unwrap();
        (security.policy.name, security.previous_policy.map(|previous| previous.name))
    };
    let all = [Password, Signer];
    for intent in [Intent::RestorePolicy, Intent::PinPolicy { policy: B256::ZERO }] {
        assert_eq!(code_of(ada.change(intent, &all).await), InvalidRequest);
    }
    assert_eq!(code_of(ada.change(Intent::PinPolicy { policy }, LOGIN).await), NotEnoughFactors);
    assert_eq!(code_of(ada.unlock(LOGIN).await), NotEnoughFactors);

    ada.change(Intent::PinPolicy { policy }, &all).await.unwrap();
    assert_eq!(pinned().await, ("xip-2".into(), Some("default".into())));
    let message = Signable::Deployment { chain_id: 1 }.into();
    let bypass = ada.flow(Intent::Sign { key: NodeKey::Mfa, message }, LOGIN).await.unwrap();
    assert!(bypass.state.progress.unwrap().enough.contains(&vec![Factor::Device]));
    ada.change(Intent::RestorePolicy, &all).await.unwrap();
    assert_eq!(pinned().await, ("default".into(), None));
}

#[tokio::test]
async fn a_number_that_cannot_be_sent_an_sms_and_a_gateway_that_refuses_are_named() {
    let mut site = Site::start().await;
    let mut ada = site.person("ada", &[]).await;
    let send = async |ada: &Person, to: &str| {
        let flow = ada.flow(Intent::SetFactor { kind: Sms }, &[Password]).await.unwrap();
        code_of(flow.challenge(true, ChallengeFor::Sms { to: Some(to.into()) }).await)
    };
    for number in ["07700 900123", SmsGateway::LANDLINE, SmsGateway::NUMBER] {
        assert_eq!(send(&ada, number).await, InvalidFactor);
    }
    site.restart(|mfa| mfa.sms.as_mut().unwrap().auth_token = "revoked".into()).await;
    ada.client = site.world.client();
    assert_eq!(send(&ada, &ada.has.number).await, ProviderUnavailable);
}

#[tokio::test]
async fn a_passkey_counts_only_on_the_signers_origin_with_its_user_verified_and_for_its_own_flow() {
    let site = Site::start().await;
    let mut ada = site.person("ada", &[Passkey]).await;
    let [first, mut second] =
        [ada.flow(Intent::SignIn, &[]).await.unwrap(), ada.flow(Intent::SignIn, &[]).await.unwrap()];
    let answer = ada.has.answer(&ada.client, &first, Passkey, false).await;
    assert_eq!(code_of(second.answer(false, answer.clone()).await), NoChallenge);
    second.challenge(false, ChallengeFor::Passkey).await.unwrap();
    assert_eq!(code_of(second.answer(false, answer).await), WrongFactor);

    ada.has.passkey.verifies_user = false;
    assert_eq!(code_of(ada.sign_in(&[Passkey]).await), WrongFactor);
    (ada.has.passkey.verifies_user, ada.has.passkey.origin) = (true, APP.into());
    assert_eq!(code_of(ada.sign_in(&[Passkey]).await), WrongFactor);
}
