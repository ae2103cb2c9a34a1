//! The time of a 2-of-3 signature, for `cargo xtask bench keys`. `docs/benchmarks.md` gives the method.

use std::net::Ipv4Addr;
use std::time::{Duration, Instant};

use alloy::primitives::{Address, U256};
use anyhow::{Result, ensure};
use axum::routing::get;
use axum::{Json, Router};
use clap::Parser;
use holdfast_devnet::{Chain, Network};
use holdfast_keys::local::{self, LocalNode};
use holdfast_keys::{
    AttestationKey, Binding, ChainConfig, Claims, Coordinator, Credentials, FactorGuard, Guard, IssuerConfig,
    NewEnrolment, PassedFactor, Purpose, User,
};
use holdfast_policy::{Action, FactorKind};
use holdfast_protocol::{Call, Operation, Signable};
use serde_json::json;
use tokio::net::TcpListener;

const SIGNATURES: u64 = 200;
const KEY_GENERATIONS: u64 = 20;
const LIMIT: Duration = Duration::from_millis(50);
const ACCOUNT: Address = Address::repeat_byte(1);

#[derive(Parser)]
struct Args {
    #[arg(long)]
    json: bool,
}

#[tokio::main]
async fn main() -> Result<()> {
    let (args, folder, issuer) = (Args::parse(), tempfile::tempdir()?, AttestationKey::generate()?);
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let trusted = IssuerConfig::new("bench", format!("http://{}", listener.local_addr()?).parse()?);
    let key_set = Json(json!({"keys": [issuer.public()]}));
    tokio::spawn(axum::serve(listener, Router::new().route("/", get(key_set))).into_future());
    let chain = Chain::empty(Network::L2).await?;
    let chains = [ChainConfig { chain_id: chain.id(), rpc: chain.rpc.clone() }];
    let mut nodes = LocalNode::three(folder.path(), &[trusted], &chains).await?;
    let coordinator = Coordinator::new(local::coordinator_config(nodes.iter().map(|node| &node.config))?)?;

    let user = User { issuer: "bench".into(), subject: "user".into() };
    let factors =
        [FactorKind::Password, FactorKind::Email, FactorKind::Totp].map(|kind| (kind, kind.to_string()));
    let guard = Guard::Factors(FactorGuard::new(user.clone(), factors.clone()));
    let request = NewEnrolment { account: Binding::Existing { address: ACCOUNT }, guard };
    let enrolment = coordinator.create(&request).await?;
    let create = async |_| {
        let started = Instant::now();
        coordinator.create(&request).await?;
        Ok(started.elapsed())
    };
    let sign = async |sequence| {
        let operation =
            Operation::by_owner(vec![Call::transfer(ACCOUNT, ACCOUNT, U256::ONE)], sequence, 1 << 32);
        let signable = Signable::Operation { chain_id: chain.id(), operation };
        let digest = signable.digest(ACCOUNT);
        let passed = factors.clone().map(|(kind, id)| PassedFactor { kind, id }).into();
        let token = issuer.sign(&Claims::new(&user, Action::Sign, digest, passed))?;
        let credentials = Credentials::Attestation { token, device: None };

        let started = Instant::now();
        let (_, proof) = coordinator.sign(enrolment.id(), Purpose::Mfa, &signable, &credentials).await?;
        let elapsed = started.elapsed();
        proof.verify(&enrolment.key(Purpose::Mfa)?, digest)?;
        Ok(elapsed)
    };

    let (key_generation, signature) =
        (median(KEY_GENERATIONS, create).await?, median(SIGNATURES, sign).await?);
    nodes[0].stop().await?;
    let one_node_down = median(SIGNATURES, sign).await?;
    let figures =
        [("signature", signature), ("oneNodeDown", one_node_down), ("keyGeneration", key_generation)];
    if args.json {
        println!(
            "{}",
            serde_json::Value::from_iter(figures.map(|(name, time)| (name, time.as_micros() as u64)))
        );
    } else {
        figures.iter().for_each(|(name, time)| println!("{name:<14}{time:>9.1?}"));
    }
    ensure!(signature.max(one_node_down) <= LIMIT, "a signature's median is over {LIMIT:?}");
    Ok(())
}

async fn median(runs: u64, measure: impl AsyncFn(u64) -> Result<Duration>) -> Result<Duration> {
    let mut times = Vec::new();
    for run in 0..runs {
        times.push(measure(run).await?);
    }
    times.sort();
    Ok(times[times.len() / 2])
}
