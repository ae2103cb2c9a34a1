//! An Owner who pays the relayer: a transfer of USDC among the operation's calls, so it is paid only if it runs.

use alloy::network::TransactionBuilder;
use alloy::primitives::{Address, U256, address};
use alloy::rpc::types::TransactionRequest;
use alloy::sol_types::SolCall;
use futures::future::try_join_all;
use holdfast_api::RelayQuote;
use holdfast_protocol::contracts::{AccountInterface, Erc20};
use holdfast_protocol::{Call, ETHER_DECIMALS, KeyImage, KeyKind, Role};
use holdfast_store::Job;

use crate::gas::TRANSACTION_GAS;
use crate::market::Market;
use crate::purpose::{Purpose, own_action};
use crate::{Action, MAX_QUOTED_CALLS, Rejected, Relayer, Result};

/// A quote still holds after the price of gas has risen by this much.
const HEADROOM_PERCENT: u128 = 15;
/// Covers storage that was warm in a simulation only because of the jobs in front.
const COLD_STATE_GAS: u32 = 25_000;
const CALLDATA_GAS: u64 = 16;
const P256_PRECOMPILE: Address = address!("0x0000000000000000000000000000000000000100");

// What a quote allows for the parts that cannot be tried before they are signed.
const ACCOUNT_GAS: u64 = 25_000;
const DEPLOYMENT_GAS: u64 = 80_000;
const PAYMENT_GAS: u64 = 45_000;
const KEY_UPDATE_GAS: u64 = 80_000;
const KEY_GAS: u64 = 1_000;
const SIGNER_GAS: u64 = 20_000;
const P256_IN_SOLIDITY_GAS: u64 = 400_000;
const COLD_CALL_GAS: u64 = 4_000;
const SENDING_ETHER_GAS: u64 = 34_000;
const OWN_CALL_GAS: u64 = 100_000;
const UNTRIED_CALL_GAS: u64 = 300_000;
const TRADE_GAS: u64 = 700_000;
const OPERATION_BYTES: usize = 400;
const CALL_BYTES: usize = 40;
const KEY_BYTES: usize = 23;
const SIGNER_BYTES: usize = 400;

/// The relayer's terms.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Payment {
    pub recipient: Address,
    /// In USDC's base units, for one ether.
    pub ether_price: u64,
    pub markup_percent: u32,
}

impl Payment {
    /// In USDC's base units, for calls with this much gas and calldata in a transaction of their own.
    pub(crate) fn due(&self, gas: u64, bytes: usize, market: &Market, price: u128) -> u64 {
        let wei = market.cost(TRANSACTION_GAS + gas + bytes as u64 * CALLDATA_GAS, price, bytes);
        let hundredths = U256::from(self.ether_price) * U256::from(100 + u64::from(self.markup_percent));
        let whole = U256::from(100 * 10u128.pow(ETHER_DECIMALS.into()));
        wei.saturating_mul(hundredths).div_ceil(whole).saturating_to()
    }

    pub(crate) fn offered(&self, purpose: &Purpose) -> u64 {
        let to_us = purpose.transfers.iter().filter(|(to, _)| *to == self.recipient);
        to_us.fold(0, |sum, (_, amount)| sum.saturating_add(amount.saturating_to()))
    }
}

/// The tightest limit that a job which has used this much is likely to pass within.
pub(crate) fn least_paid_gas(used: u32) -> u32 {
    used.saturating_add(used / 8).saturating_add(COLD_STATE_GAS)
}

