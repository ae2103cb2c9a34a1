//! What depends on time in a co-signed account's codes.

use alloy_primitives::{Address, B256};
use holdfast_api::CodeAnswer;
use holdfast_auth::AuthError;
use holdfast_auth::cosigned::{APPROVAL_LIFETIME, Approval, CosignedError};
use holdfast_protocol::cosigned::first_keys;
use holdfast_store::NewUser;

use crate::lifetimes::{Fixture, NOW};

#[tokio::test]
async fn a_code_approves_its_digest_until_it_expires() {
    let Fixture { auth, folder: _folder, .. } = Fixture::signed_up().await;
    let first_keys = &first_keys(Address::repeat_byte(3), auth.deployment.co_signer).unwrap();
    let (account, digest) = (auth.deployment.origin(first_keys.clone()).address(), B256::repeat_byte(4));
    let mut write = auth.store.write().await.unwrap();
    let user = NewUser { account, first_keys, username: "bea", folded: "bea", shape: "bea" };
    assert!(write.add_cosigned_user(&user, "bea@example.com", NOW).await.unwrap());
    write.commit().await.unwrap();

    let approval = Approval { account, digest, chain_id: None };
    let id = auth.ask_approval(approval, "Pay.".into(), NOW).await.unwrap().id;
    let body = auth.store.due_letter(NOW).await.unwrap().unwrap().letter.body;
    let answer = CodeAnswer { id, code: body.strip_prefix("Your Holdfast code is ").unwrap()[..6].into() };
    let late = auth.approve(&answer, NOW + APPROVAL_LIFETIME).await;
    assert!(matches!(late, Err(CosignedError::Auth(AuthError::NoPendingEmail))));
    assert_eq!(auth.approve(&answer, NOW + APPROVAL_LIFETIME - 1).await.unwrap().digest, digest);
}
