//! From the file to the server's settings: reads the secrets, and checks what goes together.

use alloy::primitives::{B256, U256};
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, bail, ensure};
use holdfast_keys::{Coordinator, CoordinatorConfig, NodeAddress, TurnkeyConfig};
use holdfast_protocol::input;
use holdfast_server::{
    self as server, BridgeConfig, ChainConfig, Database, EventType, KeyServicesConfig, Limits, MailConfig,
    MfaConfig, SmsConfig, SocialConfig, UsersConfig, WalletsConfig, WebhookConfig,
};
use url::Url;

use crate::commands::dev::BUILT_IN_PAGES;
use crate::config::service::{self, Server, Wallets};
use crate::config::{Chain, Config, Key, Secret, Source};

const ATTEMPTS_PER_CLIENT: u64 = 30;

impl Config {
    pub fn server(&self) -> Result<&Server> {
        self.server.as_ref().context("it has no [server] table, which docs/operating.md describes")
    }

    pub fn assemble(&self) -> Result<server::Config> {
        let server = self.server()?;
        ensure!(!self.relayer.senders.is_empty(), "`relayer.senders` needs at least one key");
        let config = server::Config {
            database: self.database(server).context("`server.database`")?,
            users: self.users(server)?,
            deployment: self.deployment_settings(),
            chains: self.chains.iter().map(|chain| self.served_chain(chain)).collect::<Result<_>>()?,
            sender_keys: self.keys("relayer.senders", &self.relayer.senders)?,
            co_signer_keys: self.keys("server.co_signer_keys", &server.co_signer_keys)?,
            bridge: self.bridge.as_ref().map(|bridge| self.bridging(bridge)).transpose()?,
            mail: self.mail.as_ref().map(|mail| self.mailing(mail)).transpose()?,
            mfa: self.mfa.as_ref().map(|mfa| self.authenticator(mfa)).transpose()?,
            key_services: self.services()?,
            solana: (self.solana.as_ref())
                .map(|solana| {
                    solana.assemble(&self.folder, self.deployment_settings().plan().deployment.co_signer)
                })
                .transpose()?,
            webhooks: self.webhooks.iter().map(|webhook| self.webhook(webhook)).collect::<Result<_>>()?,
            web: BUILT_IN_PAGES,
            limits: self.request_limits(),
            dev: false,
        };
        check_one_job_each(&config)?;
        config.check()?;
        Ok(config)
    }

    fn database(&self, server: &Server) -> Result<Database> {
        let database: Database = server.database.read(&self.folder)?.parse()?;
        Ok(database.file().map(|file| self.folder.join(file).into()).unwrap_or(database))
    }

    fn users(&self, server: &Server) -> Result<Option<UsersConfig>> {
        if server.relayer_only {
            let services = &self.key_services;
            let for_users = [
                ("server.app_origin", server.app_origin.is_some()),
                ("server.signer_origin", server.signer_origin.is_some()),
                ("server.operations_key", server.operations_key.is_some()),
                ("server.co_signer_keys", !server.co_signer_keys.is_empty()),
                ("bridge", self.bridge.is_some()),
                ("mail", self.mail.is_some()),
                ("mfa", self.mfa.is_some()),
                ("key_services", services.wallets.is_some() || services.rescue_keys),
            ];
            if let Some((setting, _)) = for_users.into_iter().find(|(_, is_set)| *is_set) {
                bail!("`server.relayer_only` has no users, and so no `{setting}`: take one of the two out");
            }
            return Ok(None);
        }
        let missing =
            |setting| format!("`{setting}` is missing, which only `server.relayer_only` does without");
        let origin =
            |setting, origin: &Option<Source>| self.url(setting, origin.as_ref().context(missing(setting))?);
        let key = server.operations_key.as_ref().context(missing("server.operations_key"));
        Ok(Some(UsersConfig {
            app_origin: origin("server.app_origin", &server.app_origin)?,
            signer_origin: origin("server.signer_origin", &server.signer_origin)?,
            operations_key: key?.read(&self.folder).context("`server.operations_key`")?,
        }))
    }

