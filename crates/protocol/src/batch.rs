//! The argument of `Batcher.run` and `Batcher.simulate`.

use alloy_primitives::{Address, Bytes};

use crate::{OperationError, packed};

/// One call of a batch, which cannot use more than its own gas.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BatchItem {
    pub target: Address,
    pub gas: u32,
    pub data: Bytes,
}

pub fn pack_batch(items: &[BatchItem]) -> Result<Bytes, OperationError> {
    let mut batch = Vec::new();
    for item in items {
        batch.extend(item.target);
        batch.extend(item.gas.to_be_bytes());
        batch.extend(packed::uint::<3>(item.data.len()).ok_or(OperationError::DataTooLong)?);
        batch.extend_from_slice(&item.data);
    }
    Ok(batch.into())
}
