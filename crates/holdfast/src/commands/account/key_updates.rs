//! The commands that change keys. The account's permission table decides whether the signers may.

use alloy::primitives::{Address, B256};
use anyhow::{Context, Result, bail, ensure};
use holdfast_api::{KeyStatus, SOLANA_CHAIN_ID, SolanaVault};
use holdfast_protocol::{Key, KeyImage, Proposal, Role, input};

use super::Session;
use super::key_list::{self, KeyList};
use super::request::{Intent, Outcome};
use crate::arguments;

#[derive(clap::Args)]
pub struct Change {
    #[command(flatten)]
    list: KeyList,
    /// Set the threshold in the same change
    #[arg(long, value_name = "N")]
    threshold: Option<u16>,
}

impl Change {
    pub async fn add(self, session: Session) -> Result<Outcome> {
        let (current, added) = (session.history.keys(), self.named()?);
        if let Some(key) = added.iter().find(|key| current.keys.contains(key)) {
            bail!("the account has the {} {} already", key.role, key.id);
        }
        self.apply(&session, &added, added.clone()).await
    }

    pub async fn remove(self, session: Session) -> Result<Outcome> {
        let removed = self.named()?;
        if let Some(key) = removed.iter().find(|key| session.history.keys().find(key.role, key.id).is_none())
        {
            bail!("the account has no {} {}", key.role, key.id);
        }
        self.apply(&session, &removed, Vec::new()).await
    }

    fn named(&self) -> Result<Vec<Key>> {
        Some(self.list.keys()).filter(|keys| !keys.is_empty()).context("name a key, such as --sudo ADDRESS")
    }

    /// Drops the keys that have the role and id of one in `named`, whatever their kind and weight.
    async fn apply(&self, session: &Session, named: &[Key], added: Vec<Key>) -> Result<Outcome> {
        let current = session.history.keys();
        let kept =
            current.keys.iter().filter(|key| !named.iter().any(|it| (it.role, it.id) == (key.role, key.id)));
        session
            .change(KeyImage::new(self.threshold.unwrap_or(current.threshold), kept.copied().chain(added))?)
            .await
    }
}

#[derive(clap::Args)]
pub struct Threshold {
    /// At least 1, and at most what the Sudo keys weigh in all
    weight: u16,
}

impl Threshold {
    pub async fn run(self, session: Session) -> Result<Outcome> {
        ensure!(self.weight != session.history.keys().threshold, "the threshold is {} already", self.weight);
        session.change(KeyImage { threshold: self.weight, ..session.history.keys().clone() }).await
    }
}

#[derive(clap::Args)]
pub struct Propose {
    /// The Browser key to add
    #[arg(long, value_name = "KEY", value_parser = arguments::key, conflicts_with_all = ["sudo", "mfa", "recovery"])]
    browser: Option<arguments::KeySpec>,
    /// The new Sudo key, which gets the weight of the one that it replaces
    #[arg(long, value_name = "KEY", value_parser = arguments::key, conflicts_with_all = ["mfa", "recovery"])]
    #[arg(requires = "replacing")]
    sudo: Option<arguments::KeySpec>,
    /// A new MFA key, while the beacon declares the key service lost (repeatable)
    #[arg(long, value_name = "KEY", value_parser = arguments::key)]
    mfa: Vec<arguments::KeySpec>,
    /// A new Recovery key, likewise (repeatable)
    #[arg(long, value_name = "KEY", value_parser = arguments::key)]
    recovery: Vec<arguments::KeySpec>,
    /// The id of a key that goes (repeatable for MFA and Recovery keys)
    #[arg(long, value_name = "ID", value_parser = input::address, conflicts_with = "browser")]
    replacing: Vec<Address>,
}

impl Propose {
    pub async fn run(self, session: Session) -> Result<Outcome> {
        let current = session.history.keys();
        let is_key_service = self.browser.is_none() && self.sudo.is_none();
        let replaceable = if is_key_service { &[Role::Mfa, Role::Recovery][..] } else { &[Role::Sudo] };
        let mut removed = Vec::new();
        for id in &self.replacing {
            let found: Vec<Key> =
                replaceable.iter().filter_map(|role| current.find(*role, *id).copied()).collect();
            ensure!(!found.is_empty(), "{id} is not a key that this proposal can replace");
            removed.extend(found);
        }
        let weight = removed.first().map(|key| key.weight);
        let added: Vec<Key> = (self.browser.map(|key| key.with_role(Role::Browser)).into_iter())
            .chain(
                self.sudo
                    .map(|key| key.with_role(Role::Sudo).with_weight(key.weight.or(weight).unwrap_or(1))),
            )
            .chain(self.mfa.iter().map(|key| key.with_role(Role::Mfa)))
            .chain(self.recovery.iter().map(|key| key.with_role(Role::Recovery)))
            .collect();
        ensure!(!added.is_empty(), "name the new key with --browser, --sudo, --mfa or --recovery");
        let keys = current.changed(&added, &removed)?;
        current.validate_successor(&keys, session.account.address)?;

        let role = if is_key_service { Role::Browser } else { Role::Recovery };
        let proposer = (session.signers().into_iter().find(|id| current.find(role, *id).is_some()))
            .with_context(|| format!("only a {role} may propose this, and none signs"))?;
        let number =
            session.history.latest_number(proposer).checked_add(1).context("this key has no number left")?;
        session.request(Intent::Proposal { version: session.history.version(), keys, proposer, number }).await
    }
}

