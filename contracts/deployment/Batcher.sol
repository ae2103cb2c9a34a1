// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {IAccount} from "../account/IAccount.sol";
import {Packed} from "../account/Packed.sol";

struct Outcome {
    bool ok;
    uint256 gasUsed;
    bytes reason;
}

/// Makes many accounts' calls in one transaction, each within its own gas, so that none can harm another.
/// It holds no money and no role. An item is: target (20 bytes), gas (3), split (2), length (2), data.
/// With a split of zero the data is the call. Otherwise it is an operation of that size and then its signature,
/// for `execute`, which saves the calldata of their ABI encoding.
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

    /// Lets a follower read many balances in one `eth_call`.
    function balancesOf(address token, address[] calldata owners)
        external
        view
        returns (uint256[] memory balances)
    {
        balances = new uint256[](owners.length);
        for (uint256 i; i < owners.length; ++i) {
            // slither-disable-next-line calls-loop
            balances[i] = IERC20(token).balanceOf(owners[i]);
        }
    }

    function _call(bytes calldata items, uint256 offset, uint256 index)
        private
        returns (bool ok, uint256 next)
    {
        // No sum can overflow: gas and a length have 3 bytes, and `offset` is within calldata.
        unchecked {
            address target = items.readAddress(offset);
            uint256 gasLimit = items.readUint(offset + 20, 3);
            uint256 split = items.readUint(offset + 23, 2);
            bytes calldata data = items.readBytes(offset + ITEM_HEADER_SIZE, items.readUint(offset + 25, 2));
            next = offset + ITEM_HEADER_SIZE + data.length;
            if (next > items.length || split > data.length) revert MalformedBatch();

            uint256 size = split == 0 ? _stage(data) : _stageExecute(data, split);
            // A call passes on at most 63/64 of the gas that is left.
            if (gasleft() < gasLimit * 64 / 63 + GAS_RESERVE) revert ItemStarved(index);
            assembly ("memory-safe") {
                ok := call(gasLimit, target, 0, mload(0x40), size, 0, 0)
            }
        }
    }

    /// Puts a call's input at the free memory pointer, unallocated, so memory does not grow with the batch.
    function _stage(bytes calldata data) private pure returns (uint256) {
        assembly ("memory-safe") {
            calldatacopy(mload(0x40), data.offset, data.length)
        }
        return data.length;
    }

    /// The same for `execute(data[:split], data[split:])`.
    function _stageExecute(bytes calldata data, uint256 split) private pure returns (uint256 size) {
        bytes4 selector = IAccount.execute.selector;
        assembly ("memory-safe") {
            let input := mload(0x40)
            mstore(input, selector)
            mstore(add(input, 4), 64)
            mstore(add(input, 36), add(96, split))
            mstore(add(input, 68), split)
            calldatacopy(add(input, 100), data.offset, split)
            let signature := add(add(input, 100), split)
            mstore(signature, sub(data.length, split))
            calldatacopy(add(signature, 32), add(data.offset, split), sub(data.length, split))
            size := add(132, data.length)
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
