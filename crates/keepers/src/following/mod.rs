//! Follows one chain into the store. Its filters name no account, so its cost does not grow with them.

mod adoption;
mod endings;
mod records;
mod trades;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use alloy::eips::BlockNumHash;
use alloy::primitives::{Address, U256};
use futures::future::try_join_all;
use holdfast_chain::{Block, Follower, MinedLog, Node, Step};
use holdfast_protocol::contracts::{Batcher, Erc20};
use holdfast_protocol::deployment::{ChainSettings, Deployment};
use holdfast_store::{Bell, Store, StoredAccount};
use tokio::sync::{Mutex, Notify, watch};
use tokio::time::timeout;

use self::records::Sources;
use crate::{Result, repeat};

/// How long a request waits for the follower before it makes do with what is stored.
const CATCH_UP_TIMEOUT: Duration = Duration::from_secs(5);
const CHECKPOINTS_PER_SEARCH: u32 = 256;
const BALANCES_PER_ROUND: u32 = 500;
const SINGLE_BALANCES: usize = 50;

#[derive(Default)]
struct Progress {
    /// `None` while the node's chain does not lead through the cursor.
    cursor: Option<BlockNumHash>,
    adopted_through: u64,
}

pub(crate) struct Following {
    store: Store,
    node: Node,
    sources: Sources,
    batcher: Address,
    follower: Follower,
    progress: watch::Sender<Progress>,
    /// Held from asking which addresses are accounts until their records are stored. It counts rewinds.
    turn: Mutex<u64>,
    /// Whether this instance is the one that follows the chain.
    is_leading: AtomicBool,
    follow_now: Bell,
    adopt_now: Bell,
    has_progressed: Bell,
    key_work: Arc<Notify>,
}

struct Leading<'a>(&'a AtomicBool);

impl Drop for Leading<'_> {
    fn drop(&mut self) {
        self.0.store(false, Ordering::Relaxed);
    }
}

impl Following {
    pub fn new(
        store: Store,
        node: Node,
        settings: &ChainSettings,
        Deployment { factory, batcher, .. }: Deployment,
        key_work: Arc<Notify>,
    ) -> Self {
        let sources = Sources {
            usdc: settings.usdc,
            factory,
            perps: settings.venue.as_ref().map(|venue| venue.perps),
            forwards_deposits: settings.forwards_deposits,
        };
        let follower = Follower::new(node.clone(), sources.filters());
        let [follow_now, adopt_now, has_progressed] =
            ["follow", "adopt", "followed"].map(|name| store.bell(&format!("{name}/{}", node.chain_id())));
        let (progress, turn, is_leading) = Default::default();
        Self {
            store,
            node,
            sources,
            batcher,
            follower,
            progress,
            turn,
            is_leading,
            follow_now,
            adopt_now,
            has_progressed,
            key_work,
        }
    }

    pub async fn run(&self, poll: Duration) {
        let follow = || async {
            self.is_leading.store(true, Ordering::Relaxed);
            let _leading = Leading(&self.is_leading);
            tokio::join!(
                repeat("following a chain", poll, self.follow_now.rung(), || self.follow()),
                repeat("reading new accounts' past", poll, self.adopt_now.rung(), || self.adopt()),
            );
        };
        let lease = format!("follower/{}", self.node.chain_id());
        tokio::join!(
            self.store.lead(&lease, follow),
            repeat("watching the follower", poll, self.has_progressed.rung(), || self.mirror()),
        );
    }

    /// While another instance follows the chain, takes its progress from the store.
    async fn mirror(&self) -> Result<bool> {
        if self.is_leading.load(Ordering::Relaxed) {
            return Ok(false);
        }
        let adopted_through = self.store.adopted_through(self.node.chain_id()).await?;
        let mut cursor = self.cursor().await?;
        let known = self.progress.borrow().cursor;
        if let Some(stored) = cursor.filter(|_| cursor != known) {
            cursor = self.node.existing_block(stored.number).await.ok().map(|block| block.id());
            cursor.take_if(|on_node| *on_node != stored);
        }
        if !self.is_leading.load(Ordering::Relaxed) {
            self.progress.send_replace(Progress { cursor, adopted_through });
        }
        Ok(false)
    }

    /// Whether the store has, in time, come to know the account up to the node's present head.
    pub async fn catch_up(&self, account: &StoredAccount) -> bool {
        let wait = async {
            let head = self.node.head().await.ok()?;
            let is_there = |progress: &Progress| {
                progress.adopted_through >= account.number
                    && progress
                        .cursor
                        .is_some_and(|cursor| cursor == head.id() || cursor.number > head.number)
            };
            let mut progress = self.progress.subscribe();
            if !is_there(&progress.borrow()) {
                self.follow_now.ring();
                self.adopt_now.ring();
            }
            progress.wait_for(is_there).await.ok().map(drop)
        };
        matches!(timeout(CATCH_UP_TIMEOUT, wait).await, Ok(Some(())))
    }

