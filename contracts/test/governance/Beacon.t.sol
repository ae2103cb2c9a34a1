// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Deployment} from "../support/Deployment.sol";
import {failure} from "../support/Fixture.sol";
import {IBeacon} from "../support/Interfaces.sol";
import {vm} from "../support/Vm.sol";

contract BeaconTest is Deployment {
    function setUp() public {
        deployInfrastructure();
    }

    function test_OnlyTheCouncilSetsAndEachSettingCanBeRead() public {
        address a = address(0xA);
        _set(abi.encodeCall(IBeacon.setLatestAccountImplementation, (a)));
        _reads(abi.encodeWithSignature("latestAccountImplementation()"), abi.encode(a));
        _set(abi.encodeCall(IBeacon.setLatestConfigBeacon, (a)));
        _reads(abi.encodeWithSignature("latestConfigBeacon()"), abi.encode(a));
        _set(abi.encodeCall(IBeacon.setBridgeSettings, (a, STRANGER, 6)));
        _reads(abi.encodeWithSignature("circleBridgeUSDCTokenAddress()"), abi.encode(a));
        _reads(abi.encodeWithSignature("circleBridge()"), abi.encode(STRANGER));
        _reads(abi.encodeWithSignature("circleBridgeDestinationDomain()"), abi.encode(6));
        _set(abi.encodeCall(IBeacon.setRevenuePool, (a)));
        _reads(abi.encodeWithSignature("revenuePool()"), abi.encode(a));
        _set(abi.encodeCall(IBeacon.setTradingFeePool, (a)));
        _reads(abi.encodeWithSignature("tradingFeePool()"), abi.encode(a));
        _set(abi.encodeCall(IBeacon.setWithdrawalFee, (50e18)));
        _reads(abi.encodeWithSignature("withdrawalFee()"), abi.encode(50e18));
        _set(abi.encodeCall(IBeacon.setDefaultTradingFees, (100, 50, 1)));
        _reads(abi.encodeWithSignature("defaultTradingFees(uint128)", 100), abi.encode(50, 1));
        _set(abi.encodeCall(IBeacon.setUserTradingFees, (a, 100, 2, 50)));
        _reads(abi.encodeWithSignature("userSpecificTradingFees(address,uint128)", a, 100), abi.encode(2, 50));
        _set(abi.encodeCall(IBeacon.enableUserTradingFees, (a, true)));
        _reads(abi.encodeWithSignature("userSpecificTradingFeesSet(address)", a), abi.encode(true));
        _set(abi.encodeCall(IBeacon.setKeyServiceLost, (true)));
        _reads(abi.encodeWithSignature("keyServiceLost()"), abi.encode(true));
    }

    function test_AUsersOwnRatesApplyOnlyWhileEnabled() public {
        vm.startPrank(COUNCIL);
        beacon.setDefaultTradingFees(100, 5, 1);
        beacon.setUserTradingFees(STRANGER, 100, 2, 3);
        _reads(abi.encodeCall(IBeacon.tradingFeesOf, (STRANGER, 100)), abi.encode(5, 1));
        beacon.enableUserTradingFees(STRANGER, true);
        _reads(abi.encodeCall(IBeacon.tradingFeesOf, (STRANGER, 100)), abi.encode(2, 3));
        _reads(abi.encodeCall(IBeacon.tradingFeesOf, (COUNCIL, 100)), abi.encode(5, 1));
    }

    function test_ANewCouncilRulesOnlyOnceItAccepts() public {
        _set(abi.encodeCall(IBeacon.transferOwnership, (STRANGER)));
        vm.assertEq(beacon.owner(), COUNCIL);
        vm.prank(STRANGER);
        beacon.acceptOwnership();
        vm.assertEq(beacon.owner(), STRANGER);
    }

    function _set(bytes memory request) private {
        (bool ok, bytes memory reason) = address(beacon).call(request);
        vm.assertEq(reason, failure("OwnableUnauthorizedAccount(address)", address(this)));
        vm.prank(COUNCIL);
        (ok,) = address(beacon).call(request);
        vm.assertTrue(ok, "the council was refused");
    }

    function _reads(bytes memory request, bytes memory expected) private view {
        (bool ok, bytes memory answer) = address(beacon).staticcall(request);
        vm.assertTrue(ok, "the read failed");
        vm.assertEq(answer, expected);
    }
}
