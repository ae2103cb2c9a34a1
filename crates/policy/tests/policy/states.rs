//! States are written as in `docs/mfa.md`: D device, C credentials, E email, S signer, M an MFA method.

use std::collections::BTreeSet;

use holdfast_policy::{Action, Analysis, Artefact, NEVER, Policy, Quorum, Rule, Rules};

/// XIP-2's tables, by MFA methods and signer. A star marks an immediate drain.
const PUBLISHED: [(usize, bool, &str, &str); 8] = [
    (0, false, "E", "E"),
    (1, false, "EM DCM* DCE*", "DM CM EM CE DE"),
    (0, true, "CS ES", "S CE"),
    (1, true, "CS DCM* EM ES", "SM CE DES"),
    (2, false, "DCM* DEM* EMM", "DM DE CE MM"),
    (2, true, "CS DCEM* DCMM* ESM EMM SMM", "DSM CSM ESM CES DES CMM SMM CEM"),
    (3, false, "DCEM* EMM DCMM* MMM", "MMM DMM CMM EMM CEM DEM"),
    (3, true, "CSM DCMM* CEMM ESMM EMMM SMMM", "MMM CMM SMM CEM CSM CES DES"),
];

type States = BTreeSet<(usize, bool, String)>;

fn letters(state: &[Artefact]) -> String {
    state.iter().map(|artefact| artefact.to_string()[..1].to_uppercase()).collect()
}

fn found(policy: &Policy, states: fn(&Analysis) -> Vec<String>) -> States {
    let of = |one: Analysis| states(&one).into_iter().map(move |state| (one.mfa_methods, one.signer, state));
    policy.analyze().into_iter().flat_map(of).collect()
}

fn hacks(policy: &Policy) -> States {
    found(policy, |one| {
        let marked = one.hack_states.iter().zip(&one.hack_paths);
        marked.map(|(state, path)| letters(state) + if path.immediate { "*" } else { "" }).collect()
    })
}

fn states(rows: &[(usize, bool, &str)]) -> States {
    let row = |(mfa, signer, list): &(usize, bool, &str)| -> Vec<_> {
        list.split(' ').map(|state| (*mfa, *signer, state.to_owned())).collect()
    };
    rows.iter().flat_map(row).collect()
}

fn published_hacks() -> States {
    states(&PUBLISHED.map(|(mfa, signer, hacks, _)| (mfa, signer, hacks)))
}

#[test]
fn the_default_policy_has_exactly_the_29_published_hack_states() {
    let found = hacks(&Policy::DEFAULT);
    assert_eq!(found, published_hacks());
    assert_eq!(found.len(), 29);
}

#[test]
fn the_rules_as_published_have_two_holes() {
    let holes = states(&[(0, true, "DCE*"), (2, true, "DCM*"), (3, false, "DCM*")]);
    assert_eq!(&hacks(&Policy::XIP_2) - &published_hacks(), holes);

    let level_3 = &Policy::XIP_2.analyze()[6];
    let place = level_3.hack_states.iter().position(|state| letters(state) == "DCM").unwrap();
    assert!(level_3.hack_paths[place].steps.starts_with(&[Action::LogIn, Action::ReplaceMethod]));
    assert_eq!(level_3.hack_paths[place].steps.last(), Some(&Action::Sign));
}

#[test]
fn the_loss_states_differ_from_the_published_ones_as_the_manual_says() {
    let published = states(&PUBLISHED.map(|(mfa, signer, _, losses)| (mfa, signer, losses)));
    let losses = |policy| found(policy, |one| one.loss_states.iter().map(|state| letters(state)).collect());
    assert_eq!(losses(&Policy::DEFAULT), published);

    let xip_2 = losses(&Policy::XIP_2);
    assert_eq!(&published - &xip_2, states(&[(0, true, "S"), (2, true, "ESM"), (3, false, "EMM")]));
    assert_eq!(&xip_2 - &published, states(&[(0, true, "DS CS ES")]));
}

#[test]
fn the_changes_that_xip_2_has_no_row_for_open_no_new_way_in() {
    let with = |policy: &Policy, rule: fn(&mut Rules) -> &mut Rule, points, quorum| {
        let mut changed = *policy;
        *rule(&mut changed.rules) = Rule { points: [points; 5], needs_login: true, quorum: [quorum; 5] };
        hacks(&changed)
    };
    let rules: [fn(&mut Rules) -> &mut Rule; 3] = [
        |rules| &mut rules.remove_method,
        |rules| &mut rules.change_signer,
        |rules| &mut rules.change_policy,
    ];
    for rule in rules {
        for policy in Policy::ALL {
            assert_eq!(with(policy, rule, NEVER, Quorum::Strict), hacks(policy));
        }
        // The search does take these steps: on points alone, each would let a thief in.
        assert_ne!(with(&Policy::DEFAULT, rule, 260, Quorum::None), published_hacks());
    }
}
