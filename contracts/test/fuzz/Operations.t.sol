// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Fixture, failure} from "../support/Fixture.sol";
import {Grants} from "../support/Grants.sol";
import {list} from "../support/Images.sol";
import {Authority, IAccount} from "../support/Interfaces.sol";
import {Call, Messages, Operation, calls} from "../support/Messages.sol";
import {Signing} from "../support/Signing.sol";
import {ENTRY_POINT, IUserOperations, UserOperation, validation} from "../support/UserOperations.sol";
import {vm} from "../support/Vm.sol";
import {Seed} from "./Mutations.sol";
import {Reader} from "./Reader.sol";

contract OperationFuzzTest is Fixture {
    bytes private intact;

    function setUp() public override {
        super.setUp();
        intact = Messages.pack(operation(sudo, calls(transfer(STRANGER, 1), Call(STRANGER, 0, ""))));
    }

    /// The signature is of what the tests read, so a proof fails if the account reads anything else.
    function testFuzz_AnAccountReadsAnOperationAsItWasSigned(Seed memory seed) public {
        bytes memory packed = seed.mutate(intact);
        (bool isWhole, uint8 authority, Operation memory op) = _read(packed);
        bytes memory signature =
            Signing.sign(keys, Messages.digestAs(op, authority, address(account)), list(sudo));
        bytes memory request = abi.encodeCall(IAccount.execute, (packed, signature));
        if (!isWhole) return refuses(request, failure("MalformedOperation()"));
        if (op.deadline < block.timestamp) {
            return refuses(request, failure("DeadlinePassed(uint256)", op.deadline));
        }
        if (authority == uint8(Authority.InactiveBrowser)) return refuses(request, failure("WrongKeys()"));
        if (authority != 0 || op.actor != address(0)) {
            return refuses(request, failure("AuthorityNotProved(uint8)", authority));
        }
        if (op.sequence != 0) return refuses(request, failure("WrongSequence(uint64)", 0));

        (bool ok, bytes memory reason) = address(account).call{gas: 1e7}(request);
        if (ok) vm.assertEq(account.nextSequence(Authority.Owner, address(0), op.lane), 1);
        else vm.assertEq(bytes4(reason), bytes4(keccak256("CallFailed(uint256,bytes)")));
    }

    function testFuzz_AUserOperationHoldsOnlyAnOwnersWholeOperation(Seed memory seed) public {
        bytes memory packed = seed.mutate(intact);
        (bool isWhole, uint8 authority, Operation memory op) = _read(packed);
        UserOperation memory userOp;
        userOp.callData = bytes.concat(IUserOperations.executeUserOp.selector, packed);
        bool isOwners = authority == 0 && op.actor == address(0) && op.lane == 0 && op.sequence == 0;

        vm.prank(ENTRY_POINT);
        (bool ok, bytes memory answer) = address(account).call(validation(userOp));
        vm.assertEq(ok, isWhole && isOwners && op.deadline != 0, "taken");
        vm.assertEq(
            answer, ok ? abi.encode(uint256(op.deadline) << 160 | 1) : failure("MalformedOperation()")
        );
    }

    function _read(bytes memory packed)
        private
        pure
        returns (bool isWhole, uint8 authority, Operation memory op)
    {
        Reader memory reader = Reader(packed, 0);
        authority = uint8(reader.number(1));
        op.actor = reader.addr();
        op.lane = uint16(reader.number(2));
        op.sequence = uint64(reader.number(8));
        op.deadline = uint48(reader.number(6));
        op.maxFee = uint64(reader.number(8));
        op.calls = new Call[](reader.number(1));
        for (uint256 i; i < op.calls.length; ++i) {
            op.calls[i] = Call(reader.addr(), uint128(reader.number(16)), reader.take(reader.number(3)));
        }
        isWhole = reader.fits() && (authority <= uint8(Authority.Emergency) || authority == Grants.DELEGATED);
    }
}
