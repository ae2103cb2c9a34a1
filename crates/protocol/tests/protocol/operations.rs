use alloy_primitives::{Address, Bytes, U256};
use holdfast_protocol::{Authority, Call, Operation, OperationError, withdrawal_fee};
use serde_json::json;

use crate::signers::*;

fn arbitrary(seed: u32) -> Operation {
    let bytes = noise(seed, 32);
    let number = u64::from_be_bytes(bytes[..8].try_into().unwrap());
    let call = |size: &u8| Call {
        to: Address::from_slice(&noise(seed + u32::from(*size), 20)),
        value: u128::from(number) << (size % 65),
        data: noise(seed, (*size).into()).into(),
    };
    Operation {
        calls: bytes[..usize::from(bytes[8] % 4)].iter().map(call).collect(),
        authority: Authority::from_number(bytes[9] % 6).unwrap(),
        actor: Address::from_slice(&bytes[12..]),
        lane: u16::from_be_bytes([bytes[10], bytes[11]]),
        sequence: number,
        deadline: number >> 16,
        max_fee: !number,
    }
}

#[test]
fn any_operation_survives_packing_and_json() {
    for operation in (0..200).map(arbitrary) {
        let packed = operation.pack().unwrap();
        assert_eq!(Operation::unpack(&packed).as_ref(), Ok(&operation));
        assert_eq!(Operation::unpack(&packed[..packed.len() - 1]), Err(OperationError::Malformed));
        assert_eq!(Operation::unpack(&[&packed[..], &[0]].concat()), Err(OperationError::Malformed));
        assert_eq!(serde_json::from_value::<Operation>(json!(operation)).unwrap(), operation);
    }
}

#[test]
fn what_does_not_fit_its_field_is_refused_and_never_cut() {
    let call = |size| Call { to: CONTRACT, value: 0, data: Bytes::from(vec![0; size]) };
    let pack = |calls, deadline| Operation::by_owner(calls, 0, deadline).pack().map(drop);
    assert_eq!(pack(vec![call(0); 255], (1 << 48) - 1), Ok(()));
    assert_eq!(pack(vec![call(0); 256], 0), Err(OperationError::TooManyCalls));
    assert_eq!(pack(vec![], 1 << 48), Err(OperationError::DeadlineTooLate));
    assert_eq!(pack(vec![call(1 << 24)], 0), Err(OperationError::DataTooLong));
}

#[test]
fn an_amount_in_json_is_a_string_of_decimal_digits_that_fits() {
    for sequence in
        [json!(1), json!("0x1"), json!("+1"), json!(""), json!("1.0"), json!("18446744073709551616")]
    {
        let mut operation = json!(arbitrary(0));
        operation["sequence"] = sequence.clone();
        assert!(serde_json::from_value::<Operation>(operation).is_err(), "{sequence}");
    }
}

#[test]
fn the_withdrawal_fee_is_in_usdcs_units_and_stops_at_50_dollars() {
    assert_eq!(withdrawal_fee(U256::from(1_500_000_999_999_999_999u64)), 1_500_000);
    assert_eq!(withdrawal_fee(U256::MAX), 50_000_000);
}
