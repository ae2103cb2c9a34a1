// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

/// What forge draws. It often repeats a word from its dictionary, and seldom three.
struct Seed {
    bytes32[3] words;
}

using Mutations for Seed global;

/// Inputs that are a few edits away from valid ones. Noise would fail a reader's first check.
library Mutations {
    function draw(Seed memory seed, uint256 bound) internal pure returns (uint256) {
        seed.words[0] = keccak256(abi.encode(seed));
        return uint256(seed.words[0]) % bound;
    }

    /// Makes up to three edits, and sometimes none.
    function mutate(Seed memory seed, bytes memory data) internal pure returns (bytes memory) {
        for (uint256 edits = (seed.draw(7) + 1) / 2; edits > 0; --edits) {
            uint256 place = seed.draw(data.length + 1);
            uint256 size = 1 + seed.draw(seed.draw(2) == 0 ? 3 : 70);
            data = bytes.concat(part(data, 0, place), _edited(seed, part(data, place, data.length), size));
        }
        return data;
    }

    /// Sets, raises or lowers the first byte, or removes or repeats the first few, or cuts all.
    function _edited(Seed memory seed, bytes memory tail, uint256 size) private pure returns (bytes memory) {
        uint256 edit = seed.draw(9);
        if (edit == 0) return "";
        if (edit == 1) return part(tail, size, tail.length);
        if (edit == 2) return bytes.concat(part(tail, 0, size), tail);
        uint256 first = uint8(bytes1(tail));
        first = edit < 5 ? seed.draw(256) : edit < 7 ? seed.draw(10) : first + (edit == 7 ? 1 : 255);
        return bytes.concat(bytes1(uint8(first)), part(tail, 1, tail.length));
    }
}

/// As much of the range as there is.
function part(bytes memory data, uint256 from, uint256 to) pure returns (bytes memory result) {
    if (to > data.length) to = data.length;
    result = new bytes(to > from ? to - from : 0);
    assembly {
        mcopy(add(result, 32), add(add(data, 32), from), mload(result))
    }
}

function same(bytes memory one, bytes memory other) pure returns (bool) {
    return keccak256(one) == keccak256(other);
}
