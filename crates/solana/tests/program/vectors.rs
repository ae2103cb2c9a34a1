//! `vectors/solana.json`, which the SDK checks too. To write it anew, set `HOLDFAST_WRITE_VECTORS`.

use alloy_primitives::{Address, Bytes};
use holdfast_devnet::solana_address;
use holdfast_protocol::Role::{Rescue, Sudo};
use holdfast_protocol::SolanaAction::{Recover, SetRecoveryAddress, Withdraw};
use holdfast_protocol::{Key, KeyImage, Message, ProofError, SolanaCoSigner, SolanaSite, approval_text};
use holdfast_solana::{Vault, program};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::signers::Signer::{Solana, Wallet};
use crate::world::{OWNER, SOL, friend, image};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../vectors/solana.json");

fn vectors() -> Value {
    let (account, id) = (Address::repeat_byte(0xaa), Address::repeat_byte(0xcc));
    let site = SolanaSite {
        program: solana_address("program"),
        cluster: solana_address("genesis"),
        co_signer: Some(SolanaCoSigner { id, admin: solana_address("council") }),
    };
    let with_co_signer =
        |threshold| KeyImage::new(threshold, [Wallet(1).key(Sudo), Key::address(Sudo, id)]).unwrap();
    let images = [image(1, &[(OWNER, Sudo), (Solana(2), Rescue)]), with_co_signer(2), with_co_signer(1)];
    let vaults = images.each_ref().map(|keys| {
        let vault = Vault::new(site, account, keys);
        json!({"firstKeys": keys, "address": vault.address, "state": vault.state_address})
    });

    let vault = Vault::new(site, account, &images[0]);
    let operations = [
        vault.operation(Withdraw, solana_address("usdc"), friend(), u64::MAX, 7, (1 << 48) - 1),
        vault.operation(SetRecoveryAddress, SOL, friend(), 0, 0, 1_800_000_000),
        vault.operation(Recover, SOL, friend(), 0, 1, 1_800_000_000),
    ];
    let operations = operations.map(|operation| {
        let message = Message::SolanaOperation(&operation);
        let digest = message.digest(account);
        json!({
            "operation": operation, "typedData": message.typed_data(account), "digest": digest,
            "text": approval_text(digest), "proof": Bytes::copy_from_slice(Solana(2).prove(digest).body()),
        })
    });
    json!({
        "site": site,
        "account": account.to_string(),
        "programData": program::data_address(site.program),
        "code": {"size": program::CODE.len(), "sha256": Bytes::copy_from_slice(&Sha256::digest(program::CODE))},
        "ed25519": {
            "secret": Bytes::copy_from_slice(&holdfast_devnet::solana_key("2").to_bytes()),
            "address": solana_address("2"),
            "id": Solana(2).id().to_string(),
        },
        "vaults": vaults,
        "operations": operations,
    })
}

#[test]
fn the_committed_vectors_are_what_this_crate_computes() {
    if std::env::var_os("HOLDFAST_WRITE_VECTORS").is_some() {
        std::fs::write(PATH, format!("{:#}\n", vectors())).unwrap();
    }
    assert_eq!(serde_json::from_slice::<Value>(&std::fs::read(PATH).unwrap()).unwrap(), vectors());
}

#[test]
fn an_ed25519_proof_holds_off_chain_only_for_its_key_and_digest() {
    let (key, digest) = (Solana(1).key(Sudo), [1; 32].into());
    assert_eq!(Solana(1).prove(digest).verify(&key, digest), Ok(()));
    assert_eq!(Solana(1).prove(!digest).verify(&key, digest), Err(ProofError::Mismatch));
    assert_eq!(Solana(2).prove(digest).verify(&key, digest), Err(ProofError::Mismatch));
}
