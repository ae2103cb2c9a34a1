//! A grant that is dated ahead would outlive an invalidation, so each node refuses it by its own clocks.

use alloy_primitives::Address;
use holdfast_devnet::{Chain, Network};
use holdfast_keys::{Binding, Enrolment, Error, Purpose, Refusal, WalletService, unix_time};
use holdfast_policy::Action;
use holdfast_protocol::delegation::{Grant, Nonce};
use holdfast_protocol::{KeyKind, Role, Signable};

use crate::wallets::signed_in;
use crate::world::*;

const DAY: u64 = 24 * 60 * 60;
const REFUSED: Result<(), Error> = Err(Error::Refused(Refusal::GrantFromTheFuture));

/// `lead` is in seconds from now.
fn dated(lead: u64) -> Nonce {
    Nonce::new((unix_time() + lead) * 1000, [0; 8])
}

fn grant(chain_id: u64, nonce: Nonce) -> Signable {
    Signable::Grant { chain_id, grant: Grant::for_trading(KeyKind::Address, Address::repeat_byte(1), nonce) }
}

async fn sign(world: &World, enrolment: &Enrolment, grant: Signable) -> Result<(), Error> {
    let credentials = world.token(&claims(Action::Sign, grant.digest(ACCOUNT), LOGIN));
    world.coordinator.sign(enrolment.id(), Purpose::Mfa, &grant, &credentials).await.map(drop)
}

#[tokio::test]
async fn no_key_signs_a_grant_that_is_ahead_of_both_the_nodes_clock_and_its_chain() {
    let chain = Chain::start(Network::L2).await.unwrap();
    let world = World::on(&[&chain]).await;
    let (enrolment, here) = (world.enrol(LOGIN).await, chain.id());
    let sign = async |chain_id, nonce| sign(&world, &enrolment, grant(chain_id, nonce)).await;

    assert_eq!(sign(here, dated(60)).await, Ok(()));
    assert_eq!(sign(here, dated(600)).await, REFUSED);
    assert_refused(sign(here, Nonce::from(u128::MAX)).await, "not a version 1 UUID");

    let (_, session) = signed_in(&world, Binding::Existing { address: ACCOUNT }).await;
    let tomorrows = grant(here, dated(DAY));
    assert_eq!(world.coordinator.sign_as(&session, Role::Sudo, &tomorrows).await.map(drop), REFUSED);

    chain.advance_time(DAY).await.unwrap();
    let latest = Nonce::new((chain.time().await.unwrap() + 60) * 1000, [0; 8]);
    assert_eq!(sign(here, latest).await, Ok(()));
    assert_eq!(sign(here, dated(2 * DAY)).await, REFUSED);
    assert_eq!(sign(here + 1, dated(DAY)).await, REFUSED, "another chain's time counts for nothing");
}

#[tokio::test]
async fn a_chain_that_does_not_answer_holds_up_only_a_grant_that_is_dated_ahead() {
    let world = World::start().await;
    let enrolment = world.enrol(LOGIN).await;
    assert_eq!(sign(&world, &enrolment, grant(1, dated(0))).await, Ok(()));
    assert_refused(sign(&world, &enrolment, grant(1, dated(DAY))).await, "cannot reach a chain");
}
