//! The Turnkey back end, against the stand-in.

use alloy_primitives::Address;
use holdfast_client::SoftwarePasskey;
use holdfast_devnet::turnkey::{self as stand_in, Mishap};
use holdfast_keys::{
    API_KEY_LIFETIME, Binding, Error, Refusal, Registration, Turnkey, TurnkeyConfig, TurnkeyError,
    WalletOwner, WalletService, Wallets,
};
use holdfast_protocol::{Role, Signable, SolanaAction, SolanaAddress, SolanaOperation};
use serde_json::{Value, json};
use turnkey_client::{TurnkeyClient, TurnkeyClientError, TurnkeyP256ApiKey};

use crate::wallets::passkey;

const ACCOUNT: Binding = Binding::Existing { address: Address::repeat_byte(0xac) };
const DEPLOYMENT: Signable = Signable::Deployment { chain_id: 1 };
const SIGN: &str = "sign_raw_payload";
const HAND_OVER: &str = "update_root_quorum";

type Session = <Turnkey as WalletService>::Session;

struct World {
    service: stand_in::Turnkey,
    turnkey: Turnkey,
    passkey: SoftwarePasskey,
    owner: WalletOwner,
}

fn config(url: &str) -> TurnkeyConfig {
    let api_key = format!("0x{}\r\n", stand_in::API_KEY).into();
    TurnkeyConfig { url: url.parse().unwrap(), organization_id: stand_in::ORGANIZATION_ID.into(), api_key }
}

impl World {
    async fn start() -> Self {
        let (service, passkey) = (stand_in::Turnkey::start().await.unwrap(), passkey());
        let options = json!({ "rp": { "id": passkey.rp_id, "name": "" }, "challenge": "Y2hhbGxlbmdl", "timeout": 0,
            "user": { "id": "", "name": "", "displayName": "" }, "pubKeyCredParams": [], "authenticatorSelection":
            { "residentKey": "required", "requireResidentKey": true, "userVerification": "required" } });
        let credential = passkey.register(&serde_json::from_value(options).unwrap()).unwrap();
        let registration = Registration {
            challenge: "Y2hhbGxlbmdl".into(),
            credential_id: credential.id,
            client_data_json: credential.response.client_data_json,
            attestation_object: credential.response.attestation_object,
        };
        let (rp_id, origin) = (passkey.rp_id.clone(), passkey.origin.clone());
        let owner = WalletOwner { passkey: passkey.public_key(), rp_id, origin, registration };
        Self { turnkey: Turnkey::new(&config(service.url.as_str())).unwrap(), service, passkey, owner }
    }

    async fn signed_in(&self) -> (Wallets, Session) {
        let wallets = self.turnkey.create_wallets(&self.owner, ACCOUNT).await.unwrap();
        let session = self.session(&wallets, self.passkey.clone()).await.unwrap();
        (wallets, session)
    }

    async fn session(&self, wallets: &Wallets, mut passkey: SoftwarePasskey) -> Result<Session, Error> {
        let (pending, challenge) = self.turnkey.start_session(wallets).await?;
        self.turnkey.finish_session(pending, passkey.assert(&challenge)).await
    }

    /// A request of the operator's own making. Gives the reply, or Turnkey's error code.
    async fn send(&self, secret: &[u8], path: &str, body: Value) -> Result<Value, String> {
        let client = TurnkeyClient::builder()
            .api_key(TurnkeyP256ApiKey::from_bytes(secret, None).unwrap())
            .base_url(self.service.url.as_str().trim_end_matches('/'))
            .with_reqwest_builder(|builder| builder.no_proxy());
        let sent: Result<Value, TurnkeyClientError> =
            client.build().unwrap().process_request(&body, format!("/public/v1/{path}")).await;
        sent.map_err(|error| code(error.into()))
    }

    async fn submit(&self, secret: &[u8], id: &str, name: &str, parameters: &Value) -> Result<Value, String> {
        let version = if [SIGN, "create_api_keys"].contains(&name) { "_V2" } else { "" };
        let body = json!({ "type": format!("ACTIVITY_TYPE_{}{version}", name.to_uppercase()),
            "timestampMs": (holdfast_keys::unix_time() * 1000).to_string(), "organizationId": id, "parameters": parameters });
        self.send(secret, &format!("submit/{name}"), body)
            .await
            .map(|reply| reply["activity"]["status"].clone())
    }

    /// The ids of the passkey's user and of the set-up key's.
    async fn users(&self, id: &str) -> [Value; 2] {
        let reply =
            self.send(&parent_key(), "query/list_users", json!({ "organizationId": id })).await.unwrap();
        [0, 1].map(|place| reply["users"][place]["userId"].clone())
    }
}

fn parent_key() -> Vec<u8> {
    alloy_primitives::hex::decode(stand_in::API_KEY).unwrap()
}

fn code(error: TurnkeyError) -> String {
    match error {
        TurnkeyError::Refused { code: Some(code), .. } => code,
        other => panic!("not a refusal: {other}"),
    }
}

#[track_caller]
fn cause<T>(result: Result<T, Error>) -> TurnkeyError {
    match result.err() {
        Some(Error::Turnkey(error)) => error,
        other => panic!("not Turnkey's error: {other:?}"),
    }
}

