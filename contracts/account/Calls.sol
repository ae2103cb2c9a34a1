// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

library Calls {
    /// A plain call with all gas. It allocates no memory for the input and copies no output.
    function make(address to, uint256 value, bytes calldata data) internal returns (bool ok) {
        assembly ("memory-safe") {
            let input := mload(0x40)
            calldatacopy(input, data.offset, data.length)
            ok := call(gas(), to, value, input, data.length, 0, 0)
        }
    }
}
