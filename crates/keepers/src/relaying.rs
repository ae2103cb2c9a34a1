//! The requests that pass through to a chain's relayer.

use alloy::primitives::B256;
use futures::future::try_join_all;
use holdfast_api::{OperationState, RelayQuote, RelayQuoteRequest, SubmitOperation};
use holdfast_protocol::Authority;
use holdfast_relayer::{Rejected, RelayStats};

use crate::{Engine, Error, Result};

impl Engine {
    /// Key updates that the chain still lacks go in front of the operation.
    pub async fn submit_operation(&self, request: SubmitOperation) -> Result<OperationState> {
        if request.operation.authority == Authority::Delegated {
            return self.submit_delegated(request).await;
        }
        let SubmitOperation { chain_id, account, operation, signature } = request;
        let chain = self.chain(chain_id)?;
        self.check_bridge_recipients(account, &operation)?;
        let (stored, have_keys_moved) =
            self.store.account_to_relay(account).await?.ok_or(Rejected::UnknownAccount(account))?;
        let prerequisites = if have_keys_moved {
            self.picture(account).await?.prerequisites(chain_id).await?
        } else {
            Vec::new()
        };
        Ok(chain.relayer.submit_operation(&stored, &operation, &signature, prerequisites).await?)
    }

    pub async fn operation(&self, id: B256) -> Result<OperationState> {
        Ok(self.store.job_state(id).await?.ok_or(Error::UnknownOperation)?.0)
    }

    pub async fn relay_quote(&self, request: RelayQuoteRequest) -> Result<RelayQuote> {
        let RelayQuoteRequest { chain_id, account, calls } = request;
        let (chain, picture) = (self.chain(chain_id)?, self.picture(account).await?);
        let prerequisites = picture.prerequisites(chain_id).await?;
        Ok(chain.relayer.quote(account, picture.main.keys(), &calls, &prerequisites).await?)
    }

    pub async fn relay_stats(&self) -> Result<Vec<RelayStats>> {
        Ok(try_join_all(self.chains.iter().map(|chain| chain.relayer.stats())).await?)
    }
}