#[tokio::test]
async fn a_temporary_key_signs_with_each_wallet_until_it_expires() {
    let world = World::start().await;
    let ((wallets, session), turnkey) = (world.signed_in().await, &world.turnkey);
    assert_eq!(turnkey.is_handed_over(&wallets).await, Ok(true));
    for key in [wallets.sudo, wallets.operations] {
        let (_, proof) = turnkey.sign_as(&session, key.role, &DEPLOYMENT).await.unwrap();
        assert_eq!(proof.ecdsa_signer(DEPLOYMENT.digest(wallets.account)), Some(key.id));
    }
    let message = |signer: &[u8]| [&[1, 0, 0, 1], signer, &[9; 32], &[0]].concat();
    let own = message(wallets.solana.as_slice());
    let signature = turnkey.sign_for_solana(&session, &own).await.unwrap();
    let key = frost_ed25519::VerifyingKey::deserialize(wallets.solana.as_slice()).unwrap();
    key.verify(&own, &frost_ed25519::Signature::deserialize(signature.as_slice()).unwrap()).unwrap();

    let address = SolanaAddress(wallets.solana.0);
    let (program, cluster, vault, mint, to) = (address, address, address, address, address);
    let action = SolanaAction::Withdraw;
    let operation =
        SolanaOperation { program, cluster, vault, action, mint, to, amount: 1, nonce: 0, deadline: 1 };
    let withdrawal = Signable::SolanaOperation { operation };
    let (_, proof) = turnkey.sign_for_vault(&session, &withdrawal).await.unwrap();
    proof.verify(&address.key(Role::Sudo), withdrawal.digest(wallets.account)).unwrap();
    assert_eq!(turnkey.sign_for_vault(&session, &DEPLOYMENT).await, Err(Refusal::WrongPurpose.into()));

    let rejection = Signable::Rejection { proposal: wallets.solana };
    assert_eq!(
        turnkey.sign_as(&session, Role::Operations, &rejection).await,
        Err(Refusal::WrongPurpose.into())
    );
    assert_eq!(
        turnkey.sign_for_solana(&session, &message(&[8; 32])).await,
        Err(Refusal::WrongPurpose.into())
    );

    world.service.advance_time(API_KEY_LIFETIME);
    assert_eq!(code(cause(turnkey.sign_as(&session, Role::Sudo, &DEPLOYMENT).await)), "API_KEY_EXPIRED");
    // More than the ten that a user can have at once.
    for _ in 0..11 {
        let session = world.session(&wallets, world.passkey.clone()).await.unwrap();
        turnkey.sign_as(&session, Role::Sudo, &DEPLOYMENT).await.unwrap();
    }
}

#[tokio::test]
async fn only_the_owners_assertion_of_the_very_request_makes_a_key() {
    let mut world = World::start().await;
    let (wallets, _) = world.signed_in().await;
    let mut elsewhere = world.passkey.clone();
    elsewhere.rp_id = "other.example".into();
    for wrong in [passkey(), elsewhere] {
        assert_eq!(cause(world.session(&wallets, wrong).await), TurnkeyError::WrongPasskey);
    }
    let (_, other_challenge) = world.turnkey.start_session(&wallets).await.unwrap();
    let (pending, _) = world.turnkey.start_session(&wallets).await.unwrap();
    let finished = world.turnkey.finish_session(pending, world.passkey.assert(&other_challenge)).await;
    assert_eq!(cause(finished), TurnkeyError::WrongPasskey);
}

#[tokio::test]
async fn the_operator_can_do_nothing_after_the_hand_over() {
    let (world, key) = (World::start().await, TurnkeyP256ApiKey::generate());
    let secret = key.private_key();
    let setup = world.turnkey.set_up(&world.owner, ACCOUNT, key).await.unwrap();
    let id = setup.organization_id();
    let [owner, operator] = world.users(id).await;
    let wallet = json!({ "walletName": "another", "accounts": [] });
    assert_eq!(
        world.submit(&secret, id, "create_wallet", &wallet).await,
        Ok(json!("ACTIVITY_STATUS_COMPLETED"))
    );

    let wallets = world.turnkey.hand_over(&setup).await.unwrap();
    let payload = json!({ "signWith": wallets.sudo.id.to_string(), "payload": "00".repeat(32),
        "encoding": "PAYLOAD_ENCODING_HEXADECIMAL", "hashFunction": "HASH_FUNCTION_NO_OP" });
    for (name, parameters) in [
        (SIGN, payload),
        (HAND_OVER, json!({ "threshold": 1, "userIds": [operator] })),
        ("create_api_keys", json!({ "userId": owner, "apiKeys": [{ "publicKey": "02" }] })),
        ("create_wallet", wallet),
    ] {
        assert_eq!(world.submit(&secret, id, name, &parameters).await, Err("REQUEST_NOT_AUTHORIZED".into()));
        assert_eq!(
            world.submit(&parent_key(), id, name, &parameters).await,
            Err("ORGANIZATION_MISMATCH".into())
        );
        assert_eq!(world.submit(&[5; 32], id, name, &parameters).await, Err("PUBLIC_KEY_NOT_FOUND".into()));
    }

    // Any user may add to its own credentials, which gains it nothing.
    let own_key = json!({ "userId": operator, "apiKeys": [{ "publicKey": "02" }] });
    assert_eq!(
        world.submit(&secret, id, "create_api_keys", &own_key).await,
        Ok(json!("ACTIVITY_STATUS_COMPLETED"))
    );
    assert_eq!(world.turnkey.is_handed_over(&wallets).await, Ok(true));
}

