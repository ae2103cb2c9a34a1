//! The stand-in keeps a real cluster's rules, and holds the program as a real one must.

use holdfast_devnet::{Cluster, solana_key};
use holdfast_protocol::SolanaAction::Withdraw;
use holdfast_protocol::SolanaOperation;
use holdfast_solana::token::TOKEN_PROGRAM;
use holdfast_solana::{FormatError, Instruction, program};
use serde_json::{Value, json};

use crate::world::Outcome::{Failed, Ran};
use crate::world::*;

/// Sends it without a simulation, and gives its status.
async fn broadcast(cluster: &Cluster, transaction: &str) -> Value {
    let options = json!({"encoding": "base64", "skipPreflight": true});
    let id = cluster.call("sendTransaction", json!([transaction, options])).await.unwrap();
    cluster.call("getSignatureStatuses", json!([[id]])).await.unwrap()["value"][0].clone()
}

/// Under SIMD-0500 a cluster deploys no older version. The version is in the ELF header's flags.
#[test]
fn the_program_is_sbpf_version_3() {
    assert_eq!(program::CODE[48..52], 3_u32.to_le_bytes());
}

#[tokio::test]
async fn the_program_is_taken_only_as_this_code_with_no_upgrade_authority() {
    let cluster = World::start().await.cluster;
    let account = cluster.call("getAccountInfo", json!([cluster.site.program, {"encoding": "base64"}])).await;
    let owner = account.unwrap()["value"]["owner"].as_str().unwrap().parse().unwrap();
    let (_, data) = cluster.account(program::data_address(cluster.site.program)).await.unwrap().unwrap();
    assert_eq!(program::check(owner, &data), Ok(()));
    assert_eq!(program::check(owner, &[&data[..], &[0; 9]].concat()), Ok(()));

    assert_eq!(program::check(TOKEN_PROGRAM, &data), Err(FormatError::NoProgram));
    assert_eq!(program::check(owner, &[&data[..], &[1]].concat()), Err(FormatError::OtherCode));
    for (at, error) in [(12, FormatError::Upgradeable), (5000, FormatError::OtherCode)] {
        let mut data = data.clone();
        data[at] ^= 1;
        assert_eq!(program::check(owner, &data), Err(error));
    }
}

#[tokio::test]
async fn a_transaction_lands_once_if_it_is_signed_and_recent_and_pays_even_when_it_fails() {
    let world = World::start().await;
    let (cluster, vault, key) = (&world.cluster, world.funded(&usual_keys()).await, solana_key("relayer"));
    let operation = world.operation(&vault, Withdraw, SOL).await;
    let instructions: Vec<Instruction> = world.steps(&vault, &operation, &[OWNER]).concat();
    let before = world.balance(payer(), SOL).await;

    let expired = cluster.sign(&instructions, &[&key]).await.unwrap();
    cluster.expire_blockhashes().await.unwrap();
    let transaction = cluster.sign(&instructions, &[&key]).await.unwrap();
    let forged = [&expired[..40], &transaction[40..]].concat();
    for dropped in [expired, forged] {
        assert_eq!(broadcast(cluster, &dropped).await, Value::Null);
    }
    // The precompile's signature costs as much as the payer's.
    let fee = 2 * 5000;
    for _ in 0..2 {
        assert_eq!(broadcast(cluster, &transaction).await["status"], json!({"Ok": null}));
        assert_eq!(world.balance(payer(), SOL).await, before - fee);
    }
    cluster.skip_blocks(1).await.unwrap();
    let replay = broadcast(cluster, &cluster.sign(&instructions, &[&key]).await.unwrap()).await;
    assert_eq!(replay["err"], json!({"InstructionError": [2, {"Custom": 7005}]}));
    assert_eq!(world.balance(payer(), SOL).await, before - 2 * fee);

    let leaves_dust = SolanaOperation { amount: LAMPORTS - AMOUNT - 1, nonce: 1, ..operation };
    let Failed(error) = world.execute(&vault, &leaves_dust, &[OWNER]).await else { panic!() };
    assert!(error["InsufficientFundsForRent"]["account_index"].is_u64(), "{error}");
    let too_large = cluster.send(&[instructions.clone(), instructions].concat(), &[&key]).await;
    assert!(too_large.unwrap_err().to_string().contains("too large"));
}

#[tokio::test]
async fn vaults_balances_history_and_time_survive_a_restart() {
    let folder = tempfile::tempdir().unwrap();
    let start = async || World { cluster: Cluster::start(Some(folder.path())).await.unwrap() };
    let world = start().await;
    let vault = world.funded(&usual_keys()).await;
    assert_eq!(world.withdraw(&vault, &[OWNER]).await, Ran);
    world.cluster.advance_time(1 << 40).await.unwrap();
    let history = world.cluster.call("getSignaturesForAddress", json!([vault.address])).await.unwrap();
    assert_eq!(history.as_array().unwrap().len(), 3);
    drop(world);

    let world = start().await;
    assert_eq!(world.cluster.call("getSignaturesForAddress", json!([vault.address])).await.unwrap(), history);
    assert_eq!(world.balance(vault.address, world.cluster.usdc).await, USDC);
    let next = world.operation(&vault, Withdraw, SOL).await;
    assert_ne!(world.execute(&vault, &next, &[OWNER]).await, Ran);
    assert_eq!(world.execute(&vault, &SolanaOperation { deadline: 1 << 41, ..next }, &[OWNER]).await, Ran);
    assert_eq!(world.balance(friend(), SOL).await, 2 * AMOUNT);
}
