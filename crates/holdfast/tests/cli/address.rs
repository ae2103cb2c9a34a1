use holdfast_protocol::contracts::Factory;
use serde_json::json;

use crate::user::User;

const FIRST: &str = "0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf";
const SECOND: &str = "0x2B5AD5c4795c026514f8317c7a215E218DcCD6cF";

#[tokio::test]
async fn the_address_is_the_factorys_whatever_the_order_and_case_of_the_keys() {
    let user = User::new();
    let computed = user.ok(&format!("address --threshold 2 --sudo {FIRST} --sudo {SECOND}"));
    let (lower, upper) = (SECOND.to_lowercase(), FIRST.to_uppercase());
    assert_eq!(user.ok(&format!("address --threshold 2 --sudo {lower}:1 {upper}")), computed);

    let (chain, deployment) = (
        holdfast_devnet::Chain::start(holdfast_devnet::Network::L1).await.unwrap(),
        holdfast_devnet::deployment(),
    );
    let salt = "0xf3d7f08693f04cf95291981a7aa2b42758e21e983294e42c08686a8146af20ff".parse().unwrap();
    let call = Factory::getAddressCall { mainModule: deployment.startup, salt };
    let address = chain.read(deployment.factory, call).await.unwrap();
    assert_eq!(computed, json!({"imageHash": salt, "address": address.to_string()}));
}

#[test]
fn people_are_told_which_deployment_the_address_is_on() {
    let (user, line) = (User::new(), format!("address --threshold 1 --sudo {FIRST}"));
    assert!(user.text(&line).contains("holdfast dev"));

    let chain = format!("name = \"base\"\nchain_id = 8453\nrpc = \"http://127.0.0.1\"\nusdc = \"{FIRST}\"");
    user.write("own.toml", format!("council = \"{SECOND}\"\n[[chains]]\n{chain}"));
    let (dev, own) = (user.ok(&line), user.ok(&format!("{line} --config own.toml")));
    assert_eq!(dev["imageHash"], own["imageHash"]);
    assert_ne!(dev["address"], own["address"]);
    assert!(user.text(&format!("{line} --config own.toml")).ends_with("own.toml\n"));
}

#[test]
fn bad_keys_and_thresholds_are_refused_with_the_cause() {
    let (user, lower) = (User::new(), FIRST.to_lowercase());
    for (arguments, cause) in [
        (format!("--threshold 1 --sudo {}", FIRST.replace("7E", "7e")), "checksum"),
        (format!("--threshold 1 --sudo {FIRST} --sudo {lower}:2"), "repeated"),
        (format!("--threshold 0 --sudo {FIRST}"), "at least 1"),
        (format!("--threshold 4 --sudo {FIRST}:2 --sudo {SECOND}"), "out of reach"),
        (format!("--threshold 1 --sudo {FIRST}:0"), "weight 0"),
        (format!("--threshold 1 --sudo {FIRST}:256"), "1 to 255"),
        ("--threshold 1".into(), "--sudo"),
    ] {
        let printed = user.fails(&format!("address {arguments}"), cause);
        assert!(printed["error"]["message"].as_str().unwrap().contains(cause), "{printed}");
    }
}
