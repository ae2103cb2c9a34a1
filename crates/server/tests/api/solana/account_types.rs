//! Each type of account needs on Solana what its Owner needs anywhere.

use alloy::primitives::{Address, Bytes};
use alloy::signers::SignerSync;
use holdfast_api::ErrorCode::*;
use holdfast_api::{
    CodeAnswer, CodeRequest, FirstChange, KeyStatus, NodeKey, RescueLock, RescueUnlock, SocialSignIn,
    SocialTicket, WalletSolanaKey,
};
use holdfast_devnet::{keys, solana_address};
use holdfast_protocol::cosigned::first_keys;
use holdfast_protocol::{Key, KeyUpdate, Message, Proof, Role, Signable, Signature, SolanaOperation};
use holdfast_server::WalletsConfig;

use super::{DOLLAR, Handle, Solana};
use crate::mfa::person::{LOGIN, Password};
use crate::mfa::site::Site;
use crate::provider::{Provider, visit};
use crate::user::RECOVERY_ADDRESS;
use crate::world::{World, code_of, eventually};

fn message(operation: SolanaOperation) -> Signable {
    Signable::SolanaOperation { operation }
}

#[tokio::test]
async fn the_key_nodes_sign_for_a_vault_with_factors_a_passkey_or_a_social_sign_in() {
    let (solana, provider, mut site) = tokio::join!(Solana::start(), Provider::start(), Site::start());
    let config = &mut site.world.config;
    let nodes = config.mfa.as_ref().map(|mfa| mfa.key_nodes.clone());
    config.solana = Some(solana.config());
    (config.key_services.wallets, config.key_services.rescue_keys) =
        (nodes.clone().map(WalletsConfig::KeyNodes), nodes);
    site.restart(|mfa| mfa.social = vec![provider.config.clone()]).await;

    an_mfa_account_needs_its_device_and_its_factors(&solana, &site).await;
    a_wallet_pays_with_its_ed25519_key_and_a_social_sign_in_recovers(&solana, &site.world).await;
}

async fn an_mfa_account_needs_its_device_and_its_factors(solana: &Solana, site: &Site) {
    let person = site.person("ada", &[]).await;
    let vault = Handle { client: &person.client, account: person.account };
    let setting = vault.setting("safe place").await;
    assert_eq!(
        code_of(person.signature(NodeKey::Mfa, message(setting), &[Password]).await),
        NotEnoughFactors
    );
    assert_eq!(code_of(person.signature(NodeKey::Recovery, message(setting), LOGIN).await), NotPermitted);

    let device = person.device.prove(vault.digest(&setting)).unwrap();
    let nodes = person.signature(NodeKey::Mfa, message(setting), LOGIN).await.unwrap();
    for alone in [&device, &nodes] {
        assert_eq!(
            code_of(vault.run(setting, vault.signature(vec![alone.clone()]).await).await),
            NotPermitted
        );
    }
    vault.run(setting, vault.signature(vec![device, nodes]).await).await.unwrap();

    let address = vault.client.solana_vault(vault.account).await.unwrap().0.address;
    solana.cluster.faucet(address, 0, 100 * DOLLAR).await.unwrap();
    let payment = vault.paying("shop", 10).await;
    let nodes = person.signature(NodeKey::Mfa, message(payment), LOGIN).await.unwrap();
    let proofs = vec![person.device.prove(vault.digest(&payment)).unwrap(), nodes];
    vault.run(payment, vault.signature(proofs).await).await.unwrap();
    assert_eq!(solana.usdc_of(solana_address("shop")).await, 10 * DOLLAR);
}

async fn a_wallet_pays_with_its_ed25519_key_and_a_social_sign_in_recovers(solana: &Solana, world: &World) {
    let client = world.client();
    let mut passkey = client.new_passkey().await.unwrap();
    let account =
        client.sign_up_with_wallets("grace", &passkey, None, Some(RECOVERY_ADDRESS)).await.unwrap().account;
    let vault = Handle { client: &client, account };
    let sign_in = async |login| {
        let SocialTicket { url, ticket } = client.start_social_rescue("dev").await.unwrap();
        let (code, state) = visit(&url, login).await;
        SocialSignIn { ticket, code, state }
    };
    let rescue =
        client.create_rescue_key(&RescueLock::Social { sign_in: sign_in("grace").await }).await.unwrap().key;
    let ed25519: WalletSolanaKey = client.get("wallets/solana-key").await.unwrap();
    let previous = client.account(account).await.unwrap().keys;
    let keys = previous.changed(&[rescue, ed25519.key], &[]).unwrap();
    let change = Signable::Change { version: 0, previous, keys: keys.clone() };
    let signature = client.sign_with_wallet(&mut passkey, Role::Sudo, &change).await.unwrap();
    client.submit_key_update(account, KeyUpdate::Change { version: 0, keys, signature }, None).await.unwrap();

    let setting = vault.setting("safe place").await;
    assert_eq!(
        code_of(client.sign_with_wallet(&mut passkey, Role::Operations, &message(setting)).await),
        NotPermitted
    );
    let mut stranger = client.new_passkey().await.unwrap();
    assert_eq!(code_of(client.sign_with_solana_wallet(&mut stranger, setting).await), KeyNotUnlocked);
    vault.run(setting, client.sign_with_solana_wallet(&mut passkey, setting).await.unwrap()).await.unwrap();
    vault.deposit(solana).await;

    let rescued = async |operation, login| {
        let unlock = RescueUnlock::Social { sign_in: sign_in(login).await };
        client.sign_with_rescue_key(account, rescue.id, &message(operation), unlock).await
    };
    let (payment, recovery) = (vault.paying("thief", 1).await, vault.recovering().await);
    assert_eq!(code_of(rescued(payment, "grace").await), NotPermitted);
    assert_eq!(code_of(rescued(recovery, "mallory").await), KeyNotUnlocked);
    vault.run(recovery, rescued(recovery, "grace").await.unwrap()).await.unwrap();
    assert_eq!(solana.usdc_of(solana_address("safe place")).await, 100 * DOLLAR);
}

