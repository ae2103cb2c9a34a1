// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {failure, inCall, notPermitted} from "../support/Fixture.sol";
import {hostileBeacons} from "../support/HostileBeacons.sol";
import {Images, Key, list} from "../support/Images.sol";
import {Action, Authority, IAccount} from "../support/Interfaces.sol";
import {word} from "../support/Markets.sol";
import {Call, Operation, calls} from "../support/Messages.sol";
import {vm} from "../support/Vm.sol";
import {BridgeFixture, because} from "./BridgeFixture.sol";

/// On L2, with a withdrawal fee of $2.
contract BridgeWithdrawalsTest is BridgeFixture {
    using Images for bytes;

    event WithdrawnAcrossBridge(uint32 destinationDomain, bytes32 recipient, uint256 amount, uint256 fee);

    function setUp() public override {
        super.setUp();
        setWithdrawalFee(2e18);
    }

    function test_ARegularWithdrawalArrivesLessTheFee() public {
        Operation memory op = operation(Authority.Owner, address(0), calls(bridging(STRANGER, 100e6, 0)));
        bytes memory request = signed(op, list(browser, mfa));
        vm.expectEmit(address(account));
        emit WithdrawnAcrossBridge(0, word(STRANGER), 98e6, 2e6);
        bytes memory message = burned(request);
        vm.assertEq(message, plainMessage(address(account), word(STRANGER), 98e6, 0));
        _arrives(message, STRANGER, 100e6);
    }

    function test_ABrowserKeyWithdrawsToTheAllowlistAfterItsDelay() public {
        Call memory call = bridging(allowlisted.id, 100e6, 0);
        refuses(by(browser, call), inCall(failure("NotAllowlisted(address)", allowlisted.id)));
        changeTo(keys.with(allowlisted));
        uint256 usableFrom = block.timestamp + 24 hours;
        skip(24 hours - 1);
        refuses(
            by(browser, call),
            inCall(
                abi.encodeWithSignature("AllowlistDelayRunning(address,uint256)", allowlisted.id, usableFrom)
            )
        );
        skip(1);
        _arrives(burned(by(browser, call)), allowlisted.id, 100e6);
    }

    function test_AnEmergencyAddressWithdrawsToItselfAlone() public {
        allowlist();
        refuses(by(emergency, bridging(allowlisted.id, ALL, 0)), inCall(failure("EmergencyPaysOnlyItself()")));
        _arrives(burned(by(emergency, bridging(emergency.id, ALL, 0))), emergency.id, BALANCE);
    }

    function test_NoOtherKeyWithdraws() public {
        allowlist();
        proposeInactiveKey();
        Key[3] memory others = [inactive, operations, rescue];
        for (uint256 i; i < others.length; ++i) {
            refuses(
                by(others[i], bridging(allowlisted.id, 100e6, 0)),
                inCall(notPermitted(Action.WithdrawToAllowlist))
            );
        }
        refuses(bridging(STRANGER, 100e6, 0).data, failure("NotInOperation()"));
    }

    /// Infinex 1 H-3: on another kind of chain, the same bytes are not the same recipient.
    function test_1H3_OnlyAnOwnerNamesAnotherDomainOrAWiderRecipient() public {
        allowlist();
        bytes memory needsOwner = inCall(failure("OtherDestinationNeedsOwner()"));
        bytes32 high = hex"01";
        refuses(by(browser, _toward(5, word(allowlisted.id))), needsOwner);
        refuses(by(browser, _toward(0, word(allowlisted.id) | high)), needsOwner);
        refuses(by(emergency, _toward(5, word(emergency.id))), needsOwner);
        refuses(by(emergency, _toward(0, word(emergency.id) | high)), needsOwner);
        refuses(by(sudo, _toward(5, high)), inCall(because("No TokenMessenger for domain")));
        vm.assertEq(burned(by(sudo, _toward(0, high))), plainMessage(address(account), high, 98e6, 0));
    }

    function test_TheOperationsKeyNeverBridgesBackFromL2() public {
        bytes memory stays = inCall(failure("DepositsStayOnThisChain()"));
        refuses(by(operations, forwarding(100e6, 0)), stays);
        accepts(by(sudo, _offerOtherBridge()));
        refuses(by(operations, forwarding(100e6, 0)), stays);
    }

    function test_TheBridgeFeeIsCappedOnWhatIsBurned() public {
        refuses(
            by(sudo, bridging(STRANGER, 1002e6, 2e6 + 1)), inCall(failure("BridgeFeeAboveCap(uint256)", 2e6))
        );
        deliver(burned(by(sudo, bridging(STRANGER, 1002e6, 2e6))), 2e6);
        vm.assertEq(there.usdc.balanceOf(STRANGER), 998e6);
    }

    function test_AM4_TheFeeStaysWithinTheSignedLimit() public {
        Operation memory op = operation(sudo, calls(bridging(STRANGER, 100e6, 0)));
        op.maxFee = 2e6;
        bytes memory request = signed(op, list(sudo));
        setWithdrawalFee(3e18);
        refuses(request, inCall(abi.encodeWithSignature("FeeAboveSignedLimit(uint256,uint256)", 3e6, 2e6)));
        setWithdrawalFee(2e18);
        _arrives(burned(request), STRANGER, 100e6);
    }

    function test_AWithdrawalThatCannotGoCostsNothing() public {
        refuses(by(sudo, bridging(STRANGER, 2e6, 0)), inCall(failure("AmountNotAboveFee(uint256)", 2e6)));
        refuses(by(sudo, bridging(address(0), 100e6, 0)), inCall(because("Mint recipient must be nonzero")));
        refuses(
            by(sudo, bridging(STRANGER, BALANCE + 1, 0)),
            inCall(because("ERC20: transfer amount exceeds balance"))
        );
        vm.assertEq(usdc.balanceOf(address(account)), BALANCE);
    }

    function test_NoHostileBeaconKeepsMoreThan50Dollars() public {
        usdc.setBlacklisted(REVENUE_POOL, true);
        address[10] memory beacons = hostileBeacons(REVENUE_POOL);
        uint256 start = vm.snapshotState();
        for (uint256 i; i < beacons.length; ++i) {
            vm.etch(address(beacon), beacons[i].code);
            deliver(burned(by(emergency, bridging(emergency.id, ALL, 0))), 0);
            vm.assertGe(there.usdc.balanceOf(emergency.id), BALANCE - 50e6);
            vm.revertToState(start);
        }
    }

    function test_TheBeaconsBridgeIsUsedOnlyAfterOptIn() public {
        there.usdc.mint(address(account), 100e6);
        Call memory acceptance = _offerOtherBridge();
        _arrives(burned(by(sudo, bridging(STRANGER, 100e6, 0))), STRANGER, 100e6);
        refuses(by(operations, acceptance), inCall(notPermitted(Action.AcceptFromBeacon)));

        accepts(by(browser, acceptance));
        refuses(
            by(emergency, _toward(there.id, word(emergency.id))),
            inCall(failure("OtherDestinationNeedsOwner()"))
        );
        bytes memory message = burned(by(emergency, _toward(here.id, word(emergency.id))));
        acceptsAt(address(here.transmitter), receipt(filledIn(message, STANDARD, 0)));
        vm.assertEq(there.usdc.balanceOf(address(account)), 0);
        vm.assertEq(usdc.balanceOf(emergency.id), 98e6);
    }

    /// The far end serves as another bridge, with its own token and destination. Returns the call that opts in.
    function _offerOtherBridge() private returns (Call memory) {
        vm.prank(COUNCIL);
        beacon.setBridgeSettings(address(there.usdc), address(there.messenger), here.id);
        return own(
            abi.encodeCall(
                IAccount.acceptBridgeSettings, (address(there.usdc), address(there.messenger), here.id)
            )
        );
    }

    function _toward(uint32 domain, bytes32 recipient) private view returns (Call memory) {
        return own(abi.encodeCall(IAccount.withdrawAcrossBridge, (domain, recipient, 100e6, 0, STANDARD)));
    }

    function _arrives(bytes memory message, address to, uint256 amount) private {
        deliver(message, 0);
        vm.assertEq(there.usdc.balanceOf(to), amount - 2e6);
        vm.assertEq(usdc.balanceOf(REVENUE_POOL), 2e6);
        vm.assertEq(usdc.balanceOf(address(account)), BALANCE - amount);
    }
}
