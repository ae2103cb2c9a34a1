use alloy::primitives::Bytes;
use alloy::providers::Provider;
use alloy::signers::SignerSync;
use holdfast_api::{CodeAnswer, FirstChange};
use holdfast_devnet::{Mailbox, deployment, keys};
use holdfast_protocol::cosigned::first_keys;
use holdfast_protocol::{Key, KeyUpdate, Message, Proof, RecoveryKit, Role, SecretKey, Signature};
use holdfast_server::MailConfig;

use crate::exit::set_ether;
use crate::mfa::next_code;
use crate::operator::Operator;
use crate::user::{User, ether, id, usdc};

#[tokio::test(flavor = "multi_thread")]
async fn a_cosigned_account_exits_deployed_or_not_with_the_server_gone() {
    let mailbox = Mailbox::start().await.unwrap();
    let operator = Operator::configured(async |config, _| {
        config.mail = Some(MailConfig { smtp_url: mailbox.smtp_url(), from: "notices@example.com".into() });
        config.co_signer_keys = vec![keys::co_signer()];
    })
    .await;
    let (client, key, co_signer) = (operator.client(), keys::named("ada"), deployment().co_signer);

    let challenge = client.key_challenge(Some("ada@example.com")).await.unwrap();
    let signature = Bytes::from(key.sign_message_sync(challenge.text.as_bytes()).unwrap().as_bytes());
    let change = FirstChange { rescue_key: id("rescue"), recovery_address: id("home") };
    let request = client.start_cosigned_sign_up("ada", key.address(), (challenge, signature), Some(change));
    let answer = CodeAnswer { id: request.await.unwrap().id, code: next_code(&mailbox, 0).await };
    let made = client.finish_cosigned_sign_up(&answer).await.unwrap();

    let (account, previous) = (made.session.account, first_keys(key.address(), co_signer).unwrap());
    let added = [
        Key::address(Role::Operations, keys::operations().address()),
        Key::address(Role::Rescue, id("rescue")),
        Key::address(Role::RecoveryAddress, id("home")),
    ];
    let next = previous.changed(&added, &[]).unwrap();
    let digest = Message::Change { version: 0, previous: &previous, keys: &next }.digest(account);
    let proofs = [
        (key.address(), Proof::ecdsa(&key.sign_hash_sync(&digest).unwrap())),
        (co_signer, Proof::Contract(made.first_change_proof.unwrap())),
    ];
    let signature = Signature::new(&previous, proofs).unwrap();
    let update = KeyUpdate::Change { version: 0, keys: next, signature };
    let secret = SecretKey(keys::named("rescue").to_bytes());
    let kit = RecoveryKit::new(deployment().origin(previous), vec![update], Some(secret));
    let user = User::new();
    user.write("kit.json", serde_json::to_vec(&kit).unwrap());
    let devnet = operator.vanish().await;

    // The first exit deploys the account and replays the change. The second finds both done.
    let chain = &devnet.l2;
    for (deployed, total) in [(false, "100"), (true, "200")] {
        set_ether(chain, id("rescue"), ether("0.1")).await;
        assert_eq!(!chain.provider.get_code_at(account).await.unwrap().is_empty(), deployed);
        chain.faucet(account, usdc("100")).await.unwrap();
        user.ok(&format!("exit kit.json --rpc {}", chain.rpc));
        assert_eq!(chain.usdc_balance(id("home")).await.unwrap(), usdc(total));
    }
}
