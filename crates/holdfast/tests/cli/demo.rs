use alloy::primitives::B256;
use alloy::providers::Provider;

use crate::operator::Operator;
use crate::user::User;

#[tokio::test(flavor = "multi_thread")]
async fn each_journey_plays_on_a_running_stack_and_names_real_transactions() {
    let (operator, user) = (Operator::start().await, User::new());
    for (journey, transactions) in [("", 2), ("recovery", 2), ("exit", 5)] {
        let played = user.ok(&format!("demo {journey} --api {}", operator.api));
        let steps = played["steps"].as_array().unwrap();
        let on_chain: Vec<_> = steps
            .iter()
            .filter_map(|step| Some((step["chainId"].as_u64()?, step["txHash"].as_str()?)))
            .collect();
        assert_eq!(on_chain.len(), transactions, "{played}");
        for (chain_id, hash) in on_chain {
            let provider = &operator.devnet.chain(chain_id).unwrap().provider;
            assert!(
                provider
                    .get_transaction_receipt(hash.parse::<B256>().unwrap())
                    .await
                    .unwrap()
                    .unwrap()
                    .status()
            );
        }
    }
    let api = operator.api.clone();
    operator.vanish().await;
    user.fails(&format!("demo --api {api}"), "cannot reach the API");
}

#[test]
fn a_cosigned_account_pays_before_and_after_a_rotation() {
    assert!(User::new().text("demo cosigned").contains("send 25 USDC again"));
}

#[test]
fn the_exit_journey_stops_a_throwaway_stacks_server() {
    assert!(User::new().text("demo exit").contains("its server stops"));
}
