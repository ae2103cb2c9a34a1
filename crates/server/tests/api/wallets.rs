//! Accounts whose keys a key service holds, from sign-up to payment.

use holdfast_api::ErrorCode::*;
use holdfast_api::{FinishWalletSignature, KeyProof, RescueLock, StartWalletSignature, WalletChallenge};
use holdfast_client::Error;
use holdfast_devnet::turnkey::{self, Mishap};
use holdfast_keys::TurnkeyConfig;
use holdfast_protocol::{Key, KeyUpdate, Operation, Role, Signable, Signature};
use holdfast_server::WalletsConfig;

use crate::grant_dates::{DAY, grant_dated};
use crate::mfa::site::Site;
use crate::user::{RECIPIENT, RECOVERY_ADDRESS, User, usdc};
use crate::world::{L2, PATIENCE, World, code_of, succeeds};

async fn sign_up(world: &World, username: &str) -> Result<User, Error> {
    let client = world.client();
    let passkey = client.new_passkey().await?;
    let account =
        client.sign_up_with_wallets(username, &passkey, None, Some(RECOVERY_ADDRESS)).await?.account;
    Ok(User { client, passkey, account })
}

pub fn on_l2(operation: &Operation) -> Signable {
    Signable::Operation { chain_id: L2, operation: operation.clone() }
}

pub async fn execute(user: &User, operation: Operation, signature: &Signature) {
    let id = user.client.submit_operation(L2, user.account, operation, signature).await.unwrap().id;
    user.client.wait_for_operation(id, PATIENCE).await.unwrap();
}

async fn change_keys(user: &mut User, added: &[Key], removed: &[Key]) {
    let (version, previous) = user.keys().await;
    let keys = previous.changed(added, removed).unwrap();
    let change = Signable::Change { version, previous, keys: keys.clone() };
    let signature = user.client.sign_with_wallet(&mut user.passkey, Role::Sudo, &change).await.unwrap();
    let update = KeyUpdate::Change { version, keys, signature };
    user.client.submit_key_update(user.account, update, None).await.unwrap();
}

/// The same for each back end.
async fn signs_up_pays_and_leaves(world: &mut World) {
    let mut user = sign_up(world, "ada").await.unwrap();
    world.l2().faucet(user.account, usdc(100)).await.unwrap();
    let keys = user.keys().await.1;
    assert!(keys.find(Role::Sudo, user.passkey.id()).is_none());

    world.restart().await;
    user.client = world.client();
    let payment = user.payment(world.l2(), 30).await;
    let message = on_l2(&payment);
    assert_eq!(
        code_of(user.client.sign_with_wallet(&mut user.passkey, Role::Sudo, &message).await),
        NotSignedIn
    );
    assert_eq!(user.client.sign_in(&mut user.passkey).await.unwrap().account, user.account);

    let mut stranger = user.client.new_passkey().await.unwrap();
    assert_eq!(
        code_of(user.client.sign_with_wallet(&mut stranger, Role::Sudo, &message).await),
        KeyNotUnlocked
    );
    let as_operations = user.client.sign_with_wallet(&mut user.passkey, Role::Operations, &message).await;
    assert_eq!(code_of(as_operations), NotPermitted);
    let dated_ahead = user.client.sign_with_wallet(&mut user.passkey, Role::Sudo, &grant_dated(DAY)).await;
    assert_eq!(code_of(dated_ahead), InvalidNonce);
    user.client.sign_with_wallet(&mut user.passkey, Role::Sudo, &grant_dated(0)).await.unwrap();
    an_assertion_signs_once(&mut user, &message).await;
    another_instance_finishes_the_signature(world, &mut user, &message).await;

    let signature = user.client.sign_with_wallet(&mut user.passkey, Role::Sudo, &message).await.unwrap();
    execute(&user, payment, &signature).await;
    assert_eq!(world.l2().usdc_balance(RECIPIENT).await.unwrap(), usdc(30));

    let wallet = *keys.with_role(Role::Sudo).next().unwrap();
    change_keys(&mut user, &[Key::address(Role::Sudo, RECIPIENT)], &[wallet]).await;
    assert_eq!(code_of(user.client.sign_in(&mut user.passkey).await), PasskeyNotActive);
}

async fn an_assertion_signs_once(User { client, passkey, .. }: &mut User, message: &Signable) {
    let request = StartWalletSignature { wallet: Role::Sudo, ed25519: false, message: message.clone() };
    let start = async || client.post::<WalletChallenge>("wallets/signatures/start", &request).await.unwrap();
    let assertion = passkey.assert(&start().await.challenge);
    let answer = FinishWalletSignature { credential: passkey.credential(&assertion) };
    let finish = async || client.post::<KeyProof>("wallets/signatures/finish", &answer).await;
    finish().await.unwrap();
    assert_eq!(code_of(finish().await), UnknownCeremony);
    start().await;
    assert_eq!(code_of(finish().await), KeyNotUnlocked);
}

async fn another_instance_finishes_the_signature(world: &mut World, user: &mut User, message: &Signable) {
    let request = StartWalletSignature { wallet: Role::Sudo, ed25519: false, message: message.clone() };
    let (cookie, _) = world.cookie(&mut user.passkey).await;
    let started =
        succeeds(world.post("/v1/wallets/signatures/start", &request).header("cookie", &cookie)).await;
    let started: WalletChallenge = started.json().await.unwrap();
    world.restart().await;
    let assertion = user.passkey.assert(&started.challenge);
    let answer = FinishWalletSignature { credential: user.passkey.credential(&assertion) };
    succeeds(world.post("/v1/wallets/signatures/finish", &answer).header("cookie", &cookie)).await;
    user.client = world.client();
    user.client.sign_in(&mut user.passkey).await.unwrap();
}

#[tokio::test]
async fn an_account_whose_wallets_the_key_nodes_hold_pays() {
    let mut site = Site::start().await;
    let nodes = site.world.config.mfa.take().unwrap().key_nodes;
    site.world.config.key_services.wallets = Some(WalletsConfig::KeyNodes(nodes));
    site.world.restart().await;
    signs_up_pays_and_leaves(&mut site.world).await;
}

#[tokio::test]
async fn an_account_whose_wallets_turnkey_holds_pays() {
    let service = turnkey::Turnkey::start().await.unwrap();
    let wallets = WalletsConfig::Turnkey(TurnkeyConfig {
        url: service.url.clone(),
        organization_id: turnkey::ORGANIZATION_ID.into(),
        api_key: turnkey::API_KEY.to_owned().into(),
    });
    let mut world = World::configured(|config| config.key_services.wallets = Some(wallets)).await;
    // With no hand-over there is no account, and the name stays free.
    service.arrange("update_root_quorum", &[Mishap::Status("FAILED")]);
    assert_eq!(code_of(sign_up(&world, "ada").await.map(drop)), KeyServiceUnavailable);
    signs_up_pays_and_leaves(&mut world).await;
}

#[tokio::test]
async fn there_is_no_key_service_unless_one_is_configured() {
    let world = World::start().await;
    assert_eq!(code_of(sign_up(&world, "ada").await.map(drop)), NoKeyService);
    let lock = RescueLock::Solana { address: bs58::encode([7; 32]).into_string() };
    assert_eq!(code_of(world.sign_up("ada").await.client.create_rescue_key(&lock).await), NoKeyService);
}