impl Relayer {
    /// An estimate from above, since an operation that is not signed yet cannot be simulated.
    pub async fn quote(
        &self,
        account: Address,
        keys: &KeyImage,
        calls: &[Call],
        prerequisites: &[Job],
    ) -> Result<RelayQuote> {
        let payment = self.sponsorship.payment.ok_or(Rejected::PaymentNotAccepted(self.chain_id()))?;
        if calls.len() > MAX_QUOTED_CALLS {
            return Err(Rejected::TooManyCallsToQuote.into());
        }
        let signers = owner_signers(keys);
        let (market, has_code, calls_gas, signers_gas) = tokio::try_join!(
            self.market(),
            async { Ok(self.node.has_code(account).await?) },
            try_join_all(calls.iter().map(|call| self.call_gas(account, call))),
            self.signers_gas(&signers),
        )?;
        self.sponsorship.check_price(&market).map_err(Rejected::NotSponsored)?;

        let signature_gas = signers_gas + keys.keys.len() as u64 * KEY_GAS;
        let gas = ACCOUNT_GAS
            + if has_code { 0 } else { DEPLOYMENT_GAS }
            + signature_gas
            + calls_gas.iter().sum::<u64>()
            + PAYMENT_GAS
            + prerequisites.len() as u64 * (KEY_UPDATE_GAS + signature_gas);
        let bytes = OPERATION_BYTES
            + keys.keys.len() * KEY_BYTES
            + signers.len() * SIGNER_BYTES
            + calls.iter().map(|call| CALL_BYTES + call.data.len()).sum::<usize>()
            + prerequisites.iter().map(|job| job.data.len()).sum::<usize>();
        let gas = least_paid_gas(gas.try_into().unwrap_or(u32::MAX)).into();
        let price = market.price().saturating_mul(100 + HEADROOM_PERCENT) / 100;
        Ok(RelayQuote { recipient: payment.recipient, amount: payment.due(gas, bytes, &market, price) })
    }

    async fn call_gas(&self, account: Address, call: &Call) -> Result<u64> {
        if call.to == account {
            return Ok(match own_action(&call.data) {
                Action::Trade => TRADE_GAS,
                _ if call.data.starts_with(&AccountInterface::withdrawAcrossBridgeCall::SELECTOR) => {
                    UNTRIED_CALL_GAS
                }
                _ => OWN_CALL_GAS,
            });
        }
        if call.to == self.usdc && call.data.starts_with(&Erc20::transferCall::SELECTOR) {
            return Ok(PAYMENT_GAS);
        }
        let request = TransactionRequest::default().with_from(account).with_to(call.to);
        let request = request.with_value(U256::from(call.value)).with_input(call.data.clone());
        // It may need the calls before it, or ether that the account lacks.
        let estimate = self.node.estimate_gas(request).await;
        Ok(match estimate {
            Ok(Ok(gas)) => {
                let for_ether = if call.value == 0 { 0 } else { SENDING_ETHER_GAS };
                gas.saturating_sub(TRANSACTION_GAS) + COLD_CALL_GAS + for_ether
            }
            _ => UNTRIED_CALL_GAS,
        })
    }

    async fn signers_gas(&self, signers: &[KeyKind]) -> Result<u64> {
        let on_p256 = signers.iter().filter(|kind| matches!(kind, KeyKind::Passkey | KeyKind::P256)).count();
        let in_solidity = if on_p256 == 0 || self.has_p256_precompile().await? { 0 } else { on_p256 as u64 };
        Ok(signers.len() as u64 * SIGNER_GAS + in_solidity * P256_IN_SOLIDITY_GAS)
    }

    /// It charges for any input, at least 3,450 gas, and an empty address charges nothing.
    async fn has_p256_precompile(&self) -> Result<bool> {
        let request = TransactionRequest::default().with_to(P256_PRECOMPILE).with_input([0]);
        Ok(self.node.estimate_gas(request).await?.is_ok_and(|gas| gas > TRANSACTION_GAS + 3_000))
    }
}

/// The kinds of as many keys as an Owner may need, the dearest first.
fn owner_signers(keys: &KeyImage) -> Vec<KeyKind> {
    let mut weights: Vec<u8> = keys.with_role(Role::Sudo).map(|key| key.weight).collect();
    if weights.is_empty() {
        return vec![KeyKind::P256, KeyKind::Frost];
    }
    weights.sort_unstable();
    let mut reached = 0;
    let needed = weights.iter().take_while(|weight| {
        let is_short = reached < keys.threshold;
        reached += u16::from(**weight);
        is_short
    });
    let mut kinds: Vec<KeyKind> = keys.with_role(Role::Sudo).map(|key| key.kind).collect();
    kinds.sort_by_key(|kind| !matches!(kind, KeyKind::Passkey | KeyKind::P256));
    kinds.truncate(needed.count());
    kinds
}
