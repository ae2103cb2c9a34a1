use holdfast_api::ErrorCode;
use holdfast_store::PRICES_KEPT;

#[derive(Debug, thiserror::Error)]
pub enum TradingError {
    #[error("none of this service's chains has a market")]
    NoVenue,
    #[error("there is no market {0}")]
    UnknownMarket(u64),
    #[error("the market is not answering, perhaps for want of a fresh price: try again soon")]
    Unavailable,
    #[error("the order's size is zero")]
    ZeroSize,
    #[error("the market has no room for an order of this size")]
    TooLarge,
    #[error("prices go back from 1 to {PRICES_KEPT} seconds")]
    InvalidRange,
}

impl TradingError {
    pub(super) fn code(&self) -> ErrorCode {
        match self {
            Self::NoVenue | Self::UnknownMarket(_) => ErrorCode::UnknownMarket,
            Self::Unavailable => ErrorCode::MarketUnavailable,
            Self::TooLarge => ErrorCode::TradeRefused,
            Self::ZeroSize | Self::InvalidRange => ErrorCode::InvalidRequest,
        }
    }
}
