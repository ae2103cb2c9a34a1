//! The pool of senders, and the chores around it.

use std::time::Duration;

use alloy::primitives::{Address, U256};
use alloy::signers::local::PrivateKeySigner;
use futures::future::{join_all, try_join_all};
use tokio::time::sleep;

use crate::sender::SenderLoop;
use crate::{Relayer, Result, lock};

const POLLS_BETWEEN_CHORES: u32 = 20;
const BETWEEN_SWEEPS: Duration = Duration::from_secs(60 * 60);

impl Relayer {
    /// Sends the queue from each key whose lease this instance holds. It never returns, and may be dropped at
    /// any point.
    pub async fn run(&self) {
        let senders = self.sender_keys.iter().map(|key| self.lead_sender(key));
        tokio::join!(
            join_all(senders),
            self.pass_on_rings(),
            self.keep_choosing_nodes(),
            self.keep_house(),
            self.keep_sweeping()
        );
    }

    /// In the order of the keys.
    pub(crate) async fn sender_balances(&self) -> Result<Vec<(Address, U256)>> {
        let addresses: Vec<Address> = self.sender_keys.iter().map(PrivateKeySigner::address).collect();
        let balances =
            try_join_all(addresses.iter().map(|address| self.node.ether_balance(*address))).await?;
        let balances: Vec<_> = addresses.into_iter().zip(balances).collect();
        lock(&self.counts.balances).extend(balances.iter().copied());
        Ok(balances)
    }

    async fn lead_sender(&self, key: &PrivateKeySigner) {
        let lease = format!("sender/{}/{:#x}", self.chain_id(), key.address());
        self.store.lead(&lease, || SenderLoop::new(self, key.address(), Some(key)).run()).await;
    }

    /// A ring wakes one waiter, and which sender may take a job depends on its account.
    async fn pass_on_rings(&self) {
        loop {
            self.bell.rung().notified().await;
            self.work.send_replace(());
        }
    }

    async fn keep_choosing_nodes(&self) {
        loop {
            sleep(self.tuning.node_lag.max(self.tuning.poll)).await;
            self.node.choose_by_height().await;
        }
    }

    async fn keep_house(&self) {
        loop {
            if let Err(error) = self.sender_balances().await {
                tracing::debug!(chain = self.chain_id(), %error, "cannot read the senders' balances");
            }
            match self.store.senders(self.chain_id()).await {
                Ok(senders) => self.wind_up_retired(senders).await,
                Err(error) => tracing::debug!(chain = self.chain_id(), %error, "cannot list the senders"),
            }
            sleep(self.tuning.poll * POLLS_BETWEEN_CHORES).await;
        }
    }

    /// A key that has left the pool still holds its accounts until its transactions are final. Seeing those
    /// through takes no key, short of a higher fee.
    async fn wind_up_retired(&self, mut senders: Vec<Address>) {
        senders.retain(|sender| self.sender_keys.iter().all(|key| key.address() != *sender));
        let patience = self.tuning.node_lag * 2 + self.tuning.poll * POLLS_BETWEEN_CHORES;
        let loops = join_all(senders.into_iter().map(|sender| SenderLoop::new(self, sender, None).run()));
        tokio::time::timeout(patience, loops).await.ok();
    }

    async fn keep_sweeping(&self) {
        loop {
            sleep(BETWEEN_SWEEPS).await;
            if let Err(error) = self.forget_old_spending().await {
                tracing::warn!(chain = self.chain_id(), %error, "cannot forget the budgets of past days");
            }
        }
    }

    async fn forget_old_spending(&self) -> Result<()> {
        let mut write = self.store.write().await?;
        let mut yesterday = self.today();
        yesterday.day -= 1;
        write.forget_spending_before(yesterday).await?;
        Ok(write.commit().await?)
    }
}
