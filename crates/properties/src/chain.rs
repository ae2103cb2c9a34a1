//! What comes from a chain: revert data, logs, calls and CCTP's messages.

use alloy_primitives::aliases::U48;
use alloy_primitives::{Address, B256, Bytes, LogData, U256};
use alloy_sol_types::{Panic, Revert, SolError, SolEvent};
use holdfast_protocol::cctp::{BurnMessage, Completion};
use holdfast_protocol::contracts::AccountInterface as Abi;
use holdfast_protocol::delegation::{Ending, Nonce, OrderScope};
use holdfast_protocol::{Call, KeyUpdate, Refusal, Signature};

use crate::json::survives_json;
use crate::vectors::{ACCOUNT, updates};

const MAX_SENTENCE_CHARS: usize = 300;
const ENDINGS: [Ending; 4] = [
    Ending::Key(Address::repeat_byte(1)),
    Ending::Keys { through: 1_999_000_000_123 },
    Ending::Order(B256::repeat_byte(2)),
    Ending::Orders { grant: Address::repeat_byte(1), market_id: 100, through: 1_999_000_000_123 },
];

pub fn reverts() -> Vec<Vec<u8>> {
    let in_call = |reason: Vec<u8>| Abi::CallFailed { index: U256::ZERO, reason: reason.into() }.abi_encode();
    let text = Revert::from("Pausable: paused").abi_encode();
    let ours =
        Abi::AccountInterfaceErrors::SELECTORS.iter().map(|selector| [&selector[..], &[0; 96]].concat());
    ours.chain([text.clone(), in_call(in_call(text)), in_call(Panic::from(0x11).abi_encode())]).collect()
}

/// Any contract can write it, and people read the sentence in a terminal.
pub fn revert_data(input: &[u8]) -> Option<()> {
    let sentence = Refusal::decode(input).to_string();
    assert!((1..=MAX_SENTENCE_CHARS).contains(&sentence.chars().count()), "{sentence}");
    assert!(!sentence.contains(char::is_control), "{sentence:?}");
    Some(())
}

pub fn update_logs() -> Vec<Vec<u8>> {
    updates().map(|update| log_of_update(&update)).collect()
}

pub fn update_log(input: &[u8]) -> Option<()> {
    let update = KeyUpdate::from_log(&log(input)?, 7)?;
    assert_eq!(KeyUpdate::from_log(&log(&log_of_update(&update)).unwrap(), 7).as_ref(), Some(&update));
    survives_json(&update);
    Some(())
}

fn log_of_update(update: &KeyUpdate) -> Vec<u8> {
    let signature = update.signature().map(Signature::pack).unwrap_or_default();
    let changed = |keys: Bytes, proposer, proposal| {
        let (version, signature) = (update.version() + 1, signature.clone());
        emitted(&Abi::KeysChanged { version, keys, proposal, proposer, signature })
    };
    match *update {
        KeyUpdate::Change { ref keys, .. } => changed(keys.pack(), Address::ZERO, B256::ZERO),
        KeyUpdate::Activation { ref keys, proposer, proposal, .. }
        | KeyUpdate::Completion { ref keys, proposer, proposal, .. } => {
            changed(keys.pack(), proposer, proposal)
        }
        KeyUpdate::Proposal { version, ref keys, proposer, number, .. } => emitted(&Abi::KeysProposed {
            proposal: update.digest(*ACCOUNT).unwrap(),
            proposer,
            version,
            number,
            readyAt: U48::ZERO,
            keys: keys.pack(),
            signature,
        }),
        KeyUpdate::Rejection { proposal, .. } => emitted(&Abi::ProposalRejected { proposal, signature }),
    }
}

pub fn ending_logs() -> Vec<Vec<u8>> {
    ENDINGS.map(log_of_ending).into()
}

pub fn ending_log(input: &[u8]) -> Option<()> {
    let ending = Ending::from_log(&log(input)?)?;
    assert_eq!(Ending::from_log(&log(&log_of_ending(ending)).unwrap()), Some(ending));
    Some(())
}

fn log_of_ending(ending: Ending) -> Vec<u8> {
    match ending {
        Ending::Key(grant) => emitted(&Abi::DelegatedKeyRevoked { grant }),
        Ending::Keys { through } => {
            emitted(&Abi::NoncesInvalidated { nonce: 0, through: U256::from(through) })
        }
        Ending::Order(order) => emitted(&Abi::RestingOrderCancelled { order }),
        Ending::Orders { grant, market_id, through } => emitted(&Abi::RestingOrdersCancelled {
            grant,
            marketId: market_id.into(),
            through: U256::from(through),
        }),
    }
}

/// The one topic that these events have, and then the data.
fn emitted<E: SolEvent>(event: &E) -> Vec<u8> {
    [E::SIGNATURE_HASH.to_vec(), event.encode_data()].concat()
}

fn log(input: &[u8]) -> Option<LogData> {
    let (topic, data) = input.split_first_chunk::<32>()?;
    LogData::new(vec![topic.into()], data.to_vec().into())
}

pub fn ending_calls() -> Vec<Vec<u8>> {
    ENDINGS.map(call_of_ending).into()
}

pub fn ending_call(input: &[u8]) -> Option<()> {
    let ending = Ending::from_call(input)?;
    assert_eq!(Ending::from_call(&call_of_ending(ending)), Some(ending));
    Some(())
}

fn call_of_ending(ending: Ending) -> Vec<u8> {
    let nonce = |time| Nonce::new(time, [0; 8]);
    let call = match ending {
        Ending::Key(grant) => Call::revoke_delegated_key(*ACCOUNT, grant),
        Ending::Keys { through } => Call::invalidate_nonces(*ACCOUNT, nonce(through)),
        Ending::Order(id) => Call::cancel_resting_orders(*ACCOUNT, OrderScope::Order { id }, nonce(0)),
        Ending::Orders { grant, market_id, through } => {
            let scope = OrderScope::Orders { grant: Some(grant), market_id: Some(market_id) };
            Call::cancel_resting_orders(*ACCOUNT, scope, nonce(through))
        }
    };
    call.data.into()
}

/// One of the least size, and one with a hook's data.
pub fn burn_messages() -> Vec<Vec<u8>> {
    [376, 400].map(|size| [0, 0, 0, 1].into_iter().chain((0..=u8::MAX).cycle()).take(size).collect()).into()
}

/// What the attestation service fills in overlaps no other field.
pub fn burn_message(input: &[u8]) -> Option<()> {
    let message = BurnMessage::try_from(Bytes::copy_from_slice(input)).ok()?;
    let emitted = message.completed(Completion::default());
    assert_eq!(emitted.completion(), Completion::default());
    assert_eq!(*emitted.completed(message.completion()).bytes(), *input);
    let terms = |it: &BurnMessage| {
        let route = (it.source_domain(), it.destination_domain(), it.destination_messenger());
        (route, it.min_finality(), it.depositor(), it.recipient(), it.amount(), it.max_fee())
    };
    assert_eq!(terms(&emitted), terms(&message));
    survives_json(&message);
    Some(())
}