    /// Takes one step, and says whether there is more to do at once.
    async fn follow(&self) -> Result<bool> {
        let chain_id = self.node.chain_id();
        let head = self.node.head().await?;
        let Some(cursor) = self.cursor().await? else {
            self.start_at(&head).await?;
            return Ok(true);
        };
        match self.follower.step(cursor, &head).await? {
            Step::AtHead => {
                self.progress.send_modify(|progress| progress.cursor = Some(cursor));
                self.tend(&head).await
            }
            Step::Advance { block, logs } => {
                self.advance(&block, &logs).await?;
                self.progress.send_modify(|progress| progress.cursor = Some(block.id()));
                self.has_progressed.ring();
                // A chain that never pauses must be tended too.
                if block == head { self.tend(&head).await } else { Ok(true) }
            }
            Step::Astray => {
                self.progress.send_modify(|progress| progress.cursor = None);
                let checkpoints = self.checkpoints(head.number, CHECKPOINTS_PER_SEARCH).await?;
                let Some(lost) = self.follower.first_lost(&checkpoints).await? else { return Ok(false) };
                tracing::warn!(chain = chain_id, from = lost, "blocks have left the chain");
                let mut rewinds = self.turn.lock().await;
                *rewinds += 1;
                let mut write = self.store.write().await?;
                write.rewind(chain_id, lost).await?;
                write.commit().await?;
                Ok(true)
            }
        }
    }

    /// With no block in common with the store, each account's past is read anew.
    async fn start_at(&self, head: &Block) -> Result<()> {
        let _turn = self.turn.lock().await;
        let mut write = self.store.write().await?;
        write.forget_adoptions(self.node.chain_id()).await?;
        write.add_checkpoint(self.node.chain_id(), head.number, head.hash).await?;
        write.commit().await?;
        self.progress.send_replace(Progress::default());
        self.adopt_now.ring();
        Ok(())
    }

    async fn advance(&self, block: &Block, logs: &[MinedLog]) -> Result<()> {
        let _turn = self.turn.lock().await;
        let accounts = self.store.accounts_among(&self.sources.parties(logs)).await?;
        let records = self.sources.records(&self.node, logs, &accounts).await?;
        let mut write = self.store.write().await?;
        records.save(&mut write).await?;
        write.add_checkpoint(self.node.chain_id(), block.number, block.hash).await?;
        write.commit().await?;
        if records.has_events() {
            self.key_work.notify_one();
        }
        Ok(())
    }

    /// What needs the cursor at the head: ripe proposals, and balances that a transfer has outdated. A balance
    /// is read and never summed, so it is right even if transfers came before the account was known.
    async fn tend(&self, head: &Block) -> Result<bool> {
        let chain_id = self.node.chain_id();
        let stale = self.store.stale_balances(chain_id, BALANCES_PER_ROUND).await?;
        let balances = self.read_balances(head, &stale).await;

        let mut write = self.store.write().await?;
        write.check_ripe_proposals(chain_id, head.time).await?;
        let read: Vec<_> = stale.iter().copied().zip(balances.iter().flatten().copied()).collect();
        write.set_balances(chain_id, &read).await?;
        for (account, balance) in read {
            if self.sources.forwards_deposits && !balance.is_zero() {
                write.request_deposit_check(account).await?;
            }
        }
        write.commit().await?;
        Ok(balances?.len() < stale.len() || stale.len() == BALANCES_PER_ROUND as usize)
    }

    /// In one call. Where that fails, as on a chain without the batcher, only the first few are read, singly.
    async fn read_balances(&self, head: &Block, owners: &[Address]) -> Result<Vec<U256>> {
        let (at, token) = (head.hash.into(), self.sources.usdc);
        if owners.len() > 1 {
            let all = Batcher::balancesOfCall { token, owners: owners.to_vec() };
            if let Ok(balances) = self.node.read_at(at, self.batcher, all).await {
                return Ok(balances);
            }
        }
        let read = |&owner: &Address| self.node.read_at(at, token, Erc20::balanceOfCall { owner });
        Ok(try_join_all(owners.iter().take(SINGLE_BALANCES).map(read)).await?)
    }

    async fn cursor(&self) -> Result<Option<BlockNumHash>> {
        Ok(self.checkpoints(u64::MAX, 1).await?.pop())
    }

    async fn checkpoints(&self, up_to: u64, limit: u32) -> Result<Vec<BlockNumHash>> {
        let checkpoints = self.store.checkpoints(self.node.chain_id(), up_to, limit).await?;
        Ok(checkpoints.into_iter().map(BlockNumHash::from).collect())
    }
}
