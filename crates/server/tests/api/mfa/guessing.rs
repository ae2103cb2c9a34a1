use holdfast_api::ErrorCode::*;
use holdfast_api::{Answer, ChallengeFor, Intent};
use holdfast_client::{Error, OpenFlow};

use super::person::*;
use super::site::Site;
use crate::world::{code_of, eventually};

fn wrong(kind: FactorKind) -> Answer {
    // No code has letters.
    let code = String::from("wrong one");
    match kind {
        Email => Answer::Email { code },
        Sms => Answer::Sms { code },
        Totp => Answer::Totp { code },
        _ => Answer::Password { password: code },
    }
}

async fn ask_code(flow: &OpenFlow<'_>) -> Result<(), Error> {
    flow.challenge(false, ChallengeFor::Email { to: None }).await.map(drop)
}

#[tokio::test]
async fn a_stranger_sees_the_same_for_a_users_email_as_for_any_other() {
    let site = Site::start().await;
    let (ada, client) = (site.person("ada", &[Sms, Passkey, Signer, Totp]).await, site.world.client());
    let stranger = Holdings::of("stranger");
    let seen = async |email| {
        let mut flow = client.start_flow(Some(email), Intent::SetFactor { kind: Password }).await.unwrap();
        let mut seen =
            vec![format!("{:?}", (&flow.state.passed, &flow.state.to_enrol, &flow.state.progress))];
        for factor in [ChallengeFor::Email { to: None }, ChallengeFor::Sms { to: None }] {
            seen.push(format!("{:?}", flow.challenge(false, factor).await));
        }
        for kind in [Passkey, Signer] {
            seen.push(format!("{:?}", stranger.give(&client, &mut flow, &[kind], false).await));
        }
        for kind in [Password, Sms].into_iter().chain([Email; 6]).chain([Totp; 11]) {
            seen.push(format!("{:?}", flow.answer(false, wrong(kind)).await));
        }
        seen.push(format!("{:?}", flow.answer(true, wrong(Password)).await));
        seen.push(format!("{:?}", flow.session().await));
        seen
    };
    let codes = async || client.codes_sent_to(&ada.has.email).await.unwrap().len();
    let earlier = codes().await;
    let (of_a_user, of_nobody) = (seen(&ada.has.email).await, seen(&stranger.email).await);
    assert_eq!(of_a_user, of_nobody);
    assert!(
        ["WrongFactor", "NoChallenge", "RateLimited"].iter().all(|code| of_nobody.concat().contains(code))
    );
    // The code that the stranger asked for must not be taken for the next one.
    eventually(async || (codes().await > earlier).then_some(())).await;
    ada.sign_in(&[Passkey, Password, Email]).await.unwrap();
    assert!(client.mail_to(&stranger.email).await.unwrap().is_empty());
}

#[tokio::test]
async fn a_code_works_once_in_its_own_flow_and_within_five_tries() {
    let site = Site::start().await;
    let ada = site.person("ada", &[]).await;
    let [mut flow, mut other] =
        [ada.flow(Intent::SignIn, &[]).await.unwrap(), ada.flow(Intent::SignIn, &[]).await.unwrap()];
    let right = ada.has.answer(&ada.client, &flow, Email, false).await;
    assert_eq!(code_of(other.answer(false, right.clone()).await), NoChallenge);
    for _ in 0..5 {
        assert_eq!(code_of(flow.answer(false, wrong(Email)).await), WrongFactor);
    }
    assert_eq!(code_of(flow.answer(false, right).await), NoChallenge);

    let Answer::Email { code } = ada.has.answer(&ada.client, &flow, Email, false).await else { panic!() };
    let as_typed = Answer::Email { code: format!(" {}\u{a0}{}\r\n", &code[..3], &code[3..]) };
    flow.answer(false, as_typed.clone()).await.unwrap();
    assert_eq!(code_of(flow.answer(false, as_typed).await), NoChallenge);
}

#[tokio::test]
async fn guesses_are_throttled_by_account_and_a_stranger_cannot_shut_out_its_user() {
    let site = Site::start().await;
    let (ada, bob) = (site.person("ada", &[Totp]).await, site.person("bob", &[]).await);
    let guess = async |person: &Person, shown: &[FactorKind]| {
        code_of(person.flow(Intent::SignIn, shown).await.unwrap().answer(false, wrong(Totp)).await)
    };
    let at_once = futures::future::join_all((0..15).map(|_| guess(&ada, &[]))).await;
    assert_eq!(at_once.iter().filter(|code| **code == WrongFactor).count(), 10);
    assert_eq!((guess(&ada, &[]).await, guess(&bob, &[]).await), (RateLimited, WrongFactor));
    ada.sign_in(&[Password, Totp]).await.unwrap();

    let mut flow = ada.flow(Intent::SignIn, &[Password]).await.unwrap();
    for expected in [WrongFactor; 10].into_iter().chain([RateLimited]) {
        assert_eq!(code_of(flow.answer(false, wrong(Totp)).await), expected);
    }

    let flow = bob.flow(Intent::SignIn, &[]).await.unwrap();
    for _ in 0..10 {
        ask_code(&flow).await.unwrap();
    }
    assert_eq!(code_of(ask_code(&flow).await), RateLimited);
}

#[tokio::test]
async fn guesses_are_throttled_by_address_and_right_answers_are_not_counted() {
    let site = Site::configured(|mfa| mfa.attempts_per_client = 2).await;
    let ada = site.person("ada", &[]).await;
    for _ in 0..3 {
        ada.sign_in(LOGIN).await.unwrap();
    }
    for (email, expected) in
        [("a@example.com", WrongFactor), ("b@example.com", WrongFactor), ("c@example.com", RateLimited)]
    {
        let mut flow = ada.client.start_flow(Some(email), Intent::SignIn).await.unwrap();
        assert_eq!(code_of(flow.answer(false, wrong(Totp)).await), expected);
    }
}
