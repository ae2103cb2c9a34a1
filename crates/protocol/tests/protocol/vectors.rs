//! `vectors/signing.json`, which the contracts' and the SDK's tests read too.
//! To write it anew, run this test with `HOLDFAST_WRITE_VECTORS=1`.

use alloy_primitives::{Address, B256, Bytes, U256};
use holdfast_protocol::{
    Authority, Call, Key, KeyImage, Message, Operation, PasskeyAssertion, Proof, RecoveryKit, Role,
    SecretKey, account_address, sign_in_challenge,
};
use serde_json::{Value, json};

use crate::history::every_kind_of_update;
use crate::signers::*;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../vectors/signing.json");

#[test]
fn the_shared_vectors_are_what_this_crate_computes() {
    let computed = vectors();
    if std::env::var_os("HOLDFAST_WRITE_VECTORS").is_some() {
        std::fs::write(PATH, format!("{computed:#}\n")).unwrap();
    }
    let saved: Value = serde_json::from_slice(&std::fs::read(PATH).unwrap()).unwrap();
    assert_eq!(saved, computed);
}

fn vectors() -> Value {
    let account = origin().address();
    let secret = B256::with_last_byte;
    let wallet = |key| json!({"privateKey": secret(key), "id": address(key).to_string()});
    let p256 = |key| json!({"privateKey": secret(key), "id": public_key(key).id().to_string(), "publicKey": public_key(key)});
    let updates: Vec<Value> = (every_kind_of_update().iter())
        .map(|update| json!({"update": update, "digest": update.digest(account).unwrap_or_default(), "calldata": update.calldata()}))
        .collect();
    json!({
        "about": "Every digest is for `account`, whose first keys are images[0], on `chainId`. Signatures, and the proof bodies in `frost`, are over `deploymentDigest`. `updates` hold in their order, with 7 days before the last, which has no digest.",
        "chainId": CHAIN_ID,
        "factory": FACTORY.to_string(),
        "startup": STARTUP.to_string(),
        "account": account.to_string(),
        "signers": {
            "sudo": wallet(SUDO), "recovery": wallet(RECOVERY), "rescue": wallet(RESCUE), "mfa": wallet(MFA),
            "passkey": p256(PASSKEY), "browser": p256(BROWSER), "contract": {"id": CONTRACT.to_string()},
        },
        "images": images(),
        "operations": operations(account),
        "deploymentDigest": digest(),
        "signatures": signatures(),
        "frost": crate::frost::vectors(digest()),
        "updates": updates,
        "delegation": crate::delegation::vectors(),
        "signables": crate::signables::vectors(),
        "signIn": {"random": B256::repeat_byte(7), "challenge": Bytes::from(sign_in_challenge(&[7; 32]))},
        "kit": RecoveryKit::new(origin(), every_kind_of_update()[..1].to_vec(), Some(SecretKey(secret(RESCUE)))),
    })
}

fn digest() -> B256 {
    Message::Deployment { chain_id: CHAIN_ID }.digest(origin().address())
}

fn images() -> Vec<Value> {
    let sudo = |secret, weight| Key::address(Role::Sudo, address(secret)).with_weight(weight);
    [
        ("every kind of key", origin().first_keys),
        ("one address", KeyImage::new(1, [sudo(1, 1)]).unwrap()),
        ("weighted addresses", KeyImage::new(300, [sudo(1, 255), sudo(2, 44), sudo(3, 1)]).unwrap()),
    ]
    .map(|(name, image)| {
        let address = account_address(FACTORY, STARTUP, image.hash()).to_string();
        json!({"name": name, "image": image, "packed": image.pack(), "hash": image.hash(), "address": address})
    })
    .into()
}

