//! What depends on time in the `mfa` type. None of it gets as far as a key node or a chain.

use std::net::{IpAddr, Ipv4Addr};
use std::sync::Arc;

use alloy_primitives::{Address, B256, U256};
use holdfast_api::{Account, Answer, AnswerFactor, AskChallenge, ChallengeFor, Flow, Intent, StartFlow};
use holdfast_auth::mfa::{FLOW_LIFETIME, Ledger, Lookup, Mfa, MfaConfig, MfaError};
use holdfast_keys::local;
use holdfast_store::Store;
use tempfile::TempDir;

use crate::lifetimes::{Fixture, NOW};

const CLIENT: IpAddr = IpAddr::V4(Ipv4Addr::LOCALHOST);
const HOUR: u64 = 60 * 60;
const DAY: u64 = 24 * HOUR;

struct NoChain;

impl Ledger for NoChain {
    fn account(&self, _: Address) -> Lookup<Account> {
        panic!("no chain should be asked")
    }

    fn value(&self, _: Address) -> Lookup<U256> {
        panic!("no chain should be asked")
    }
}

async fn started() -> (Mfa, Store, TempDir) {
    let Fixture { auth, folder, .. } = Fixture::signed_up().await;
    let config = MfaConfig {
        issuer: "test".into(),
        secret: B256::repeat_byte(7),
        key_nodes: local::coordinator_config(&local::configs(folder.path(), &[], &[]).unwrap()).unwrap(),
        replaces_lost_service: false,
        sms: None,
        social: Vec::new(),
        attempts_per_client: 100,
    };
    let store = auth.store.clone();
    (Mfa::start(config, Arc::new(auth), Box::new(NoChain), Vec::new(), NOW).await.unwrap(), store, folder)
}

async fn start(mfa: &Mfa, intent: Intent, now: u64) -> String {
    mfa.start_flow(StartFlow { email: Some("bob@example.com".into()), intent }, None, now).await.unwrap().id
}

async fn answer(mfa: &Mfa, flow: &str, enrol: bool, answer: Answer, now: u64) -> Result<Flow, MfaError> {
    mfa.answer(AnswerFactor { flow: flow.into(), enrol, answer }, CLIENT, now).await
}

#[tokio::test]
async fn a_code_lasts_10_minutes_and_a_flow_15() {
    let (mfa, store, _folder) = started().await;
    let browser_key = Address::repeat_byte(3);
    let intent =
        Intent::SignUp { username: "bob".into(), browser_key, rescue_key: None, recovery_address: None };
    let flow = start(&mfa, intent, NOW).await;
    let request = AskChallenge { flow: flow.clone(), enrol: true, factor: ChallengeFor::Email { to: None } };
    mfa.challenge(request, CLIENT, NOW).await.unwrap();
    let letter = store.due_letter(NOW).await.unwrap().unwrap().letter;
    let code = Answer::Email { code: letter.body.chars().filter(char::is_ascii_digit).take(6).collect() };

    let after = async |seconds| answer(&mfa, &flow, true, code.clone(), NOW + seconds).await;
    assert!(matches!(after(FLOW_LIFETIME).await, Err(MfaError::UnknownFlow)));
    assert!(matches!(after(600).await, Err(MfaError::NoChallenge)));
    after(599).await.unwrap();
}

#[tokio::test]
async fn an_email_has_10_wrong_guesses_an_hour_and_20_a_day() {
    let (mfa, _, _folder) = started().await;
    for (at, allowed) in [(0, 10), (HOUR - 1, 0), (HOUR, 10), (DAY - 1, 0), (DAY, 10)] {
        let (flow, mut judged) = (start(&mfa, Intent::SignIn, NOW + at).await, 0);
        for _ in 0..11 {
            let outcome = answer(&mfa, &flow, false, Answer::Totp { code: "000000".into() }, NOW + at).await;
            judged += usize::from(matches!(outcome, Err(MfaError::WrongFactor)));
        }
        assert_eq!(judged, allowed, "after {at} s");
    }
}

#[tokio::test]
async fn the_attestation_key_changes_daily_and_is_published_one_day_longer() {
    let (mfa, _, _folder) = started().await;
    let on_day = async |day| mfa.key_set(NOW + day * DAY).await.unwrap()["keys"].as_array().unwrap().clone();
    let (first, second, third) = (on_day(0).await, on_day(1).await, on_day(2).await);
    assert_eq!([first.len(), second.len(), third.len()], [1, 2, 2]);
    assert_eq!([&second[1], &third[1]], [&first[0], &second[0]]);
    assert!(!third.contains(&first[0]));
    assert!(first[0]["kid"].is_string() && first[0].get("d").is_none());
}