#[derive(clap::Args)]
pub struct Pending {
    /// The proposal's id [default: the only one that is pending]
    #[arg(value_parser = arguments::hash)]
    proposal: Option<B256>,
}

impl Pending {
    /// An id need not be known here: a rejection holds before its proposal arrives too.
    pub async fn reject(self, session: Session) -> Result<Outcome> {
        let proposal = self.proposal.map_or_else(|| self.find(&session).map(|proposal| proposal.id), Ok)?;
        session.request(Intent::Rejection { version: session.history.version(), proposal }).await
    }

    pub async fn activate(self, session: Session) -> Result<Outcome> {
        let Proposal { id, proposer, keys, .. } = self.find(&session)?;
        session
            .request(Intent::Activation { version: session.history.version(), keys, proposer, proposal: id })
            .await
    }

    fn find(&self, session: &Session) -> Result<Proposal> {
        let mut matching = session.history.pending().filter(|it| self.proposal.is_none_or(|id| id == it.id));
        let found = matching.next().context("no such proposal is pending")?;
        ensure!(
            matching.next().is_none(),
            "several proposals are pending: name one that `holdfast account show` lists"
        );
        Ok(found.clone())
    }
}

#[derive(clap::Args)]
pub struct Repair {
    /// The name or id of the chain that has diverged, or `solana`
    #[arg(long)]
    chain: String,
    /// The hash that a run without this option prints, with what would change
    #[arg(long, value_name = "HASH", value_parser = arguments::hash)]
    confirm: Option<B256>,
}

/// What a chain that has diverged holds.
struct Stray {
    chain_id: u64,
    version: u32,
    keys: KeyImage,
}

impl Repair {
    /// Moves the stray chain to the keys that the main history has at its next version.
    pub async fn run(self, mut session: Session) -> Result<Outcome> {
        let stray = self.stray(&session).await?.context("the keys on this chain have not diverged")?;
        let chain_id = stray.chain_id;
        let next = stray.version.saturating_add(1);
        let keys = session.history.keys_at(next).unwrap_or(session.history.keys()).clone();
        stray
            .keys
            .validate_successor(&keys, session.account.address)
            .context("this chain cannot be repaired")?;
        // Which history is the main one is the server's word, so the user must see what they sign.
        ensure!(
            self.confirm == Some(keys.hash()),
            "the repair would change this on chain {}:\n{}To go ahead, add --confirm {}",
            if chain_id == SOLANA_CHAIN_ID { "solana".into() } else { chain_id.to_string() },
            key_list::differences(&stray.keys, &keys),
            keys.hash()
        );

        while session.history.version() < next {
            let before = session.history.version();
            let outcome = session.change(keys.clone()).await?;
            if matches!(outcome, Outcome::Waiting { .. }) {
                crate::output::note(
                    "That is an empty change which the repair needs first. Run the repair again after it.",
                );
                return Ok(outcome);
            }
            (session.account, session.history) =
                session.client.checked_account(session.account.address).await?;
            ensure!(session.history.version() > before, "the server did not keep the repair's first step");
        }
        let repair = Intent::Change { version: stray.version, keys, repairing: Some(chain_id) };
        session.request_under(&stray.keys, repair).await
    }

    async fn stray(&self, session: &Session) -> Result<Option<Stray>> {
        if input::trim(&self.chain).eq_ignore_ascii_case("solana") {
            let SolanaVault { key_status, version, keys, .. } =
                session.client.solana_vault(session.account.address).await?.1;
            return Ok((key_status == KeyStatus::Diverged).then_some(Stray {
                chain_id: SOLANA_CHAIN_ID,
                version,
                keys,
            }));
        }
        let chain_id = session.chain(&self.chain)?.chain_id;
        let found = (session.account.chains.iter())
            .find(|chain| chain.chain_id == chain_id && chain.key_status == KeyStatus::Diverged);
        Ok(found.map(|chain| Stray { chain_id, version: chain.version, keys: chain.keys.clone() }))
    }
}

impl Session {
    async fn change(&self, keys: KeyImage) -> Result<Outcome> {
        self.history.keys().validate_successor(&keys, self.account.address)?;
        self.request(Intent::Change { version: self.history.version(), keys, repairing: None }).await
    }
}
