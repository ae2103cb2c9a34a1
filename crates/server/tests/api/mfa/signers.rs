use alloy::primitives::{Address, B256, Bytes, eip191_hash_message, hex};
use alloy::signers::SignerSync;
use alloy::sol_types::{SolStruct, SolValue, eip712_domain};
use holdfast_api::ErrorCode::*;
use holdfast_api::{Answer, Intent};
use holdfast_chain::ERC_6492_SUFFIX;
use holdfast_client::Error;
use holdfast_devnet::{Safe, deployment, keys};
use holdfast_protocol::{Key, KeyImage, Operation, Role};
use serde_json::Value;

use super::person::*;
use super::site::Site;
use crate::user::sign_with;
use crate::world::{L2, code_of};

alloy::sol! {
    struct PersonalSign { bytes prefixed; }
}

/// Enrols `wallet` as the signer, or signs in with it. `sign` gets the message.
async fn use_wallet(
    ada: &Person,
    enrol: bool,
    wallet: Address,
    sign: impl AsyncFnOnce(&str) -> Bytes,
) -> Result<(), Error> {
    let mut flow = match enrol {
        true => ada.flow(Intent::SetFactor { kind: Signer }, LOGIN).await?,
        false => ada.flow(Intent::SignIn, &[Password]).await?,
    };
    let signature = sign(&message_for(&flow, enrol, wallet).await).await;
    flow.answer(enrol, Answer::Signer { signature }).await?;
    if enrol { flow.commit(Some(&ada.device)).await } else { flow.session().await.map(drop) }
}

#[tokio::test]
async fn the_message_has_the_checksummed_address_whatever_the_wallet_gave() {
    let site = Site::start().await;
    let ada = site.person("ada", &[Signer]).await;
    let (address, flow) = (ada.has.wallet.address(), ada.flow(Intent::SignIn, &[]).await.unwrap());
    let factor = serde_json::json!({"kind": "signer", "address": format!("{address:#x}"), "chainId": L2});
    let request = serde_json::json!({"flow": flow.state.id, "factor": factor});
    let challenge: Value = ada.client.post("mfa/flows/challenge", &request).await.unwrap();
    let lines: Vec<&str> = challenge["message"].as_str().unwrap().lines().collect();
    let expected = [
        "http://sign.localhost:8080 wants you to sign in with your Ethereum account:",
        &address.to_checksum(None),
        "",
        "Use this wallet with Holdfast to sign in.",
        "",
        "URI: http://sign.localhost:8080",
        "Version: 1",
        "Chain ID: 31338",
    ];
    assert_eq!(lines[..8], expected);
}

#[tokio::test]
async fn a_key_signs_with_either_last_byte_and_also_once_it_delegates() {
    let site = Site::start().await;
    let ada = site.person("ada", &[Signer]).await;
    let (wallet, chain) = (&ada.has.wallet, site.world.l2());
    let as_a_ledger =
        async |message: &str| wallet.sign_message_sync(message.as_bytes()).unwrap().as_rsy().into();
    use_wallet(&ada, false, wallet.address(), as_a_ledger).await.unwrap();
    let other_text = async |_: &str| wallet.sign_message_sync(b"hello").unwrap().as_bytes().into();
    assert_eq!(code_of(use_wallet(&ada, false, wallet.address(), other_text).await), WrongFactor);

    // EIP-7702, to code that calls every signature valid.
    let agreeable = Address::repeat_byte(0x77);
    for (address, code) in [
        (agreeable, "0x631626ba7e60e01b5f5260205ff3".into()),
        (wallet.address(), format!("0xef0100{}", hex::encode(agreeable))),
    ] {
        chain.request::<Value>("anvil_setCode", (address, code)).await.unwrap();
    }
    ada.sign_in(&[Password, Signer]).await.unwrap();
    assert_eq!(
        code_of(use_wallet(&ada, false, wallet.address(), async |_: &str| Bytes::new()).await),
        WrongFactor
    );
    use_wallet(&site.person("bob", &[]).await, true, wallet.address(), async |_: &str| Bytes::new())
        .await
        .unwrap();
}

#[tokio::test]
async fn a_safe_is_a_signer() {
    let site = Site::start().await;
    let (ada, chain) = (site.person("ada", &[]).await, site.world.l2());
    let safe = Safe::create(chain).await.unwrap();
    let sign = async |message: &str| safe.sign(chain, eip191_hash_message(message)).await.unwrap();
    use_wallet(&ada, true, safe.address, sign).await.unwrap();
    use_wallet(&ada, false, safe.address, sign).await.unwrap();
    let other_digest = async |_: &str| safe.sign(chain, B256::ZERO).await.unwrap();
    assert_eq!(code_of(use_wallet(&ada, false, safe.address, other_digest).await), WrongFactor);
}

#[tokio::test]
async fn a_wallet_with_no_code_yet_signs_under_erc_6492() {
    let site = Site::start().await;
    let (ada, chain, owner) = (site.person("ada", &[]).await, site.world.l2(), keys::named("owner"));
    let image = KeyImage::new(1, [Key::address(Role::Sudo, owner.address())]).unwrap();
    let origin = deployment().origin(image.clone());
    let (wallet, first) = (origin.address(), Operation::by_owner(Vec::new(), 0, 1 << 40));
    let (factory, data) =
        origin.route(first.calldata(&sign_with(&owner, &image, first.digest(wallet, L2))).unwrap(), false);
    let wrapped = |message: &str| {
        let domain =
            eip712_domain!(name: "Holdfast", version: "1", chain_id: L2, verifying_contract: wallet,);
        let nested = PersonalSign { prefixed: alloy::primitives::utils::eip191_message(message).into() };
        let inner = sign_with(&owner, &image, nested.eip712_signing_hash(&domain)).pack();
        Bytes::from([(factory, data.clone(), inner).abi_encode_params(), ERC_6492_SUFFIX.to_vec()].concat())
    };

    for bad in [wrapped("another message"), ERC_6492_SUFFIX.into(), Bytes::from([1; 65])] {
        assert_eq!(code_of(use_wallet(&ada, true, wallet, async |_: &str| bad).await), WrongFactor);
    }
    use_wallet(&ada, true, wallet, async |message: &str| wrapped(message)).await.unwrap();
    assert_eq!(chain.request::<String>("eth_getCode", (wallet, "latest")).await.unwrap(), "0x");
    chain.send(&keys::named("deployer"), factory, data.clone()).await.unwrap();
    use_wallet(&ada, false, wallet, async |message: &str| wrapped(message)).await.unwrap();
}
