//! How the relayer sends on a chain, and whose gas it pays. What is left out keeps its default.

use std::collections::BTreeSet;
use std::num::NonZeroU32;
use std::time::Duration;

use alloy::primitives::Address;
use holdfast_protocol::json;
use holdfast_server::{self as server, Action, Tuning};
use serde::Deserialize;

use super::amount::{Ether, Gwei, Usdc};

/// `[chains.sending]`. Times are in seconds.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sending {
    poll_ms: Option<NonZeroU32>,
    resend_after: Option<NonZeroU32>,
    bump_after: Option<NonZeroU32>,
    node_lag: Option<NonZeroU32>,
    finality_blocks: Option<NonZeroU32>,
    min_tip_gwei: Option<Gwei>,
    min_sender_ether: Option<Ether>,
}

/// `[sponsorship]`, and over it `[chains.sponsorship]`.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sponsorship {
    actions: Option<BTreeSet<Action>>,
    targets: Option<Vec<Target>>,
    account_gas: Option<u64>,
    total_gas: Option<u64>,
    unfunded_gas: Option<u64>,
    safety_gas: Option<u64>,
    unpaid_gas: Option<u64>,
    funded_balance: Option<Usdc>,
    max_fee_gwei: Option<Gwei>,
    payment: Option<Payment>,
}

#[derive(Deserialize)]
#[serde(transparent)]
struct Target(#[serde(with = "json::address")] Address);

#[derive(Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
struct Payment {
    #[serde(with = "json::address")]
    recipient: Address,
    ether_price: Usdc,
    #[serde(default)]
    markup_percent: u32,
}

fn set<T>(setting: &mut T, written: Option<T>) {
    if let Some(written) = written {
        *setting = written;
    }
}

impl Sending {
    pub fn tuning(&self) -> Tuning {
        let seconds = |written: Option<NonZeroU32>| written.map(|it| Duration::from_secs(it.get().into()));
        let mut tuning = Tuning::default();
        set(&mut tuning.poll, self.poll_ms.map(|it| Duration::from_millis(it.get().into())));
        set(&mut tuning.resend_after, seconds(self.resend_after));
        set(&mut tuning.bump_after, seconds(self.bump_after));
        set(&mut tuning.node_lag, seconds(self.node_lag));
        set(&mut tuning.finality_blocks, self.finality_blocks.map(|it| it.get().into()));
        set(&mut tuning.min_tip, self.min_tip_gwei.map(|it| it.0));
        set(&mut tuning.min_sender_balance, self.min_sender_ether.map(|it| it.0));
        tuning
    }
}

impl Sponsorship {
    pub fn over(&self, mut policy: server::Sponsorship) -> server::Sponsorship {
        set(&mut policy.actions, self.actions.clone());
        set(
            &mut policy.targets,
            self.targets.as_ref().map(|list| Some(list.iter().map(|it| it.0).collect())),
        );
        set(&mut policy.account_gas, self.account_gas);
        set(&mut policy.total_gas, self.total_gas);
        set(&mut policy.unfunded_gas, self.unfunded_gas);
        set(&mut policy.safety_gas, self.safety_gas);
        set(&mut policy.unpaid_gas, self.unpaid_gas);
        set(&mut policy.funded_balance, self.funded_balance.map(|it| it.0));
        set(&mut policy.max_fee_per_gas, self.max_fee_gwei.map(|it| it.0));
        if let Some(Payment { recipient, ether_price, markup_percent }) = self.payment {
            policy.payment = Some(server::Payment { recipient, ether_price: ether_price.0, markup_percent });
        }
        policy
    }
}

#[cfg(test)]
mod tests {
    use super::super::from_toml;
    use super::*;

    #[test]
    fn amounts_are_exact_and_a_chains_table_overrides_only_what_it_names() {
        let table = |text: &str| from_toml::<Sponsorship>(text.as_bytes()).unwrap();
        let all = table("total_gas = 7\naccount_gas = 5\nmax_fee_gwei = 0.07\nfunded_balance = \" 2.50\"");
        let policy = table("account_gas = 6\nactions = []").over(all.over(Default::default()));
        assert_eq!((policy.total_gas, policy.account_gas, policy.actions.len()), (7, 6, 0));
        assert_eq!((policy.max_fee_per_gas, policy.funded_balance), (70_000_000, 2_500_000));
        assert_eq!(policy.safety_gas, server::Sponsorship::default().safety_gas);

        let tuning = from_toml::<Sending>(b"bump_after = 2\nmin_sender_ether = 1").unwrap().tuning();
        assert_eq!((tuning.bump_after, tuning.min_sender_balance), (Duration::from_secs(2), 10u128.pow(18)));
    }
}
