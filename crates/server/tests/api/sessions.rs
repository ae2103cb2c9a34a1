use holdfast_api::ErrorCode::*;
use holdfast_api::PageQuery;
use holdfast_protocol::{Key, Role};
use reqwest::Method;
use serde_json::json;

use crate::user::{RECIPIENT, usdc};
use crate::world::{APP, SIGNER, World, code_of, eventually, refused, succeeds};

const FINISH: &str = "/v1/signin/finish";
const EMAIL: &str = "/v1/notifications/email";
const SESSION_ROUTES: [(Method, &str); 7] = [
    (Method::GET, "/v1/session"),
    (Method::GET, "/v1/activity"),
    (Method::GET, "/v1/notifications"),
    (Method::GET, EMAIL),
    (Method::PUT, EMAIL),
    (Method::DELETE, EMAIL),
    (Method::POST, "/v1/notifications/email/confirm"),
];

#[tokio::test]
async fn a_session_survives_a_restart_and_sign_out_ends_it_alone() {
    let mut world = World::start().await;
    let mut user = world.sign_up("ada").await;
    let ((cookie, _), (other, _)) =
        (world.cookie(&mut user.passkey).await, world.cookie(&mut user.passkey).await);
    world.restart().await;
    succeeds(world.get("/v1/session").header("cookie", format!("theme=dark; {cookie}"))).await;

    let response = succeeds(world.request(Method::POST, "/v1/signout").header("cookie", &cookie)).await;
    assert!(response.headers()["set-cookie"].to_str().unwrap().starts_with("holdfast_session=; Max-Age=0"));
    refused(world.get("/v1/session").header("cookie", &cookie), 401, NotSignedIn, "Sign in").await;
    succeeds(world.get("/v1/session").header("cookie", &other)).await;
}

#[tokio::test]
async fn signing_in_again_ends_the_browsers_earlier_session() {
    let world = World::start().await;
    let mut user = world.sign_up("ada").await;
    let (cookie, _) = world.cookie(&mut user.passkey).await;
    succeeds(world.post(FINISH, &world.answer(&mut user.passkey).await).header("cookie", &cookie)).await;
    refused(world.get("/v1/session").header("cookie", &cookie), 401, NotSignedIn, "").await;
}

#[tokio::test]
async fn scripts_and_other_sites_do_not_get_the_cookie() {
    let world = World::start().await;
    let (cookie, attributes) = world.cookie(&mut world.sign_up("ada").await.passkey).await;
    assert!(cookie.starts_with("holdfast_session="));
    assert_eq!(attributes, "Max-Age=604800; Path=/; HttpOnly; SameSite=Strict");
}

#[tokio::test]
async fn over_https_the_cookie_is_secure_and_bound_to_its_host() {
    let world = World::configured(|config| {
        config.users = crate::world::users_at("https://example.com", "https://sign.example.com");
    });
    let world = world.await;
    let (cookie, attributes) = world.cookie(&mut world.sign_up("ada").await.passkey).await;
    assert!(attributes.ends_with("; Secure"));
    succeeds(world.get("/v1/session").header("cookie", &cookie)).await;
    let unprefixed = cookie.strip_prefix("__Host-").unwrap();
    refused(world.get("/v1/session").header("cookie", unprefixed), 401, NotSignedIn, "").await;
}

#[tokio::test]
async fn each_session_route_refuses_a_missing_or_made_up_cookie() {
    let world = World::start().await;
    for (method, path) in SESSION_ROUTES {
        refused(world.request(method.clone(), path), 401, NotSignedIn, "Sign in").await;
        let made_up = world.request(method, path).header("cookie", "holdfast_session=AAAA");
        refused(made_up, 401, NotSignedIn, "Sign in").await;
    }
}

#[tokio::test]
async fn each_cookie_route_refuses_a_foreign_page() {
    let world = World::start().await;
    let (cookie, _) = world.cookie(&mut world.sign_up("ada").await.passkey).await;
    let setters = ["/v1/signup/finish", FINISH, "/v1/signout"].map(|path| (Method::POST, path));
    for (method, path) in SESSION_ROUTES.into_iter().chain(setters) {
        for origin in ["https://example.org", "http://localhost:8081", "null"] {
            let request = world.request(method.clone(), path).header("cookie", &cookie);
            refused(request.header("origin", origin).json(&json!({})), 403, WrongOrigin, APP).await;
        }
    }
    for origin in [APP, SIGNER] {
        succeeds(world.request(Method::DELETE, EMAIL).header("cookie", &cookie).header("origin", origin))
            .await;
    }
}

