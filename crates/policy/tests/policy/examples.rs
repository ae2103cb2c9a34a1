//! The worked examples in XIP-2's own text.

use holdfast_policy::Factor::{Credentials, Device, Email, Passkey, Signer, Sms, Totp};
use holdfast_policy::{Action, Factor, Factors, Policy};

const PAIRS: [[Factor; 2]; 3] = [[Totp, Sms], [Totp, Passkey], [Sms, Passkey]];

/// Under both policies, `shown` passes and nothing less of it does.
#[track_caller]
fn takes(action: Action, enrolled: &[Factor], shown: &[Factor]) {
    let (enrolled, shown) = (Factors::of(enrolled), Factors::of(shown));
    for policy in [Policy::XIP_2, Policy::DEFAULT] {
        for part in shown.subsets() {
            assert_eq!(policy.decide(action, enrolled, part).is_ok(), part == shown, "{action}: {part:?}");
        }
    }
}

#[test]
fn a_password_reset_takes_the_email_and_all_methods_but_one() {
    takes(Action::ResetPassword, &[Totp, Sms, Signer], &[Email, Totp, Sms]);
    for [first, second] in PAIRS {
        takes(Action::ResetPassword, &[Totp, Sms, Passkey], &[Email, first, second]);
    }
}

#[test]
fn a_signature_at_level_4_takes_the_email_and_any_two_mfa_methods() {
    for [first, second] in PAIRS {
        takes(Action::Sign, &[Totp, Sms, Passkey, Signer], &[Credentials, Email, first, second]);
    }
}

#[test]
fn each_action_at_level_0_takes_its_published_points() {
    takes(Action::LogIn, &[], &[Credentials, Email]);
    takes(Action::ResetPassword, &[], &[Email]);
    takes(Action::AddMethod, &[], &[Device, Credentials, Email]);
    takes(Action::ChangeEmail, &[], &[Device, Credentials, Email]);
    takes(Action::Sign, &[], &[Credentials, Email]);
}
