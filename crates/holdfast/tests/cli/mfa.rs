use std::time::Duration;

use alloy::primitives::{Address, B256};
use alloy::providers::Provider;
use holdfast_api::{Answer, ChallengeFor, Intent, NodeKey};
use holdfast_client::{Client, OpenFlow, SoftwareDevice};
use holdfast_devnet::{Mailbox, Network, deployment, keys};
use holdfast_keys::local::{self, LocalNode};
use holdfast_keys::{ChainConfig, IssuerConfig};
use holdfast_protocol::{Authority, RecoveryKit, SecretKey, Signable, Signature};
use holdfast_server::{MailConfig, MfaConfig};

use crate::exit::set_ether;
use crate::operator::Operator;
use crate::user::{User, ether, id, usdc};

const PATIENCE: Duration = Duration::from_secs(120);

#[test]
fn the_mfa_journey_withdraws_and_recovers_with_a_node_stopped() {
    let played = User::new().ok("demo mfa");
    let transactions = played["steps"].as_array().unwrap().iter().filter(|step| step["txHash"].is_string());
    assert_eq!(transactions.count(), 3, "{played}");
}

async fn log_in<'a>(client: &'a Client, mailbox: &Mailbox, intent: Intent) -> OpenFlow<'a> {
    let (enrol, earlier) = (matches!(intent, Intent::SignUp { .. }), mailbox.mail().len());
    let mut flow = client.start_flow(Some("ada@example.com"), intent).await.unwrap();
    flow.answer(enrol, Answer::Password { password: "a long password".into() }).await.unwrap();
    flow.challenge(enrol, ChallengeFor::Email { to: None }).await.unwrap();
    flow.answer(enrol, Answer::Email { code: next_code(mailbox, earlier).await }).await.unwrap();
    flow
}

/// The code in the mail that follows so many `earlier` ones.
pub async fn next_code(mailbox: &Mailbox, earlier: usize) -> String {
    let mailed = async {
        while mailbox.mail().len() == earlier {
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    };
    tokio::time::timeout(PATIENCE, mailed).await.unwrap();
    mailbox.mail()[0].text.chars().filter(char::is_ascii_digit).take(6).collect()
}

/// XIP-2's "The Infinex app ceases to exist".
#[tokio::test(flavor = "multi_thread")]
async fn when_the_app_ceases_to_exist_the_kit_empties_an_mfa_account_deployed_or_not() {
    let (mailbox, folder, mut nodes) =
        (Mailbox::start().await.unwrap(), tempfile::tempdir().unwrap(), Vec::new());
    let operator = Operator::configured(async |config, api| {
        let issuer = IssuerConfig::new("test", api.join("/v1/jwks.json").unwrap());
        let chains =
            config.chains.iter().map(|it| ChainConfig { chain_id: it.chain_id, rpc: it.rpcs[0].clone() });
        nodes = LocalNode::three(folder.path(), &[issuer], &Vec::from_iter(chains)).await.unwrap();
        config.mail = Some(MailConfig { smtp_url: mailbox.smtp_url(), from: "notices@example.com".into() });
        config.mfa = Some(MfaConfig {
            issuer: "test".into(),
            secret: B256::repeat_byte(7),
            key_nodes: local::coordinator_config(nodes.iter().map(|node| &node.config)).unwrap(),
            replaces_lost_service: false,
            sms: None,
            social: Vec::new(),
            attempts_per_client: 10,
        });
    })
    .await;
    let (client, device, user, used) =
        (operator.client(), SoftwareDevice::new().unwrap(), User::new(), Network::L2.id());
    let (rescue_key, recovery_address) = (Some(id("rescue")), Some(id("home")));
    let sign_up =
        Intent::SignUp { username: "ada".into(), browser_key: device.key().id, rescue_key, recovery_address };
    let account = log_in(&client, &mailbox, sign_up).await.session().await.unwrap().account;
    let keys = client.account(account).await.unwrap().first_keys;
    let secret = SecretKey(keys::named("rescue").to_bytes());
    let kit = RecoveryKit::new(deployment().origin(keys.clone()), Vec::new(), Some(secret));
    user.write("kit.json", serde_json::to_vec(&kit).unwrap());

    let operation =
        client.prepare(used, account, (Authority::Owner, Address::ZERO), Vec::new()).await.unwrap();
    let message = Signable::Operation { chain_id: used, operation: operation.clone() };
    let digest = message.digest(account);
    let flow = log_in(&client, &mailbox, Intent::Sign { key: NodeKey::Mfa, message: message.into() }).await;
    let signature =
        Signature::new(&keys, [device.prove(digest).unwrap(), flow.signature().await.unwrap()]).unwrap();
    client.submit_operation(used, account, operation, &signature).await.unwrap();
    client.wait_for_operation(digest, PATIENCE).await.unwrap();
    let devnet = operator.vanish().await;
    drop(nodes);

    for chain in devnet.chains() {
        assert_eq!(chain.provider.get_code_at(account).await.unwrap().is_empty(), chain.id() != used);
        chain.faucet(account, usdc("100")).await.unwrap();
        set_ether(chain, id("rescue"), ether("0.1")).await;
        user.ok(&format!("exit kit.json --rpc {}", chain.rpc));
        assert_eq!(chain.usdc_balance(id("home")).await.unwrap(), usdc("100"));
    }
}
