// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Hostile, Mischief} from "../support/Doubles.sol";
import {Fixture, failure, inCall, notPermitted} from "../support/Fixture.sol";
import {Images, Key} from "../support/Images.sol";
import {Action, IAccount} from "../support/Interfaces.sol";
import {word} from "../support/Markets.sol";
import {vm} from "../support/Vm.sol";
import {BridgeFixture, because} from "./BridgeFixture.sol";

/// On L1, where the Operations key sends deposits on to L2.
contract DepositsTest is BridgeFixture {
    using Images for bytes;

    event DepositForwarded(uint32 destinationDomain, uint256 amount);

    function forwardsDeposits() internal pure override returns (bool) {
        return true;
    }

    function test_ADepositToAnAddressWithNoCodeReachesTheSameAddressOnL2() public {
        predict(Images.empty(1).with(sudo).with(operations));
        setWithdrawalFee(50e18);
        bytes memory request = deploying(by(operations, forwarding(BALANCE, 0)));
        vm.recordLogs();
        vm.expectEmit(address(account));
        emit DepositForwarded(6, BALANCE);
        acceptsAt(address(factory), request);
        deliver(sentMessage(), 0);
        vm.assertEq(usdc.balanceOf(address(account)), 0);
        vm.assertEq(there.usdc.balanceOf(address(account)), BALANCE);
    }

    function testFuzz_TheOperationsKeyChoosesNoRecipientCallerOrHook(
        uint256 amount,
        uint256 maxFee,
        uint32 finality
    ) public {
        amount = 1 + amount % BALANCE;
        maxFee %= amount / 500 + 1;
        bytes memory message =
            burned(by(operations, own(abi.encodeCall(IAccount.forwardDeposit, (amount, maxFee, finality)))));
        bytes memory plain = plainMessage(address(account), word(address(account)), amount, maxFee);
        vm.assertEq(message, patched(plain, 140, abi.encodePacked(finality)));
        vm.assertEq(usdc.allowance(address(account), address(here.messenger)), 0);
    }

    function test_TheBridgeFeeIsCappedAt20BasisPoints() public {
        refuses(
            by(operations, forwarding(1000e6, 2e6 + 1)), inCall(failure("BridgeFeeAboveCap(uint256)", 2e6))
        );
        deliver(burned(by(operations, forwarding(1000e6, 2e6))), 2e6);
        vm.assertEq(there.usdc.balanceOf(address(account)), 998e6);
    }

    function test_SmallPiecesDoNotRoundTheCapUp() public {
        refuses(by(operations, forwarding(499, 1)), inCall(failure("BridgeFeeAboveCap(uint256)", uint256(0))));
    }

    function test_OnlyTheOperationsKeyForwards() public {
        proposeInactiveKey();
        Key[5] memory others = [sudo, browser, inactive, rescue, emergency];
        for (uint256 i; i < others.length; ++i) {
            refuses(by(others[i], forwarding(1e6, 0)), inCall(notPermitted(Action.ForwardDeposit)));
        }
        refuses(forwarding(1e6, 0).data, failure("NotInOperation()"));
    }

    function test_TheOperationsKeyHasNoOtherWayToTheBridge() public {
        allowlist();
        bytes memory notAllowed = inCall(notPermitted(Action.WithdrawToAllowlist));
        refuses(by(operations, bridging(operations.id, 1e6, 0)), notAllowed);
        refuses(by(operations, bridging(allowlisted.id, 1e6, 0)), notAllowed);
        refuses(by(operations, transfer(address(here.minter), 1e6)), notPermitted(Action.CallAnything));
    }

    function test_ADepositAboveTheBurnLimitGoesInPieces() public {
        usdc.mint(address(account), BURN_LIMIT);
        refuses(
            by(operations, forwarding(BURN_LIMIT + BALANCE, 0)),
            inCall(because("Burn amount exceeds per tx limit"))
        );
        deliver(burned(by(operations, forwarding(BURN_LIMIT, 0))), 0);
        deliver(burned(by(operations, forwarding(BALANCE, 0))), 0);
        vm.assertEq(there.usdc.balanceOf(address(account)), BURN_LIMIT + BALANCE);
    }

    function test_ABridgeThatRefusesLeavesTheDepositWithdrawable() public {
        here.transmitter.pause();
        refuses(by(operations, forwarding(BALANCE, 0)), inCall(because("Pausable: paused")));
        accepts(by(rescue, fundsRecovery(address(usdc))));
        vm.assertEq(usdc.balanceOf(recoveryAddress.id), BALANCE);
    }

    function test_TheCouncilCannotRerouteADeposit() public {
        vm.prank(COUNCIL);
        beacon.setBridgeSettings(address(there.usdc), address(there.messenger), 9);
        bytes memory expected = plainMessage(address(account), word(address(account)), 1e6, 0);
        vm.assertEq(burned(by(operations, forwarding(1e6, 0))), expected);
        vm.etch(address(beacon), address(new Hostile(Mischief.BurnGas, 0, 0)).code);
        vm.assertEq(burned(by(operations, forwarding(1e6, 0))), expected);
    }
}

contract NoBridgeTest is Fixture {
    function test_AChainWithNoBridgeSaysSo() public {
        bytes memory noBridge = inCall(failure("NoBridge()"));
        refuses(by(operations, own(abi.encodeCall(IAccount.forwardDeposit, (1e6, 0, 2000)))), noBridge);
        bytes memory call = abi.encodeCall(IAccount.withdrawAcrossBridge, (0, word(STRANGER), 1e6, 0, 2000));
        refuses(by(sudo, own(call)), noBridge);
    }
}
