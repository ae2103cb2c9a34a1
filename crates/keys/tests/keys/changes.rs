use holdfast_keys::{Change, Enrolment, Error, FactorGuard, Guard, User};
use holdfast_policy::FactorKind::{self, Passkey};
use holdfast_policy::{Action, Factor, Policy};

use crate::world::*;

/// At level 4 these have the points for any change, with no device.
const ALL: &[FactorKind] = &[Password, Email, Totp, Sms, Passkey, Signer];

async fn change(
    world: &World,
    enrolment: &Enrolment,
    change: Change,
    shown: &[FactorKind],
) -> Result<Enrolment, Error> {
    world.coordinator.change(enrolment.id(), &change, &world.for_change(enrolment, &change, shown)).await
}

fn factors(enrolment: &Enrolment) -> &FactorGuard {
    let Guard::Factors(guard) = &enrolment.guard else { panic!() };
    guard
}

#[tokio::test]
async fn each_change_takes_its_own_rule() {
    let world = World::start().await;
    let cases: [(_, &[FactorKind], &[FactorKind]); 7] = [
        (set(Password, "new"), &[Email, Totp, Sms], &[Email, Totp, Sms, Signer]),
        (set(Social, "new"), &[Password, Totp, Sms, Signer], &[Email, Totp, Sms, Signer]),
        (set(Email, "new"), &[Password, Totp, Sms, Passkey], &[Totp, Sms, Passkey, Signer]),
        (set(Totp, "new"), &[Password, Sms, Passkey], &[Password, Sms, Passkey, Signer]),
        (set(Signer, "new"), &[Password, Email, Totp, Sms, Passkey], ALL),
        (Change::RemoveFactor { kind: Sms }, &[Password, Email, Totp, Passkey, Signer], ALL),
        (Change::PinPolicy { policy: Policy::XIP_2.hash().into() }, &[Password, Totp, Signer], ALL),
    ];
    for (wanted, too_few, enough) in cases {
        let enrolment = world.enrol(ALL).await;
        assert_refused(change(&world, &enrolment, wanted.clone(), too_few).await, "this also needs");
        assert_eq!(world.coordinator.enrolment(enrolment.id()).await.unwrap(), enrolment);

        let next = change(&world, &enrolment, wanted, enough).await.unwrap();
        assert_ne!(next.guard, enrolment.guard);
        assert_eq!(world.coordinator.enrolment(enrolment.id()).await.unwrap(), next);
    }
}

#[tokio::test]
async fn a_replaced_factor_stops_counting() {
    let world = World::start().await;
    let enrolment = world.reset_password(&world.enrol(LOGIN).await, "second").await.unwrap();
    assert_eq!(world.sign(&enrolment, LOGIN).await, Err(needs(&[&[Factor::Credentials]])));
    let enrolment = world.reset_password(&enrolment, "password").await.unwrap();
    assert_eq!(world.sign(&enrolment, LOGIN).await, Ok(()));
}

#[tokio::test]
async fn an_attestation_allows_one_change_of_one_enrolment_once() {
    let world = World::start().await;
    let (enrolment, other, reset) =
        (world.enrol(LOGIN).await, world.enrol(LOGIN).await, set(Password, "new"));
    let credentials = world.for_change(&enrolment, &reset, &[Email]);
    let attempt = async |of: &Enrolment, change: &Change, credentials| {
        world.coordinator.change(of.id(), change, credentials).await
    };

    assert_refused(attempt(&enrolment, &set(Password, "eve's"), &credentials).await, "another request");
    assert_refused(attempt(&other, &reset, &credentials).await, "another request");
    let weaker = world.token(&claims(Action::LogIn, enrolment.change_digest(&reset), LOGIN));
    assert_refused(attempt(&enrolment, &reset, &weaker).await, "another request");
    assert_eq!(attempt(&enrolment, &reset, &credentials).await.unwrap().version, 1);
    assert_refused(attempt(&enrolment, &reset, &credentials).await, "another request");
}

#[tokio::test]
async fn of_two_changes_at_once_one_holds_and_the_other_is_refused() {
    let world = World::start().await;
    let enrolment = world.enrol(LOGIN).await;
    let (one, other) =
        tokio::join!(world.reset_password(&enrolment, "one"), world.reset_password(&enrolment, "other"));
    assert_eq!(world.coordinator.enrolment(enrolment.id()).await, one);
    assert_refused(other, "another request");
}

#[tokio::test]
async fn no_change_leaves_a_user_unable_to_log_in() {
    let world = World::start().await;
    let enrolment = world.enrol(ALL).await;
    let untrusted = User { issuer: "theirs".into(), ..user() };
    let cases = [
        (Change::RemoveFactor { kind: Email }, "must have an email"),
        (Change::RemoveFactor { kind: Password }, "a password or a social sign-in"),
        (Change::RemoveFactor { kind: Social }, "no social is enrolled"),
        (Change::PinPolicy { policy: [1; 32].into() }, "do not know that policy"),
        (Change::RestorePolicy, "no previous policy"),
        (
            Change::MoveIssuer { user: untrusted, factors: factors(&enrolment).factors.clone() },
            "do not trust",
        ),
    ];
    for (wanted, cause) in cases {
        assert_refused(change(&world, &enrolment, wanted, ALL).await, cause);
    }
}

#[tokio::test]
async fn the_pinned_policy_decides_and_can_go_back() {
    let world = World::start().await;
    let level_3 = &[Password, Email, Totp, Sms, Passkey];
    let first = world.enrol(level_3).await;
    // 25 points, which replace a method only under the rules as published.
    let replace =
        async |of: &Enrolment| change(&world, of, set(Totp, "totp"), &[Password, Email, Sms, Passkey]).await;
    assert_refused(replace(&first).await, "this also needs");

    let pinned = change(&world, &first, Change::PinPolicy { policy: Policy::XIP_2.hash().into() }, level_3)
        .await
        .unwrap();
    let replaced = replace(&pinned).await.unwrap();

    assert_refused(change(&world, &replaced, Change::RestorePolicy, LOGIN).await, "this also needs");
    let restored = change(&world, &replaced, Change::RestorePolicy, level_3).await.unwrap();
    assert_eq!(restored.guard, first.guard);
    assert_refused(replace(&restored).await, "this also needs");
}

#[tokio::test]
async fn after_a_move_to_another_issuer_the_old_one_has_no_say() {
    let world = World::start().await;
    let enrolment = world.enrol(ALL).await;
    let user = User { issuer: STYTCH.into(), subject: "ada".into() };
    let moving = Change::MoveIssuer { user: user.clone(), factors: factors(&enrolment).factors.clone() };
    assert_refused(
        change(&world, &enrolment, moving.clone(), &[Password, Totp, Signer]).await,
        "this also needs",
    );
    let moved = change(&world, &enrolment, moving, ALL).await.unwrap();
    assert_eq!(factors(&moved).user, user);
    assert_refused(world.sign(&moved, ALL).await, "the attestation is refused");
}
