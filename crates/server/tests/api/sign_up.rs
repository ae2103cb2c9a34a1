use alloy::primitives::Address;
use holdfast_api::ErrorCode::*;
use holdfast_api::{FinishRegistration, FinishSignUp, RegistrationCeremony};
use holdfast_client::SoftwarePasskey;
use holdfast_devnet::keys;
use holdfast_protocol::{Key, KeyImage, Role};
use serde_json::json;

use crate::user::RECOVERY_ADDRESS;
use crate::world::{APP, World, code_of, refused, succeeds};

const FINISH: &str = "/v1/signup/finish";

async fn start(world: &World, route: &str, username: &str) -> RegistrationCeremony {
    world.client().post(route, &json!({ "username": username })).await.unwrap()
}

async fn answered(world: &World, username: &str, passkey: &SoftwarePasskey) -> FinishSignUp {
    let RegistrationCeremony { ceremony, public_key } = start(world, "signup/start", username).await;
    let credential = passkey.register(&public_key).unwrap();
    FinishSignUp { ceremony, credential, rescue_key: None, recovery_address: None }
}

async fn new_passkey(world: &World) -> SoftwarePasskey {
    world.client().new_passkey().await.unwrap()
}

#[tokio::test]
async fn sign_up_makes_an_account_of_the_passkey_and_signs_in() {
    let world = World::start().await;
    let user = world.sign_up("  Ada ").await;
    let session = user.client.session().await.unwrap();
    assert_eq!((session.username.as_str(), session.account), ("Ada", user.account));
    assert_eq!(session.passkeys[0].credential_id, user.passkey.credential_id());

    let first_keys = [
        Key::passkey(Role::Sudo, &user.passkey.public_key()),
        Key::address(Role::Operations, keys::operations().address()),
        Key::address(Role::Rescue, keys::named("rescue").address()),
        Key::address(Role::RecoveryAddress, RECOVERY_ADDRESS),
    ];
    assert_eq!(user.keys().await, (0, KeyImage::new(1, first_keys).unwrap()));
}

#[tokio::test]
async fn the_options_ask_for_a_discoverable_verified_es256_key_that_overwrites_no_other() {
    let world = World::start().await;
    let first = json!(start(&world, "signup/start", "ada").await.public_key);
    assert_eq!(first["rp"]["id"], "sign.localhost");
    assert_eq!(first["pubKeyCredParams"], json!([{"type": "public-key", "alg": -7}]));
    assert_eq!(first["authenticatorSelection"]["residentKey"], "required");
    assert_eq!(first["authenticatorSelection"]["userVerification"], "required");

    world.sign_up("ada").await;
    let second = start(&world, "passkeys/start", "ada").await.public_key.user;
    assert_ne!(second.id, start(&world, "passkeys/start", "ada").await.public_key.user.id);
}

#[tokio::test]
async fn a_username_that_is_taken_or_invalid_is_refused() {
    let world = World::start().await;
    world.sign_up("alice").await;
    let start = |name| world.post("/v1/signup/start", &json!({ "username": name }));
    for name in ["alice", " ALICE", "\u{430}lice", "AIice"] {
        refused(start(name), 409, UsernameTaken, "taken").await;
    }
    refused(start("al"), 400, InvalidUsername, "3 to 32").await;
    refused(start("al ice"), 400, InvalidUsername, "' '").await;
}

#[tokio::test]
async fn of_two_who_start_with_one_name_only_one_gets_it_and_the_other_leaves_nothing() {
    let world = World::start().await;
    let loser = new_passkey(&world).await;
    let late = answered(&world, "AIice", &loser).await;
    world.sign_up("alice").await;
    refused(world.post(FINISH, &late), 409, UsernameTaken, "taken").await;
    succeeds(world.post(FINISH, &answered(&world, "bob", &loser).await)).await;
}

#[tokio::test]
async fn a_registration_that_breaks_the_rules_makes_no_user() {
    let world = World::start().await;
    let (mut unverified, mut on_the_app) = (new_passkey(&world).await, new_passkey(&world).await);
    unverified.verifies_user = false;
    on_the_app.origin = APP.into();
    let request = answered(&world, "ada", &unverified).await;
    refused(world.post(FINISH, &request), 400, UserNotVerified, "User verification").await;
    let request = answered(&world, "ada", &on_the_app).await;
    refused(world.post(FINISH, &request), 400, InvalidPasskey, "another origin").await;

    let mut request = answered(&world, "ada", &new_passkey(&world).await).await;
    request.ceremony = start(&world, "signup/start", "ada").await.ceremony;
    refused(world.post(FINISH, &request), 400, InvalidPasskey, "another challenge").await;
    world.sign_up("ada").await;
}

#[tokio::test]
async fn a_ceremony_works_once_and_only_for_its_purpose() {
    let world = World::start().await;
    let request = answered(&world, "ada", &new_passkey(&world).await).await;
    let FinishSignUp { ceremony, credential, .. } = request.clone();
    let elsewhere = world.post("/v1/passkeys/finish", &FinishRegistration { ceremony, credential });
    refused(elsewhere, 400, UnknownCeremony, "Start again").await;
    succeeds(world.post(FINISH, &request)).await;
    refused(world.post(FINISH, &request), 400, UnknownCeremony, "used already").await;
}

#[tokio::test]
async fn an_unsafe_recovery_address_is_refused_and_can_be_corrected() {
    let world = World::start().await;
    let rescue_key = keys::named("rescue").address();
    let request = answered(&world, "ada", &new_passkey(&world).await).await;
    let finish = |to: Address| {
        let (rescue_key, recovery_address) = (Some(rescue_key), Some(to));
        world.post(FINISH, &FinishSignUp { rescue_key, recovery_address, ..request.clone() })
    };
    refused(finish(Address::ZERO), 400, InvalidKeys, "zero address").await;
    refused(finish(rescue_key), 400, InvalidKeys, "Rescue key").await;
    refused(finish(keys::operations().address()), 400, InvalidKeys, "operator").await;
    succeeds(finish(RECOVERY_ADDRESS)).await;
}

#[tokio::test]
async fn nobody_can_claim_a_passkey_or_an_account_that_exists() {
    let world = World::start().await;
    let (user, client) = (world.sign_up("ada").await, world.client());
    assert_eq!(code_of(client.sign_up("bob", &user.passkey, None, None).await), AlreadyRegistered);
    assert_eq!(code_of(client.register_passkey("ada", &user.passkey).await), AlreadyRegistered);

    let passkey = new_passkey(&world).await;
    let operations = Key::address(Role::Operations, keys::operations().address());
    let first_keys = KeyImage::new(1, [Key::passkey(Role::Sudo, &passkey.public_key()), operations]);
    client.register_account(first_keys.unwrap()).await.unwrap();
    assert_eq!(code_of(client.sign_up("bob", &passkey, None, None).await), AlreadyRegistered);
}
