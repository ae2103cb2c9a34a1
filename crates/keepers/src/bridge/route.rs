//! The way from one chain to another under an account's own bridge settings, checked before any burn.

use alloy::primitives::{Address, U256};
use alloy::sol_types::SolCall;
use holdfast_api::BridgeSettings;
use holdfast_chain::{ErrorClass, Node};
use holdfast_protocol::cctp::{self, FeeRates, Speed, Terms, TokenMessenger, TokenMinter, Usdc};
use holdfast_protocol::contracts::AccountInterface;
use holdfast_protocol::{Operation, Refusal};
use holdfast_relayer::Rejected;

use crate::engine::Chain;
use crate::{BridgeError, Engine, Result};

/// Circle's fees are asked for once in this many polls, so that quotes cannot use up the rate limit.
const FEE_POLLS: u32 = 20;

pub(super) struct Route<'a> {
    source: &'a Chain,
    messenger: Address,
    rates: FeeRates,
    /// The most that one burn may carry. Never zero.
    pub limit: U256,
}

impl Engine {
    /// Fails unless a burn for `recipient` could be attested and minted now.
    pub(super) async fn route<'a>(
        &self,
        (source, destination): (&'a Chain, &Chain),
        settings: BridgeSettings,
        recipient: Address,
    ) -> Result<Route<'a>> {
        let BridgeSettings { usdc, bridge: messenger, destination_domain: domain } = settings;
        let node = &source.node;
        if messenger.is_zero() || cctp::domain_of(destination.id) != Some(domain) {
            return Err(BridgeError::NoRoute(source.id).into());
        }
        let (source_domain, minter, remote, is_blacklisted) = tokio::try_join!(
            node.domain_of(messenger),
            node.read(messenger, TokenMessenger::localMinterCall {}),
            node.read(messenger, TokenMessenger::remoteTokenMessengersCall { domain }),
            destination.node.read(destination.settings.usdc, Usdc::isBlacklistedCall { account: recipient }),
        )?;
        if !destination.node.has_code(Address::from_word(remote)).await? {
            return Err(BridgeError::NoRoute(source.id).into());
        }
        if is_blacklisted {
            let refusal = Refusal::InvalidRecipient("USDC has blacklisted the recipient on the other chain");
            return Err(Rejected::ByChain(refusal).into());
        }
        let limit = node.read(minter, TokenMinter::burnLimitsPerMessageCall { token: usdc }).await?;
        if limit.is_zero() {
            return Err(BridgeError::Closed.into());
        }
        let rates = self.bridge()?.fee_rates((source_domain, domain), self.tuning.poll * FEE_POLLS).await?;
        Ok(Route { source, messenger, limit, rates })
    }

    /// Refuses an operation that would burn for a recipient who can never use the funds. It asks no node.
    pub(crate) fn check_bridge_recipients(&self, account: Address, operation: &Operation) -> Result<()> {
        (operation.calls.iter().filter(|call| call.to == account))
            .filter_map(|call| AccountInterface::withdrawAcrossBridgeCall::abi_decode(&call.data).ok())
            .filter_map(|call| Some((self.chain_at(call.destinationDomain)?, call.recipient)))
            .try_for_each(|(chain, to)| self.check_recipient(account, chain, Address::from_word(to)))
    }

    pub(super) fn check_recipient(&self, account: Address, destination: &Chain, to: Address) -> Result<()> {
        let contracts: Vec<Address> =
            self.chains.iter().flat_map(|chain| [chain.settings.usdc, chain.settings.bridge]).collect();
        let checked = cctp::check_recipient(to, account, destination.settings.forwards_deposits, &contracts);
        Ok(checked.map_err(Rejected::ByChain)?)
    }
}

impl Route<'_> {
    pub async fn terms(&self, amount: U256, speed: Speed) -> Result<Terms> {
        // Circle's earlier TokenMessengers have no such function, and no least fee.
        let least = TokenMessenger::getMinFeeAmountCall { amount };
        let least_fee = read_or_zero(&self.source.node, self.messenger, least).await?;
        Ok(self.rates.terms(amount, least_fee, speed).ok_or(BridgeError::FeeAboveCap)?)
    }
}

/// Zero if the call reverts.
pub(super) async fn read_or_zero<C>(node: &Node, to: Address, call: C) -> Result<C::Return>
where
    C: SolCall<Return: Default>,
{
    match node.read(to, call).await {
        Err(error) if error.class == ErrorClass::Reverted => Ok(Default::default()),
        read => Ok(read?),
    }
}
