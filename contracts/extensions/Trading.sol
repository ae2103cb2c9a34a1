// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Acting} from "../account/Acting.sol";
import {IAccount} from "../account/IAccount.sol";
import {Action, Permissions} from "../account/Permissions.sol";
import {OrderFee, State, Stored} from "../account/State.sol";
import {FeeCaps} from "../governance/FeeCaps.sol";
import {IPerpsMarket, OrderRequest} from "../interfaces/IPerpsMarket.sol";
import {ISpotMarket} from "../interfaces/ISpotMarket.sol";
import {BeaconReader} from "./BeaconReader.sol";
import {TradingFees} from "./TradingFees.sol";
import {Venue, Venues} from "./Venue.sol";

/// Trades perpetual futures on Synthetix V3. Money moves only between the account and its own margin.
contract Trading {
    bytes32 private constant TRACKING_CODE = "HOLDFAST";
    /// How far from the index price `closePosition` may fill. Were it the signer's choice, a Rescue key
    /// could sell the position cheaply, or hold the market's one order slot with orders that never fill.
    uint256 private constant CLOSE_SLIPPAGE_BPS = 200;
    /// The others are on their way out, or could be a hostile operator's own proposal.
    uint256 private constant FEE_PAYERS = Permissions.OWNER | Permissions.BROWSER | Permissions.DELEGATED;

    IPerpsMarket private immutable PERPS;
    ISpotMarket private immutable SPOT;
    IERC20 private immutable USDC;
    IERC20 private immutable USD;
    uint128 private immutable SPOT_MARKET_ID;

    event PerpsAccountOpened(uint128 accountId);
    event MarginDeposited(uint256 usdc);
    event MarginWithdrawn(uint256 usdc);
    event MarginWithdrawnAsUsd(uint256 usd);
    event TradingDebtPaid(uint256 usdc);
    /// @param fee The operator's, in snxUSD, due if the order fills.
    event OrderPlaced(uint128 marketId, int128 sizeDelta, uint256 acceptablePrice, uint256 fee);
    event InactiveKeysLimited(bool onlyReduce);

    error NoVenueOnThisChain();
    error NoPerpsAccount();
    error NoPosition(uint128 marketId);
    error CloseWouldNotFill(uint256 fillPrice, uint256 limit);
    error NoFreeMargin();
    error NoDebt();
    error DebtAboveCollateral();
    error InactiveKeysOnlyReduce();

    /// @param venues The same table on every chain, so that the address is the same too.
    constructor(Venue[] memory venues) {
        Venue memory here;
        for (uint256 i; i < venues.length; ++i) {
            if (venues[i].chainId == block.chainid) here = venues[i];
        }
        PERPS = here.perps;
        SPOT = here.spot;
        USDC = here.usdc;
        USD = here.usd;
        SPOT_MARKET_ID = here.spotMarketId;
    }

    /// Opens the perps account if there is none.
    function depositMargin(uint256 usdc) external {
        Acting.enforce(Action.AddMargin);
        _requireUnlimitedKey();
        Venue memory venue = _venue();
        Stored storage stored = State.stored();
        if (!_hasPerpsAccount()) {
            delete stored.orderFee;
            stored.perpsAccountId = venue.perps.createAccount();
            emit PerpsAccountOpened(stored.perpsAccountId);
        }
        uint128 accountId = stored.perpsAccountId;
        // Whoever signs: a liquidation looks like a filled close, and must be forgotten while there is no margin.
        TradingFees.collect(venue, accountId);
        emit MarginDeposited(usdc);
        venue.addMargin(accountId, venue.usdFromUsdc(usdc));
    }

    /// @param usdc `type(uint256).max` for all free margin. Less than one unit of USDC stays behind.
    function withdrawMargin(uint256 usdc) external {
        Acting.enforce(Action.Unwind);
        _requireUnlimitedKey();
        Venue memory venue = _venue();
        uint128 accountId = _collectFee(venue);
        if (usdc == type(uint256).max) usdc = venue.freeMargin(accountId) / FeeCaps.USD_PER_USDC_UNIT;
        if (usdc == 0) revert NoFreeMargin();
        uint256 usd = usdc * FeeCaps.USD_PER_USDC_UNIT;
        venue.takeMargin(accountId, usd);
        emit MarginWithdrawn(venue.usdcFromUsd(usd));
    }

    /// Takes all free margin as snxUSD, for when the spot market cannot turn it into USDC.
    function withdrawMarginAsUsd() external {
        Acting.enforce(Action.Unwind);
        _requireUnlimitedKey();
        Venue memory venue = _venue();
        uint128 accountId = _collectFee(venue);
        uint256 usd = venue.freeMargin(accountId);
        if (usd == 0) revert NoFreeMargin();
        emit MarginWithdrawnAsUsd(usd);
        venue.takeMargin(accountId, usd);
    }

    /// Pays debt from the account's USDC. The market frees no margin while there is any.
    /// @param maxUsdc The most to spend.
    function payDebt(uint256 maxUsdc) external {
        Acting.enforce(Action.Unwind);
        _requireUnlimitedKey();
        Venue memory venue = _venue();
        uint128 accountId = _accountId();
        uint256 debt = venue.perps.debt(accountId);
        if (debt == 0) revert NoDebt();
        // A key that may only unwind must not spend more than paying sets free.
        if (
            !Acting.may(Action.AddMargin)
                && debt > venue.perps.getCollateralAmount(accountId, Venues.USD_COLLATERAL)
        ) {
            revert DebtAboveCollateral();
        }
        uint256 usdc = Math.min(maxUsdc, Math.ceilDiv(debt, FeeCaps.USD_PER_USDC_UNIT));
        emit TradingDebtPaid(usdc);
        uint256 usd = Math.min(debt, venue.usdFromUsdc(usdc));
        SafeERC20.forceApprove(venue.usd, address(venue.perps), usd);
        venue.perps.payDebt(accountId, usd);
    }

    /// Commits a market order, which anyone may then settle.
    /// @param acceptablePrice The highest price for a buy, the lowest for a sale.
    function commitOrder(uint128 marketId, int128 sizeDelta, uint256 acceptablePrice, uint128 strategyId)
        external
    {
        Acting.enforce(Action.Trade);
        // Even a reducing order costs a settlement reward, so a limited key may only close.
        _requireUnlimitedKey();
        Venue memory venue = _venue();
        int128 size = venue.perps.getOpenPositionSize(_accountId(), marketId);
        _commit(venue, marketId, size, sizeDelta, acceptablePrice, strategyId);
    }

    function closePosition(uint128 marketId, uint128 strategyId) external {
        Acting.enforce(Action.Unwind);
        Venue memory venue = _venue();
        int128 size = venue.perps.getOpenPositionSize(_accountId(), marketId);
        if (size == 0) revert NoPosition(marketId);
        uint256 limitBps = size > 0 ? FeeCaps.BPS - CLOSE_SLIPPAGE_BPS : FeeCaps.BPS + CLOSE_SLIPPAGE_BPS;
        uint256 limit = venue.perps.indexPrice(marketId) * limitBps / FeeCaps.BPS;
        // Whoever cancels an order that cannot fill is paid from the margin.
        (, uint256 fillPrice) = venue.perps.computeOrderFees(marketId, -size);
        if (size > 0 ? fillPrice < limit : fillPrice > limit) revert CloseWouldNotFill(fillPrice, limit);
        _commit(venue, marketId, size, -size, limit, strategyId);
    }

    /// Anyone may have a filled order's fee paid. It was fixed under the signer's limit.
    function collectTradingFee() external {
        TradingFees.collect(_venue(), _accountId());
    }

    /// While set, an inactive Browser key can close positions and do nothing else.
    function limitInactiveKeys(bool onlyReduce) external {
        Acting.enforce(Action.LimitInactiveKeys);
        State.stored().inactiveKeysOnlyReduce = onlyReduce;
        emit InactiveKeysLimited(onlyReduce);
    }

    /// @return perps Zero on a chain with no venue.
    /// @return accountId Zero until the first margin deposit.
    function tradingState()
        external
        view
        returns (address perps, uint128 accountId, bool inactiveKeysOnlyReduce, OrderFee memory orderFee)
    {
        Stored storage stored = State.stored();
        return (address(PERPS), stored.perpsAccountId, stored.inactiveKeysOnlyReduce, stored.orderFee);
    }

    function _commit(
        Venue memory venue,
        uint128 marketId,
        int128 size,
        int128 sizeDelta,
        uint256 acceptablePrice,
        uint128 strategyId
    ) private {
        uint128 accountId = _collectFee(venue);
        uint256 fee = 0;
        address referrer = address(0);
        if (_paysFees()) {
            address beacon = IAccount(address(this)).settings().beacon;
            fee = TradingFees.quote(venue, beacon, marketId, sizeDelta);
            Acting.spendFee(Math.ceilDiv(fee, FeeCaps.USD_PER_USDC_UNIT));
            referrer = BeaconReader.revenuePool(beacon);
        }
        State.stored().orderFee =
            OrderFee({marketId: marketId, sizeWhenFilled: size + sizeDelta, amount: fee});
        emit OrderPlaced(marketId, sizeDelta, acceptablePrice, fee);
        venue.perps
            .commitOrder(
                OrderRequest({
                    marketId: marketId,
                    accountId: accountId,
                    sizeDelta: sizeDelta,
                    settlementStrategyId: strategyId,
                    acceptablePrice: acceptablePrice,
                    trackingCode: TRACKING_CODE,
                    referrer: referrer
                })
            );
    }

    /// Margin cannot move while an order is pending, so the last order's fee is paid before the next step.
    function _collectFee(Venue memory venue) private returns (uint128 accountId) {
        accountId = _accountId();
        if (_paysFees()) TradingFees.collect(venue, accountId);
    }

    function _paysFees() private view returns (bool) {
        return Acting.held() & FEE_PAYERS != 0;
    }

    function _requireUnlimitedKey() private view {
        if (Acting.held() == Permissions.INACTIVE_BROWSER && State.stored().inactiveKeysOnlyReduce) {
            revert InactiveKeysOnlyReduce();
        }
    }

    function _accountId() private view returns (uint128) {
        if (!_hasPerpsAccount()) revert NoPerpsAccount();
        return State.stored().perpsAccountId;
    }

    /// The perps account is an NFT, which an Owner can give away.
    function _hasPerpsAccount() private view returns (bool) {
        uint128 accountId = State.stored().perpsAccountId;
        return accountId != 0 && PERPS.getAccountOwner(accountId) == address(this);
    }

    function _venue() private view returns (Venue memory) {
        if (address(PERPS) == address(0)) revert NoVenueOnThisChain();
        return Venue({
            chainId: block.chainid,
            perps: PERPS,
            spot: SPOT,
            usdc: USDC,
            usd: USD,
            spotMarketId: SPOT_MARKET_ID
        });
    }
}
