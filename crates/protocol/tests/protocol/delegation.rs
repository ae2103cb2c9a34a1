use alloy_primitives::{Address, B256, Bytes, Selector, U256};
use holdfast_protocol::delegation::{
    Ending, GRANT_LIFETIME, Grant, GrantError, GrantedFunction, KeyRefusal, Nonce, Order, OrderCancellation,
    OrderKind, OrderScope, SpendLimit,
};
use holdfast_protocol::{Authority, Call, Key, KeyKind, Message, Operation, Role, Signature, TypedData};
use serde_json::{Value, json};

use crate::signers::*;

/// A private key.
const DELEGATE: u8 = 7;
/// In milliseconds.
const GRANTED_AT: u64 = 1_999_000_000_123;
const TOKEN: Address = Address::repeat_byte(0x11);
const RANDOM: [u8; 8] = [0x80, 0, 1, 2, 3, 4, 5, 6];

fn nonce(time: u64) -> Nonce {
    Nonce::new(time, RANDOM)
}

fn trading() -> Grant {
    Grant::for_trading(KeyKind::Address, address(DELEGATE), nonce(GRANTED_AT))
}

fn spending() -> Grant {
    let other = GrantedFunction { target: Address::repeat_byte(0x22), selector: Selector::new([1, 2, 3, 4]) };
    Grant {
        may_trade: false,
        functions: vec![GrantedFunction::transfer(TOKEN), other],
        limits: vec![
            SpendLimit { token: TOKEN, amount: 5_000_000, period: 86_400 },
            SpendLimit { token: Address::ZERO, amount: u128::MAX, period: 0 },
        ],
        ..trading()
    }
}

fn order(kind: OrderKind, size_delta: i128) -> Order {
    let grant = trading().id(origin().address(), CHAIN_ID);
    let price = U256::from(1_900_000_000_000_000_000_000u128);
    Order::new((grant, nonce(GRANTED_AT + 1000)), kind, (100, size_delta), price, 100)
}

fn proof(digest: B256) -> Bytes {
    Bytes::copy_from_slice(ecdsa(DELEGATE, digest).1.body())
}

pub fn vectors() -> Value {
    let account = origin().address();
    let signature_of = |grant: &Grant| match grant.functions.is_empty() {
        true => signed([web_crypto(grant.digest(account, CHAIN_ID))]),
        false => signed([ecdsa(SUDO, grant.digest(account, CHAIN_ID))]),
    };
    let grants = [trading(), spending()].map(|grant| {
        let (id, signature) = (grant.id(account, CHAIN_ID), signature_of(&grant));
        let operation = Operation::by_delegate(id, Vec::new(), 0, 2_000_000_000);
        let digest = operation.digest(account, CHAIN_ID);
        json!({
            "grant": grant, "packed": grant.pack(), "digest": grant.digest(account, CHAIN_ID), "id": id.to_string(),
            "signature": signature, "operation": operation, "operationDigest": digest, "proof": proof(digest),
            "calldata": grant.calldata(&signature, &operation, proof(digest)).unwrap(),
        })
    });
    let stop = Order { reduce_only: true, ..order(OrderKind::StopLoss, -500_000_000_000_000_001) };
    let orders = [order(OrderKind::Limit, 1_000_000_000_000_000_000), stop].map(|order| {
        let digest = order.digest(account, CHAIN_ID);
        json!({
            "order": order, "digest": digest, "proof": proof(digest),
            "receiptDigest": Message::OrderReceipt { chain_id: CHAIN_ID, order: digest }.digest(account),
            "calldata": order.calldata(proof(digest), (&trading(), &signature_of(&trading())), None),
        })
    });
    let later = nonce(GRANTED_AT + 2000);
    let scopes = [
        OrderScope::Order { id: stop.digest(account, CHAIN_ID) },
        OrderScope::Orders { grant: Some(stop.grant), market_id: Some(100) },
        OrderScope::Orders { grant: None, market_id: None },
    ];
    let cancellations = scopes.map(|scope| {
        let cancellation = OrderCancellation { nonce: later, scope };
        let call = Call::cancel_resting_orders(account, scope, later);
        json!({"cancellation": cancellation, "digest": cancellation.digest(account, CHAIN_ID), "calldata": call.data})
    });
    json!({
        "about": "`key` signs under each grant. All hold at the block time `time`, and the orders are under grants[0], with 100 basis points of slippage.",
        "key": {"privateKey": B256::with_last_byte(DELEGATE), "id": address(DELEGATE).to_string()},
        "time": GRANTED_AT / 1000 + 10,
        "lifetime": GRANT_LIFETIME,
        "nonce": {"milliseconds": GRANTED_AT, "random": Bytes::from(RANDOM), "uuid": nonce(GRANTED_AT)},
        "grants": grants,
        "orders": orders,
        "cancellations": cancellations,
        "access": {"nonce": later, "digest": Message::OrderAccess { chain_id: CHAIN_ID, nonce: later }.digest(account)},
    })
}

