// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Packed} from "../account/Packed.sol";

struct Outcome {
    bool ok;
    uint256 gasUsed;
    bytes reason;
}

/// Makes many accounts' calls in one transaction, each within its own gas, so that none can harm another.
/// It holds no money and no role. An item is: target (20 bytes), gas (4), length (3), data.
contract Batcher {
    using Packed for bytes;

    uint256 private constant ITEM_HEADER_SIZE = 27;
    /// A longer reason is cut, so that a huge one cannot use up the batch's gas.
    uint256 private constant MAX_REASON_SIZE = 320;
    /// Pays for reaching a cold target and for reporting its failure.
    uint256 private constant GAS_RESERVE = 10_000;

    event ItemFailed(uint256 index, bytes reason);

    error MalformedBatch();
    /// The transaction's gas limit is too low. An item is never failed for its sender's mistake.
    error ItemStarved(uint256 index);

    function run(bytes calldata items) external {
        uint256 offset = 0;
        for (uint256 i; offset < items.length; ++i) {
            bool ok;
            (ok, offset) = _call(items, offset, i);
            if (!ok) emit ItemFailed(i, _reason());
        }
    }

    /// `run` for `eth_call`: the same calls, with what each used and why it failed.
    function simulate(bytes calldata items, uint256 count) external returns (Outcome[] memory outcomes) {
        outcomes = new Outcome[](count);
        uint256 offset = 0;
        for (uint256 i; i < count; ++i) {
            Outcome memory outcome = outcomes[i];
            uint256 gasBefore = gasleft();
            (outcome.ok, offset) = _call(items, offset, i);
            outcome.gasUsed = gasBefore - gasleft();
            if (!outcome.ok) outcome.reason = _reason();
        }
        if (offset != items.length) revert MalformedBatch();
    }

    function _call(bytes calldata items, uint256 offset, uint256 index)
        private
        returns (bool ok, uint256 next)
    {
        // No sum can overflow: gas has 4 bytes, a length has 3, and `offset` is within calldata.
        unchecked {
            address target = items.readAddress(offset);
            uint256 gasLimit = items.readUint(offset + 20, 4);
            bytes calldata data = items.readBytes(offset + ITEM_HEADER_SIZE, items.readUint(offset + 24, 3));
            next = offset + ITEM_HEADER_SIZE + data.length;
            if (next > items.length) revert MalformedBatch();

            // The copy is left unallocated, so memory does not grow with the batch.
            uint256 input;
            assembly ("memory-safe") {
                input := mload(0x40)
                calldatacopy(input, data.offset, data.length)
            }
            // A call passes on at most 63/64 of the gas that is left.
            if (gasleft() < gasLimit * 64 / 63 + GAS_RESERVE) revert ItemStarved(index);
            assembly ("memory-safe") {
                ok := call(gasLimit, target, 0, input, data.length, 0, 0)
            }
        }
    }

    function _reason() private pure returns (bytes memory reason) {
        uint256 size;
        assembly ("memory-safe") {
            size := returndatasize()
        }
        reason = new bytes(size < MAX_REASON_SIZE ? size : MAX_REASON_SIZE);
        assembly ("memory-safe") {
            returndatacopy(add(reason, 32), 0, mload(reason))
        }
    }
}
