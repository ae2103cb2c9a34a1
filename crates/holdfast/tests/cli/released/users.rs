//! Each kind of user signs up with a release, and comes back to today's service on that release's data.

use std::path::Path;
use std::time::Duration;

use alloy::primitives::{Address, B256, Bytes, keccak256};
use alloy::signers::SignerSync;
use holdfast_api::{
    Answer, Challenge, ChallengeFor, CodeAnswer, CodeRequest, Intent, NodeKey, RescueLock, RescueUnlock,
    WalletSolanaKey,
};
use holdfast_client::{
    Client, KeyChallenge, OpenFlow, SoftwareDevice, SoftwarePasskey, SoftwareTotp, rescue_text,
};
use holdfast_devnet::{Network, keys};
use holdfast_policy::FactorKind;
use holdfast_protocol::{KeyUpdate, Role, Signable, Signature, SolanaAction, SolanaAddress};
use holdfast_solana::client::Keypair;
use serde::{Deserialize, Serialize};

use super::{database, dump, key_nodes, read, read_json, releases, write};
use crate::dev::Dev;
use crate::user::id;

const FILE: &str = "data/users.json";
const PASSWORD: &str = "a throwaway password";
const PATIENCE: Duration = Duration::from_secs(120);

/// Each is called by its type, and has the address TYPE@example.com. Their other secrets follow from that name.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Users {
    passkey: Address,
    cosigned: Address,
    mfa: Address,
    totp_secret: String,
    wallets: Address,
    /// The key nodes hold the wallets' passkey to it, with its port.
    signer_origin: String,
    rescue_key: Address,
}

pub async fn pin(release: &Path, client: &Client) {
    let home = Some(id("home"));
    let key = passkey(client, "passkey").await;
    let passkey = client.sign_up("passkey", &key, Some(id("rescue")), home).await.unwrap().account;
    let code = mailed(client, "passkey", client.set_email(&email("passkey"))).await.1;
    client.confirm_email(&code).await.unwrap();

    let proof = key_proof(client, Some(&email("cosigned"))).await;
    let start = client.start_cosigned_sign_up("cosigned", id("cosigned"), proof, None);
    let answer = answer(mailed(client, "cosigned", start).await);
    let cosigned = client.finish_cosigned_sign_up(&answer).await.unwrap().session.account;
    have_cosigned(client).await;

    let (mfa, totp_secret) = sign_up_with_factors(client).await;
    let (wallets, rescue_key) = sign_up_with_wallets(client).await;
    let signer_origin = client.config().await.unwrap().signer_origin;
    let users = Users { passkey, cosigned, mfa, totp_secret, wallets, signer_origin, rescue_key };
    write(&release.join(FILE), serde_json::to_string_pretty(&users).unwrap() + "\n");
}

async fn sign_up_with_factors(client: &Client) -> (Address, String) {
    let device = SoftwareDevice::new().unwrap();
    let (username, browser_key) = ("mfa".into(), device.key().id);
    let sign_up = Intent::SignUp { username, browser_key, rescue_key: None, recovery_address: None };
    let account = log_in(client, sign_up).await.session().await.unwrap().account;

    let mut flow = log_in(client, Intent::SetFactor { kind: FactorKind::Totp }).await;
    let challenge = flow.challenge(true, ChallengeFor::Totp { secret: None }).await.unwrap();
    let Challenge::TotpSecret { secret, .. } = challenge else { panic!("no secret") };
    let code = SoftwareTotp::new(&secret).unwrap().next_code().await;
    flow.answer(true, Answer::Totp { code }).await.unwrap();
    flow.commit(Some(&device)).await.unwrap();
    (account, secret)
}

/// The account takes in the wallets' Ed25519 key, and a Rescue key that the nodes hold too.
async fn sign_up_with_wallets(client: &Client) -> (Address, Address) {
    let mut passkey = passkey(client, "wallets").await;
    let session = client.sign_up_with_wallets("wallets", &passkey, None, Some(id("home"))).await;
    let account = session.unwrap().account;
    let lock = RescueLock::Solana { address: solana_wallet().address().to_string() };
    let rescue = client.create_rescue_key(&lock).await.unwrap().key;
    let ed25519: WalletSolanaKey = client.get("wallets/solana-key").await.unwrap();

    let previous = client.account(account).await.unwrap().keys;
    let keys = previous.changed(&[rescue, ed25519.key], &[]).unwrap();
    let change = Signable::Change { version: 0, previous, keys: keys.clone() };
    let signature = client.sign_with_wallet(&mut passkey, Role::Sudo, &change).await.unwrap();
    client.submit_key_update(account, KeyUpdate::Change { version: 0, keys, signature }, None).await.unwrap();
    (account, rescue.id)
}

fn email(name: &str) -> String {
    format!("{name}@example.com")
}

async fn passkey(client: &Client, name: &str) -> SoftwarePasskey {
    let (config, secret) = (client.config().await.unwrap(), keccak256(name));
    let made =
        SoftwarePasskey::from_secret(secret.0, keccak256(secret).0, &config.rp_id, &config.signer_origin);
    let mut passkey = made.unwrap();
    passkey.counter = None;
    passkey
}

fn solana_wallet() -> Keypair {
    Keypair::from_seed(B256::repeat_byte(1))
}

