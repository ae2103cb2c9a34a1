//! Delegated keys, their resting orders, and what the chains have ended. Times are in milliseconds.

mod endings;
mod grants;
mod orders;
mod triggers;

pub use endings::MinedEnding;
pub use grants::StoredGrant;
pub use orders::{NewOrder, StoredOrder};
pub use triggers::{MarketPrices, Retry};

/// The orders that may still trigger, as the partial index spells it.
const OPEN: &str = "final_block IS NULL AND (cancel_reason IS NULL OR claimed = 1)";
