//! The journey of an `mfa` account, with one of the three key nodes stopped.

use alloy::primitives::{Address, B256};
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, bail, ensure};
use holdfast_api::{Answer, Challenge, ChallengeFor, ErrorCode, Intent, NodeKey};
use holdfast_client::{Client, OpenFlow, SoftwareDevice, SoftwareTotp};
use holdfast_policy::{Factor, FactorKind};
use holdfast_protocol::contracts::AccountInterface::keyStateCall;
use holdfast_protocol::{
    Authority, Call, KeyUpdate, Operation, Proof, RECOVERY_DELAY, Role, Signable, Signature,
};

use super::journeys::expect_refusal;
use super::user::{new_address, usdc};
use super::{Chain, PATIENCE, Played, Stage, Step, eventually};
use crate::node::balance_of;

const PASSWORD: &str = "correct horse battery staple";
const STOPPED_NODE: u16 = 2;

struct User<'a> {
    client: &'a Client,
    account: Address,
    email: String,
    device: SoftwareDevice,
    totp: SoftwareTotp,
}

pub async fn play(stage: &Stage) -> Result<Played> {
    stage.client.set_key_node(STOPPED_NODE, false).await?;
    let played = journey(stage).await;
    stage.client.set_key_node(STOPPED_NODE, true).await?;
    played
}

async fn journey(Stage { client, l1, l2, .. }: &Stage) -> Result<Played> {
    let step = |name| Step { name, chain_id: None, tx_hash: None };
    let on_l2 = |name, hash: alloy::primitives::B256| Step {
        name,
        chain_id: Some(l2.node.chain_id()),
        tx_hash: Some(hash.to_string()),
    };
    let mut steps = vec![step("stop one of the three key nodes")];

    let device = SoftwareDevice::new()?;
    let username = format!("demo{}", alloy::hex::encode(&device.key().id[..6]));
    let email = format!("{username}@example.com");
    let account = sign_up(client, username, &email, &device).await?;
    steps.push(step("sign up with a password and an email code"));
    let totp = add_totp(client, &email, &device).await?;
    steps.push(step("add an authenticator app, and reach level 1"));

    let mut user = User { client, account, email, device, totp };
    let hash = client.faucet(l2.node.chain_id(), account, usdc("100")?).await?;
    ensure!(balance_of(&l2.node, l2.usdc, account).await? == usdc("100")?, "the deposit did not arrive");
    steps.push(on_l2("receive 100 USDC", hash));
    steps.push(on_l2(
        "withdraw 25 USDC with the Browser key and the MFA key; neither does alone",
        user.withdraw(l2).await?,
    ));

    client.sign_out().await?;
    user.device = SoftwareDevice::new()?;
    let mut flow = client.start_flow(Some(&user.email), Intent::SignIn).await?;
    log_in(client, &mut flow, &user.email, false).await?;
    ensure!(flow.session().await?.account == account, "the sign-in gave another account");
    steps.push(step("lose the device, and sign in on another"));

    let proposed = user.propose_device().await?;
    ensure!(
        !client.account(account).await?.keys.keys.contains(&user.device.key()),
        "the new key did not wait"
    );
    steps.push(step("have the Recovery key propose the new device's key"));
    client.advance_time(RECOVERY_DELAY).await?;
    for chain in [l1, l2] {
        eventually("each chain has the new Browser key", async || {
            Ok((chain.node.read(account, keyStateCall {}).await?.imageHash == proposed).then_some(()))
        })
        .await?;
    }
    steps.push(step("wait 7 days, until it is active on both chains"));
    steps.push(on_l2("withdraw 25 USDC from the new device", user.withdraw(l2).await?));
    Ok(Played { account, steps, shares: Vec::new() })
}

async fn sign_up(client: &Client, username: String, email: &str, device: &SoftwareDevice) -> Result<Address> {
    let (rescue_key, recovery_address) = (Some(PrivateKeySigner::random().address()), Some(new_address()));
    let intent = Intent::SignUp { username, browser_key: device.key().id, rescue_key, recovery_address };
    let mut flow = client.start_flow(Some(email), intent).await?;
    log_in(client, &mut flow, email, true).await?;
    Ok(flow.session().await?.account)
}