#[tokio::test]
async fn a_hand_over_is_read_back_and_can_be_resumed() {
    let world = World::start().await;
    world.service.arrange("create_sub_organization", &[Mishap::LostReply]);
    let setup = world.turnkey.set_up(&world.owner, ACCOUNT, TurnkeyP256ApiKey::generate()).await.unwrap();
    assert_eq!(world.service.sub_organizations(), 1);

    world
        .service
        .arrange(HAND_OVER, &[Mishap::Status("COMPLETED"), Mishap::Status("FAILED"), Mishap::LostReply]);
    assert_eq!(cause(world.turnkey.hand_over(&setup).await), TurnkeyError::NotHandedOver);
    assert_eq!(cause(world.turnkey.hand_over(&setup).await), TurnkeyError::Failed("internal error".into()));
    let wallets = world.turnkey.hand_over(&setup).await.unwrap();
    assert_eq!(world.turnkey.hand_over(&setup).await, Ok(wallets));
}

#[tokio::test]
async fn a_key_left_on_the_owner_or_a_higher_threshold_stops_the_hand_over() {
    let world = World::start().await;
    for name in ["create_api_keys", HAND_OVER] {
        let key = TurnkeyP256ApiKey::generate();
        let secret = key.private_key();
        let setup = world.turnkey.set_up(&world.owner, ACCOUNT, key).await.unwrap();
        let [owner, operator] = world.users(setup.organization_id()).await;
        let parameters = match name {
            HAND_OVER => json!({ "threshold": 2, "userIds": [owner, operator] }),
            _ => json!({ "userId": owner, "apiKeys": [{ "publicKey": "02" }] }),
        };
        world.submit(&secret, setup.organization_id(), name, &parameters).await.unwrap();
        match cause(world.turnkey.hand_over(&setup).await) {
            TurnkeyError::NeedsApproval(_) => assert_eq!(name, HAND_OVER),
            other => assert_eq!((name, other), ("create_api_keys", TurnkeyError::NotHandedOver)),
        }
    }
}

#[tokio::test]
async fn a_stamp_that_is_over_an_hour_old_opens_no_session() {
    let mut world = World::start().await;
    let (wallets, _) = world.signed_in().await;
    let (pending, challenge) = world.turnkey.start_session(&wallets).await.unwrap();
    world.service.advance_time(61 * 60);
    let late = world.turnkey.finish_session(pending, world.passkey.assert(&challenge)).await;
    assert_eq!(code(cause(late)), "REQUEST_INVALID");
}

#[tokio::test]
async fn only_what_can_pass_is_tried_again() {
    let world = World::start().await;
    let (_, session) = world.signed_in().await;
    let sign = async |mishaps: &[Mishap]| {
        world.service.arrange(SIGN, mishaps);
        world.turnkey.sign_as(&session, Role::Sudo, &DEPLOYMENT).await
    };
    let limited = Mishap::Error(429, "RATE_LIMIT_EXCEEDED");
    let without_code = [Mishap::Error(429, ""), Mishap::Error(503, "")];
    for mishap in
        [limited, Mishap::Status("CREATED"), Mishap::Status("PENDING")].into_iter().chain(without_code)
    {
        sign(&[mishap]).await.unwrap();
    }
    assert!(matches!(cause(sign(&[limited; 4]).await), TurnkeyError::Unavailable(_)));
    let quota = "SIGNING_QUOTA_EXCEEDED";
    assert_eq!(code(cause(sign(&[Mishap::Error(429, quota)]).await)), quota);
    assert!(matches!(cause(sign(&[Mishap::Status("REJECTED")]).await), TurnkeyError::Failed(_)));
    let waits = cause(sign(&[Mishap::Status("AUTHENTICATORS_NEEDED")]).await);
    assert!(matches!(waits, TurnkeyError::NeedsApproval(_)));
    assert!(matches!(cause(sign(&[Mishap::Status("COMPLETED")]).await), TurnkeyError::BadReply(_)));
}

#[test]
fn the_settings_need_a_safe_url_and_a_key() {
    let without_url = json!({ "organization_id": "x", "api_key": stand_in::API_KEY });
    assert!(serde_json::from_value::<TurnkeyConfig>(without_url).err().unwrap().to_string().contains("url"));
    let refusal = |config| Turnkey::new(&config).err().unwrap().to_string();
    assert!(refusal(config("http://turnkey.invalid")).contains("https"));
    let short = TurnkeyConfig { api_key: "01".to_owned().into(), ..config("http://127.0.0.1") };
    assert!(refusal(short).contains("64 hexadecimal digits"));
}
