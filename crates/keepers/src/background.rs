//! Every loop that the engine runs, and under which lease.

use futures::future::join_all;
use tokio_util::sync::CancellationToken;

use crate::Engine;
use crate::engine::Chain;

impl Engine {
    /// Does all background work until it is cancelled. Stopping at any point loses nothing.
    pub async fn run(&self, cancel: CancellationToken) {
        let chains = join_all(self.chains.iter().map(|chain| self.serve(chain)));
        let keepers = self.store.lead("keepers", || async {
            let kits = join_all(self.chains.iter().map(|chain| self.keep_kits_working(chain)));
            tokio::join!(
                kits,
                self.keep_keys_in_step(),
                self.keep_bridging(),
                self.keep_trading(),
                self.keep_triggering()
            );
        });
        cancel.run_until_cancelled(async { tokio::join!(chains, keepers) }).await;
    }

    async fn serve(&self, chain: &Chain) {
        tokio::join!(chain.relayer.run(), chain.following.run(chain.tuning.poll));
    }
}
