use holdfast_policy::Factor::{Credentials, Device, Email, Passkey, Signer, Sms, Totp};
use holdfast_policy::{Action, Activity, Factor, Factors, Policy, Standing};

fn enough(action: Action, enrolled: &[Factor], shown: &[Factor]) -> Option<Vec<Vec<Factor>>> {
    let refusal = Policy::DEFAULT.decide(action, Factors::of(enrolled), Factors::of(shown)).err()?;
    Some(refusal.enough.into_iter().map(Vec::from).collect())
}

#[test]
fn a_refusal_lists_each_smallest_set_that_would_be_enough() {
    let shown = Factors::of(&[Credentials]);
    let refusal = Policy::DEFAULT.decide(Action::Sign, Factors::of(&[Totp, Signer]), shown).unwrap_err();
    assert_eq!(refusal.enough, [Factors::of(&[Signer]), Factors::of(&[Email, Totp])]);
    assert_eq!(
        refusal.to_string(),
        "this also needs the Ethereum signer, or an email code and an authenticator code"
    );
    assert_eq!(enough(Action::ReplaceMethod, &[], &[Device, Credentials, Email]), Some(vec![]));
}

#[test]
fn whatever_a_refusal_names_is_enough() {
    use Action::*;
    for action in [LogIn, ResetPassword, ChangeEmail, AddMethod, RemoveMethod, ChangePolicy, Sign] {
        for enrolled in Factors::METHODS.subsets() {
            for shown in enrolled.plus(Factors::BASIC).subsets() {
                let Err(refusal) = Policy::DEFAULT.decide(action, enrolled, shown) else { continue };
                assert!(!refusal.enough.is_empty(), "nothing allows {action} with {enrolled:?}");
                for more in refusal.enough {
                    assert_eq!(Policy::DEFAULT.decide(action, enrolled, shown.plus(more)), Ok(()));
                }
            }
        }
    }
}

#[test]
fn a_factor_sent_twice_counts_once() {
    let (enrolled, twice) = ([Sms, Totp, Passkey], [Totp, Totp, Totp]);
    assert_eq!(enough(Action::ChangeEmail, &enrolled, &[Sms, Totp, Passkey]), None);
    assert!(enough(Action::ChangeEmail, &enrolled, &twice).is_some());
    assert_eq!(serde_json::from_str::<Factors>(r#"["totp","totp"]"#).unwrap().count(), 1);
}

#[test]
fn a_method_that_is_not_enrolled_counts_for_nothing() {
    assert_eq!(enough(Action::Sign, &[Totp], &[Credentials, Email, Signer, Sms]), Some(vec![vec![Totp]]));
}

#[test]
fn the_device_counts_only_after_a_login() {
    assert_eq!(enough(Action::ChangeEmail, &[Totp], &[Device, Totp]), Some(vec![vec![Credentials]]));
}

#[test]
fn the_share_of_methods_relaxes_at_levels_3_and_4() {
    let signs = |enrolled, methods: &[Factor]| {
        enough(Action::Sign, enrolled, &[&[Credentials, Email], methods].concat()).is_none()
    };
    assert!(signs(&[Sms, Totp], &[Sms, Totp]) && !signs(&[Sms, Totp], &[Sms]));
    assert!(signs(&[Sms, Totp, Passkey], &[Sms, Totp]) && !signs(&[Sms, Totp, Passkey], &[Sms]));
    assert!(signs(&[Sms, Totp, Signer], &[Sms, Totp]) && !signs(&[Sms, Totp, Signer], &[Sms]));
    assert!(
        signs(&[Sms, Totp, Passkey, Signer], &[Sms, Totp]) && !signs(&[Sms, Totp, Passkey, Signer], &[Sms])
    );
}

#[test]
fn value_raises_the_encouraged_and_enforced_levels() {
    let cases = [
        (0, 0, 0),
        (1, 1, 0),
        (9_999_999_999, 1, 0),
        (10_000_000_000, 1, 1),
        (24_999_999_999, 1, 1),
        (25_000_000_000, 2, 1),
        (49_999_999_999, 2, 1),
        (50_000_000_000, 2, 2),
        (u128::MAX, 2, 2),
    ];
    for (value, encouraged, enforced) in cases {
        assert_eq!(Standing::new(Factors::BASIC, value), Standing { level: 0, encouraged, enforced });
    }
}

#[test]
fn enforcement_stops_new_risk_and_never_a_withdrawal() {
    use Activity::*;
    let allowed = |methods| {
        let standing = Standing::new(Factors::of(methods), 50_000_000_000);
        [Deposit, OpenPosition, RemoveMethod, ClosePosition, Withdraw]
            .map(|activity| standing.allows(activity))
    };
    assert_eq!(allowed(&[Totp]), [false, false, false, true, true]);
    assert_eq!(allowed(&[Totp, Sms]), [true, true, false, true, true]);
    assert_eq!(allowed(&[Totp, Sms, Signer]), [true; 5]);
}

/// Key nodes find a user's policy by its hash, so a change here would lock those users out.
#[test]
fn released_policies_keep_their_hashes() {
    let pinned = [
        ("default", "96180c90e59ea364c44f45712ab59d97d5f1d4e0909d255a7cb7cd5844bdb0c0"),
        ("xip-2", "619622dbf80b4ee08ee54654b26e1f2d343021ce0c2facd77bd4d5a93f18a8d8"),
    ];
    for (name, hash) in pinned {
        let policy = Policy::named(name).unwrap();
        assert_eq!(policy.hash().map(|byte| format!("{byte:02x}")).concat(), hash);
        assert_eq!(Policy::with_hash(&policy.hash()), Some(policy));
    }
    assert_eq!(Policy::with_hash(&[0; 32]), None);
}
