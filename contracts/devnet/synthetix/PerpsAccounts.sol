// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {SignedMath} from "@openzeppelin/contracts/utils/math/SignedMath.sol";
import {Order} from "../../interfaces/IPerpsMarket.sol";
import {AccountToken} from "./AccountToken.sol";
import {Governed} from "./Governed.sol";
import {PerpsMargin} from "./PerpsMargin.sol";

/// Opens accounts and moves snxUSD. What the market holds beyond all collateral is its pool,
/// which pays every profit and reward and receives every loss and fee.
abstract contract PerpsAccounts is PerpsMargin, Governed {
    using SafeCast for *;

    bytes32 internal constant PERPS_SYSTEM = "perpsSystem";
    uint256 internal constant SETTLEMENT_DELAY = 2;
    uint256 internal constant SETTLEMENT_WINDOW = 60;
    /// The id by which Synthetix's core knows the perps market on Base.
    uint128 private constant CORE_MARKET_ID = 2;

    IERC20 private immutable USD;
    AccountToken private immutable ACCOUNT_TOKEN = new AccountToken();
    uint128 private _nextAccountId = type(uint128).max / 2;

    event AccountCreated(uint128 indexed accountId, address indexed owner);
    event CollateralModified(
        uint128 indexed accountId, uint128 indexed collateralId, int256 amountDelta, address indexed sender
    );
    event DebtPaid(uint128 indexed accountId, uint256 amount, address indexed sender);

    error AccountNotFound(uint128 accountId);
    error PermissionDenied(uint128 accountId, bytes32 permission, address target);
    error AccountLiquidatable(uint128 accountId);
    error PendingOrderExists();
    error InvalidDistributor(uint128 collateralId);
    error InvalidAmountDelta(int256 amountDelta);
    error InsufficientCollateral(uint128 collateralId, uint256 collateralAmount, uint256 withdrawAmount);
    error InsufficientSynthCollateral(uint128 collateralId, uint256 collateralAmount, uint256 withdrawAmount);
    error InsufficientCollateralAvailableForWithdraw(
        int256 withdrawableMarginUsd, uint256 requestedMarginUsd
    );
    error NonexistentDebt(uint128 accountId);
    error NotEnoughLiquidity(uint128 marketId, uint256 amount);

    constructor(IERC20 usd) {
        USD = usd;
    }

    function createAccount() external returns (uint128 accountId) {
        _requireFeature("createAccount");
        accountId = _nextAccountId++;
        ACCOUNT_TOKEN.safeMint(msg.sender, accountId);
        emit AccountCreated(accountId, msg.sender);
    }

    function modifyCollateral(uint128 accountId, uint128 collateralId, int256 amountDelta) external {
        _requireFeature(PERPS_SYSTEM);
        if (collateralId != USD_COLLATERAL) revert InvalidDistributor(collateralId);
        _requirePermission(accountId, "PERPS_MODIFY_COLLATERAL");
        if (amountDelta == 0) revert InvalidAmountDelta(amountDelta);
        uint256 amount = SignedMath.abs(amountDelta);
        if (amountDelta < 0 && amount > totalGlobalCollateralValue) {
            revert InsufficientCollateral(collateralId, totalGlobalCollateralValue, amount);
        }
        PerpsAccount storage account = _accounts[accountId];
        _requireNoPendingOrder(account.order);

        if (amountDelta > 0) {
            _setCollateral(account, account.collateral + amount);
            _receive(amount);
        } else {
            _requireWithdrawable(accountId, amount);
            _setCollateral(account, account.collateral - amount);
            _pay(msg.sender, amount);
        }
        emit CollateralModified(accountId, collateralId, amountDelta, msg.sender);
    }

    /// Anyone may pay. No more than the debt is taken.
    function payDebt(uint128 accountId, uint256 amount) external {
        _requireFeature(PERPS_SYSTEM);
        uint256 owed = debt(accountId);
        _requireNoPendingOrder(_accounts[accountId].order);
        if (owed == 0) revert NonexistentDebt(accountId);
        uint256 paid = Math.min(amount, owed);
        _accounts[accountId].debt = owed - paid;
        _receive(paid);
        emit DebtPaid(accountId, paid, msg.sender);
    }

    function debt(uint128 accountId) public view returns (uint256) {
        _existingOwner(accountId);
        return _accounts[accountId].debt;
    }

    function getAccountOwner(uint128 accountId) public view returns (address) {
        return ACCOUNT_TOKEN.holderOf(accountId);
    }

    function getAccountTokenAddress() external view returns (address) {
        return address(ACCOUNT_TOKEN);
    }

    /// Devnet only: the pool's snxUSD.
    function devPool() external view returns (int256) {
        return USD.balanceOf(address(this)).toInt256() - totalGlobalCollateralValue.toInt256();
    }

    function _pay(address to, uint256 amount) internal {
        if (amount > USD.balanceOf(address(this))) revert NotEnoughLiquidity(CORE_MARKET_ID, amount);
        if (amount != 0) SafeERC20.safeTransfer(USD, to, amount);
    }

    function _requirePermission(uint128 accountId, bytes32 permission) internal view {
        if (_existingOwner(accountId) != msg.sender) {
            revert PermissionDenied(accountId, permission, msg.sender);
        }
    }

    function _requireNoPendingOrder(Order storage order) internal view {
        if (order.request.sizeDelta != 0 && block.timestamp <= _expiry(order)) revert PendingOrderExists();
    }

    /// The last time at which the order can settle.
    function _expiry(Order storage order) internal view returns (uint256) {
        return order.commitmentTime + SETTLEMENT_DELAY + SETTLEMENT_WINDOW;
    }

    function _receive(uint256 amount) private {
        SafeERC20.safeTransferFrom(USD, msg.sender, address(this), amount);
    }

    function _requireWithdrawable(uint128 accountId, uint256 amount) private view {
        uint256 collateral = _accounts[accountId].collateral;
        if (amount > collateral) revert InsufficientSynthCollateral(USD_COLLATERAL, collateral, amount);
        int256 withdrawable = _withdrawable(accountId, STRICT_TOLERANCE);
        if (withdrawable < 0) revert AccountLiquidatable(accountId);
        if (amount.toInt256() > withdrawable) {
            revert InsufficientCollateralAvailableForWithdraw(withdrawable, amount);
        }
    }

    function _existingOwner(uint128 accountId) private view returns (address holder) {
        holder = getAccountOwner(accountId);
        if (holder == address(0)) revert AccountNotFound(accountId);
    }
}
