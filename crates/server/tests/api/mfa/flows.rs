use alloy::primitives::{Address, B256, U256};
use holdfast_api::ErrorCode::*;
use holdfast_api::{AccountType, Answer, ChallengeFor, Intent, NoDepositReason, NodeKey, PageQuery};
use holdfast_client::Delegate;
use holdfast_client::SoftwareDevice;
use holdfast_policy::{Factor, Standing};
use holdfast_protocol::contracts::AccountInterface::{closePositionCall, depositMarginCall};
use holdfast_protocol::delegation::{Nonce, Order, OrderKind};
use holdfast_protocol::{Authority, Call, Proof, Role, Signable};
use holdfast_server::Service;
use serde_json::json;

use super::person::*;
use super::site::Site;
use crate::user::usdc;
use crate::world::{L2, World, code_of, refused};

#[tokio::test]
async fn without_key_nodes_the_type_is_off() {
    let world = World::start().await;
    assert_eq!(world.client().config().await.unwrap().mfa, None);
    assert_eq!(code_of(world.client().start_flow(None, Intent::SignIn).await.map(drop)), MfaUnavailable);
    refused(world.get("/v1/jwks.json"), 503, MfaUnavailable, "no key nodes").await;
}

#[tokio::test]
async fn sign_up_needs_the_email_and_credentials_and_gives_the_usual_session() {
    let site = Site::start().await;
    let (client, device, has) = (site.world.client(), SoftwareDevice::new().unwrap(), Holdings::of("ada"));
    assert_eq!(code_of(client.start_flow(None, has.sign_up(&device)).await.map(drop)), InvalidRequest);
    let mut flow = client.start_flow(Some(" ada@EXAMPLE.com\r\n"), has.sign_up(&device)).await.unwrap();
    let elsewhere = ChallengeFor::Email { to: Some("bob@example.com".into()) };
    assert_eq!(code_of(flow.challenge(true, elsewhere).await), InvalidRequest);
    assert_eq!(code_of(flow.challenge(true, ChallengeFor::Passkey).await), InvalidRequest);
    assert_eq!(
        code_of(flow.answer(true, Answer::Password { password: "short".into() }).await),
        InvalidFactor
    );
    has.give(&client, &mut flow, &[Password], true).await.unwrap();
    assert_eq!(flow.state.to_enrol, [Factor::Email]);
    assert_eq!(
        code_of(Holdings::of("swap").give(&client, &mut flow, &[Password], true).await),
        InvalidRequest
    );
    assert_eq!(code_of(flow.session().await), NotEnoughFactors);
    has.give(&client, &mut flow, &[Email], true).await.unwrap();

    let session = flow.session().await.unwrap();
    assert_eq!((session.account_type, &client.session().await.unwrap()), (AccountType::Mfa, &session));
    assert_eq!(code_of(flow.session().await), UnknownFlow);
    let keys = client.account(session.account).await.unwrap().first_keys;
    let roles = Vec::from_iter(keys.keys.iter().map(|key| key.role));
    assert_eq!(roles[..3], [Role::Browser, Role::Mfa, Role::Recovery]);
    assert_eq!(client.email().await.unwrap().email, Some(has.email.clone()));
    assert_eq!(code_of(client.remove_email().await), NotPermitted);
    assert_eq!(code_of(client.set_email("bob@example.com").await), NotPermitted);
    assert!(client.activity(&PageQuery::default()).await.unwrap().items.is_empty());
    assert_eq!(client.deposit(session.account).await.unwrap().chains[0].address, Some(session.account));
    client.sign_out().await.unwrap();
    assert_eq!(code_of(client.security().await), NotSignedIn);
    assert_eq!(code_of(client.start_flow(None, Intent::SignIn).await.map(drop)), NotSignedIn);

    assert_eq!(
        code_of(client.start_flow(Some("x@example.com"), has.sign_up(&device)).await.map(drop)),
        UsernameTaken
    );
    let twin = Holdings { email: "ADA@example.com".into(), ..Holdings::of("twin") };
    let mut flow = client.start_flow(Some(&twin.email), twin.sign_up(&device)).await.unwrap();
    twin.give(&client, &mut flow, LOGIN, true).await.unwrap();
    assert_eq!(code_of(flow.session().await), EmailTaken);

    assert_eq!(code_of(site.world.sign_up("bob").await.client.security().await), InvalidRequest);
    let foreign =
        site.world.post("/v1/mfa/flows/finish", &json!({"flow": ""})).header("origin", "https://example.com");
    refused(foreign, 403, WrongOrigin, "Only pages").await;
}

