use alloy::primitives::U256;
use holdfast_api::ErrorCode;
use holdfast_chain::iris::IrisError;
use holdfast_protocol::USDC_DECIMALS;
use holdfast_protocol::input::format_amount;

#[derive(Debug, thiserror::Error)]
pub enum BridgeError {
    #[error("this service does not bridge")]
    Off,
    #[error("the account's bridge does not lead from chain {0} to that chain of this service")]
    NoRoute(u64),
    #[error("the bridge does not take the account's USDC at present")]
    Closed,
    #[error("the bridge carries at most {} USDC at once: withdraw in parts", format_amount(*.0, USDC_DECIMALS))]
    AboveBurnLimit(U256),
    #[error("Circle's fee for this amount is above the 0.2% that an account may pay")]
    FeeAboveCap,
    #[error(transparent)]
    Iris(#[from] IrisError),
}

impl BridgeError {
    pub(super) fn code(&self) -> ErrorCode {
        match self {
            Self::Off | Self::NoRoute(_) => ErrorCode::NoBridge,
            Self::AboveBurnLimit(_) => ErrorCode::AboveBurnLimit,
            Self::FeeAboveCap => ErrorCode::FeeAboveLimit,
            Self::Closed | Self::Iris(_) => ErrorCode::BridgeUnavailable,
        }
    }
}