/// Every key may sign it.
fn message() -> Signable {
    Signable::Deployment { chain_id: Network::L2.id() }
}

/// The outcome of a request, with the code that it had mailed.
async fn mailed<T>(
    client: &Client,
    name: &str,
    request: impl Future<Output = Result<T, holdfast_client::Error>>,
) -> (T, String) {
    let code = |text: String| Some(text.split_once(" code is ")?.1.get(..6)?.to_owned());
    let codes =
        async || Vec::from_iter(client.mail_to(&email(name)).await.unwrap().into_iter().filter_map(code));
    let earlier = codes().await.len();
    let outcome = request.await.unwrap();
    let arrival = async {
        while codes().await.len() == earlier {
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    };
    tokio::time::timeout(PATIENCE, arrival).await.expect("no code came");
    (outcome, codes().await.remove(0))
}

fn answer((request, code): (CodeRequest, String)) -> CodeAnswer {
    CodeAnswer { id: request.id, code }
}

async fn key_proof(client: &Client, email: Option<&str>) -> (KeyChallenge, Bytes) {
    let challenge = client.key_challenge(email).await.unwrap();
    let signature = keys::named("cosigned").sign_message_sync(challenge.text.as_bytes()).unwrap();
    (challenge, signature.as_bytes().into())
}

async fn have_cosigned(client: &Client) {
    let request = Signable::PersonalSign { chain_id: Network::L2.id(), message: Bytes::from("hello") };
    let answer = answer(mailed(client, "cosigned", client.request_cosignature(&request)).await);
    client.confirm_cosignature(&answer).await.unwrap();
}

async fn log_in(client: &Client, intent: Intent) -> OpenFlow<'_> {
    let enrol = matches!(intent, Intent::SignUp { .. });
    let mut flow = client.start_flow(Some(&email("mfa")), intent).await.unwrap();
    flow.answer(enrol, Answer::Password { password: PASSWORD.into() }).await.unwrap();
    let code = mailed(client, "mfa", flow.challenge(enrol, ChallengeFor::Email { to: None })).await.1;
    flow.answer(enrol, Answer::Email { code }).await.unwrap();
    flow
}

async fn factors_unlock_both_keys(client: &Client, users: &Users) {
    let keys = client.checked_account(users.mfa).await.unwrap().0.first_keys;
    let mut totp = SoftwareTotp::new(&users.totp_secret).unwrap();
    for (key, role) in [(NodeKey::Mfa, Role::Mfa), (NodeKey::Recovery, Role::Recovery)] {
        let mut flow = log_in(client, Intent::Sign { key, message: message().into() }).await;
        flow.answer(false, Answer::Totp { code: totp.next_code().await }).await.unwrap();
        let (signer, proof) = flow.signature().await.unwrap();
        assert!(keys.find(role, signer).is_some());
        Signature::new(&keys, [(signer, proof)]).unwrap().verify(message().digest(users.mfa)).unwrap();
    }
}

/// The client verifies each signature against the keys that the account's address leads to.
async fn the_wallets_and_the_rescue_key_sign(client: &Client, users: &Users) {
    let (account, mut passkey) = (users.wallets, passkey(client, "wallets").await);
    assert_eq!(client.sign_in(&mut passkey).await.unwrap().account, account);
    passkey.origin.clone_from(&users.signer_origin);
    for wallet in [Role::Sudo, Role::Operations] {
        client.sign_with_wallet(&mut passkey, wallet, &message()).await.unwrap();
    }
    let (vault, _) = client.solana_vault(account).await.unwrap();
    let to = solana_wallet().address();
    let operation = vault.operation(SolanaAction::Withdraw, SolanaAddress::ZERO, to, 1, 0, 0);
    client.sign_with_solana_wallet(&mut passkey, operation).await.unwrap();

    let signature = solana_wallet().sign(rescue_text(account, &message()).as_bytes()).into();
    let unlock = RescueUnlock::Solana { signature };
    client.sign_with_rescue_key(account, users.rescue_key, &message(), unlock).await.unwrap();
}

#[tokio::test(flavor = "multi_thread")]
async fn released_users_sign_in_and_their_released_shares_sign() {
    for release in releases() {
        let (users, data) = (read_json::<Users>(&release.join(FILE)), tempfile::tempdir().unwrap());
        // A TOTP step is used once, and this machine's clock may be before the one that the user took.
        let dump = read(&release.join(database::DUMP)) + "UPDATE mfa_factors SET counter = 0;";
        dump::restore(&dump, &data.path().join("holdfast.sqlite")).await;
        key_nodes::restore(&release, data.path()).await;
        let dev = Dev::start(data.path());
        let client = &dev.client;

        let session = client.sign_in(&mut passkey(client, "passkey").await).await.unwrap();
        assert_eq!(session.account, users.passkey);
        let session = client.cosigned_sign_in("cosigned", key_proof(client, None).await).await.unwrap();
        assert_eq!(session.account, users.cosigned);
        have_cosigned(client).await;

        assert_eq!(log_in(client, Intent::SignIn).await.session().await.unwrap().account, users.mfa);
        factors_unlock_both_keys(client, &users).await;
        the_wallets_and_the_rescue_key_sign(client, &users).await;
        assert!(dev.stop("TERM"));
    }
}
