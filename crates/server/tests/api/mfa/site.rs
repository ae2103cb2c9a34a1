//! A service with key nodes and an SMS gateway.

use alloy::primitives::B256;
use holdfast_devnet::SmsGateway;
use holdfast_keys::local::{self, LocalNode};
use holdfast_keys::{ChainConfig, IssuerConfig};
use holdfast_server::{MfaConfig, SmsConfig};
use tempfile::TempDir;

use crate::world::World;

const ISSUER: &str = "holdfast-test";

pub struct Site {
    pub world: World,
    pub nodes: Vec<LocalNode>,
    _sms: SmsGateway,
    folder: TempDir,
}

async fn new_nodes(world: &World) -> (Vec<LocalNode>, TempDir) {
    let (folder, chain) = (tempfile::tempdir().unwrap(), world.l2());
    let chains = [ChainConfig { chain_id: chain.id(), rpc: chain.rpc.clone() }];
    (LocalNode::three(folder.path(), &[issuer(world)], &chains).await.unwrap(), folder)
}

fn issuer(world: &World) -> IssuerConfig {
    IssuerConfig::new(ISSUER, world.url().join("/v1/jwks.json").unwrap())
}

impl Site {
    pub async fn start() -> Self {
        Self::configured(|_| {}).await
    }

    pub async fn configured(adjust: impl FnOnce(&mut MfaConfig)) -> Self {
        let mut world = World::start().await;
        let (sms, (nodes, folder)) =
            (SmsGateway::start(&world.mailbox).await.unwrap(), new_nodes(&world).await);
        world.config.mfa = Some(MfaConfig {
            issuer: ISSUER.into(),
            secret: B256::repeat_byte(7),
            key_nodes: local::coordinator_config(nodes.iter().map(|node| &node.config)).unwrap(),
            replaces_lost_service: false,
            sms: Some(SmsConfig {
                url: sms.url.clone(),
                account_sid: SmsGateway::ACCOUNT_SID.into(),
                auth_token: SmsGateway::AUTH_TOKEN.into(),
                from: SmsGateway::NUMBER.into(),
            }),
            social: Vec::new(),
            attempts_per_client: 1000,
        });
        let mut site = Self { world, nodes, _sms: sms, folder };
        site.restart(adjust).await;
        site
    }

    /// On another port, so clients must be made anew.
    pub async fn restart(&mut self, adjust: impl FnOnce(&mut MfaConfig)) {
        adjust(self.world.config.mfa.as_mut().unwrap());
        self.world.restart().await;
        for node in &mut self.nodes {
            node.config.issuers = vec![issuer(&self.world)];
            node.start().await.unwrap();
        }
    }

    /// The nodes are gone with their stores, and the operator sets up three others.
    pub async fn lose_key_service(&mut self) {
        (self.nodes, self.folder) = new_nodes(&self.world).await;
        let nodes = local::coordinator_config(self.nodes.iter().map(|node| &node.config)).unwrap();
        self.restart(|mfa| mfa.key_nodes = nodes).await;
    }
}