async fn add_totp(client: &Client, email: &str, device: &SoftwareDevice) -> Result<SoftwareTotp> {
    let mut flow = client.start_flow(None, Intent::SetFactor { kind: FactorKind::Totp }).await?;
    log_in(client, &mut flow, email, false).await?;
    let Challenge::TotpSecret { secret, .. } =
        flow.challenge(true, ChallengeFor::Totp { secret: None }).await?
    else {
        bail!("the server gave no secret for the authenticator app");
    };
    let mut totp = SoftwareTotp::new(&secret)?;
    flow.answer(true, Answer::Totp { code: totp.next_code().await }).await?;
    expect_refusal(flow.commit(None).await, ErrorCode::NotEnoughFactors)?;
    flow.commit(Some(device)).await?;
    ensure!(client.security().await?.standing.level == 1, "the level is not 1");
    Ok(totp)
}

/// Gives the password and an email code, as new factors if `enrol`.
async fn log_in(client: &Client, flow: &mut OpenFlow<'_>, email: &str, enrol: bool) -> Result<()> {
    flow.answer(enrol, Answer::Password { password: PASSWORD.into() }).await?;
    let earlier = client.codes_sent_to(email).await?.len();
    flow.challenge(enrol, ChallengeFor::Email { to: None }).await?;
    let code = eventually("the code is in the mailbox", async || {
        Ok(client.codes_sent_to(email).await?.into_iter().rev().nth(earlier))
    })
    .await?;
    Ok(flow.answer(enrol, Answer::Email { code }).await?)
}

impl User<'_> {
    async fn ask_nodes(&mut self, key: NodeKey, message: Signable) -> Result<(Address, Proof)> {
        let mut flow = self.client.start_flow(None, Intent::Sign { key, message: message.into() }).await?;
        log_in(self.client, &mut flow, &self.email, false).await?;
        let missing = flow.state.progress.as_ref().map(|progress| progress.enough.concat());
        ensure!(
            missing == Some(vec![Factor::Totp]),
            "the server does not ask for just the authenticator's code"
        );
        expect_refusal(flow.signature().await, ErrorCode::NotEnoughFactors)?;
        flow.answer(false, Answer::Totp { code: self.totp.next_code().await }).await?;
        Ok(flow.signature().await?)
    }

    async fn withdraw(&mut self, chain: &Chain) -> Result<B256> {
        let (client, account, chain_id) = (self.client, self.account, chain.node.chain_id());
        let (to, amount) = (new_address(), usdc("25")?);
        let fee = client.chain(chain_id).await?.beacon.withdrawal_fee;
        let calls = vec![Call::withdraw(account, chain.usdc, to, amount)];
        let operation = client.prepare(chain_id, account, (Authority::Owner, Address::ZERO), calls).await?;
        let operation = Operation { max_fee: fee.saturating_to(), ..operation };
        let digest = operation.digest(account, chain_id);
        let message = Signable::Operation { chain_id, operation: operation.clone() };
        let proofs = [self.device.prove(digest)?, self.ask_nodes(NodeKey::Mfa, message).await?];

        let (_, history) = client.checked_account(account).await?;
        for proof in proofs.clone() {
            let alone = Signature::new(history.keys(), [proof])?;
            let outcome = client.submit_operation(chain_id, account, operation.clone(), &alone).await;
            expect_refusal(outcome, ErrorCode::NotPermitted)?;
        }
        client
            .submit_operation(chain_id, account, operation, &Signature::new(history.keys(), proofs)?)
            .await?;
        let hash = client.wait_for_operation(digest, PATIENCE).await?;
        ensure!(balance_of(&chain.node, chain.usdc, to).await? + fee == amount, "the recipient is short");
        Ok(hash)
    }

    /// Gives the hash of the proposed keys, once every chain's clock runs for them.
    async fn propose_device(&mut self) -> Result<B256> {
        let (client, account) = (self.client, self.account);
        let (_, history) = client.checked_account(account).await?;
        let (version, previous) = (history.version(), history.keys());
        let proposer = previous.with_role(Role::Recovery).next().context("there is no Recovery key")?.id;
        let (keys, number) =
            (previous.changed(&[self.device.key()], &[])?, history.latest_number(proposer) + 1);
        let message =
            Signable::Proposal { version, previous: previous.clone(), keys: keys.clone(), proposer, number };
        let signature = Signature::new(previous, [self.ask_nodes(NodeKey::Recovery, message).await?])?;
        let hash = keys.hash();
        client
            .submit_key_update(
                account,
                KeyUpdate::Proposal { version, keys, proposer, number, signature },
                None,
            )
            .await?;
        eventually("the proposal has reached each chain", async || {
            let now = client.account(account).await?;
            Ok(now.proposals.iter().any(|proposal| proposal.chains.len() == now.chains.len()).then_some(hash))
        })
        .await
    }
}
