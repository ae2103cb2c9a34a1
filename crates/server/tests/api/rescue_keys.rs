//! Rescue keys that the key nodes hold: made, added, and used to recover the funds.

use alloy::primitives::Bytes;
use aws_lc_rs::signature::{Ed25519KeyPair, KeyPair};
use holdfast_api::ErrorCode::*;
use holdfast_api::{RescueLock, RescueUnlock, SocialSignIn, SocialTicket};
use holdfast_client::rescue_text;
use holdfast_protocol::{Authority, Call, Key, Operation, Signable};
use holdfast_server::SocialConfig;

use crate::mfa::site::Site;
use crate::provider::{Provider, visit};
use crate::user::{RECIPIENT, RECOVERY_ADDRESS, User, usdc};
use crate::wallets::{execute, on_l2};
use crate::world::{L2, World, code_of};

async fn site(providers: Vec<SocialConfig>) -> Site {
    let mut site = Site::start().await;
    let config = &mut site.world.config;
    config.key_services.rescue_keys = config.mfa.as_ref().map(|mfa| mfa.key_nodes.clone());
    site.restart(|mfa| mfa.social = providers).await;
    site
}

/// Gives a funded user who has added the key and signed out, and the operation that recovers the funds.
async fn locked_out(world: &World, lock: RescueLock) -> (User, Key, Operation) {
    let mut user = world.sign_up_with("ada", None, Some(RECOVERY_ADDRESS)).await;
    world.l2().faucet(user.account, usdc(100)).await.unwrap();
    let key = user.client.create_rescue_key(&lock).await.unwrap().key;
    user.change_keys(&[key], &[]).await;
    user.client.sign_out().await.unwrap();
    assert_eq!(code_of(user.client.create_rescue_key(&lock).await), NotSignedIn);

    let calls = vec![Call::recover_funds(user.account, world.l2().usdc())];
    let recovery = user.client.prepare(L2, user.account, (Authority::Rescue, key.id), calls).await.unwrap();
    (user, key, recovery)
}

#[tokio::test]
async fn a_solana_account_recovers_the_funds_with_one_node_down() {
    let mut site = site(Vec::new()).await;
    let world = &site.world;
    let [wallet, stranger] = [1, 2].map(|seed| Ed25519KeyPair::from_seed_unchecked(&[seed; 32]).unwrap());
    let (address, other) = (bs58::encode(wallet.public_key()).into_string(), world.sign_up("grace").await);
    for address in [other.account.to_string(), address[..30].into(), address.repeat(2), String::new()] {
        assert_eq!(
            code_of(other.client.create_rescue_key(&RescueLock::Solana { address }).await),
            InvalidRequest
        );
    }
    let (user, key, recovery) =
        locked_out(world, RescueLock::Solana { address: format!(" {address}\r\n") }).await;

    site.nodes[0].stop().await.unwrap();
    let sign = async |key, message: &Signable, wallet: &Ed25519KeyPair| {
        let signature =
            Bytes::copy_from_slice(wallet.sign(rescue_text(user.account, message).as_bytes()).as_ref());
        user.client.sign_with_rescue_key(user.account, key, message, RescueUnlock::Solana { signature }).await
    };
    let (message, payment) = (on_l2(&recovery), on_l2(&user.payment(world.l2(), 1).await));
    assert_eq!(code_of(sign(key.id, &message, &stranger).await), KeyNotUnlocked);
    assert_eq!(code_of(sign(RECIPIENT, &message, &wallet).await), UnknownKey);
    assert_eq!(code_of(sign(key.id, &payment, &wallet).await), NotPermitted);

    execute(&user, recovery, &sign(key.id, &message, &wallet).await.unwrap()).await;
    assert_eq!(world.l2().usdc_balance(RECOVERY_ADDRESS).await.unwrap(), usdc(100));
}

#[tokio::test]
async fn a_social_sign_in_recovers_the_funds() {
    let provider = Provider::start().await;
    let site = site(vec![provider.config.clone()]).await;
    let world = &site.world;
    let sign_in = async |login| {
        let SocialTicket { url, ticket } = world.client().start_social_rescue("dev").await.unwrap();
        let (code, state) = visit(&url, login).await;
        SocialSignIn { ticket, code, state }
    };
    let used = sign_in("ada").await;
    let (user, key, recovery) = locked_out(world, RescueLock::Social { sign_in: used.clone() }).await;

    let message = on_l2(&recovery);
    let sign = async |sign_in| {
        user.client
            .sign_with_rescue_key(user.account, key.id, &message, RescueUnlock::Social { sign_in })
            .await
    };
    assert_eq!(code_of(sign(sign_in("grace").await).await), KeyNotUnlocked);
    assert_eq!(code_of(sign(SocialSignIn { ticket: Bytes::new(), ..used.clone() }).await), NoChallenge);
    assert_eq!(code_of(sign(used).await), WrongFactor);

    execute(&user, recovery, &sign(sign_in("ada").await).await.unwrap()).await;
    assert_eq!(world.l2().usdc_balance(RECOVERY_ADDRESS).await.unwrap(), usdc(100));
}
