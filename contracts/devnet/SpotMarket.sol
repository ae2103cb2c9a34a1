// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {ISpotMarket, SpotFees} from "../interfaces/ISpotMarket.sol";
import {SynthToken} from "./SynthToken.sol";
import {Governed} from "./synthetix/Governed.sol";

/// A stand-in for Synthetix V3's spot market of sUSDC, always at par. Its fees start at zero, as on Base.
/// It holds the USDC behind all sUSDC and snxUSD. Fees and rounding stay here as a surplus.
contract SpotMarket is ISpotMarket, Governed {
    using SafeCast for *;

    uint128 private constant MARKET_ID = 1;
    int256 private constant UNIT = 1e18;
    uint256 private constant SYNTH_PER_USDC_UNIT = 1e12;

    IERC20 private immutable USDC;
    SynthToken private immutable USD;
    SynthToken private immutable SYNTH;

    uint256 private _atomicFee;
    int256 private _wrapFee;
    int256 private _unwrapFee;

    event SynthWrapped(
        uint256 indexed synthMarketId, uint256 amountWrapped, SpotFees fees, uint256 feesCollected
    );
    event SynthUnwrapped(
        uint256 indexed synthMarketId, uint256 amountUnwrapped, SpotFees fees, uint256 feesCollected
    );
    event SynthBought(
        uint256 indexed synthMarketId,
        uint256 synthReturned,
        SpotFees fees,
        uint256 collectedFees,
        address referrer,
        uint256 price
    );
    event SynthSold(
        uint256 indexed synthMarketId,
        uint256 amountReturned,
        SpotFees fees,
        uint256 collectedFees,
        address referrer,
        uint256 price
    );
    event AtomicFixedFeeSet(uint256 indexed synthMarketId, uint256 atomicFixedFee);
    event WrapperFeesSet(uint256 indexed synthMarketId, int256 wrapFee, int256 unwrapFee);

    error InvalidMarket(uint128 marketId);
    error InvalidWrapperFees();
    error InsufficientAmountReceived(uint256 expected, uint256 current);

    constructor(IERC20 usdc, SynthToken snxUsd, SynthToken synth, address owner_) Governed(owner_) {
        USDC = usdc;
        USD = snxUsd;
        SYNTH = synth;
    }

    /// USDC, with 6 decimals, to sUSDC, with 18.
    function wrap(uint128 marketId, uint256 amount, uint256 minReceived)
        external
        returns (uint256 received, SpotFees memory fees)
    {
        _requireOpen(marketId);
        (received, fees.wrapperFees) = _lessWrapperFee(amount * SYNTH_PER_USDC_UNIT, _wrapFee);
        _requireAtLeast(minReceived, received);
        SafeERC20.safeTransferFrom(USDC, msg.sender, address(this), amount);
        SYNTH.mint(msg.sender, received);
        emit SynthWrapped(marketId, received, fees, 0);
    }

    /// Burns the whole amount, even the part that is less than one unit of USDC.
    function unwrap(uint128 marketId, uint256 amount, uint256 minReceived)
        external
        returns (uint256 received, SpotFees memory fees)
    {
        _requireOpen(marketId);
        SYNTH.burn(msg.sender, amount);
        (received, fees.wrapperFees) = _lessWrapperFee(amount, _unwrapFee);
        received /= SYNTH_PER_USDC_UNIT;
        _requireAtLeast(minReceived, received);
        SafeERC20.safeTransfer(USDC, msg.sender, received);
        emit SynthUnwrapped(marketId, received, fees, 0);
    }

    /// sUSDC to snxUSD. It needs no allowance.
    function sell(uint128 marketId, uint256 amount, uint256 minReceived, address referrer)
        external
        returns (uint256 received, SpotFees memory fees)
    {
        (received, fees) = _quote(marketId, amount, minReceived);
        SYNTH.burn(msg.sender, amount);
        USD.mint(msg.sender, received);
        emit SynthSold(marketId, received, fees, 0, referrer, UNIT.toUint256());
    }

    /// snxUSD to sUSDC. It needs an allowance.
    function buy(uint128 marketId, uint256 amount, uint256 minReceived, address referrer)
        external
        returns (uint256 received, SpotFees memory fees)
    {
        (received, fees) = _quote(marketId, amount, minReceived);
        SafeERC20.safeTransferFrom(USD, msg.sender, address(this), amount);
        USD.burn(address(this), amount);
        SYNTH.mint(msg.sender, received);
        emit SynthBought(marketId, received, fees, 0, referrer, UNIT.toUint256());
    }

    function setAtomicFixedFee(uint128 marketId, uint256 fee) external {
        _requireOwner();
        _requireMarket(marketId);
        _atomicFee = fee;
        emit AtomicFixedFeeSet(marketId, fee);
    }

    function setWrapperFees(uint128 marketId, int256 wrapFee, int256 unwrapFee) external {
        _requireOwner();
        _requireMarket(marketId);
        if (wrapFee + unwrapFee < 0) revert InvalidWrapperFees();
        (_wrapFee, _unwrapFee) = (wrapFee, unwrapFee);
        emit WrapperFeesSet(marketId, wrapFee, unwrapFee);
    }

    function getMarketFees(uint128 marketId)
        external
        view
        returns (uint256 atomicFixedFee, uint256 asyncFixedFee, int256 wrapFee, int256 unwrapFee)
    {
        _requireMarket(marketId);
        return (_atomicFee, 0, _wrapFee, _unwrapFee);
    }

    /// Devnet only: turns the surplus into snxUSD for the perps market's pool. Send USDC here first.
    function devSeedPool(address perps) external {
        _requireOwner();
        USD.mint(perps, devSurplus());
    }

    /// Devnet only: the USDC here that backs no token, with 18 decimals.
    function devSurplus() public view returns (uint256) {
        return USDC.balanceOf(address(this)) * SYNTH_PER_USDC_UNIT - USD.totalSupply() - SYNTH.totalSupply();
    }

    function _quote(uint128 marketId, uint256 amount, uint256 minReceived)
        private
        view
        returns (uint256 received, SpotFees memory fees)
    {
        _requireOpen(marketId);
        fees.fixedFees = amount * _atomicFee / UNIT.toUint256();
        received = amount - fees.fixedFees;
        _requireAtLeast(minReceived, received);
    }

    function _lessWrapperFee(uint256 amount, int256 rate) private pure returns (uint256 rest, int256 fee) {
        fee = amount.toInt256() * rate / UNIT;
        rest = (amount.toInt256() - fee).toUint256();
    }

    function _requireOpen(uint128 marketId) private view {
        _requireFeature("spotMarketEnabled");
        _requireMarket(marketId);
    }

    function _requireMarket(uint128 marketId) private pure {
        if (marketId != MARKET_ID) revert InvalidMarket(marketId);
    }

    function _requireAtLeast(uint256 least, uint256 received) private pure {
        if (received < least) revert InsufficientAmountReceived(least, received);
    }
}
