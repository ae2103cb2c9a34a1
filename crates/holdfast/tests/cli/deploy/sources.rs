use std::fs::File;
use std::process::Command;

use holdfast_protocol::contracts::CoSigner;

use super::*;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

#[test]
fn the_exported_input_compiles_to_the_committed_bytecode() {
    let user = User::new();
    user.fails("deploy sources --out explorer", "needs a checkout");
    std::os::unix::fs::symlink(ROOT, user.path("checkout")).unwrap();
    user.ok("deploy sources --out explorer --checkout checkout");

    // One contract, with imports of both kinds, since the compiler takes minutes over all.
    let input = File::open(user.path("explorer/CoSigner.json")).unwrap();
    let output =
        Command::new("node").arg(format!("{ROOT}/contracts/solc.cjs")).stdin(input).output().unwrap();
    let output: Value = serde_json::from_slice(&output.stdout).unwrap();
    let compiled = &output["contracts"]["contracts/governance/CoSigner.sol"]["CoSigner"];
    assert_eq!(
        from_value::<Bytes>(compiled["evm"]["bytecode"]["object"].clone()).unwrap(),
        CoSigner::BYTECODE
    );
}
