//! Delegated keys: their grants, their resting orders, and what ends either. Times here are in milliseconds.

mod ending;
mod grant;
mod nonce;
mod order;
mod refusal;

pub use ending::{Ending, OrderScope};
pub use grant::{GRANT_LIFETIME, Grant, GrantError, GrantedFunction, MAX_GRANT_ENTRIES, SpendLimit};
pub use nonce::{MAX_CLOCK_DRIFT, Nonce};
pub use order::{Order, OrderCancellation, OrderKind};
pub use refusal::KeyRefusal;

pub(crate) mod eip712 {
    alloy_sol_types::sol! {
        struct Function { address target; bytes4 selector; }
        struct Limit { address token; uint128 amount; uint32 period; }
        struct Grant {
            uint8 kind; address key; uint128 nonce; bool mayTrade; Function[] functions; Limit[] limits;
        }
        struct Order {
            uint128 nonce; address grant; uint8 kind; uint128 marketId; int128 sizeDelta; uint256 triggerPrice;
            uint256 acceptablePrice; bool reduceOnly; uint128 strategyId; uint64 maxFee;
        }
        struct OrderReceipt { bytes32 order; }
        struct OrderCancellation { uint128 nonce; bytes32 order; address grant; uint128 marketId; }
        struct OrderAccess { uint128 nonce; }
    }
}
