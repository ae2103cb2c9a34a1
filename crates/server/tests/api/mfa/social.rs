use holdfast_api::ErrorCode::*;
use holdfast_api::{Answer, ChallengeFor, Intent};
use url::Url;

use super::person::*;
use super::site::Site;
use crate::provider::{self, Provider, visit};
use crate::world::code_of;

#[tokio::test]
async fn a_provider_may_want_the_secret_in_the_body_and_write_booleans_as_strings() {
    let provider = Provider::with_flags(&["--like-apple"]).await;
    let site = Site::configured(|mfa| mfa.social.push(provider.config.clone())).await;
    let ada = site.sign_up("ada", &[Social, Email]).await;
    assert_eq!(ada.sign_in(&[Social, Email]).await.unwrap(), ada.account);
}

#[tokio::test]
async fn social_sign_in_is_bound_to_its_subject_and_by_state_pkce_and_nonce_to_its_flow() {
    let provider = Provider::start().await;
    let mut site = Site::configured(|mfa| mfa.social.push(provider.config.clone())).await;
    let mut ada = site.sign_up("ada", &[Social, Email]).await;
    assert_eq!(ada.client.config().await.unwrap().mfa.unwrap().social_providers, [provider::NAME]);
    assert_eq!(ada.sign_in(&[Social, Email]).await.unwrap(), ada.account);
    assert_eq!(code_of(ada.sign_in(&[Social]).await), NotEnoughFactors);

    let mut flow = ada.flow(Intent::SignIn, &[]).await.unwrap();
    assert_eq!(
        code_of(flow.challenge(false, ChallengeFor::Social { provider: "x".into() }).await),
        InvalidFactor
    );
    let url = Url::parse(&provider_url(&flow, false).await).unwrap();
    let altered = |name: &str| {
        let mut altered = url.clone();
        let pairs = url
            .query_pairs()
            .map(|(key, value)| (key.clone(), if key == name { "A".repeat(43).into() } else { value }));
        altered.query_pairs_mut().clear().extend_pairs(pairs);
        altered
    };
    for (url, login) in [
        (url.clone(), "bob"),
        (altered("state"), "ada"),
        (altered("nonce"), "ada"),
        (altered("code_challenge"), "ada"),
    ] {
        let (code, state) = visit(url.as_str(), login).await;
        assert_eq!(code_of(flow.answer(false, Answer::Social { code, state }).await), WrongFactor, "{url}");
    }
    let (code, state) = visit(url.as_str(), "ada").await;
    let answer = Answer::Social { code, state };
    flow.answer(false, answer.clone()).await.unwrap();
    assert_eq!(code_of(flow.answer(false, answer).await), NoChallenge);

    ada.set(Password, &ada.has, &[Email]).await.unwrap();
    assert_eq!(code_of(ada.sign_in(&[Social, Password]).await), NotEnoughFactors, "both are the credentials");

    site.restart(|mfa| mfa.social[0].client_secret = "revoked".into()).await;
    ada.client = site.world.client();
    assert_eq!(code_of(ada.sign_in(&[Social]).await), ProviderUnavailable);
}