#[tokio::test]
async fn a_sign_in_works_once_even_when_it_is_sent_twice_at_once() {
    let world = World::start().await;
    let mut user = world.sign_up("ada").await;
    // With no counter, only the ceremony stops a replay.
    user.passkey.counter = None;
    let mut answer = world.answer(&mut user.passkey).await;
    let (first, second) =
        tokio::join!(world.post(FINISH, &answer).send(), world.post(FINISH, &answer).send());
    let mut statuses = [first.unwrap().status(), second.unwrap().status()];
    statuses.sort();
    assert_eq!(statuses, [200, 400]);
    refused(world.post(FINISH, &answer), 400, UnknownCeremony, "used already").await;

    answer.ceremony = world.answer(&mut user.passkey).await.ceremony;
    refused(world.post(FINISH, &answer), 400, InvalidPasskey, "another challenge").await;
}

#[tokio::test]
async fn a_passkey_that_is_unknown_unverified_or_on_another_origin_does_not_sign_in() {
    let world = World::start().await;
    let (mut user, client) = (world.sign_up("ada").await, world.client());
    let mut stranger = client.new_passkey().await.unwrap();
    assert_eq!(code_of(client.sign_in(&mut stranger).await), UnknownPasskey);
    let mut posing = world.answer(&mut stranger).await;
    posing.credential.id = user.passkey.credential_id();
    refused(world.post(FINISH, &posing), 400, InvalidPasskey, "signature").await;

    user.passkey.verifies_user = false;
    assert_eq!(code_of(client.sign_in(&mut user.passkey).await), UserNotVerified);
    (user.passkey.verifies_user, user.passkey.origin) = (true, APP.into());
    assert_eq!(code_of(client.sign_in(&mut user.passkey).await), InvalidPasskey);
    assert_eq!(code_of(client.session().await), NotSignedIn);
}

#[tokio::test]
async fn a_passkey_signs_in_and_keeps_its_sessions_only_while_it_is_a_sudo_key() {
    let world = World::start().await;
    let (mut user, phone) = (world.sign_up("Ada").await, world.client());
    let mut second = phone.new_passkey().await.unwrap();
    assert_eq!(code_of(phone.register_passkey("bob", &second).await), UnknownUser);
    assert_eq!(phone.register_passkey(" ada", &second).await.unwrap().account, user.account);
    assert_eq!(code_of(phone.sign_in(&mut second).await), PasskeyNotActive);
    assert_eq!(user.client.session().await.unwrap().passkeys.len(), 1);

    let [as_rescue, as_sudo] =
        [Role::Rescue, Role::Sudo].map(|role| Key::passkey(role, &second.public_key()));
    user.change_keys(&[as_rescue], &[]).await;
    assert_eq!(code_of(phone.sign_in(&mut second).await), PasskeyNotActive);
    user.change_keys(&[as_sudo], &[]).await;
    assert_eq!(phone.sign_in(&mut second).await.unwrap().passkeys.len(), 2);

    user.change_keys(&[], &[as_sudo]).await;
    assert_eq!(code_of(phone.session().await), NotSignedIn);
    assert_eq!(code_of(phone.sign_in(&mut second).await), PasskeyNotActive);
    assert_eq!(user.client.session().await.unwrap().passkeys.len(), 1);
}

#[tokio::test]
async fn sign_in_follows_a_change_made_on_chain_as_soon_as_the_api_shows_it() {
    let world = World::start().await;
    let (mut user, phone) = (world.sign_up("ada").await, world.client());
    let mut second = phone.new_passkey().await.unwrap();
    phone.register_passkey("ada", &second).await.unwrap();
    let [new, old] = [&second, &user.passkey].map(|passkey| Key::passkey(Role::Sudo, &passkey.public_key()));
    let origin = holdfast_devnet::deployment().origin(user.keys().await.1);
    let (to, data) = origin.route(user.signed_change(&[new], &[old]).await.calldata(), false);
    world.l2().send(&holdfast_devnet::keys::named("friend"), to, data).await.unwrap();

    eventually(async || (user.keys().await.0 == 1).then_some(())).await;
    assert_eq!(code_of(user.client.session().await), NotSignedIn);
    assert_eq!(code_of(user.client.sign_in(&mut user.passkey).await), PasskeyNotActive);
    phone.sign_in(&mut second).await.unwrap();
}

#[tokio::test]
async fn a_session_shows_only_its_own_account() {
    let world = World::start().await;
    let (mut ada, bob) = (world.sign_up("ada").await, world.sign_up("bob").await);
    world.l2().faucet(ada.account, usdc(5)).await.unwrap();
    ada.change_keys(&[Key::address(Role::Allowlisted, RECIPIENT)], &[]).await;
    ada.client.set_email("ada@example.com").await.unwrap();
    let page = PageQuery::default();
    eventually(async || ada.client.activity(&page).await.unwrap().items.pop()).await;
    eventually(async || ada.client.notifications(&page).await.unwrap().items.pop()).await;

    assert_eq!(bob.client.activity(&page).await.unwrap().items, []);
    assert_eq!(bob.client.notifications(&page).await.unwrap().items, []);
    assert_eq!(bob.client.email().await.unwrap().pending, None);
    assert_eq!(bob.client.session().await.unwrap().account, bob.account);
}
