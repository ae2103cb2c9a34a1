//! What a code approves, in words. A requester's own text is quoted on one line, so it cannot pass for ours.

use std::time::{Duration, UNIX_EPOCH};

use alloy::primitives::{Address, Bytes, U256};
use alloy::sol_types::SolCall;
use holdfast_api::ChainConfig;
use holdfast_protocol::contracts::AccountInterface::{
    AccountInterfaceCalls, recoverFundsCall, withdrawAcrossBridgeCall, withdrawCall,
};
use holdfast_protocol::contracts::Erc20::transferCall;
use holdfast_protocol::delegation::{GRANT_LIFETIME, Grant, GrantedFunction};
use holdfast_protocol::input::format_amount;
use holdfast_protocol::{
    ETHER, ETHER_DECIMALS, Key, KeyImage, Operation, Role, TypedData, USDC_DECIMALS, UserOperation,
    WHOLE_BALANCE,
};

alloy::sol! {
    function approve(address spender, uint256 amount);
}

pub struct Words<'a> {
    pub account: Address,
    pub chain: &'a ChainConfig,
}

impl Words<'_> {
    /// Each call is its target, its ether and its data.
    pub fn calls<'a>(&self, calls: impl Iterator<Item = (Address, U256, &'a Bytes)>, max_fee: u64) -> String {
        let mut text = format!("{}, make these calls:", self.place());
        for (index, (to, value, data)) in calls.enumerate() {
            text += &format!("\n{}. {}", index + 1, self.call(to, value, data));
        }
        if max_fee > 0 {
            text += &format!("\nPay up to {} in fees.", self.amount(self.chain.usdc, U256::from(max_fee)));
        }
        text
    }

    pub fn text(&self, text: &str) -> String {
        format!("{}, sign this text for another app:\n{text:?}", self.place())
    }

    pub fn message(&self, message: &Bytes) -> String {
        match str::from_utf8(message) {
            Ok(text) => self.text(text),
            Err(_) => format!(
                "{}, sign bytes for another app. They are not text, and may let it move funds:\n{message}",
                self.place()
            ),
        }
    }

    pub fn user_operation(&self, request: &UserOperation, operation: &Operation) -> String {
        let calls = operation.calls.iter().map(|call| (call.to, U256::from(call.value), &call.data));
        let gas = match request.paymaster() {
            Some(paymaster) => format!("The paymaster {paymaster} pays the gas, on its own terms."),
            None => format!("Pay up to {} for gas.", self.amount(ETHER, request.max_gas_cost())),
        };
        format!("{}\n{gas}", self.calls(calls, operation.max_fee))
    }

    /// `granted_at` is in seconds.
    pub fn grant(&self, grant: &Grant, granted_at: u64) -> String {
        let end = httpdate::fmt_http_date(UNIX_EPOCH + Duration::from_secs(granted_at + GRANT_LIFETIME));
        let mut lines =
            vec![format!("{}, let the key {} do this with no code until {end}:", self.place(), grant.key)];
        if grant.may_trade {
            lines.push("Place and cancel orders, which can lose the margin.".into());
        }
        lines.extend(grant.functions.iter().map(|function| match *function {
            GrantedFunction { target, selector } if selector.is_zero() => format!("Send ETH to {target}."),
            GrantedFunction { target, .. } if function.spends() => {
                format!("Pay anyone in the token {target}.")
            }
            GrantedFunction { target, selector } => format!("Call the function {selector} of {target}."),
        }));
        lines.extend(grant.limits.iter().map(|limit| {
            let amount = self.amount(limit.token, U256::from(limit.amount));
            format!("Spend up to {amount} {}.", period(limit.period))
        }));
        lines.dedup();
        lines.join("\n")
    }

    pub fn typed_data(&self, data: &TypedData) -> String {
        let shown = |value: &serde_json::Value| value.to_string().replace('"', "").escape_debug().to_string();
        format!(
            "{}, sign a {:?} for another app, which may let it move funds.\nApp: {}\nContents: {}",
            self.place(),
            data.primary_type,
            shown(&data.domain),
            shown(&data.message)
        )
    }

    fn place(&self) -> String {
        format!("On {} (chain {})", self.chain.name, self.chain.chain_id)
    }

    fn call(&self, to: Address, value: U256, data: &Bytes) -> String {
        let ether = self.amount(ETHER, value);
        if data.is_empty() {
            return format!("Send {ether} to {to}.");
        }
        let known = if to == self.account {
            self.withdrawal(data)
        } else if let Some(it) = exactly::<transferCall>(data) {
            Some(format!("Send {} to {}.", self.amount(to, it.amount), it.to))
        } else {
            exactly::<approveCall>(data)
                .map(|it| format!("Let {} spend {}.", it.spender, self.amount(to, it.amount)))
        };
        known.filter(|_| value.is_zero()).unwrap_or_else(|| {
            let selector = data.first_chunk::<4>().filter(|_| to == self.account);
            match selector.and_then(|selector| AccountInterfaceCalls::name_by_selector(*selector)) {
                Some(name) => format!("Call the account's {name}, with {ether} and the data {data}."),
                None => format!("Call {to}, which may move funds, with {ether} and the data {data}."),
            }
        })
    }

    fn withdrawal(&self, data: &[u8]) -> Option<String> {
        if let Some(it) = exactly::<withdrawCall>(data) {
            return Some(format!("Withdraw {} to {}.", self.amount(it.token, it.amount), it.to));
        }
        if let Some(it) = exactly::<recoverFundsCall>(data) {
            return Some(format!("Send {} to the recovery address.", self.amount(it.token, WHOLE_BALANCE)));
        }
        let it = exactly::<withdrawAcrossBridgeCall>(data)?;
        let to = Some(Address::from_word(it.recipient)).filter(|to| to.into_word() == it.recipient)?;
        let [amount, fee] = [it.amount, it.maxBridgeFee].map(|units| self.amount(self.chain.usdc, units));
        let domain = it.destinationDomain;
        Some(format!(
            "Withdraw {amount} to {to}, across the bridge to CCTP domain {domain}, for up to {fee}."
        ))
    }

    fn amount(&self, token: Address, units: U256) -> String {
        let (decimals, name) = match token {
            ETHER => (ETHER_DECIMALS, "ETH".into()),
            _ if token == self.chain.usdc => (USDC_DECIMALS, "USDC".into()),
            _ => (0, format!("base units of the token {token}")),
        };
        if units == WHOLE_BALANCE {
            format!("all {name}")
        } else {
            format!("{} {name}", format_amount(units, decimals))
        }
    }
}