#[tokio::test]
async fn a_cosigned_vault_needs_the_mailed_code_and_outlasts_a_rotation() {
    let solana = Solana::start().await;
    let world = World::configured(|config| {
        config.co_signer_keys = vec![keys::co_signer(), keys::next_co_signer()];
        config.solana = Some(solana.config());
    })
    .await;
    let (client, key, email) = (world.client(), keys::named("ada"), "ada@example.com");
    let config = client.config().await.unwrap();
    let co_signer = config.contracts.co_signer;
    let answer = async |request: CodeRequest, earlier: usize| {
        let code =
            eventually(async || client.codes_sent_to(email).await.unwrap().into_iter().rev().nth(earlier))
                .await;
        CodeAnswer { id: request.id, code }
    };
    let own = |digest| (key.address(), Proof::ecdsa(&key.sign_hash_sync(&digest).unwrap()));

    let change = FirstChange { rescue_key: Address::repeat_byte(1), recovery_address: RECOVERY_ADDRESS };
    let challenge = client.key_challenge(Some(email)).await.unwrap();
    let proof = Bytes::from(key.sign_message_sync(challenge.text.as_bytes()).unwrap().as_bytes());
    let request = client.start_cosigned_sign_up("ada", key.address(), (challenge, proof), Some(change)).await;
    let made = client.finish_cosigned_sign_up(&answer(request.unwrap(), 0).await).await.unwrap();
    let (account, previous) = (made.session.account, first_keys(key.address(), co_signer).unwrap());
    let added = [
        Key::address(Role::Operations, config.operations_key),
        Key::address(Role::Rescue, change.rescue_key),
        Key::address(Role::RecoveryAddress, change.recovery_address),
    ];
    let keys = previous.changed(&added, &[]).unwrap();
    let digest = Message::Change { version: 0, previous: &previous, keys: &keys }.digest(account);
    let proofs = [own(digest), (co_signer, Proof::Contract(made.first_change_proof.unwrap()))];
    let signature = Signature::new(&previous, proofs).unwrap();
    client.submit_key_update(account, KeyUpdate::Change { version: 0, keys, signature }, None).await.unwrap();

    // The first change was co-signed with the key before.
    solana.cluster.set_co_signer(keys::next_co_signer().address()).await.unwrap();
    let vault = Handle { client: &client, account };
    let setting = vault.setting("safe place").await;
    let elsewhere = SolanaOperation { cluster: solana_address("another cluster"), ..setting };
    assert_eq!(code_of(client.request_cosignature(&message(elsewhere)).await), WrongChain);
    let request = client.request_cosignature(&message(setting)).await.unwrap();
    assert!(
        request.description.contains(&format!("recovery address {}", setting.to)),
        "{}",
        request.description
    );
    let cosigned = (co_signer, client.confirm_cosignature(&answer(request, 1).await).await.unwrap());
    assert_eq!(
        code_of(vault.run(setting, vault.signature(vec![own(vault.digest(&setting))]).await).await),
        NotPermitted
    );
    vault
        .run(setting, vault.signature(vec![own(vault.digest(&setting)), cosigned.clone()]).await)
        .await
        .unwrap();
    assert_eq!(vault.state().await.key_status, KeyStatus::InStep);
    vault.deposit(&solana).await;

    let payment = vault.paying("shop", 10).await;
    let borrowed = vault.signature(vec![own(vault.digest(&payment)), cosigned]).await;
    assert_eq!(code_of(vault.run(payment, borrowed).await), InvalidSignature);
    let request = client.request_cosignature(&message(payment)).await.unwrap();
    assert!(
        request.description.contains(&format!("send 10 USDC to {}", payment.to)),
        "{}",
        request.description
    );
    let cosigned = (co_signer, client.confirm_cosignature(&answer(request, 2).await).await.unwrap());
    vault.run(payment, vault.signature(vec![own(vault.digest(&payment)), cosigned]).await).await.unwrap();
    assert_eq!(solana.usdc_of(solana_address("shop")).await, 10 * DOLLAR);

    // A change that the vault cannot take must not pass in silence.
    solana.cluster.set_co_signer(Address::repeat_byte(9)).await.unwrap();
    let previous = client.account(account).await.unwrap().keys;
    let keys = previous.changed(&[Key::address(Role::Rescue, Address::repeat_byte(2))], &[]).unwrap();
    let change = Signable::Change { version: 1, previous, keys: keys.clone() };
    let request = client.request_cosignature(&change).await.unwrap();
    let cosigned = (co_signer, client.confirm_cosignature(&answer(request, 3).await).await.unwrap());
    let signature = vault.signature(vec![own(change.digest(account)), cosigned]).await;
    client.submit_key_update(account, KeyUpdate::Change { version: 1, keys, signature }, None).await.unwrap();
    assert_eq!(vault.until(|state| state.key_status == KeyStatus::Diverged).await.deposit_address, None);
    eventually(async || {
        client.mail_to(email).await.unwrap().into_iter().find(|mail| mail.contains("Chain: Solana"))
    })
    .await;
}
