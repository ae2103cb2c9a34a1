// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Fixture, failure} from "../support/Fixture.sol";
import {Images, Key, Kind, Role, list} from "../support/Images.sol";
import {IAccount} from "../support/Interfaces.sol";
import {Signing} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";
import {Seed} from "./Mutations.sol";

contract ImageFuzzTest is Fixture {
    using Images for bytes;

    function testFuzz_AnOwnerMovesToExactlyTheImagesThatKeepTheRules(Seed memory seed) public {
        bytes memory next = seed.mutate(keys.with(allowlisted));
        bytes memory unsigned = abi.encodeCall(IAccount.changeKeys, (next, Signing.sign(keys, 0, list(sudo))));
        if (next.length < 3 || next.length != 3 + 23 * next.count()) {
            return refuses(unsigned, failure("MalformedKeys()"));
        }
        bool isKnown = _isKnown(next);
        (bool ok, bytes memory reason) = address(account).call(isKnown ? change(next, list(sudo)) : unsigned);
        vm.assertEq(ok, isKnown && _keepsTheRules(next), "taken");
        vm.assertFalse(bytes4(reason) == bytes4(keccak256("Panic(uint256)")), "it panicked");
        (, bytes32 imageHash,) = account.keyState();
        if (ok) vm.assertEq(imageHash, next.hash());
    }

    function _isKnown(bytes memory image) private pure returns (bool) {
        for (uint256 place = 3; place < image.length; place += 23) {
            if (
                uint8(image[place]) > uint8(type(Role).max) || uint8(image[place + 1]) > uint8(type(Kind).max)
            ) return false;
        }
        return true;
    }

    /// As docs/protocol.md gives them, for an account that has a key of every role.
    function _keepsTheRules(bytes memory image) private view returns (bool) {
        uint256[9] memory ofRole;
        uint256 weight;
        for (uint256 i; i < image.count(); ++i) {
            Key memory key = image.keyAt(i);
            if (image.indexOf(key) != i || (i > 0 && _follows(image.keyAt(i - 1), key))) return false;
            if (key.id == address(0) || (key.role == Role.Sudo) == (key.weight == 0)) return false;
            if (key.role >= Role.Emergency && key.kind != Kind.Address) return false;
            if (key.kind != Kind.Ed25519) weight += key.weight;
            else if (key.role != Role.Sudo && key.role != Role.Rescue) return false;
            ++ofRole[uint8(key.role)];
        }
        return image.threshold() != 0 && (weight == 0 || weight >= image.threshold())
            && ofRole[uint8(Role.Mfa)] != 0 && ofRole[uint8(Role.Recovery)] != 0
            && ofRole[uint8(Role.RecoveryAddress)] == 1 && image.has(recoveryAddress);
    }

    function _follows(Key memory key, Key memory other) private pure returns (bool) {
        return key.role == other.role ? key.id > other.id : key.role > other.role;
    }
}
