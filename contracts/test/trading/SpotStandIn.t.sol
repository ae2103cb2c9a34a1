// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {SpotFees} from "../../interfaces/ISpotMarket.sol";
import {failure} from "../support/Fixture.sol";
import {vm} from "../support/Vm.sol";
import {TradingFixture, failureOf} from "./TradingFixture.sol";

contract SpotStandInTest is TradingFixture {
    function setUp() public override {
        super.setUp();
        usdc.mint(address(this), 100e6);
        usdc.approve(address(spot), ALL);
    }

    function test_UsdcGoesToSnxUsdAndBackAtPar() public {
        spot.wrap(1, 100e6, 100e18);
        vm.assertEq(synth.balanceOf(address(this)), 100e18);
        spot.sell(1, 100e18, 100e18, address(0));
        vm.assertEq(usd.balanceOf(address(this)), 100e18);
        bytes memory purchase = abi.encodeCall(spot.buy, (1, 100e18, 100e18, address(0)));
        refusesAt(
            address(spot),
            purchase,
            abi.encodeWithSignature("ERC20InsufficientAllowance(address,uint256,uint256)", spot, 0, 100e18)
        );
        usd.approve(address(spot), 100e18);
        acceptsAt(address(spot), purchase);
        spot.unwrap(1, 100e18, 100e6);
        vm.assertEq(usdc.balanceOf(address(this)), 100e6);
        vm.assertEq(spot.devSurplus(), 0);
    }

    function test_UnwrappingLosesWhatIsUnderOneUnitOfUsdc() public {
        spot.wrap(1, 100e6, 0);
        (uint256 received,) = spot.unwrap(1, 2e12 - 1, 0);
        vm.assertEq(received, 1);
        vm.assertEq(spot.devSurplus(), 1e12 - 1);
    }

    function test_FeesComeOutOfWhatIsReceived() public {
        spot.setWrapperFees(1, 0.01e18, 0);
        spot.setAtomicFixedFee(1, 0.02e18);
        refusesAt(
            address(spot),
            abi.encodeCall(spot.wrap, (1, 100e6, 100e18)),
            failureOf("InsufficientAmountReceived(uint256,uint256)", 100e18, 99e18)
        );
        (uint256 received, SpotFees memory fees) = spot.wrap(1, 100e6, 99e18);
        vm.assertEq(fees.wrapperFees, 1e18);
        (received, fees) = spot.sell(1, received, 0, address(0));
        vm.assertEq(fees.fixedFees, 1.98e18);
        vm.assertEq(received, 97.02e18);
        vm.assertEq(spot.devSurplus(), 2.98e18);
    }

    function test_ThereIsOneMarketAndNoUnbackedToken() public {
        refusesAt(address(spot), abi.encodeCall(spot.wrap, (2, 1, 0)), failure("InvalidMarket(uint128)", 2));
        bytes memory unauthorized = failure("Unauthorized(address)", STRANGER);
        vm.startPrank(STRANGER);
        refusesAt(address(usd), abi.encodeCall(usd.mint, (STRANGER, 1)), unauthorized);
        refusesAt(address(usd), abi.encodeCall(usd.burn, (address(perps), 1)), unauthorized);
        refusesAt(address(spot), abi.encodeCall(spot.devSeedPool, (STRANGER)), unauthorized);
        refusesAt(address(spot), abi.encodeCall(spot.setAtomicFixedFee, (1, 1)), unauthorized);
        refusesAt(address(spot), abi.encodeCall(spot.setWrapperFees, (1, 1, 1)), unauthorized);
    }
}
