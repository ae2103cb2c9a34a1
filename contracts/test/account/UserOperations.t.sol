// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Callback} from "../support/Doubles.sol";
import {Fixture, failure, inCall} from "../support/Fixture.sol";
import {Images, list} from "../support/Images.sol";
import {Authority} from "../support/Interfaces.sol";
import {Call, Operation, calls} from "../support/Messages.sol";
import {Signing} from "../support/Signing.sol";
import {
    ENTRY_POINT,
    IUserOperations,
    USER_OP_HASH,
    UserOperation,
    userExecution,
    userOperation,
    validation
} from "../support/UserOperations.sol";
import {vm} from "../support/Vm.sol";

contract UserOperationsTest is Fixture {
    using Images for bytes;
    using Signing for bytes;

    function test_ValidationGivesTheDeadlineAndPaysTheEntryPoint() public {
        vm.deal(address(account), 5 ether);
        UserOperation memory userOp = _signed(_payment());
        vm.prank(ENTRY_POINT);
        uint256 answer = IUserOperations(address(account)).validateUserOp(userOp, USER_OP_HASH, 2 ether);
        vm.assertEq(answer, (block.timestamp + 1 hours) << 160);
        vm.assertEq(ENTRY_POINT.balance, 2 ether);
    }

    function test_AWrongSignatureIsReportedAndDoesNotRevert() public {
        UserOperation memory userOp = _signed(_payment());
        vm.prank(ENTRY_POINT);
        uint256 answer = IUserOperations(address(account)).validateUserOp(userOp, "another hash", 0);
        vm.assertEq(uint160(answer), 1);
    }

    function test_OnlyTheEntryPointMayAsk() public {
        UserOperation memory userOp = _signed(_payment());
        bytes memory refusal = failure("NotTheEntryPoint()");
        refuses(validation(userOp), refusal);
        refuses(userExecution(userOp), refusal);
        refuses(by(browser, own(userExecution(userOp))), inCall(refusal));
    }

    function test_ValidationTakesOnlyAnOwnersOperationWithADeadline() public {
        vm.startPrank(ENTRY_POINT);
        for (uint256 i; i < 7; ++i) {
            Operation memory op = _payment();
            if (i == 0) op.authority = Authority.Browser;
            if (i == 1) op.actor = sudo.id;
            if (i == 2) op.lane = 1;
            if (i == 3) op.sequence = 1;
            if (i == 4) op.deadline = 0;
            UserOperation memory userOp = _signed(op);
            if (i == 5) userOp.callData = bytes.concat(userOp.callData, hex"00");
            if (i == 6) userOp.callData = withdrawal(address(usdc), STRANGER, 1).data;
            refuses(validation(userOp), failure("MalformedOperation()"));
        }
    }

    function test_ItRunsWholeOrNotAtAllAndWithinItsFee() public {
        setWithdrawalFee(2e18);
        Operation memory op = operation(sudo, calls(transfer(STRANGER, 1), _withdrawal()));
        op.maxFee = 1e6;
        bytes memory tooDear = abi.encodeWithSignature("FeeAboveSignedLimit(uint256,uint256)", 2e6, 1e6);
        vm.startPrank(ENTRY_POINT);
        refuses(userExecution(_signed(op)), abi.encodeWithSignature("CallFailed(uint256,bytes)", 1, tooDear));
        op.maxFee = 2e6;
        accepts(userExecution(_signed(op)));
        vm.assertEq(usdc.balanceOf(STRANGER), 8e6 + 1);
    }

    function test_AKeyChangeEarlierInTheBundleStopsIt() public {
        bytes memory request = userExecution(_signed(_payment()));
        changeTo(keys.without(rescue));
        vm.prank(ENTRY_POINT);
        refuses(request, failure("WrongKeys()"));
    }

    function test_NoOperationStartsInsideIt() public {
        bytes memory inner = by(sudo, transfer(STRANGER, 1));
        bytes memory request = userExecution(_signed(operation(sudo, calls(own(inner)))));
        vm.prank(ENTRY_POINT);
        refuses(request, inCall(failure("Reentered()")));
    }

    function test_ItIsNotValidatedInsideAWeakerKeysOperation() public {
        bytes memory request = validation(_signed(_payment()));
        vm.etch(ENTRY_POINT, address(new Callback()).code);
        Callback entryPoint = Callback(payable(ENTRY_POINT));
        entryPoint.prepare(address(account), request);
        vm.deal(address(account), 1 ether);
        // Paying it stands for any call of theirs that ends in `handleOps`.
        allowlisted.id = ENTRY_POINT;
        allowlist();
        accepts(by(browser, withdrawal(ETHER, ENTRY_POINT, 1)));
        vm.assertEq(entryPoint.reason(), failure("Reentered()"));
    }

    function test_OnlyTheEntryPointsHelperDeploysWithoutASignature() public {
        predict(Images.empty(1).with(sudo));
        bytes memory request =
            abi.encodeWithSignature("deployForUserOperation(address,bytes32)", startup, salt);
        refusesAt(address(factory), request, failure("NotTheSenderCreator()"));
        vm.prank(vm.computeCreateAddress(ENTRY_POINT, 1));
        acceptsAt(address(factory), request);
        vm.assertEq(account.PROXY_getImplementation(), startup);
    }

    function _withdrawal() private view returns (Call memory) {
        return withdrawal(address(usdc), STRANGER, 10e6);
    }

    function _payment() private view returns (Operation memory) {
        return operation(sudo, calls(transfer(STRANGER, 1)));
    }

    function _signed(Operation memory op) private view returns (UserOperation memory) {
        return userOperation(op, keys.sign(USER_OP_HASH, list(sudo)));
    }
}