fn operations(account: Address) -> Vec<Value> {
    let (token, to) = (Address::repeat_byte(0x11), Address::repeat_byte(0x22));
    let transfer = Call::transfer(token, to, U256::from(1_500_000));
    let widest = Operation {
        calls: vec![Call { to, value: u128::MAX, data: Bytes::new() }, Call::recover_funds(account, token)],
        authority: Authority::Rescue,
        actor: address(RESCUE),
        lane: u16::MAX,
        sequence: u64::MAX,
        deadline: (1 << 48) - 1,
        max_fee: u64::MAX - 1,
    };
    [
        ("no calls", Operation::by_owner(vec![], 0, 2_000_000_000), SUDO),
        ("a transfer", Operation::by_owner(vec![transfer], 1, 2_000_000_000), SUDO),
        ("every field at its widest", widest, RESCUE),
    ]
    .map(|(name, operation, signer)| {
        let digest = operation.digest(account, CHAIN_ID);
        let (packed, signature) = (operation.pack().unwrap(), signed([ecdsa(signer, digest)]));
        json!({"name": name, "operation": operation, "packed": packed, "digest": digest, "signature": signature})
    })
    .into()
}

fn signatures() -> Vec<Value> {
    let case = |name: &str, proofs: Vec<(Address, Proof)>| {
        let signature = signed(proofs);
        signature.verify(digest()).unwrap();
        let proofs: Vec<Value> = (signature.proofs())
            .map(|(key, proof)| json!({"id": key.id.to_string(), "method": proof.method(), "body": Bytes::copy_from_slice(proof.body())}))
            .collect();
        let is_owner = signature.proves(Authority::Owner, Address::ZERO);
        json!({"name": name, "proofs": proofs, "signature": signature, "isOwner": is_owner})
    };
    let mut cases = vec![
        case("an address", vec![ecdsa(SUDO, digest())]),
        case("a Rescue key", vec![ecdsa(RESCUE, digest())]),
        case("a P-256 Browser key", vec![web_crypto(digest())]),
        case("a Browser key with an MFA key", vec![ecdsa(MFA, digest()), web_crypto(digest())]),
        case("the caller is signers.sudo", vec![(address(SUDO), Proof::Caller)]),
        case(
            "a contract that takes the signature of signers.sudo",
            vec![(CONTRACT, Proof::Contract(ecdsa(SUDO, digest()).1.body().to_vec().into()))],
        ),
    ];
    for (name, assertion) in awkward_assertions(digest()) {
        let mut entry = case(name, vec![passkey(digest(), &assertion)]);
        entry["assertion"] = json!({
            "authenticatorData": Bytes::from(assertion.authenticator_data),
            "clientDataJSON": Bytes::from(assertion.client_data_json),
            "signature": Bytes::from(assertion.signature),
        });
        cases.push(entry);
    }
    cases
}

/// Assertions as real authenticators and browsers sometimes make them.
pub fn awkward_assertions(digest: B256) -> [(&'static str, PasskeyAssertion); 6] {
    let usual = client_data(digest);
    let first_where = |wanted: fn(p256::ecdsa::Signature) -> bool| {
        let mut assertions = (0..).map(|counter| assertion(&usual, VERIFIED, counter));
        assertions.find(|made| wanted(p256::ecdsa::Signature::from_der(&made.signature).unwrap())).unwrap()
    };
    let android = (usual.replace(r#""type":"webauthn.get""#, r#""androidPackageName":"com.android.chrome""#))
        .replace('}', r#","type":"webauthn.get"}"#);
    let chrome =
        usual.replace('}', r#","other_keys_can_be_added_here":"do not compare against a template"}"#);
    [
        ("a passkey with a low s", first_where(|made| made.normalize_s() == made)),
        ("a passkey with a high s", first_where(|made| made.normalize_s() != made)),
        ("a passkey with a short r in DER", first_where(|made| made.to_bytes()[..2] < [0, 0x80][..])),
        ("a passkey with a short s in DER", first_where(|made| made.to_bytes()[32..34] < [0, 0x80][..])),
        ("a passkey with reordered client data", assertion(&android, VERIFIED, 0)),
        ("a passkey with a further member in its client data", assertion(&chrome, VERIFIED, 0)),
    ]
}
