// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Fixture, failure} from "../support/Fixture.sol";
import {IAccount} from "../support/Interfaces.sol";
import {vm} from "../support/Vm.sol";

/// The signatures are frost-secp256k1's, from vectors/signing.json: one for each parity of the key and of R.
contract FrostKeysTest is Fixture {
    uint256 private constant CASES = 4;
    uint256 private constant ORDER = 0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141;
    uint256 private constant PRIME = 0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEFFFFFC2F;

    bytes32 private digest;
    IAccount[CASES] private accounts;
    bytes[CASES] private images;
    bytes[CASES] private bodies;

    function setUp() public override {
        deployInfrastructure();
        string memory json = vm.readFile("vectors/signing.json");
        digest = vm.parseJsonBytes32(json, ".deploymentDigest");
        for (uint256 i; i < CASES; ++i) {
            string memory path = string.concat(".frost[", vm.toString(i), "]");
            // Threshold 1 and one key: role Sudo, kind Frost, weight 1.
            images[i] =
                abi.encodePacked(hex"000101000301", vm.parseJsonAddress(json, string.concat(path, ".id")));
            bodies[i] = vm.parseJsonBytes(json, string.concat(path, ".body"));
            open(images[i]);
            accounts[i] = account;
        }
    }

    function test_AGroupSignatureHoldsOnlyForItsKeyAndDigest() public {
        for (uint256 i; i < CASES; ++i) {
            (, uint256 held) = accounts[i].checkSignature(digest, _signature(i, bodies[i]), address(0));
            vm.assertEq(held & 1, 1);
            _refuses(i, ~digest, bodies[i]);
            _refuses(i, digest, bodies[(i + 1) % CASES]);
        }
    }

    function testFuzz_AnyChangedBitSpoilsAProof(uint8 which, uint16 bit) public {
        bytes memory body = bodies[which % CASES];
        body[bit / 8 % body.length] ^= bytes1(uint8(1)) << bit % 8;
        _refuses(which % CASES, digest, body);
    }

    function test_AProofOfAnotherLengthIsRefused() public {
        _refuses(0, digest, "");
        _refuses(0, digest, bytes.concat(bodies[0], hex"00"));
        (uint256[4] memory points, uint256 z) = abi.decode(bodies[0], (uint256[4], uint256));
        _refuses(0, digest, abi.encodePacked(points, uint248(z >> 8)));
    }

    function test_AProofCannotBeReshaped() public {
        for (uint256 i; i < CASES; ++i) {
            (uint256[4] memory points, uint256 z) = abi.decode(bodies[i], (uint256[4], uint256));
            _refuses(i, digest, abi.encode(points, 0));
            _refuses(i, digest, abi.encode(points, ORDER));
            _refuses(i, digest, abi.encode(points, ORDER - z));
            _refuses(i, digest, abi.encode(points[0], points[1], points[2], PRIME - points[3], ORDER - z));
            _refuses(i, digest, abi.encode(points[0], PRIME - points[1], points[2], points[3], z));
            _refuses(i, digest, abi.encode(points[0], points[1], 0, 0, z));
        }
    }

    function _signature(uint256 which, bytes memory body) private view returns (bytes memory) {
        // Key 0, method 0.
        return abi.encodePacked(images[which], uint16(0), uint16(body.length), body);
    }

    function _refuses(uint256 which, bytes32 signed, bytes memory body) private {
        bytes memory check =
            abi.encodeCall(IAccount.checkSignature, (signed, _signature(which, body), address(0)));
        refusesAt(address(accounts[which]), check, failure("InvalidProof(uint256)", 0));
    }
}