    fn served_chain(&self, chain: &Chain) -> Result<ChainConfig> {
        let sponsorship = chain.sponsorship.over(self.sponsorship.over(Default::default()));
        if let Some(payment) = &sponsorship.payment {
            ensure!(payment.ether_price > 0, "`sponsorship.payment.ether_price` is 0, so gas would be free");
            ensure!(!payment.recipient.is_zero(), "`sponsorship.payment.recipient` is the zero address");
        }
        let (name, chain_id) = (chain.name.clone(), chain.chain_id);
        Ok(ChainConfig {
            name,
            chain_id,
            rpcs: self.nodes_of(chain)?,
            tuning: chain.sending.tuning(),
            sponsorship,
        })
    }

    fn bridging(&self, bridge: &service::Bridging) -> Result<BridgeConfig> {
        ensure!(
            self.chains.iter().any(|it| it.bridge.is_some()),
            "there is a [bridge], but no chain has one"
        );
        Ok(BridgeConfig {
            iris: self.url("bridge.iris", &bridge.iris)?,
            minimum_deposit: U256::from(bridge.minimum_deposit.0),
            deposit_speed: bridge.deposit_speed,
        })
    }

    fn mailing(&self, mail: &service::Mail) -> Result<MailConfig> {
        let smtp_url = mail.smtp_url.read(&self.folder).context("`mail.smtp_url`")?;
        let config = MailConfig { smtp_url, from: input::trim(&mail.from).into() };
        config.check().context("[mail]")?;
        Ok(config)
    }

    fn authenticator(&self, mfa: &service::Mfa) -> Result<MfaConfig> {
        let secret = input::bytes(&self.secret("mfa.secret", &mfa.secret)?).ok();
        let secret = secret.and_then(|bytes| B256::try_from(&bytes[..]).ok());
        let sms = |sms: &service::Sms| {
            anyhow::Ok(SmsConfig {
                url: self.url("mfa.sms.url", &sms.url)?,
                account_sid: input::trim(&sms.account_sid).into(),
                auth_token: self.secret("mfa.sms.auth_token", &sms.auth_token)?,
                from: input::trim(&sms.from).into(),
            })
        };
        let mut social: Vec<SocialConfig> = Vec::new();
        for service::Social { name, issuer, client_id, client_secret } in &mfa.social {
            let [name, issuer, client_id] =
                [name, issuer, client_id].map(|text| input::trim(text).to_owned());
            ensure!(
                social.iter().all(|other| other.name != name),
                "two of `mfa.social` have the `name` {name}"
            );
            let client_secret = self.secret("mfa.social.client_secret", client_secret)?;
            social.push(SocialConfig { name, issuer, client_id, client_secret });
        }
        Ok(MfaConfig {
            issuer: input::trim(&mfa.issuer).into(),
            secret: secret
                .context("`mfa.secret` is 64 hexadecimal digits, as `holdfast keygen` makes them")?,
            key_nodes: self.coordinator("[mfa]", mfa.key_nodes.as_ref())?,
            replaces_lost_service: mfa.replaces_lost_service,
            sms: mfa.sms.as_ref().map(sms).transpose()?,
            social,
            attempts_per_client: mfa.attempts_per_client.map_or(ATTEMPTS_PER_CLIENT, |it| it.get().into()),
        })
    }

