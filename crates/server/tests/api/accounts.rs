use holdfast_api::ErrorCode::*;
use holdfast_api::NoDepositReason;
use holdfast_devnet::keys;
use holdfast_protocol::{Key, KeyImage, KeyUpdate, Role};
use serde_json::json;

use crate::user::{RECIPIENT, RECOVERY_ADDRESS, User, sign_with};
use crate::world::{L2, World, code_of, eventually, refused};

async fn why_no_deposit(user: &User) -> Option<NoDepositReason> {
    let deposit = user.client.deposit(user.account).await.unwrap().chains[0];
    assert_eq!(deposit.address, deposit.reason.is_none().then_some(user.account));
    deposit.reason
}

#[tokio::test]
async fn there_is_no_deposit_address_until_a_recovery_method_and_address_are_set() {
    let world = World::start().await;
    assert_eq!(why_no_deposit(&world.sign_up("ada").await).await, None);
    let address_only = world.sign_up_with("bob", None, Some(RECOVERY_ADDRESS)).await;
    assert_eq!(why_no_deposit(&address_only).await, Some(NoDepositReason::NoRecoveryMethod));

    let mut user = world.sign_up_with("eve", None, None).await;
    assert_eq!(why_no_deposit(&user).await, Some(NoDepositReason::NoRecoveryMethod));
    user.change_keys(&[Key::address(Role::Rescue, keys::named("rescue").address())], &[]).await;
    assert_eq!(why_no_deposit(&user).await, Some(NoDepositReason::NoRecoveryAddress));
    user.change_keys(&[Key::address(Role::RecoveryAddress, RECOVERY_ADDRESS)], &[]).await;
    eventually(async || why_no_deposit(&user).await.is_none().then_some(())).await;
}

#[tokio::test]
async fn an_account_of_the_users_own_keys_is_registered_once_if_they_are_valid() {
    let world = World::start().await;
    let (client, sudo) = (world.client(), Key::address(Role::Sudo, keys::named("ledger").address()));
    let first_keys = KeyImage::new(1, [sudo]).unwrap();
    let address = holdfast_devnet::deployment().origin(first_keys.clone()).address();
    for _ in 0..2 {
        assert_eq!(client.register_account(first_keys.clone()).await.unwrap().address, address);
    }
    for (threshold, keys, cause) in [
        (2, vec![sudo], "out of reach"),
        (1, vec![sudo, sudo], "repeated"),
        (1, vec![sudo, Key::address(Role::Allowlisted, RECIPIENT)], "allowlist"),
    ] {
        let body = json!({ "firstKeys": KeyImage { threshold, keys } });
        refused(world.post("/v1/accounts", &body), 400, InvalidKeys, cause).await;
    }
}

#[tokio::test]
async fn a_key_update_needs_the_right_signer_and_the_current_version() {
    let world = World::start().await;
    let mut user = world.sign_up("ada").await;
    let operator = keys::operations();
    let change = user.signed_change(&[Key::address(Role::Sudo, operator.address())], &[]).await;

    let mut by_operator = change.clone();
    let digest = change.digest(user.account).unwrap();
    *by_operator.signature_mut().unwrap() = sign_with(&operator, &user.keys().await.1, digest);
    assert_eq!(code_of(user.client.submit_key_update(user.account, by_operator, None).await), NotPermitted);

    let mut malformed = json!({ "update": change });
    malformed["update"]["signature"] = "0x00".into();
    let path = format!("/v1/accounts/{}/key-updates", user.account);
    refused(world.post(&path, &malformed), 400, MalformedSignature, "signature").await;

    user.change_keys(&[Key::address(Role::Emergency, RECIPIENT)], &[]).await;
    assert_eq!(code_of(user.client.submit_key_update(user.account, change, None).await), WrongVersion);
    let updates = user.client.account(user.account).await.unwrap().updates;
    assert!(matches!(updates[..], [KeyUpdate::Change { version: 0, .. }]));
}

#[tokio::test]
async fn the_config_and_the_chains_time_are_the_real_ones() {
    let world = World::start().await;
    let config = world.client().config().await.unwrap();
    assert_eq!((config.contracts, config.chains[0].usdc), (holdfast_devnet::deployment(), world.l2().usdc()));
    world.l2().advance_time(86_400).await.unwrap();
    let moved = world.l2().time().await.unwrap();
    assert!(world.client().chain(L2).await.unwrap().time >= moved);
}
