use alloy_primitives::{Address, B256, Bytes, U256, hex};
use holdfast_protocol::{Call, Operation, Signable, UserOperation};
use serde_json::{Value, json};

use crate::signers::*;

fn user_operation(operation: &Operation) -> UserOperation {
    let pair = |high: u8, low: u8| B256::from(U256::from(high) << 128 | U256::from(low));
    UserOperation {
        nonce: U256::MAX,
        init_code: Bytes::new(),
        call_data: [&hex!("8dd7712f")[..], &operation.pack().unwrap()[..]].concat().into(),
        account_gas_limits: pair(200, 100),
        pre_verification_gas: U256::from(50),
        gas_fees: pair(1, 3),
        paymaster_and_data: Bytes::new(),
    }
}

fn payment() -> Operation {
    let call = Call::transfer(Address::repeat_byte(0x11), Address::repeat_byte(0x22), U256::from(5));
    Operation::by_owner(vec![call], 0, 2_000_000_000)
}

fn typed_data(types: Value, primary_type: &str, message: Value) -> Result<Signable, serde_json::Error> {
    let domain = json!({"name": "Shop", "chainId": CHAIN_ID});
    let typed_data =
        json!({"types": types, "primaryType": primary_type, "domain": domain, "message": message});
    serde_json::from_value(json!({"type": "typedDataSign", "chainId": CHAIN_ID, "typedData": typed_data}))
}

/// What other apps have an Owner sign, as the key nodes and the co-signer take it.
pub fn vectors() -> Value {
    let types = json!({"Sale": [{"name": "price", "type": "uint256"}, {"name": "note", "type": "string"}]});
    let signables = [
        Signable::PersonalSign { chain_id: CHAIN_ID, message: Bytes::from("héllo") },
        typed_data(types, "Sale", json!({"price": "12", "note": "a hat"})).unwrap(),
        Signable::UserOperation { chain_id: CHAIN_ID, user_operation: user_operation(&payment()) },
    ];
    signables.iter().map(|it| json!({"signable": it, "digest": it.digest(origin().address())})).collect()
}

#[test]
fn typed_data_that_would_hide_a_hash_or_cannot_be_hashed_is_refused() {
    let (hash, sale) = (json!(B256::ZERO), json!({"Sale": [{"name": "price", "type": "uint256"}]}));
    for (types, primary_type, message, cause) in [
        (json!({}), "bytes32", hash.clone(), "primary type"),
        (json!({"bytes32[]": []}), "bytes32[]", json!([hash]), "cannot name a type"),
        (json!({"string": []}), "string", json!({}), "cannot name a type"),
        (json!({"TypedDataSign": []}), "TypedDataSign", json!({}), "cannot name a type"),
        (sale.clone(), "Sale", json!({}), "is missing"),
        (sale, "Sale", json!({"price": "1", "unsigned": "free"}), "is no Sale"),
    ] {
        let error = typed_data(types, primary_type, message).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_user_operation_is_read_only_if_the_account_would_take_it() {
    let request = user_operation(&payment());
    assert_eq!((request.operation(), request.max_gas_cost()), (Some(payment()), U256::from(1050)));
    assert_eq!(user_operation(&Operation { sequence: 1, ..payment() }).operation(), None);
    assert_eq!(UserOperation { call_data: payment().pack().unwrap(), ..request }.operation(), None);
}
