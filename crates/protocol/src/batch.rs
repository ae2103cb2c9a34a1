//! The argument of `Batcher.run` and `Batcher.simulate`.

use alloy_primitives::{Address, Bytes};
use alloy_sol_types::SolCall;

use crate::contracts::Account::executeCall;
use crate::{OperationError, packed};

/// The most that an item's three bytes of gas can say.
const MAX_ITEM_GAS: u32 = 0xff_ffff;

/// One call of a batch, which cannot use more than its own gas.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BatchItem {
    pub target: Address,
    pub gas: u32,
    pub data: Bytes,
}

pub fn pack_batch(items: &[BatchItem]) -> Result<Bytes, OperationError> {
    let size = |length: usize| packed::uint::<2>(length).ok_or(OperationError::DataTooLong);
    let mut batch = Vec::new();
    for item in items {
        let (operation, rest) = split(&item.data);
        batch.extend(item.target);
        batch.extend(&item.gas.min(MAX_ITEM_GAS).to_be_bytes()[1..]);
        batch.extend(size(operation.len())?);
        batch.extend(size(operation.len() + rest.len())?);
        batch.extend_from_slice(&operation);
        batch.extend_from_slice(&rest);
    }
    Ok(batch.into())
}

/// A call to `execute` goes as its operation and signature, without their ABI encoding. Any other goes whole.
fn split(data: &Bytes) -> (Bytes, Bytes) {
    match executeCall::abi_decode(data) {
        Ok(call) if !call.operation.is_empty() => (call.operation, call.signature),
        _ => (Bytes::new(), data.clone()),
    }
}
