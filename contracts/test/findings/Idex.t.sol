// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Callback} from "../support/Doubles.sol";
import {Fixture, failure, inCall} from "../support/Fixture.sol";
import {Images, list} from "../support/Images.sol";
import {IBeacon} from "../support/Interfaces.sol";
import {Call, Operation, calls} from "../support/Messages.sol";
import {Token} from "../support/Token.sol";
import {vm} from "../support/Vm.sol";

contract TaxedToken is Token(18) {
    function _move(address from, address to, uint256 amount) internal override {
        super._move(from, address(this), amount / 100);
        super._move(from, to, amount - amount / 100);
    }
}

/// Findings on IDEX's contracts: Macro A-1 (A), Macro B-1 (B), PeckShield (PVE).
/// A M-2 is with the trading tests, and A L-2 with the resting orders. Nothing here is like PVE-002 (exited
/// wallets).
contract IdexFindingsTest is Fixture {
    using Images for bytes;

    function test_AM1_BL1_ATaxedTokenIsCountedAsItArrived() public {
        Token taxed = new TaxedToken();
        taxed.mint(address(this), 10_000);
        vm.assertTrue(taxed.transfer(address(account), 10_000), "the deposit");
        accepts(by(rescue, fundsRecovery(address(taxed))));
        vm.assertEq(taxed.balanceOf(recoveryAddress.id), 9801);
        vm.assertEq(taxed.balanceOf(address(account)), 0);
    }

    function test_AM3_FastBlocksShortenNoDelay() public {
        proposeInactiveKey();
        vm.roll(block.number + 1e9);
        refuses(
            completion(keys.with(inactive), recovery.id),
            failure("ProposalNotReady(uint48)", block.timestamp + 7 days)
        );
    }

    function test_AM4_AFeeRaisedAfterSigningIsNotPaid() public {
        Operation memory op = operation(sudo, calls(withdrawal(address(usdc), STRANGER, ALL)));
        op.maxFee = 1e6;
        setWithdrawalFee(50e18);
        refuses(
            signed(op, list(sudo)),
            inCall(abi.encodeWithSignature("FeeAboveSignedLimit(uint256,uint256)", 50e6, 1e6))
        );
    }

    function test_AM5_AM6_AM7_TheBeaconRefusesAbsurdFees() public {
        bytes memory aboveBps = failure("FeeAboveCap(uint256)", 50);
        address target = address(beacon);
        vm.startPrank(COUNCIL);
        refusesAt(
            target,
            abi.encodeCall(IBeacon.setWithdrawalFee, (50e18 + 1)),
            failure("FeeAboveCap(uint256)", 50e18)
        );
        refusesAt(target, abi.encodeCall(IBeacon.setDefaultTradingFees, (100, 51, 0)), aboveBps);
        refusesAt(target, abi.encodeCall(IBeacon.setDefaultTradingFees, (100, 0, 51)), aboveBps);
        refusesAt(target, abi.encodeCall(IBeacon.setUserTradingFees, (STRANGER, 100, 51, 51)), aboveBps);
    }

    function test_AL3_BL3_PVE005_AnOperationIsForOneChainAndOneDeployment() public {
        bytes memory request = by(sudo, transfer(STRANGER, 1));
        uint256 chainId = block.chainid;
        vm.chainId(chainId + 1);
        refuses(request, failure("InvalidProof(uint256)", 0));
        vm.chainId(chainId);
        delete wiring;
        setUp();
        refuses(request, failure("InvalidProof(uint256)", 0));
    }

    function test_AI1_PVE003_AStrangerCannotCallWhatOperationsCall() public {
        bytes memory theft = withdrawal(address(usdc), STRANGER, ALL).data;
        refuses(theft, failure("NotInOperation()"));

        // Nor while an Owner's authority is in force.
        Callback callback = new Callback();
        callback.prepare(address(account), theft);
        Call[] memory batch = calls(withdrawal(address(usdc), STRANGER, 1), Call(address(callback), 0, ""));
        accepts(signed(operation(sudo, batch), list(sudo)));
        vm.assertEq(callback.reason(), failure("NotInOperation()"));
    }

    function test_BM1_ADonationBlocksNoExit() public {
        bytes memory request = by(rescue, fundsRecovery(address(usdc)));
        usdc.mint(address(account), 1);
        accepts(request);
        vm.assertEq(usdc.balanceOf(recoveryAddress.id), BALANCE + 1);
    }

    function test_PVE004_AnUpgradedAccountCanUpgradeAgain() public {
        accepts(by(browser, upgrade(offerUpgrade())));
        address third = offerUpgrade();
        accepts(by(browser, upgrade(third)));
        vm.assertEq(account.PROXY_getImplementation(), third);
    }

    function test_PVE006_AStolenCouncilKeyChangesNoCriticalSetting() public {
        bytes memory settings = abi.encode(account.settings());
        offerUpgrade();
        vm.startPrank(COUNCIL);
        beacon.setLatestConfigBeacon(address(batcher));
        beacon.setBridgeSettings(address(batcher), address(batcher), 9);
        vm.stopPrank();
        accepts(by(sudo, withdrawal(address(usdc), STRANGER, 1)));
        vm.assertEq(abi.encode(account.settings()), settings);
        vm.assertEq(account.PROXY_getImplementation(), startup);
    }
}
