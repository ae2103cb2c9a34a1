use alloy_primitives::{Address, B256};
use holdfast_protocol::{
    HistoryError, Key, KeyError, KeyHistory, KeyImage, KeyUpdate, KitError, Message, RecoveryKit, Role,
    SecretKey, Signature,
};
use serde_json::{Value, json};

use crate::signers::*;

fn sign(keys: &KeyImage, signer: u8, message: Message) -> Signature {
    Signature::new(keys, [ecdsa(signer, message.digest(origin().address()))]).unwrap()
}

fn change(version: u32, previous: &KeyImage, keys: KeyImage) -> KeyUpdate {
    let signature = sign(previous, SUDO, Message::Change { version, previous, keys: &keys });
    KeyUpdate::Change { version, keys, signature }
}

fn proposal(version: u32, previous: &KeyImage, keys: &KeyImage, number: u64) -> (KeyUpdate, B256) {
    let proposer = address(RECOVERY);
    let message = Message::Proposal { version, previous, keys, proposer, number };
    let signature = sign(previous, RECOVERY, message);
    (
        KeyUpdate::Proposal { version, keys: keys.clone(), proposer, number, signature },
        message.digest(origin().address()),
    )
}

fn with(keys: &KeyImage, role: Role, byte: u8) -> KeyImage {
    keys.changed(&[Key::address(role, Address::repeat_byte(byte))], &[]).unwrap()
}

/// A change; a proposal that is rejected; one that is activated; one that is completed.
pub fn every_kind_of_update() -> Vec<KeyUpdate> {
    let (first, proposer) = (origin().first_keys, address(RECOVERY));
    let second = with(&first, Role::Allowlisted, 1);
    let third = with(&second, Role::Browser, 2);
    let fourth = with(&third, Role::Browser, 3);
    let (rejected, rejected_id) = proposal(1, &second, &with(&second, Role::Browser, 9), 1);
    let (activated, activated_id) = proposal(1, &second, &third, 2);
    let (completed, completed_id) = proposal(2, &third, &fourth, 3);
    let rejection = sign(&second, SUDO, Message::Rejection { proposal: rejected_id });
    let activation = sign(&second, SUDO, Message::Activation { proposal: activated_id });
    vec![
        change(0, &first, second),
        rejected,
        KeyUpdate::Rejection { version: 1, proposal: rejected_id, signature: rejection },
        activated,
        KeyUpdate::Activation {
            version: 1,
            keys: third,
            proposer,
            proposal: activated_id,
            signature: activation,
        },
        completed,
        KeyUpdate::Completion { version: 2, keys: fourth, proposer, proposal: completed_id },
    ]
}

fn new_history() -> KeyHistory {
    KeyHistory::new(origin().address(), origin().first_keys)
}

#[test]
fn each_update_moves_the_version_and_the_pending_proposals() {
    let (mut history, updates) = (new_history(), every_kind_of_update());
    let states: Vec<_> = (updates.iter())
        .map(|update| {
            history.apply(update).unwrap();
            (history.version(), history.pending().count())
        })
        .collect();
    assert_eq!(states, [(1, 0), (1, 1), (1, 0), (1, 1), (2, 0), (2, 1), (3, 0)]);
    assert_eq!(Some(history.keys()), updates[6].adopted_keys());
    assert_eq!(history.keys_at(1), updates[0].adopted_keys());
    assert_eq!(history.keys_at(4), None);
    assert_eq!(history.latest_number(address(RECOVERY)), 3);
}

#[test]
fn a_rejection_or_a_newer_proposal_wins_whichever_comes_first() {
    let updates = every_kind_of_update();
    let pending = |order: &[usize]| {
        let history =
            KeyHistory::replay(origin().address(), origin().first_keys, order.iter().map(|i| &updates[*i]));
        history.unwrap().pending().map(|proposal| proposal.number).collect::<Vec<_>>()
    };
    assert_eq!(pending(&[0, 2, 1]), [0u64; 0]);
    assert_eq!(pending(&[0, 3, 1]), [2]);
}

#[test]
fn an_update_that_does_not_follow_is_refused_and_changes_nothing() {
    let (mut history, first) = (new_history(), origin().first_keys);
    let other = with(&first, Role::Emergency, 1);
    assert_eq!(
        history.apply(&change(1, &first, other.clone())),
        Err(HistoryError::WrongVersion { follows: 1, current: 0 })
    );
    assert_eq!(history.apply(&change(0, &other, first.clone())), Err(HistoryError::WrongKeys));

    let unrecoverable = first.changed(&[], &[Key::address(Role::RecoveryAddress, RECOVERY_ADDRESS)]).unwrap();
    assert_eq!(
        history.apply(&change(0, &first, unrecoverable)),
        Err(KeyError::RecoveryAddressIsSetOnce.into())
    );

    let signature = change(0, &first, other).signature().unwrap().clone();
    let swapped = KeyUpdate::Change { version: 0, keys: with(&first, Role::Sudo, 6), signature };
    assert!(matches!(history.apply(&swapped), Err(HistoryError::Signature(_))));
    assert_eq!(history, new_history());
}

