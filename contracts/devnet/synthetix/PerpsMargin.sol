// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {SignedMath} from "@openzeppelin/contracts/utils/math/SignedMath.sol";
import {Order} from "../../interfaces/IPerpsMarket.sol";
import {PerpsListings} from "./PerpsListings.sol";

/// What each account holds and owes, and the margin that it needs.
abstract contract PerpsMargin is PerpsListings {
    using SafeCast for *;

    struct Position {
        int128 size;
        /// Of its latest fill, which realised the profit or loss until then.
        uint256 price;
    }

    struct PerpsAccount {
        uint256 collateral;
        uint256 debt;
        Order order;
        mapping(uint128 marketId => Position) positions;
    }

    /// An account's positions, summed. The required margins leave out the liquidation reward.
    struct Exposure {
        int256 available;
        uint256 initial;
        uint256 maintenance;
        uint256 notional;
    }

    /// The initial margin's share of a position grows by this, times its share of the skew scale.
    uint256 private constant INITIAL_RATIO_SLOPE = 1.16e18;
    uint256 private constant LEAST_INITIAL_RATIO = 0.02e18;
    uint256 private constant MAINTENANCE_SCALAR = 0.28e18;
    uint256 private constant MARGIN_PER_POSITION = 15e18;
    uint256 private constant REWARD_RATIO = 0.0003e18;
    uint256 private constant LEAST_REWARD = 1e18;
    uint256 private constant MOST_REWARD = 30e18;
    uint128 internal constant USD_COLLATERAL = 0;

    mapping(uint128 accountId => PerpsAccount) internal _accounts;
    uint256 public totalGlobalCollateralValue;

    function getCollateralAmount(uint128 accountId, uint128 collateralId) external view returns (uint256) {
        return collateralId == USD_COLLATERAL ? _accounts[accountId].collateral : 0;
    }

    function getOpenPositionSize(uint128 accountId, uint128 marketId) external view returns (int128) {
        _listed(marketId);
        return _accounts[accountId].positions[marketId].size;
    }

    function getOpenPosition(uint128 accountId, uint128 marketId)
        external
        view
        returns (int256 totalPnl, int256 accruedFunding, int128 positionSize, uint256 owedInterest)
    {
        _listed(marketId);
        Position storage position = _accounts[accountId].positions[marketId];
        return (_profit(position.size, position.price, indexPrice(marketId)), 0, position.size, 0);
    }

    function getAccountOpenPositions(uint128 accountId) external view returns (uint256[] memory marketIds) {
        uint256[] memory found = new uint256[](_marketIds.length);
        uint256 count = 0;
        for (uint256 i; i < found.length; ++i) {
            if (_accounts[accountId].positions[_marketIds[i]].size != 0) found[count++] = _marketIds[i];
        }
        marketIds = new uint256[](count);
        for (uint256 i; i < count; ++i) {
            marketIds[i] = found[i];
        }
    }

    function getAvailableMargin(uint128 accountId) external view returns (int256) {
        return _exposure(accountId, DEFAULT_TOLERANCE).available;
    }

    function getWithdrawableMargin(uint128 accountId) external view returns (int256) {
        return _withdrawable(accountId, DEFAULT_TOLERANCE);
    }

    /// The first two include the third.
    function getRequiredMargins(uint128 accountId)
        external
        view
        returns (uint256 initial, uint256 maintenance, uint256 liquidationReward)
    {
        Exposure memory exposure = _exposure(accountId, DEFAULT_TOLERANCE);
        liquidationReward = _liquidationReward(exposure);
        return
            (
                exposure.initial + liquidationReward,
                exposure.maintenance + liquidationReward,
                liquidationReward
            );
    }

    function canLiquidate(uint128 accountId) external view returns (bool) {
        return _isLiquidatable(_exposure(accountId, DEFAULT_TOLERANCE));
    }

    function getLiquidationParameters(uint128 marketId)
        external
        view
        returns (uint256, uint256, uint256, uint256, uint256)
    {
        _listed(marketId);
        return
            (INITIAL_RATIO_SLOPE, LEAST_INITIAL_RATIO, MAINTENANCE_SCALAR, REWARD_RATIO, MARGIN_PER_POSITION);
    }

    /// A gain pays debt first. A loss takes collateral first, and the rest becomes debt.
    function _charge(PerpsAccount storage account, int256 gain) internal {
        uint256 amount = SignedMath.abs(gain);
        uint256 covered = Math.min(amount, gain > 0 ? account.debt : account.collateral);
        if (gain > 0) {
            account.debt -= covered;
            _setCollateral(account, account.collateral + amount - covered);
        } else {
            account.debt += amount - covered;
            _setCollateral(account, account.collateral - covered);
        }
    }

    function _setCollateral(PerpsAccount storage account, uint256 collateral) internal {
        totalGlobalCollateralValue = totalGlobalCollateralValue + collateral - account.collateral;
        account.collateral = collateral;
    }

    function _exposure(uint128 accountId, uint256 tolerance) internal view returns (Exposure memory total) {
        PerpsAccount storage account = _accounts[accountId];
        total.available = account.collateral.toInt256() - account.debt.toInt256();
        for (uint256 i; i < _marketIds.length; ++i) {
            Position storage position = account.positions[_marketIds[i]];
            if (position.size == 0) continue;
            uint256 price = _price(_marketIds[i], tolerance);
            total.available += _profit(position.size, position.price, price);
            Exposure memory part = _requirement(_marketIds[i], position.size, price);
            total.initial += part.initial;
            total.maintenance += part.maintenance;
            total.notional += part.notional;
        }
    }

    function _requirement(uint128 marketId, int128 size, uint256 price)
        internal
        view
        returns (Exposure memory part)
    {
        if (size == 0) return part;
        uint256 magnitude = SignedMath.abs(size);
        uint256 ratio = magnitude * INITIAL_RATIO_SLOPE / _markets[marketId].skewScale + LEAST_INITIAL_RATIO;
        part.notional = magnitude * price / UNIT;
        part.initial = part.notional * ratio / UNIT + MARGIN_PER_POSITION;
        part.maintenance = part.notional * ratio * MAINTENANCE_SCALAR / UNIT ** 2 + MARGIN_PER_POSITION;
    }

    function _withdrawable(uint128 accountId, uint256 tolerance) internal view returns (int256) {
        if (_accounts[accountId].debt != 0) return 0;
        Exposure memory exposure = _exposure(accountId, tolerance);
        return exposure.available - (exposure.initial + _liquidationReward(exposure)).toInt256();
    }

    function _isLiquidatable(Exposure memory exposure) internal pure returns (bool) {
        return exposure.available < (exposure.maintenance + _liquidationReward(exposure)).toInt256();
    }

    function _liquidationReward(Exposure memory exposure) internal pure returns (uint256) {
        if (exposure.initial == 0) return 0;
        return Math.min(Math.max(exposure.notional * REWARD_RATIO / UNIT, LEAST_REWARD), MOST_REWARD);
    }

    function _profit(int128 size, uint256 from, uint256 to) internal pure returns (int256) {
        return size * (to.toInt256() - from.toInt256()) / UNIT.toInt256();
    }
}
