// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Fixture, failure} from "../support/Fixture.sol";
import {IBatcher} from "../support/Interfaces.sol";
import {vm} from "../support/Vm.sol";
import {Seed, part} from "./Mutations.sol";
import {Reader} from "./Reader.sol";

/// Fails with the hash of what it was sent, which a simulation reports.
contract Echo {
    error Got(bytes32 hash);

    function execute(bytes calldata operation, bytes calldata signature) external pure {
        revert Got(keccak256(abi.encode(operation, signature)));
    }

    fallback() external {
        revert Got(keccak256(msg.data));
    }
}

contract BatchFuzzTest is Fixture {
    uint24 private constant ITEM_GAS = 50_000;

    address private echo = address(new Echo());

    function testFuzz_EachItemGetsItsOwnBytesOrTheWholeBatchIsRefused(Seed memory seed) public {
        bytes memory plain = abi.encodePacked(echo, ITEM_GAS, uint16(0), uint16(5), "plain");
        bytes memory split = abi.encodePacked(echo, ITEM_GAS, uint16(9), uint16(18), "operationsignature");
        bytes memory items = seed.mutate(bytes.concat(plain, split, plain));

        Reader memory reader = Reader(items, 0);
        bytes[] memory reasons = new bytes[](items.length);
        (uint256 count, bool isWhole) = (0, true);
        for (; isWhole && reader.hasMore(); ++count) {
            (isWhole, reasons[count]) = _readItem(reader);
        }
        if (!isWhole || !reader.fits()) {
            return
                refusesAt(
                    address(batcher), abi.encodeCall(IBatcher.run, (items)), failure("MalformedBatch()")
                );
        }
        IBatcher.Outcome[] memory outcomes = batcher.simulate(items, count);
        for (uint256 i; i < count; ++i) {
            if (reasons[i].length != 0) vm.assertEq(outcomes[i].reason, reasons[i]);
        }
    }

    /// The reason is empty for an item that may not reach the echo.
    function _readItem(Reader memory reader) private view returns (bool isWhole, bytes memory reason) {
        (address target, uint256 gas, uint256 split) = (reader.addr(), reader.number(3), reader.number(2));
        bytes memory data = reader.take(reader.number(2));
        isWhole = split <= data.length;
        if (split != 0) data = abi.encode(part(data, 0, split), part(data, split, data.length));
        if (target == echo && gas >= ITEM_GAS) {
            reason = abi.encodeWithSelector(Echo.Got.selector, keccak256(data));
        }
    }
}
