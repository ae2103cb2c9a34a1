//! The nodes' keys in real accounts, on anvil.

use alloy_primitives::{Address, B256, Bytes, U256};
use alloy_sol_types::SolCall;
use holdfast_devnet::{Chain, Network, deployment, keys};
use holdfast_keys::{
    Binding, DeviceProof, Enrolment, Error, NewEnrolment, Purpose, Refusal, Stamper, WalletService,
};
use holdfast_policy::{Action, Factor};
use holdfast_protocol::contracts::Beacon;
use holdfast_protocol::{
    AccountOrigin, Call, Key, KeyImage, KeyKind, KeyUpdate, Operation, Proof, RECOVERY_DELAY, Role, Signable,
    Signature,
};

use crate::wallets::signed_in;
use crate::world::*;

const RECIPIENT: Address = Address::repeat_byte(0x11);

/// An `mfa` account at level 0.
struct Account<'a> {
    world: &'a World,
    enrolment: Enrolment,
    origin: AccountOrigin,
    keys: KeyImage,
    updates: Vec<KeyUpdate>,
}

fn browser_key(device: &Stamper) -> Key {
    Key::new(Role::Browser, KeyKind::P256, device.public_key().id())
}

fn prove(device: &Stamper, digest: B256) -> (Address, Proof) {
    (browser_key(device).id, Proof::p256(&device.public_key(), &device.stamp(digest)).unwrap())
}

fn binding(keys: Vec<Key>) -> Binding {
    Binding::New { factory: deployment().factory, startup: deployment().startup, keys }
}

async fn send(chain: &Chain, origin: &AccountOrigin, call: Bytes) -> bool {
    let code: Bytes = chain.request("eth_getCode", (origin.address(), "latest")).await.unwrap();
    let (to, data) = origin.route(call, !code.is_empty());
    chain.send(&keys::relayer(), to, data).await.is_ok()
}

fn payment(chain: &Chain, sequence: u64) -> (Operation, Signable) {
    let operation =
        Operation::by_owner(vec![Call::transfer(chain.usdc(), RECIPIENT, U256::ONE)], sequence, 1 << 40);
    (operation.clone(), Signable::Operation { chain_id: chain.id(), operation })
}

impl<'a> Account<'a> {
    async fn open(world: &'a World, device: &Stamper) -> Self {
        let request = NewEnrolment { account: binding(vec![browser_key(device)]), guard: guard(LOGIN) };
        let enrolment = world.coordinator.create(&request).await.unwrap();
        let keys = enrolment.first_keys(&[browser_key(device)]).unwrap();
        let origin = deployment().origin(keys.clone());
        assert_eq!(origin.address(), enrolment.account);
        Self { world, enrolment, origin, keys, updates: Vec::new() }
    }

    async fn signature(
        &self,
        signable: &Signable,
        purpose: Option<Purpose>,
        device: Option<&Stamper>,
    ) -> Signature {
        let digest = signable.digest(self.enrolment.account);
        let mut proofs = Vec::from_iter(device.map(|device| prove(device, digest)));
        if let Some(purpose) = purpose {
            let credentials = self.world.token(&claims(Action::Sign, digest, LOGIN));
            proofs.push(
                self.world
                    .coordinator
                    .sign(self.enrolment.id(), purpose, signable, &credentials)
                    .await
                    .unwrap(),
            );
        }
        Signature::new(&self.keys, proofs).unwrap()
    }

    async fn change(&self, keys: KeyImage, purpose: Option<Purpose>, device: &Stamper) -> KeyUpdate {
        let version = self.updates.iter().filter_map(KeyUpdate::adopted_keys).count() as u32;
        let signable = Signable::Change { version, previous: self.keys.clone(), keys: keys.clone() };
        KeyUpdate::Change { version, keys, signature: self.signature(&signable, purpose, Some(device)).await }
    }

    /// The proposal, and the completion that may follow it.
    async fn propose(
        &self,
        keys: KeyImage,
        proposer: Address,
        purpose: Option<Purpose>,
        device: Option<&Stamper>,
    ) -> (KeyUpdate, KeyUpdate) {
        let (version, number) = (0, 1);
        let signable =
            Signable::Proposal { version, previous: self.keys.clone(), keys: keys.clone(), proposer, number };
        let signature = self.signature(&signable, purpose, device).await;
        let proposal = signable.digest(self.enrolment.account);
        (
            KeyUpdate::Proposal { version, keys: keys.clone(), proposer, number, signature },
            KeyUpdate::Completion { version, keys, proposer, proposal },
        )
    }

