use alloy_primitives::U256;
use alloy_sol_types::{Revert, SolError};
use holdfast_protocol::Refusal;
use holdfast_protocol::contracts::AccountInterface::{self, CallFailed, NotPermitted, WrongSequence};

use crate::signers::noise;

fn in_call(reason: Vec<u8>) -> Vec<u8> {
    CallFailed { index: U256::ZERO, reason: reason.into() }.abi_encode()
}

fn text(reason: &str) -> Vec<u8> {
    Revert::from(reason).abi_encode()
}

#[test]
fn the_innermost_reason_is_reported() {
    let decode = |data: Vec<u8>| Refusal::decode(&data);
    assert_eq!(decode(WrongSequence { expected: 7 }.abi_encode()), Refusal::WrongSequence { expected: 7 });
    assert_eq!(decode(in_call(text("ERC20: transfer amount exceeds balance"))), Refusal::InsufficientBalance);
    assert_eq!(decode(in_call(in_call(text("Blacklistable: account is blacklisted")))), Refusal::Blacklisted);
    assert_eq!(decode(in_call(vec![])), Refusal::Silent);
    assert_eq!(decode(in_call(vec![1, 2, 3, 4])).to_string(), "a call failed: error 0x01020304");
}

#[test]
fn every_action_of_the_permission_table_has_a_sentence() {
    let table = include_str!("../../../../contracts/account/Permissions.sol");
    let actions: Vec<&str> =
        table.split("enum Action {").nth(1).unwrap().split('}').next().unwrap().split(',').collect();
    let sentence =
        |action: usize| Refusal::decode(&NotPermitted { action: action as u8 }.abi_encode()).to_string();
    let number = |name: &str| actions.iter().position(|action| action.trim() == name).unwrap();
    assert!(sentence(number("RecoverFunds")).starts_with("recovering funds"));
    assert!(sentence(number("ForwardDeposit")).ends_with("forward a deposit"));
    assert_ne!(sentence(actions.len() - 1), sentence(usize::from(u8::MAX)));
}

#[test]
fn a_strangers_reason_is_short_and_has_no_control_characters() {
    let refusal = Refusal::decode(&text(&"\u{1b}\n€".repeat(1000)));
    assert_eq!(refusal, Refusal::Other("€".repeat(200)));
    let endless = (0..100).fold(text("deep"), |reason, _| in_call(reason));
    assert_eq!(Refusal::decode(&endless), Refusal::Silent);
}

#[test]
fn any_arguments_to_any_of_our_errors_give_a_sentence() {
    for (seed, selector) in (0..).zip(AccountInterface::AccountInterfaceErrors::SELECTORS) {
        for arguments in [vec![], vec![0; 96], vec![0xff; 96], noise(seed, 96)] {
            assert!(!Refusal::decode(&[&selector[..], &arguments].concat()).to_string().is_empty());
        }
    }
}