    fn services(&self) -> Result<KeyServicesConfig> {
        let service::KeyServices { wallets, rescue_keys, turnkey } = &self.key_services;
        let nodes = || self.coordinator("[key_services]", None);
        let wallets = match (wallets, turnkey) {
            (None, None) => None,
            (Some(Wallets::KeyNodes), None) => Some(WalletsConfig::KeyNodes(nodes()?)),
            (Some(Wallets::Turnkey), Some(turnkey)) => Some(WalletsConfig::Turnkey(TurnkeyConfig {
                url: self.url("key_services.turnkey.url", &turnkey.url)?,
                organization_id: turnkey.organization_id.clone(),
                api_key: self.secret("key_services.turnkey.api_key", &turnkey.api_key)?.into(),
            })),
            _ => bail!("`key_services.wallets = \"turnkey\"` and [key_services.turnkey] go together"),
        };
        Ok(KeyServicesConfig { wallets, rescue_keys: rescue_keys.then(nodes).transpose()? })
    }

    fn coordinator(&self, user: &str, own: Option<&service::KeyNodes>) -> Result<CoordinatorConfig> {
        let table = own.or(self.key_nodes.as_ref()).with_context(|| format!("{user} needs [key_nodes]"))?;
        let address = |node: &service::KeyNode| {
            let token = node.access_token.as_ref().map(|it| self.secret("key_nodes.nodes.access_token", it));
            let url = self.url("key_nodes.nodes.url", &node.url)?;
            Ok(NodeAddress { identity: node.identity, url, access_token: token.transpose()? })
        };
        let nodes = table.nodes.iter().map(address).collect::<Result<_>>()?;
        let config = CoordinatorConfig { threshold: table.threshold, nodes };
        Coordinator::new(config.clone()).context("[key_nodes]")?;
        Ok(config)
    }

    fn webhook(&self, webhook: &service::Webhook) -> Result<WebhookConfig> {
        let secret = |secret: &Secret| {
            let parsed = self.secret("webhooks.secrets", secret)?.parse();
            parsed.with_context(|| format!("`webhooks.secrets`: cannot use {secret}"))
        };
        Ok(WebhookConfig {
            name: input::trim(&webhook.name).into(),
            url: self.url("webhooks.url", &webhook.url)?,
            secrets: webhook.secrets.iter().map(secret).collect::<Result<_>>()?,
            events: webhook.events.clone().unwrap_or(EventType::ALL.into()),
        })
    }

    fn request_limits(&self) -> Limits {
        let (written, usual) = (&self.limits, Limits::default());
        Limits {
            reads_per_minute: written.reads_per_minute.unwrap_or(usual.reads_per_minute),
            writes_per_minute: written.writes_per_minute.unwrap_or(usual.writes_per_minute),
            connections: written.connections.map_or(usual.connections, |it| it.get()),
            behind_proxy: written.behind_proxy,
        }
    }

    fn keys(&self, setting: &str, keys: &[Key]) -> Result<Vec<PrivateKeySigner>> {
        keys.iter().map(|key| key.read(&self.folder).with_context(|| format!("`{setting}`"))).collect()
    }

    fn secret(&self, setting: &str, secret: &Secret) -> Result<String> {
        secret.read(&self.folder).with_context(|| format!("`{setting}`"))
    }

    fn url(&self, setting: &str, source: &Source) -> Result<Url> {
        source.url(&self.folder).with_context(|| format!("`{setting}`"))
    }
}

/// Each key that the service holds, with its setting.
pub fn keys_of(config: &server::Config) -> Vec<(&'static str, &PrivateKeySigner)> {
    (config.sender_keys.iter().map(|key| ("relayer.senders", key)))
        .chain(config.users.iter().map(|users| ("server.operations_key", &users.operations_key)))
        .chain(config.co_signer_keys.iter().map(|key| ("server.co_signer_keys", key)))
        .collect()
}

fn check_one_job_each(config: &server::Config) -> Result<()> {
    let keys = keys_of(config);
    for (index, (setting, key)) in keys.iter().enumerate() {
        if let Some((first, _)) = keys[..index].iter().find(|(_, other)| other.address() == key.address()) {
            bail!(
                "{} is in `{first}` and again in `{setting}`: give each job a key of its own",
                key.address()
            );
        }
    }
    Ok(())
}