    fn record(&mut self, update: KeyUpdate) {
        self.keys = update.adopted_keys().unwrap_or(&self.keys).clone();
        self.updates.push(update);
    }

    fn device_proof(&self, device: &Stamper, digest: B256, updates: &[KeyUpdate]) -> DeviceProof {
        let (AccountOrigin { factory, startup, first_keys }, (key, proof)) =
            (self.origin.clone(), prove(device, digest));
        DeviceProof {
            key,
            proof: proof.body().to_vec().into(),
            factory,
            startup,
            first_keys,
            updates: updates.to_vec(),
        }
    }

    /// Sets the email to what it is, which takes the device's points.
    async fn use_points(&self, proof: impl Fn(B256) -> DeviceProof) -> Result<(), Error> {
        let (world, change) = (self.world, set(Email, "email"));
        let enrolment = world.coordinator.enrolment(self.enrolment.id()).await?;
        let credentials = with_device(
            world.for_change(&enrolment, &change, LOGIN),
            proof(enrolment.change_digest(&change)),
        );
        world.coordinator.change(enrolment.id(), &change, &credentials).await.map(drop)
    }

    async fn is_active(&self, device: &Stamper, updates: &[KeyUpdate]) -> bool {
        let outcome = self.use_points(|digest| self.device_proof(device, digest, updates)).await;
        assert!(matches!(outcome, Ok(()) | Err(Error::Refused(Refusal::InactiveDevice))), "{outcome:?}");
        outcome.is_ok()
    }
}

#[tokio::test]
async fn the_account_takes_the_mfa_keys_signature_beside_a_browser_keys() {
    let (chain, device) = (Chain::start(Network::L2).await.unwrap(), Stamper::generate());
    let world = World::on(&[&chain]).await;
    let account = Account::open(&world, &device).await;
    chain.faucet(account.enrolment.account, U256::from(100)).await.unwrap();

    for sequence in 0..6 {
        let (operation, signable) = payment(&chain, sequence);
        let alone = account.signature(&signable, Some(Purpose::Mfa), None).await;
        assert!(!send(&chain, &account.origin, operation.calldata(&alone).unwrap()).await);
        let both = account.signature(&signable, Some(Purpose::Mfa), Some(&device)).await;
        assert!(
            !send(
                &chain,
                &account.origin,
                Operation { max_fee: 1, ..operation.clone() }.calldata(&both).unwrap()
            )
            .await
        );
        assert!(send(&chain, &account.origin, operation.calldata(&both).unwrap()).await);
    }
    assert_eq!(chain.usdc_balance(RECIPIENT).await.unwrap(), U256::from(6));

    let (wallets, session) = signed_in(&world, binding(vec![])).await;
    let origin = deployment().origin(KeyImage::new(1, [wallets.sudo, wallets.operations]).unwrap());
    chain.faucet(wallets.account, U256::ONE).await.unwrap();
    let (operation, signable) = payment(&chain, 0);
    let proof = world.coordinator.sign_as(&session, Role::Sudo, &signable).await.unwrap();
    let signature = Signature::new(&origin.first_keys, [proof]).unwrap();
    assert!(send(&chain, &origin, operation.calldata(&signature).unwrap()).await);
    assert_eq!(chain.usdc_balance(RECIPIENT).await.unwrap(), U256::from(7));
}

#[tokio::test]
async fn a_browser_key_has_points_from_its_activation_until_any_chain_sees_it_removed() {
    let (chain, idle) = (Chain::start(Network::L2).await.unwrap(), Chain::empty(Network::L1).await.unwrap());
    let (world, old, new) = (World::on(&[&idle, &chain]).await, Stamper::generate(), Stamper::generate());
    let mut account = Account::open(&world, &old).await;
    assert!(account.is_active(&old, &[]).await);

    let keys = account.keys.changed(&[browser_key(&new)], &[]).unwrap();
    let proposer = account.enrolment.key(Purpose::Recovery).unwrap().id;
    let (proposal, completion) = account.propose(keys, proposer, Some(Purpose::Recovery), None).await;
    assert!(send(&chain, &account.origin, proposal.calldata()).await);
    account.record(proposal);
    account.record(completion.clone());
    assert!(!account.is_active(&new, &account.updates).await, "no chain has completed it");
    chain.advance_time(RECOVERY_DELAY).await.unwrap();
    assert!(send(&chain, &account.origin, completion.calldata()).await);
    assert!(account.is_active(&new, &account.updates).await);

    let before = account.updates.clone();
    let removal = account.change(account.keys.changed(&[], &[browser_key(&old)]).unwrap(), None, &new).await;
    assert!(send(&chain, &account.origin, removal.calldata()).await);
    account.record(removal);
    assert!(account.is_active(&new, &account.updates).await);
    for history in [&[][..], &before, &account.updates] {
        assert!(!account.is_active(&old, history).await);
    }
}

