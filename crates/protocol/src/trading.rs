//! Synthetix V3's perps market, and the operator's fee on top of it. Every amount has 18 decimals.
#![allow(clippy::too_many_arguments, reason = "generated constructors follow the ABI")]

use alloy_primitives::{Address, B256, I256, U256, U512, b256};
use alloy_sol_types::{SolError, sol};

use crate::Call;
use crate::contracts::AccountInterface as Abi;
use crate::input::format_amount;

/// Of prices, sizes and dollars.
pub const DECIMALS: u8 = 18;
pub const UNIT: U256 = U256::from_limbs([1_000_000_000_000_000_000, 0, 0, 0]);
pub const USD_PER_USDC_UNIT: U256 = U256::from_limbs([1_000_000_000_000, 0, 0, 0]);
pub const BPS: u16 = 10_000;
/// The most that an account pays the operator, as maker or as taker.
pub const MAX_FEE_BPS: u16 = 50;
/// The settlement strategy that takes Pyth's prices.
pub const STRATEGY: u128 = 0;
/// snxUSD's id as collateral.
pub const USD_COLLATERAL: u128 = 0;
/// "HOLDFAST", which marks an account's orders.
pub const TRACKING_CODE: B256 = b256!("0x484f4c4446415354000000000000000000000000000000000000000000000000");

sol! {
    interface Perps {
        struct OrderRequest {
            uint128 marketId; uint128 accountId; int128 sizeDelta; uint128 settlementStrategyId;
            uint256 acceptablePrice; bytes32 trackingCode; address referrer;
        }
        struct Order { uint256 commitmentTime; OrderRequest request; }
        struct SettlementStrategy {
            uint8 strategyType; uint256 settlementDelay; uint256 settlementWindowDuration;
            address priceVerificationContract; bytes32 feedId; uint256 settlementReward; bool disabled;
            uint256 commitmentPriceDelay;
        }
        struct MarketSummary {
            int256 skew; uint256 size; uint256 maxOpenInterest; int256 currentFundingRate;
            int256 currentFundingVelocity; uint256 indexPrice;
        }

        function getMarkets() external view returns (uint256[]);
        function metadata(uint128 marketId) external view returns (string name, string symbol);
        function getMarketSummary(uint128 marketId) external view returns (MarketSummary);
        function indexPrice(uint128 marketId) external view returns (uint256);
        function getSettlementStrategy(uint128 marketId, uint256 strategyId) external view returns (SettlementStrategy);
        function getSettlementRewardCost(uint128 marketId, uint128 strategyId) external view returns (uint256);
        function computeOrderFees(uint128 marketId, int128 sizeDelta) external view returns (uint256 fee, uint256 fillPrice);
        function requiredMarginForOrder(uint128 accountId, uint128 marketId, int128 sizeDelta) external view returns (uint256);

        function getAccountOwner(uint128 accountId) external view returns (address);
        function getOrder(uint128 accountId) external view returns (Order);
        function getAccountOpenPositions(uint128 accountId) external view returns (uint256[]);
        function getOpenPosition(uint128 accountId, uint128 marketId) external view
            returns (int256 totalPnl, int256 accruedFunding, int128 size, uint256 owedInterest);
        function getCollateralAmount(uint128 accountId, uint128 collateralId) external view returns (uint256);
        function getAvailableMargin(uint128 accountId) external view returns (int256);
        function getWithdrawableMargin(uint128 accountId) external view returns (int256);
        function getRequiredMargins(uint128 accountId) external view
            returns (uint256 initial, uint256 maintenance, uint256 liquidationReward);
        function debt(uint128 accountId) external view returns (uint256);
        function canLiquidate(uint128 accountId) external view returns (bool);

        function settleOrder(uint128 accountId) external;
        function cancelOrder(uint128 accountId) external;
        function liquidate(uint128 accountId) external returns (uint256);

        event OrderCommitted(
            uint128 indexed marketId, uint128 indexed accountId, uint8 orderType, int128 sizeDelta,
            uint256 acceptablePrice, uint256 commitmentTime, uint256 expectedPriceTime, uint256 settlementTime,
            uint256 expirationTime, bytes32 indexed trackingCode, address sender
        );
        event OrderSettled(
            uint128 indexed marketId, uint128 indexed accountId, uint256 fillPrice, int256 pnl,
            int256 accruedFunding, int128 sizeDelta, int128 newSize, uint256 totalFees, uint256 referralFees,
            uint256 collectedFees, uint256 settlementReward, bytes32 indexed trackingCode, address settler
        );
        event OrderCancelled(
            uint128 indexed marketId, uint128 indexed accountId, uint256 desiredPrice, uint256 fillPrice,
            int128 sizeDelta, uint256 settlementReward, bytes32 indexed trackingCode, address settler
        );
        event PreviousOrderExpired(
            uint128 indexed marketId, uint128 indexed accountId, int128 sizeDelta, uint256 acceptablePrice,
            uint256 commitmentTime, bytes32 indexed trackingCode
        );
        event PositionLiquidated(
            uint128 indexed accountId, uint128 indexed marketId, uint256 amountLiquidated, int128 currentPositionSize
        );

        error PendingOrderExists();
        error ZeroSizeOrder();
        error InsufficientMargin(int256 available, uint256 needed);
        error InvalidMarket(uint128 marketId);
        error InvalidSettlementStrategy(uint256 strategyId);
        error InvalidAmountDelta(int256 delta);
        error InsufficientCollateral(uint128 collateralId, uint256 held, uint256 wanted);
        error InsufficientSynthCollateral(uint128 collateralId, uint256 held, uint256 wanted);
        error InsufficientCollateralAvailableForWithdraw(int256 free, uint256 wanted);
        error AccountLiquidatable(uint128 accountId);
        error MaxOpenInterestReached(uint128 marketId, uint256 most, int256 wanted);
        error FeatureUnavailable(bytes32 feature);
        error NotEnoughLiquidity(uint128 marketId, uint256 amount);
        error OracleDataRequired(address oracle, bytes query);
        /// The spot market's.
        error InsufficientAmountReceived(uint256 expected, uint256 current);
    }
}