#[test]
fn only_a_change_that_just_adds_signing_keys_can_be_deferred() {
    let first = origin().first_keys;
    let can_wait = |keys| change(0, &first, keys).can_be_deferred();
    assert!(can_wait(with(&first, Role::Sudo, 1)));
    assert!(!can_wait(with(&first, Role::Allowlisted, 1)));
    assert!(!can_wait(first.changed(&[], &[Key::address(Role::Sudo, CONTRACT)]).unwrap()));
    assert!(!can_wait(KeyImage { threshold: 2, ..with(&first, Role::Sudo, 1) }));
    assert!(!can_wait(first.clone()));
    assert!(!every_kind_of_update()[1].can_be_deferred());
}

fn kit() -> RecoveryKit {
    RecoveryKit::new(origin(), every_kind_of_update(), Some(SecretKey(B256::repeat_byte(0x5e))))
}

#[test]
fn a_kit_reads_back_as_windows_saves_it() {
    let text = format!("\u{feff}{:#}\n", json!(kit())).replace('\n', "\r\n");
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(RecoveryKit::parse(&utf16), Ok((kit(), None)));
}

#[test]
fn a_kit_reads_back_with_stray_spaces_in_every_value_and_its_hex_in_upper_case() {
    let lines = format!("{:#}", json!(kit()));
    let retype = |line: &str| match line.split_once(": \"") {
        Some((name, value)) => {
            let value = if value.starts_with("0x") { value.to_uppercase() } else { value.to_owned() };
            format!("{name}: \" {}", value.replace('"', "\u{a0}\""))
        }
        None => line.to_owned(),
    };
    let retyped: String = lines.lines().map(retype).collect();
    assert!(retyped.contains("\" 0X5E5E"));
    assert_eq!(RecoveryKit::parse(retyped.as_bytes()), Ok((kit(), None)));
}

#[test]
fn a_damaged_kit_is_refused_with_the_cause() {
    let parse = |pointer: &str, value: Value| {
        let mut kit = json!(kit());
        *kit.pointer_mut(pointer).unwrap() = value;
        RecoveryKit::parse(kit.to_string().as_bytes()).unwrap_err()
    };
    assert_eq!(parse("/format", json!("other")), KitError::NotAKit);
    assert_eq!(parse("/version", json!(2)), KitError::UnknownVersion);
    assert!(matches!(parse("/firstKeys/threshold", json!(2)), KitError::WrongAccount { .. }));
    assert!(parse("/factory", json!("0x12")).to_string().starts_with("factory: an address is"));
    assert_eq!(RecoveryKit::parse(b"[]"), Err(KitError::NotAKit));
}

#[test]
fn a_kit_keeps_the_updates_before_a_damaged_one() {
    for (pointer, value) in
        [("/updates/4/keys/keys/0/kind", json!("other")), ("/updates/4/version", json!(7))]
    {
        let mut damaged = json!(kit());
        *damaged.pointer_mut(pointer).unwrap() = value;
        let (kit, damage) = RecoveryKit::parse(damaged.to_string().as_bytes()).unwrap();
        assert_eq!((&kit.updates[..], damage.is_some()), (&every_kind_of_update()[..4], true));
    }
}

#[test]
fn a_kit_with_a_damaged_solana_member_keeps_all_the_rest() {
    let (program, cluster) = ("1".repeat(32), "not base58");
    for solana in [json!(7), json!({}), json!({"program": program, "cluster": cluster})] {
        let mut damaged = json!(kit());
        damaged["solana"] = solana;
        let (read, damage) = RecoveryKit::parse(damaged.to_string().as_bytes()).unwrap();
        assert_eq!(read, kit());
        assert!(damage.unwrap().contains("`solana` is damaged"));
    }
}

#[test]
fn the_rescue_key_stays_out_of_debug_output_and_errors() {
    assert!(!format!("{:?}", kit()).contains("5e5e"));
    let cut = json!(kit()).to_string().replace("0x5e5e", "0x5e");
    let message = RecoveryKit::parse(cut.as_bytes()).unwrap_err().to_string();
    assert!(message.starts_with("rescueKey") && !message.contains("5e5e"), "{message}");
}