#[tokio::test]
async fn when_the_key_service_is_lost_a_browser_key_moves_the_account_to_a_new_one() {
    let (chain, device) = (Chain::start(Network::L2).await.unwrap(), Stamper::generate());
    let (lost, successor) = (World::on(&[&chain]).await, World::on(&[&chain]).await);
    let mut account = Account::open(&lost, &device).await;
    let (address, old_keys) = (account.enrolment.account, account.enrolment.account_keys().unwrap());
    let request = NewEnrolment { account: Binding::Existing { address }, guard: guard(LOGIN) };
    (account.world, account.enrolment) = (&successor, successor.coordinator.create(&request).await.unwrap());

    let keys = account.keys.changed(&account.enrolment.account_keys().unwrap(), &old_keys).unwrap();
    let (proposal, completion) = account.propose(keys, browser_key(&device).id, None, Some(&device)).await;
    assert!(!send(&chain, &account.origin, proposal.calldata()).await, "the beacon has not declared it lost");
    let declaration = Beacon::setKeyServiceLostCall::new((true,));
    chain.transact(&keys::council(), deployment().beacon, declaration).await.unwrap();
    assert!(send(&chain, &account.origin, proposal.calldata()).await);
    chain.advance_time(RECOVERY_DELAY).await.unwrap();
    assert!(send(&chain, &account.origin, completion.calldata()).await);
    account.record(completion);

    chain.faucet(address, U256::ONE).await.unwrap();
    let (operation, signable) = payment(&chain, 0);
    let signature = account.signature(&signable, Some(Purpose::Mfa), Some(&device)).await;
    assert!(send(&chain, &account.origin, operation.calldata(&signature).unwrap()).await);
    assert_eq!(chain.usdc_balance(RECIPIENT).await.unwrap(), U256::ONE);
}

#[tokio::test]
async fn a_browser_key_that_no_chain_has_seen_counts_only_if_the_owner_added_it() {
    let chain = Chain::empty(Network::L2).await.unwrap();
    let (world, first, second) = (World::on(&[&chain]).await, Stamper::generate(), Stamper::generate());
    let account = Account::open(&world, &first).await;
    let keys = account.keys.changed(&[browser_key(&second)], &[]).unwrap();

    for purpose in [Purpose::Mfa, Purpose::Recovery] {
        assert!(
            account.is_active(&second, &[account.change(keys.clone(), Some(purpose), &first).await]).await
        );
    }
    let by_a_browser_key_alone = account.change(keys.clone(), None, &first).await;
    let signature = account.signature(&transfer(), Some(Purpose::Mfa), Some(&first)).await;
    let signed_for_something_else = KeyUpdate::Change { version: 0, keys: keys.clone(), signature };
    let callers = account.keys.keys.iter().map(|key| (key.id, Proof::Caller));
    let unproven = KeyUpdate::Change {
        version: 0,
        keys: keys.clone(),
        signature: Signature::new(&account.keys, callers).unwrap(),
    };
    for update in [by_a_browser_key_alone, signed_for_something_else, unproven] {
        assert!(!account.is_active(&second, &[update]).await);
    }

    let made_up =
        |digest| DeviceProof { first_keys: keys.clone(), ..account.device_proof(&second, digest, &[]) };
    assert_refused(account.use_points(made_up).await, "another account's");
    assert_refused(
        account.use_points(|_| account.device_proof(&first, B256::ZERO, &[])).await,
        "made for something else",
    );
}

#[tokio::test]
async fn while_a_chain_is_silent_the_device_has_no_points_and_signing_goes_on() {
    let (world, device) = (World::start().await, Stamper::generate());
    let account = Account::open(&world, &device).await;
    let (enrolment, adding) = (&account.enrolment, set(Totp, "totp"));
    let without =
        world.coordinator.change(enrolment.id(), &adding, &world.for_change(enrolment, &adding, LOGIN)).await;
    assert_eq!(without, Err(needs(&[&[Factor::Device]])));
    assert_refused(
        account.use_points(|digest| account.device_proof(&device, digest, &[])).await,
        "cannot reach a chain",
    );

    let proof = account.device_proof(&device, transfer().digest(enrolment.account), &[]);
    assert_eq!(
        world.sign_with(enrolment, &with_device(world.for_transfer(enrolment, LOGIN), proof)).await,
        Ok(())
    );
}