impl Perps::SettlementStrategy {
    /// The last time at which an order can settle.
    pub fn expiry(&self, order: &Perps::Order) -> u64 {
        let window = self.settlementDelay.saturating_add(self.settlementWindowDuration);
        order.commitmentTime.saturating_add(window).saturating_to()
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct FeeRates {
    pub maker_bps: u16,
    pub taker_bps: u16,
}

impl FeeRates {
    pub const HIGHEST: Self = Self { maker_bps: MAX_FEE_BPS, taker_bps: MAX_FEE_BPS };

    /// As `TradingFees.sol` charges it: the part of an order that reduces the skew is maker, the rest taker.
    pub fn fee(self, skew: I256, size_delta: i128, fill_price: U256) -> U256 {
        let size = U256::from(size_delta.unsigned_abs());
        let maker = match skew.is_negative() == size_delta.is_negative() {
            true => U256::ZERO,
            false => size.min(skew.unsigned_abs()),
        };
        let [maker_bps, taker_bps] =
            [self.maker_bps, self.taker_bps].map(|bps| U256::from(bps.min(MAX_FEE_BPS)));
        mul_div(maker * maker_bps + (size - maker) * taker_bps, fill_price, UNIT * U256::from(BPS))
    }
}

/// What a size is worth at a price.
pub fn notional(size: i128, price: U256) -> U256 {
    mul_div(U256::from(size.unsigned_abs()), price, UNIT)
}

/// The highest price for a buy, or the lowest for a sale, that is `slippage_bps` from `price`.
pub fn acceptable_price(size_delta: i128, price: U256, slippage_bps: u16) -> U256 {
    let bps =
        if size_delta > 0 { BPS.saturating_add(slippage_bps) } else { BPS.saturating_sub(slippage_bps) };
    mul_div(price, U256::from(bps), U256::from(BPS))
}

/// An operation's `maxFee`, in USDC's base units, with room for the price to rise by 2% before it runs.
pub fn max_fee(fee: U256) -> u64 {
    fee.saturating_add(fee / U256::from(50)).div_ceil(USD_PER_USDC_UNIT).saturating_to()
}

/// A size or a dollar amount, exactly.
pub fn format_signed(value: I256) -> String {
    format!("{}{}", if value.is_negative() { "-" } else { "" }, format_amount(value.unsigned_abs(), DECIMALS))
}

fn mul_div(a: U256, b: U256, divisor: U256) -> U256 {
    (U512::from(a) * U512::from(b) / U512::from(divisor)).saturating_to()
}

/// Why the perps or the spot market refused, if the error is one of theirs.
pub(crate) fn reason(selector: [u8; 4]) -> Option<&'static str> {
    Some(match selector {
        Perps::PendingOrderExists::SELECTOR => "an order is pending: wait until it fills or expires",
        Perps::ZeroSizeOrder::SELECTOR => "the order's size is zero",
        Perps::InsufficientMargin::SELECTOR => "the margin is too low for this order and its fees",
        Perps::InvalidMarket::SELECTOR => "there is no such market",
        Perps::InvalidSettlementStrategy::SELECTOR => "the market has no such settlement strategy",
        Perps::InvalidAmountDelta::SELECTOR => "the amount is zero",
        Perps::InsufficientCollateral::SELECTOR | Perps::InsufficientSynthCollateral::SELECTOR => {
            "the amount is more than the margin holds"
        }
        Perps::InsufficientCollateralAvailableForWithdraw::SELECTOR => {
            "that much margin is not free: positions or debt hold it"
        }
        Perps::AccountLiquidatable::SELECTOR => "the margin is too low for the open positions",
        Perps::MaxOpenInterestReached::SELECTOR => "the market has no room for a position of this size",
        Perps::FeatureUnavailable::SELECTOR => "the market is paused",
        Perps::NotEnoughLiquidity::SELECTOR => "the market cannot pay out this much now",
        Perps::OracleDataRequired::SELECTOR => "the market has no fresh price",
        Perps::InsufficientAmountReceived::SELECTOR => {
            "the spot market would keep more than 1% of the amount"
        }
        _ => return None,
    })
}

/// The account's own functions. Amounts of USDC are in its base units.
impl Call {
    pub fn deposit_margin(account: Address, usdc: U256) -> Self {
        Self::new(account, &Abi::depositMarginCall { usdc })
    }

    /// [`crate::WHOLE_BALANCE`] takes all free margin.
    pub fn withdraw_margin(account: Address, usdc: U256) -> Self {
        Self::new(account, &Abi::withdrawMarginCall { usdc })
    }

    pub fn pay_debt(account: Address, max_usdc: U256) -> Self {
        Self::new(account, &Abi::payDebtCall { maxUsdc: max_usdc })
    }

    pub fn commit_order(account: Address, market_id: u64, size_delta: i128, acceptable_price: U256) -> Self {
        let order = Abi::commitOrderCall {
            marketId: market_id.into(),
            sizeDelta: size_delta,
            acceptablePrice: acceptable_price,
            strategyId: STRATEGY,
        };
        Self::new(account, &order)
    }

    pub fn close_position(account: Address, market_id: u64) -> Self {
        Self::new(account, &Abi::closePositionCall { marketId: market_id.into(), strategyId: STRATEGY })
    }
}
