//! A grant that is dated ahead would outlive an invalidation, so the service has none signed.

use alloy::primitives::Bytes;
use alloy::signers::SignerSync;
use holdfast_api::CodeAnswer;
use holdfast_api::ErrorCode::InvalidNonce;
use holdfast_devnet::keys;
use holdfast_keys::unix_time;
use holdfast_protocol::delegation::{Grant, Nonce};
use holdfast_protocol::{KeyKind, Signable};

use crate::user::RECIPIENT;
use crate::world::{L2, World, code_of, eventually};

pub const DAY: u64 = 24 * 60 * 60;

/// `lead` is in seconds from now.
pub fn grant_dated(lead: u64) -> Signable {
    let nonce = Nonce::new((unix_time() + lead) * 1000, [0; 8]);
    Signable::Grant { chain_id: L2, grant: Grant::for_trading(KeyKind::Address, RECIPIENT, nonce) }
}

#[tokio::test]
async fn the_co_signer_mails_no_code_for_a_grant_that_is_dated_ahead() {
    let world = World::configured(|config| config.co_signer_keys = vec![keys::co_signer()]).await;
    let (client, key, email) = (world.client(), keys::named("ada"), "ada@example.com");
    let challenge = client.key_challenge(Some(email)).await.unwrap();
    let proof = Bytes::from(key.sign_message_sync(challenge.text.as_bytes()).unwrap().as_bytes());
    let request =
        client.start_cosigned_sign_up("ada", key.address(), (challenge, proof), None).await.unwrap();
    let code = eventually(async || client.codes_sent_to(email).await.unwrap().pop()).await;
    client.finish_cosigned_sign_up(&CodeAnswer { id: request.id, code }).await.unwrap();

    client.request_cosignature(&grant_dated(0)).await.unwrap();
    let tomorrows = grant_dated(DAY);
    assert_eq!(code_of(client.request_cosignature(&tomorrows).await), InvalidNonce);

    world.l2().advance_time(DAY + 600).await.unwrap();
    client.request_cosignature(&tomorrows).await.unwrap();
    assert_eq!(code_of(client.request_cosignature(&grant_dated(2 * DAY)).await), InvalidNonce);
}