#[tokio::test]
async fn a_flow_says_what_is_missing_counts_a_factor_once_and_signs_its_one_message_once() {
    let site = Site::start().await;
    let ada = site.person("ada", &[Passkey, Signer]).await;
    let message = Signable::Deployment { chain_id: L2 };
    let (digest, intent) =
        (message.digest(ada.account), Intent::Sign { key: NodeKey::Mfa, message: message.into() });
    let mut flow = ada.client.start_flow(None, intent).await.unwrap();
    ada.has.give(&ada.client, &mut flow, &[Password, Passkey, Passkey, Password], false).await.unwrap();
    let progress = flow.state.progress.clone().unwrap();
    assert_eq!((&flow.state.passed[..], progress.digest), (&[Password, Passkey][..], Some(digest)));
    assert_eq!(progress.enough, [[Factor::Email], [Factor::Signer]]);
    let refusal = flow.signature().await.unwrap_err().to_string();
    assert!(refusal.contains("an email code, or the Ethereum signer"), "{refusal}");

    ada.has.give(&ada.client, &mut flow, &[Signer], false).await.unwrap();
    let (first, second) = tokio::join!(flow.signature(), flow.signature());
    assert_ne!(first.is_ok(), second.is_ok());
    let (id, proof) = first.or(second).unwrap();
    let keys = ada.client.account(ada.account).await.unwrap().keys;
    proof.verify(keys.find(Role::Mfa, id).unwrap(), digest).unwrap();

    let not_its_purpose =
        ada.signature(NodeKey::Recovery, Signable::Rejection { proposal: B256::ZERO }, &[Password]);
    assert_eq!(code_of(not_its_purpose.await), NotPermitted);
}

#[tokio::test]
async fn a_browser_keys_proof_counts_for_nothing_at_sign_in() {
    let site = Site::start().await;
    let ada = site.person("ada", &[]).await;
    let flow = ada.flow(Intent::SignIn, &[Password]).await.unwrap();
    let request = json!({"flow": flow.state.id, "device": {"key": ada.device.key().id, "proof": "0x"}});
    refused(site.world.post("/v1/mfa/flows/finish", &request), 403, NotEnoughFactors, "email code").await;
}

#[tokio::test]
async fn value_raises_the_level_and_enforcement_never_blocks_a_withdrawal() {
    let site = Site::start().await;
    let (ada, chain) = (site.person("ada", &[]).await, site.world.l2());
    let reach = async |dollars| {
        let held = chain.usdc_balance(ada.account).await.unwrap();
        chain.faucet(ada.account, usdc(dollars) - held).await.unwrap();
        let Standing { encouraged, enforced, .. } = ada.client.security().await.unwrap().standing;
        (encouraged, enforced, ada.client.deposit(ada.account).await.unwrap().chains[0].reason)
    };
    let trade = async |call| {
        let operation =
            ada.client.prepare(L2, ada.account, (Authority::Owner, Address::ZERO), vec![call]).await.unwrap();
        let proof = ada.device.prove(operation.digest(ada.account, L2)).unwrap();
        code_of(ada.submit(operation, vec![proof]).await)
    };
    let withheld = Some(NoDepositReason::SecurityLevel);

    assert_eq!(reach(9_999).await, (1, 0, None));
    assert_eq!(reach(10_000).await, (1, 1, withheld));
    assert_eq!(
        trade(Call::new(ada.account, &depositMarginCall { usdc: U256::ONE })).await,
        SecurityLevelTooLow
    );
    let order = Order::new((Address::ZERO, Nonce::new(0, [0; 8])), OrderKind::Limit, (100, 1), U256::ONE, 0);
    let key = Delegate::new(ada.account, L2, Address::ZERO, |_| Ok(Proof::Caller));
    for (reduce_only, code) in [(false, SecurityLevelTooLow), (true, UnknownGrant)] {
        assert_eq!(code_of(ada.client.place_order(&key, Order { reduce_only, ..order }).await), code);
    }
    // It gets as far as the check of its signature.
    assert_eq!(
        trade(Call::new(ada.account, &closePositionCall { marketId: 100, strategyId: 0 })).await,
        NotPermitted
    );
    ada.withdraw(&site, LOGIN).await.unwrap();

    let all = [Password, Email, Passkey];
    ada.set(Passkey, &ada.has, LOGIN).await.unwrap();
    assert_eq!(reach(25_000).await, (2, 1, None));
    assert_eq!(code_of(ada.change(Intent::RemoveFactor { kind: Passkey }, &all).await), SecurityLevelTooLow);
    assert_eq!(reach(50_000).await, (2, 2, withheld));
    ada.withdraw(&site, &all).await.unwrap();
}

#[tokio::test]
async fn margin_counts_towards_the_value() {
    let site = Site::start().await;
    let (ada, chain) = (site.person("ada", &[]).await, site.world.l2());
    chain.faucet(ada.account, usdc(9_000)).await.unwrap();
    let calls = vec![Call::new(ada.account, &depositMarginCall { usdc: usdc(8_000) })];
    let operation =
        ada.client.prepare(L2, ada.account, (Authority::Owner, Address::ZERO), calls).await.unwrap();
    ada.execute(operation, LOGIN).await.unwrap();
    assert_eq!(chain.usdc_balance(ada.account).await.unwrap(), usdc(1_000));
    assert_eq!(ada.client.security().await.unwrap().value, usdc(9_000));
}

#[tokio::test]
async fn the_service_does_not_start_under_another_secret_or_without_mail() {
    let site = Site::start().await;
    let (mut rekeyed, mut mute) = (site.world.config.clone(), site.world.config.clone());
    rekeyed.mfa.as_mut().unwrap().secret = B256::ZERO;
    mute.mail = None;
    for (config, cause) in [(rekeyed, "another secret"), (mute, "need a mail server")] {
        let error = Service::start(config).await.err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
