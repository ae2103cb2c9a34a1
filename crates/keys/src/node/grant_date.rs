//! A grant that is dated ahead would come alive after an invalidation, and end later than 30 days from now.
//! The account cannot tell when it was signed, so its signers must refuse it.

use holdfast_protocol::delegation::Nonce;

use super::Node;
use crate::{Refusal, unix_time};

impl Node {
    pub(super) async fn check_grant_date(&self, chain_id: u64, nonce: Nonce) -> Result<(), Refusal> {
        nonce.time().map_err(Refusal::invalid)?;
        if nonce.time_by(unix_time()).is_ok() {
            return Ok(());
        }
        // The account goes by its chain's time, which may be ahead of this machine's.
        let chain = self.chains.iter().find(|chain| chain.chain_id() == chain_id);
        let head = chain.ok_or(Refusal::GrantFromTheFuture)?.head().await;
        let head = head.map_err(|cause| Refusal::unavailable("a chain", cause))?;
        nonce.time_by(head.time).map(drop).map_err(|_| Refusal::GrantFromTheFuture)
    }
}