fn period(seconds: u32) -> String {
    let units = [(86_400, "day"), (3600, "hour"), (60, "minute")];
    let (size, unit) =
        units.into_iter().find(|(size, _)| seconds.is_multiple_of(*size)).unwrap_or((1, "second"));
    match seconds / size {
        0 => "in all".into(),
        1 => format!("each {unit}"),
        count => format!("every {count} {unit}s"),
    }
}

/// Bytes that the words would leave out make it an unknown call.
fn exactly<C: SolCall>(data: &[u8]) -> Option<C> {
    C::abi_decode(data).ok().filter(|call| call.abi_encode() == data)
}

pub fn key_change(previous: &KeyImage, keys: &KeyImage, co_signer: Address) -> String {
    let name = |key: &Key| match key.role {
        Role::Sudo if key.id == co_signer => format!("the co-signer {}, of weight {}", key.id, key.weight),
        Role::Sudo => format!("the Sudo key {}, of weight {}", key.id, key.weight),
        role => format!("the {role} {}", key.id),
    };
    let mut lines = vec!["On every chain, change the account's keys:".to_owned()];
    lines.extend(keys.only_in(previous).map(|key| format!("Add {}.", name(key))));
    lines.extend(previous.only_in(keys).map(|key| format!("Remove {}.", name(key))));
    if keys.threshold != previous.threshold {
        lines.push(format!("Move the threshold from {} to {}.", previous.threshold, keys.threshold));
    }
    let others = keys.with_role(Role::Sudo).filter(|key| key.id != co_signer);
    let is_owner_alone = others.map(|key| u32::from(key.weight)).sum::<u32>() >= u32::from(keys.threshold);
    // An emergency address withdraws to itself, and a Recovery key can have the co-signer replaced.
    let adds_way_out = keys.only_in(previous).any(|key| matches!(key.role, Role::Emergency | Role::Recovery));
    if is_owner_alone || adds_way_out || keys.has(Role::Mfa) {
        lines.push("After this, funds can move with no code.".into());
    }
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_key_that_needs_no_code_is_warned_of() {
        let [own, co_signer, new] = [1, 2, 3].map(Address::repeat_byte);
        let previous = KeyImage::new(2, [own, co_signer].map(|id| Key::address(Role::Sudo, id))).unwrap();
        for (role, warns) in [(Role::Emergency, true), (Role::Recovery, true), (Role::Allowlisted, false)] {
            let keys = previous.changed(&[Key::address(role, new)], &[]).unwrap();
            assert_eq!(key_change(&previous, &keys, co_signer).contains("with no code"), warns, "{role}");
        }
    }
}
