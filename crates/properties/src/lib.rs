//! What must hold for every input to our parsers. The tests and `cargo xtask fuzz` run the same properties.
//!
//! A property panics if it is broken, and gives `None` if the parser refuses the input. Its seeds are valid
//! inputs, for mutations to start from.
#![allow(clippy::unwrap_used, reason = "a panic is how a property fails")]

mod chain;
mod fuzzer;
mod json;
#[cfg(feature = "mutations")]
mod mutations;
mod packed;
mod program;
mod proofs;
mod solana;
mod text;
mod vectors;

pub use fuzzer::{fuzz, prepare};
#[cfg(feature = "mutations")]
pub use mutations::{holds, holds_for_text, mutations};
// The program's files name each other from the crate's root.
use program::{approvals, image, reader, refusal, syscalls};

pub struct Target {
    pub name: &'static str,
    pub seeds: fn() -> Vec<Vec<u8>>,
    pub property: fn(&[u8]) -> Option<()>,
}

macro_rules! targets {
    ($($module:ident::$property:ident from $seeds:ident,)*) => {
        pub const TARGETS: &[Target] = &[
            $(Target { name: stringify!($property), seeds: $module::$seeds, property: $module::$property },)*
        ];
    };
}

targets! {
    packed::key_image from key_images,
    packed::operation from operations,
    packed::signature from signatures,
    packed::sequence_signature from sequence_signatures,
    proofs::proof from proofs,
    proofs::wallet_signature from wallet_signatures,
    proofs::group_signature from group_signatures,
    proofs::passkey_assertion from passkey_assertions,
    chain::revert_data from reverts,
    chain::update_log from update_logs,
    chain::ending_log from ending_logs,
    chain::ending_call from ending_calls,
    chain::burn_message from burn_messages,
    json::signable from signables,
    json::typed_data from typed_messages,
    json::key_update from key_updates,
    json::order from orders,
    json::kit from kits,
    text::amount from amounts,
    text::address from addresses,
    text::hex_bytes from hex_texts,
    text::text_file from text_files,
    text::fee_rate from fee_rates,
    text::nonce from nonces,
    text::solana_address from solana_addresses,
    solana::vault_state from vault_states,
    solana::vault_keys from image_pairs,
    solana::vault_approvals from approval_signatures,
    solana::program_account from program_accounts,
}
