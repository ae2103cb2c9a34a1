// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {CosignedFixture} from "../cosigned/CosignedFixture.sol";
import {Images} from "../support/Images.sol";
import {vm} from "../support/Vm.sol";
import {Seed, same} from "./Mutations.sol";

contract SequenceFuzzTest is CosignedFixture {
    using Images for bytes;

    bytes32 private constant HASH = keccak256("a message");

    /// It has a part of each of the four kinds. ERC-1271 answers, and never reverts.
    function testFuzz_OnlyTheIntactSignatureIsValid(Seed memory seed) public {
        open(keys.with(operator).with(recoveryAddress));
        bytes memory intact = signature(subdigest(HASH), sudo, true);
        bytes memory mutated = seed.mutate(intact);
        vm.assertEq(account.isValidSignature(HASH, mutated) == VALID, same(mutated, intact), "valid");
    }

    function testFuzz_TheCoSignerTakesOnlyItsKeysIntactSignature(Seed memory seed) public view {
        bytes memory intact = typed(operator, HASH, uint8(1 + seed.draw(2)));
        bytes memory mutated = seed.mutate(intact);
        vm.assertEq(coSigner.isValidSignature(HASH, mutated) == VALID, same(mutated, intact), "valid");
    }
}
