use alloy::primitives::{B256, keccak256};
use alloy::signers::SignerSync;
use holdfast_devnet::keys;
use holdfast_protocol::contracts::{Beacon, CoSigner, Factory};
use holdfast_protocol::{Call, KeyImage, Operation, Proof, Role, Signature};

use super::*;
use crate::holder::key;
use crate::user::usdc;

#[tokio::test]
async fn an_address_funded_before_anything_exists_is_the_account_on_both_chains_by_create2() {
    walk_the_stages(Mode::Create2, "admin").await;
}

#[tokio::test]
async fn an_address_funded_before_anything_exists_is_the_account_on_both_chains_by_one_keys_nonces() {
    walk_the_stages(Mode::Reserved, "deployer").await;
}

async fn walk_the_stages(mode: Mode, admin: &str) {
    let (l1, l2) =
        tokio::try_join!(Chain::before_deployment(Network::L1), Chain::before_deployment(Network::L2))
            .unwrap();
    let (chains, user) = ([&l1, &l2], operator(mode, admin, &[&l1, &l2]).await);

    // Nothing is deployed.
    let printed = user.ok(&format!("address --threshold 1 --sudo {} --config holdfast.toml", id("owner")));
    let account: Address = from_value(printed["address"].clone()).unwrap();
    let ours = planned(&user);
    for chain in chains {
        chain.faucet(account, usdc("100")).await.unwrap();
    }
    for chain in user.fails(VERIFY, "chain 31337, 31338")["chains"].as_array().unwrap() {
        assert!(chain["contracts"].as_array().unwrap().iter().all(|it| it["code"] == "missing"), "{chain}");
    }

    // The infrastructure is deployed.
    for chain in chains {
        let place = format!("--config holdfast.toml --chain {}", chain.name());
        let applied = user.ok(&format!("deploy apply {place} --key deployer --key {admin}"));
        let acceptance = user.ok(&format!("council accept-ownership {place}"));
        let [remaining] = &applied["remaining"].as_array().unwrap()[..] else { panic!("{applied}") };
        assert_eq!((&remaining["to"], &remaining["data"]), (&acceptance["to"], &acceptance["data"]));
        user.fails(&format!("deploy verify {place}"), "not verified");
        let data: Bytes = from_value(acceptance["data"].clone()).unwrap();
        chain.send(&keys::named("next council"), ours.beacon, data).await.unwrap();
        assert_roles(chain, ours, id(admin)).await;
        assert!(code(chain, account).await.is_empty());
    }
    user.ok(VERIFY);

    // The account is deployed by its first transaction.
    let origin = ours.origin(KeyImage::new(1, [key(Role::Sudo, "owner")]).unwrap());
    for chain in chains {
        let payment = Call::transfer(chain.usdc(), id("shop"), usdc("30"));
        let operation = Operation::by_owner(vec![payment], 0, chain.time().await.unwrap() + 3600);
        let signed = keys::named("owner").sign_hash_sync(&operation.digest(account, chain.id())).unwrap();
        let signature = Signature::new(&origin.first_keys, [(id("owner"), Proof::ecdsa(&signed))]).unwrap();
        let (to, data) = origin.route(operation.calldata(&signature).unwrap(), false);
        chain.send(&keys::named("passer-by"), to, data).await.unwrap();
        assert!(!code(chain, account).await.is_empty());
        assert_eq!(chain.usdc_balance(account).await.unwrap(), usdc("70"));
        assert_eq!(chain.usdc_balance(id("shop")).await.unwrap(), usdc("30"));
    }

    // The other chain's implementation differs in its immutables alone.
    set_code(&l2, ours.startup, code(&l1, ours.startup).await).await;
    let report = user.fails(VERIFY, "not verified: chain 31338");
    let contracts = report["chains"][1]["contracts"].as_array().unwrap();
    let wrong: Vec<_> = contracts.iter().filter(|it| it["code"] != "matches").map(|it| &it["name"]).collect();
    assert_eq!(wrong, ["Account"]);
}

async fn assert_roles(chain: &Chain, ours: Deployment, admin: Address) {
    let council = id("next council");
    let holds = async |contract, role, account| {
        chain.read(contract, Factory::hasRoleCall { role, account }).await.unwrap()
    };
    for contract in [ours.factory, ours.co_signer, ours.multi_call_deploy] {
        assert!(holds(contract, B256::ZERO, council).await && !holds(contract, B256::ZERO, admin).await);
    }
    assert!(holds(ours.factory, keccak256("DEPLOYER_ROLE"), ours.multi_call_deploy).await);
    assert!(holds(ours.multi_call_deploy, keccak256("EXECUTOR_ROLE"), admin).await);
    let rotates = keccak256("SIGNER_ADMIN_ROLE");
    assert!(holds(ours.co_signer, rotates, council).await && !holds(ours.co_signer, rotates, admin).await);
    assert_eq!(chain.read(ours.co_signer, CoSigner::signerCall {}).await.unwrap(), id("co-signer"));
    assert_eq!(chain.read(ours.beacon, Beacon::ownerCall {}).await.unwrap(), council);
}

#[test]
fn reserved_addresses_follow_from_the_deployer_and_its_nonces_alone() {
    let (user, deployer) = (User::new(), id("deployer"));
    for (council, chain) in [("one council", "base"), ("another", "optimism")] {
        let settings = format!(
            "council = \"{}\"\nreserved_nonces = {{ deployer = \"{deployer}\", nonce = 5 }}\n\
             chains = [{{ preset = \"{chain}\", rpc = \"http://127.0.0.1:1\" }}]",
            id(council)
        );
        user.write("holdfast.toml", settings);
        let it = planned(&user);
        let found =
            [it.forwarder, it.factory, it.beacon, it.batcher, it.co_signer, it.multi_call_deploy, it.startup];
        assert_eq!(found, [5, 6, 7, 8, 9, 10, 27].map(|nonce| deployer.create(nonce)));
        let contracts = user.ok("deploy plan --config holdfast.toml")["contracts"].clone();
        let nonces: Vec<_> = contracts.as_array().unwrap().iter().map(|it| it["nonce"].as_u64()).collect();
        assert!(nonces.is_sorted_by(|earlier, later| earlier < later), "{nonces:?}");
    }
}
