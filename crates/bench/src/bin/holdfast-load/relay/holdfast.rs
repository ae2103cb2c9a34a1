//! `holdfast serve` on SQLite, with its follower and its sponsorship policy at work.

use std::path::Path;

use alloy::primitives::{Address, B256};
use alloy::signers::SignerSync;
use anyhow::{Context, Result, bail};
use futures::{StreamExt, TryStreamExt, stream};
use holdfast_api::{OperationState, OperationStatus, SubmitOperation};
use holdfast_client::Client;
use holdfast_devnet::{Installation, Served};
use holdfast_protocol::{Key, KeyImage, Operation, Proof, Role, Signature};
use url::Url;

use super::track::{DEPLOYING, Figures, Relay, Track, loopback_client};
use super::{Args, SENDERS};

const DEADLINE: u64 = 0xfefe_fefe;
const SIGN_UPS_AT_ONCE: usize = 64;
/// Every other setting is the default.
const SPONSORSHIP: &str = "[sponsorship]\ntotal_gas = 100_000_000_000\n";

struct Holdfast<'a> {
    track: &'a Track,
    client: Client,
    metrics: Url,
    accounts: Vec<(Address, KeyImage)>,
}

pub async fn measure(args: &Args, program: &Path) -> Result<Figures> {
    let (track, folder) = (Track::start(args).await?, tempfile::tempdir()?);
    let mut installation = Installation::prepare(&[&track.chain], folder.path(), SENDERS).await?;
    installation.extra = SPONSORSHIP.into();
    let config = installation.write_config("holdfast.toml")?;
    // Like Alto, it logs no requests.
    let served = Served::start_with(program, &config, |command| _ = command.env("RUST_LOG", "warn")).await?;
    let (client, deployment) = (Client::new(served.api.clone())?, installation.settings.plan().deployment);

    eprintln!("Holdfast: opening {} accounts", args.accounts);
    let open = async |owner: Address| {
        let keys = KeyImage::new(1, [Key::address(Role::Sudo, owner)])?;
        let address = deployment.origin(keys.clone()).address();
        track.give_usdc(address).await?;
        client.register_account(keys.clone()).await?;
        anyhow::Ok((address, keys))
    };
    let owners = stream::iter(&track.owners).map(|owner| open(owner.address()));
    let accounts = owners.buffered(SIGN_UPS_AT_ONCE).try_collect().await?;
    let relay = Holdfast { track: &track, client, metrics: served.admin.join("metrics")?, accounts };

    let work = async {
        track.load(&relay, DEPLOYING).await?;
        eprintln!("Holdfast: measuring");
        track.measure(&relay, served.pid()).await
    };
    track.with_timed_blocks(work).await
}

impl Relay for Holdfast<'_> {
    type Request = SubmitOperation;

    fn sign(&self, index: usize, sequence: u64) -> Result<SubmitOperation> {
        let (&(account, ref keys), owner) = (&self.accounts[index], &self.track.owners[index]);
        let (chain_id, operation) =
            (self.track.chain.id(), Operation::by_owner(vec![self.track.transfer()], sequence, DEADLINE));
        let proof = Proof::ecdsa(&owner.sign_hash_sync(&operation.digest(account, chain_id))?);
        let signature = Signature::new(keys, [(owner.address(), proof)])?.pack();
        Ok(SubmitOperation { chain_id, account, operation, signature })
    }

    async fn submit(&self, request: &SubmitOperation) -> Result<B256> {
        Ok(self.client.post::<OperationState>("operations", request).await?.id)
    }

    async fn counts(&self) -> Result<Vec<(&'static str, u64)>> {
        let text = loopback_client()?.get(self.metrics.clone()).send().await?.text().await?;
        let count = |name: &'static str| {
            let line =
                text.lines().find(|line| !line.starts_with('#') && line.contains(&format!("_{name}_total")));
            let value =
                line.and_then(|line| line.rsplit(' ').next()).with_context(|| format!("no metric {name}"))?;
            Ok((name, value.parse()?))
        };
        ["node_requests", "transactions"].into_iter().map(count).collect()
    }

    async fn has_receipt(&self, id: B256) -> Result<bool> {
        let state = self.client.operation(id).await?;
        match state.failure {
            Some(failure) => bail!("operation {id} has failed: {failure}"),
            None => Ok(state.status == OperationStatus::Executed),
        }
    }
}
