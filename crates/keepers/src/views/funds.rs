//! What an account holds, and where it is safe to add to it.

use alloy::primitives::{Address, U256};
use futures::future::{join_all, try_join_all};
use holdfast_api::{Balance, Balances, Deposit, DepositOnChain, KeyStatus, NoDepositReason};
use holdfast_chain::deploy;
use holdfast_protocol::contracts::Erc20;
use holdfast_protocol::{ETHER, ETHER_DECIMALS, Role, USDC_DECIMALS};
use holdfast_store::StoredAccount;

use crate::engine::Chain;
use crate::keys::{OnChain, Picture};
use crate::{Engine, Result};

impl Engine {
    /// A chain whose node is down shows the USDC that was last seen there, and no ether.
    pub async fn balances(&self, address: Address) -> Result<Balances> {
        let account = self.stored_account(address).await?;
        let chains = try_join_all(self.chains.iter().map(|chain| self.balances_on(chain, &account))).await?;
        Ok(Balances { items: chains.concat() })
    }

    pub async fn deposit(&self, address: Address) -> Result<Deposit> {
        let (picture, caught_up) = self.fresh_picture(address).await?;
        let chains = picture.chains.iter().zip(caught_up);
        let reasons =
            join_all(chains.map(|(on, caught_up)| self.deposit_risk(&picture, on, caught_up))).await;
        let chains = picture.chains.iter().zip(reasons).map(|(on, reason)| DepositOnChain {
            chain_id: on.chain.id,
            address: reason.is_none().then_some(address),
            reason,
        });
        Ok(Deposit { chains: chains.collect() })
    }

    async fn balances_on(&self, chain: &Chain, account: &StoredAccount) -> Result<Vec<Balance>> {
        let (owner, usdc) = (account.address, chain.settings.usdc);
        let (caught_up, ether) =
            tokio::join!(chain.following.catch_up(account), chain.node.ether_balance(owner));
        let followed = self.store.account_chain(owner, chain.id).await?.and_then(|row| row.usdc_balance);
        let amount = match followed {
            Some(amount) if caught_up || ether.is_err() => amount,
            _ => chain.node.read(usdc, Erc20::balanceOfCall { owner }).await?,
        };
        let balance = |token, symbol: &str, decimals, amount: U256| Balance {
            chain_id: chain.id,
            token,
            symbol: symbol.into(),
            decimals,
            amount,
        };
        let ether = ether.ok().map(|amount| balance(ETHER, "ETH", ETHER_DECIMALS, amount));
        Ok([balance(usdc, "USDC", USDC_DECIMALS, amount)].into_iter().chain(ether).collect())
    }

    async fn deposit_risk(
        &self,
        picture: &Picture<'_>,
        on: &OnChain<'_>,
        caught_up: bool,
    ) -> Option<NoDepositReason> {
        let keys = picture.main.keys();
        match picture.status(on) {
            // A Solana account cannot rescue anything on an EVM chain.
            _ if !keys.has(Role::Recovery)
                && keys
                    .with_role(Role::Rescue)
                    .all(|key| key.kind == holdfast_protocol::KeyKind::Ed25519) =>
            {
                Some(NoDepositReason::NoRecoveryMethod)
            }
            _ if keys.recovery_address().is_none() => Some(NoDepositReason::NoRecoveryAddress),
            KeyStatus::Diverged => Some(NoDepositReason::KeysDiverged),
            _ if !caught_up => Some(NoDepositReason::KeysSyncing),
            _ if !self.has_release(on.chain).await => Some(NoDepositReason::CodeMismatch),
            KeyStatus::Syncing => Some(NoDepositReason::KeysSyncing),
            KeyStatus::InStep | KeyStatus::Deferred => None,
        }
    }

    pub(crate) async fn has_release(&self, chain: &Chain) -> bool {
        let look = async || match deploy::has_release(&chain.node, &self.plan.steps).await {
            Ok(true) => Ok(()),
            _ => Err(()),
        };
        chain.has_release.get_or_try_init(look).await.is_ok()
    }
}
