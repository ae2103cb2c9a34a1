//! The gas that a transaction needs for its jobs.

/// Leaves room under what a simulation, and by EIP-7825 a transaction, may use.
pub(crate) const MAX_BATCH_GAS: u64 = 15_000_000;
pub(crate) const TRANSACTION_GAS: u64 = 21_000;
/// What EIP-7623's floor asks for a byte that is not zero.
const GAS_PER_BYTE: u64 = 40;
/// Above what the batcher keeps in reserve for each item.
const ITEM_GAS: u64 = 12_000;

/// What a transaction needs so that an item gets all its gas, though a call passes on only 63/64.
pub(crate) fn item_gas(gas: u32, bytes: usize) -> u64 {
    u64::from(gas) * 64 / 63 + ITEM_GAS + bytes as u64 * GAS_PER_BYTE
}
