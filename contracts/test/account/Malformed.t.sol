// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Fixture, failure} from "../support/Fixture.sol";
import {Images, list} from "../support/Images.sol";
import {IAccount, IBatcher} from "../support/Interfaces.sol";
import {Messages, Operation, calls} from "../support/Messages.sol";
import {Signing} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";

/// The packed readers do not check bounds, so each format must check its own.
contract MalformedTest is Fixture {
    using Images for bytes;
    using Messages for Operation;

    bytes private packed;
    bytes private signature;

    function setUp() public override {
        super.setUp();
        Operation memory op = operation(sudo, calls(transfer(STRANGER, 1), transfer(STRANGER, 2)));
        packed = op.pack();
        signature = Signing.sign(keys, op.digest(address(account)), list(browser, mfa));
    }

    function test_TheIntactRequestRuns() public {
        accepts(_execute(packed, signature));
        vm.assertEq(usdc.balanceOf(STRANGER), 3);
    }

    /// Only the length word shrinks: the missing bytes still lie in calldata, where a reader could stray.
    function test_AnOperationCutAnywhereIsRefused() public {
        for (uint256 length; length < packed.length; ++length) {
            refuses(_shortened(_execute(packed, signature), 0, length), failure("MalformedOperation()"));
        }
    }

    function test_ASignatureCutAnywhereIsRefused() public {
        for (uint256 length; length < signature.length; ++length) {
            bytes memory reason = failure(length < keys.length ? "MalformedKeys()" : "MalformedSignature()");
            if (length == keys.length + 69) reason = failure("AuthorityNotProved(uint8)", 0);
            refuses(_shortened(_execute(packed, signature), 1, length), reason);
        }
    }

    function test_NewKeysCutAnywhereAreRefused() public {
        bytes memory request = change(keys, list(sudo));
        for (uint256 length; length < keys.length; ++length) {
            refuses(_shortened(request, 0, length), failure("MalformedKeys()"));
        }
    }

    function test_ABatchCutAnywhereIsRefused() public {
        bytes memory item = abi.encodePacked(STRANGER, uint24(50_000), uint16(0), uint16(4), hex"01020304");
        for (uint256 length = 1; length < item.length; ++length) {
            bytes memory request = _shortened(abi.encodeCall(IBatcher.run, (item)), 0, length);
            refusesAt(address(batcher), request, failure("MalformedBatch()"));
        }
    }

    function testFuzz_TrailingBytesAreRefused(bytes calldata tail) public {
        vm.assume(tail.length != 0);
        refuses(_execute(bytes.concat(packed, tail), signature), failure("MalformedOperation()"));
        refuses(change(bytes.concat(keys, tail), list(sudo)), failure("MalformedKeys()"));
        refuses(completion(bytes.concat(keys, tail), recovery.id), failure("MalformedKeys()"));
        _failsSomehow(_execute(packed, bytes.concat(signature, tail)));
    }

    function test_EveryByteOfAnOperationAndItsSignatureCounts() public {
        for (uint256 i; i < packed.length; ++i) {
            _failsSomehow(_execute(_flipped(packed, i, 0x01), signature));
        }
        for (uint256 i; i < signature.length; ++i) {
            _failsSomehow(_execute(packed, _flipped(signature, i, 0x01)));
        }
    }

    function testFuzz_AChangedByteIsRefused(uint16 position, bytes1 mask) public {
        vm.assume(mask != 0);
        _failsSomehow(_execute(_flipped(packed, position % packed.length, mask), signature));
        _failsSomehow(_execute(packed, _flipped(signature, position % signature.length, mask)));
    }

    function testFuzz_NoiseIsRefused(bytes calldata first, bytes calldata second) public {
        _failsSomehow(_execute(first, second));
        _failsSomehow(_execute(packed, bytes.concat(keys, second)));
        _failsSomehow(abi.encodeCall(IAccount.changeKeys, (first, bytes.concat(keys, second))));
    }

    function testFuzz_AnUnknownAuthorityIsRefused(uint8 authority) public {
        // 9 is a delegated key's.
        vm.assume(authority > 5 && authority != 9);
        refuses(_execute(_flipped(packed, 0, bytes1(authority)), signature), failure("MalformedOperation()"));
    }

    function test_AProofForAKeyPastTheImageIsRefused() public {
        bytes memory past = abi.encodePacked(keys, uint8(keys.count()), uint8(2), uint16(0));
        refuses(_execute(packed, past), failure("MalformedSignature()"));
    }

    function _failsSomehow(bytes memory request) private {
        (bool ok,) = address(account).call(request);
        vm.assertFalse(ok, "it was accepted");
    }

    function _execute(bytes memory operation_, bytes memory signature_) private pure returns (bytes memory) {
        return abi.encodeCall(IAccount.execute, (operation_, signature_));
    }

    function _flipped(bytes memory data, uint256 index, bytes1 mask) private pure returns (bytes memory) {
        data[index] ^= mask;
        return data;
    }

    function _shortened(bytes memory request, uint256 argument, uint256 length)
        private
        pure
        returns (bytes memory)
    {
        assembly {
            let arguments := add(request, 36)
            mstore(add(arguments, mload(add(arguments, shl(5, argument)))), length)
        }
        return request;
    }
}
