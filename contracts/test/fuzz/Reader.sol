// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {part} from "./Mutations.sol";

/// The contracts read without checking bounds. The tests read the same bytes with this, which checks each.
struct Reader {
    bytes data;
    uint256 offset;
}

using Reading for Reader global;

library Reading {
    function take(Reader memory reader, uint256 size) internal pure returns (bytes memory) {
        reader.offset += size;
        return part(reader.data, reader.offset - size, reader.offset);
    }

    function number(Reader memory reader, uint256 size) internal pure returns (uint256) {
        return uint256(bytes32(reader.take(size))) >> (256 - 8 * size);
    }

    function addr(Reader memory reader) internal pure returns (address) {
        return address(bytes20(reader.take(20)));
    }

    function hasMore(Reader memory reader) internal pure returns (bool) {
        return reader.offset < reader.data.length;
    }

    /// Whether the reads took all of the data, and asked for no more.
    function fits(Reader memory reader) internal pure returns (bool) {
        return reader.offset == reader.data.length;
    }
}