#[test]
fn a_nonce_carries_its_time_as_idex_reads_it() {
    let known: Nonce = "04afc000-833b-11ee-8000-010203040506".parse().unwrap();
    assert_eq!((known, known.time()), (nonce(1_700_000_000_000), Ok(1_700_000_000_000)));
    assert_eq!(known.time_by(1_699_999_940), Ok(1_700_000_000_000));
    assert_eq!(known.time_by(1_699_999_939), Err(KeyRefusal::NonceFromTheFuture));
    // Versions 4 and 6, and a time before 1970.
    for other in ["04afc000-833b-41ee", "1ee833b0-4afc-6000", "00000000-0000-1000"] {
        let other: Nonce = format!("{other}-8000-010203040506").parse().unwrap();
        assert_eq!(other.time(), Err(KeyRefusal::NotUuidV1));
    }
}

#[test]
fn the_lifetime_is_the_contracts() {
    let source = include_str!("../../../../contracts/extensions/Grant.sol");
    assert!(source.contains(&format!("LIFETIME = {} days;", GRANT_LIFETIME / 86_400)));
}

#[test]
fn a_grant_that_could_not_work_as_it_reads_is_refused() {
    let account = origin().address();
    let naming = |target, selector: [u8; 4]| Grant {
        functions: vec![GrantedFunction { target, selector: selector.into() }],
        ..spending()
    };
    let (other, transfer_from) = (Address::repeat_byte(0x22), [0x23, 0xb8, 0x72, 0xdd]);
    assert_eq!([trading(), spending()].map(|grant| grant.validate(account)), [Ok(()), Ok(())]);
    for (grant, expected) in [
        (Grant { may_trade: false, ..trading() }, GrantError::AllowsNothing),
        (Grant { key: Address::ZERO, ..trading() }, GrantError::UnusableKey),
        (Grant { limits: vec![spending().limits[0]; 33], ..spending() }, GrantError::TooLong),
        (Grant { limits: Vec::new(), ..spending() }, GrantError::NeedsLimit(TOKEN)),
        (naming(account, [1; 4]), GrantError::NamesTheAccount),
        (naming(TOKEN, [1; 4]), GrantError::LimitedToken(TOKEN)),
        (naming(other, transfer_from), GrantError::EvadesLimits(transfer_from.into())),
    ] {
        assert_eq!(grant.validate(account), Err(expected));
    }
}

#[test]
fn a_browser_key_grants_only_trading_and_a_grant_lasts_while_its_signers_stay() {
    let (browser, owner) = (signed([web_crypto(B256::ZERO)]), signed([ecdsa(SUDO, B256::ZERO)]));
    let rescue = signed([ecdsa(RESCUE, B256::ZERO)]);
    let may = |signature: &Signature| [trading(), spending()].map(|grant| grant.is_authorised_by(signature));
    assert_eq!([&owner, &browser, &rescue].map(may), [[true, true], [true, false], [false, false]]);
    assert!(!owner.proves(Authority::Delegated, Address::ZERO));

    let (keys, sudo) = (origin().first_keys, Key::address(Role::Sudo, address(SUDO)));
    let wider = keys.changed(&[Key::address(Role::Sudo, Address::with_last_byte(1))], &[]).unwrap();
    let moved = owner.under(&wider).unwrap();
    assert_eq!((moved.keys(), moved.verify(B256::ZERO), may(&moved)), (&wider, Ok(()), [true, true]));
    assert_eq!(owner.under(&keys.changed(&[], &[sudo]).unwrap()), None);
}

#[test]
fn a_cancellation_reaches_its_scope_and_no_later_order() {
    let (order, account, id) = (order(OrderKind::Limit, 1), Address::ZERO, B256::repeat_byte(1));
    let reaches = |grant, market_id, time| {
        let call = Call::cancel_resting_orders(account, OrderScope::Orders { grant, market_id }, nonce(time));
        Ending::from_call(&call.data).unwrap().cancels(id, &order)
    };
    let placed_at = GRANTED_AT + 1000;
    assert!(reaches(None, None, placed_at) && reaches(Some(order.grant), Some(100), placed_at));
    assert!(!reaches(None, None, placed_at - 1));
    assert!(!reaches(Some(TOKEN), None, placed_at) && !reaches(None, Some(200), placed_at));
}

#[test]
fn a_wallet_hashes_the_typed_data_to_the_same_digest() {
    let (account, chain_id, grant, order) =
        (origin().address(), CHAIN_ID, spending(), order(OrderKind::StopLoss, -1));
    let scope = OrderScope::Orders { grant: Some(order.grant), market_id: Some(100) };
    for message in [
        Message::Grant { chain_id, grant: &grant },
        Message::Order { chain_id, order: &order },
        Message::OrderReceipt { chain_id, order: B256::repeat_byte(1) },
        Message::OrderCancellation {
            chain_id,
            cancellation: &OrderCancellation { nonce: order.nonce, scope },
        },
        Message::OrderAccess { chain_id, nonce: order.nonce },
    ] {
        let data: TypedData = serde_json::from_value(message.typed_data(account)).unwrap();
        assert_eq!(data.hash(), Ok(message.digest(account)), "{message:?}");
    }
}
