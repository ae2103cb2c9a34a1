// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Fixture, failure, inCall} from "../support/Fixture.sol";
import {Function, Grant, Grants, IDelegation, Limit, uuid} from "../support/Grants.sol";
import {Kind, list} from "../support/Images.sol";
import {Signing} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";
import {Seed} from "./Mutations.sol";
import {Reader} from "./Reader.sol";

contract GrantFuzzTest is Fixture {
    /// From 15 October 1582, where UUID time starts, to 1970.
    uint256 private constant EPOCH_MS = 12_219_292_800_000;

    bytes private intact;

    function setUp() public override {
        super.setUp();
        vm.warp(1_999_000_000);
        Grant memory grant =
            Grant(Kind.Address, STRANGER, uuid(block.timestamp), true, new Function[](2), new Limit[](2));
        grant.functions[0] = Function(address(usdc), usdc.transfer.selector);
        (grant.limits[0], grant.limits[1]) =
        (Limit(address(usdc), 5e6, 1 days), Limit(address(0), 1 ether, 0));
        intact = Grants.pack(grant);
    }

    /// The signature is of what the tests read, so a proof fails if the account reads anything else.
    function testFuzz_AnAccountReadsAGrantAsItWasSigned(Seed memory seed) public {
        bytes memory packed = seed.mutate(intact);
        // The tests' types cannot name such a kind. No proof is valid for it.
        vm.assume(uint8(bytes1(packed)) <= uint8(type(Kind).max));
        (bool isWhole, Grant memory grant) = _read(packed);
        bytes memory signature = Signing.sign(keys, Grants.digest(grant, address(account)), list(sudo));
        bytes memory request = abi.encodeCall(IDelegation.grantRemainders, (packed, signature));
        if (!isWhole) return refuses(request, failure("MalformedGrant()"));
        (uint256 ms, bytes memory refusal) = _timeOf(grant.nonce);
        if (refusal.length != 0) return refuses(request, refusal);
        if (ms + 30 days * 1000 <= block.timestamp * 1000) {
            return refuses(request, failure("GrantExpired()"));
        }

        uint256[] memory remainders = IDelegation(address(account)).grantRemainders(packed, signature);
        vm.assertEq(remainders.length, grant.limits.length);
        for (uint256 i; i < remainders.length; ++i) {
            vm.assertEq(remainders[i], grant.limits[i].amount);
        }
    }

    function testFuzz_ANonceHasTheTimeThatRfc9562GivesIt(Seed memory seed) public {
        uint128 nonce = uint128(bytes16(seed.mutate(abi.encodePacked(uuid(block.timestamp + seed.draw(90))))));
        bytes memory request = by(sudo, own(abi.encodeCall(IDelegation.invalidateNonces, (nonce))));
        (uint256 ms, bytes memory refusal) = _timeOf(nonce);
        if (refusal.length != 0) return refuses(request, inCall(refusal));
        accepts(request);
        (,, uint256 invalidatedThrough,) = IDelegation(address(account)).grantState(address(0));
        vm.assertEq(invalidatedThrough, ms);
    }

    function _timeOf(uint128 nonce) private view returns (uint256 ms, bytes memory refusal) {
        Reader memory reader = Reader(abi.encodePacked(nonce), 0);
        (uint256 low, uint256 middle, uint256 high) = (reader.number(4), reader.number(2), reader.number(2));
        ms = ((high % 2 ** 12) * 2 ** 48 + middle * 2 ** 32 + low) / 10_000;
        if (high / 2 ** 12 != 1 || ms < EPOCH_MS) return (0, failure("NotUuidV1()"));
        ms -= EPOCH_MS;
        if (ms >= (block.timestamp + 61) * 1000) refusal = failure("NonceFromTheFuture()");
    }

    function _read(bytes memory packed) private pure returns (bool isWhole, Grant memory grant) {
        Reader memory reader = Reader(packed, 0);
        grant.kind = Kind(reader.number(1));
        grant.key = reader.addr();
        grant.nonce = uint128(reader.number(16));
        uint256 mayTrade = reader.number(1);
        grant.mayTrade = mayTrade == 1;
        grant.functions = new Function[](reader.number(1));
        grant.limits = new Limit[](reader.number(1));
        for (uint256 i; i < grant.functions.length; ++i) {
            grant.functions[i] = Function(reader.addr(), bytes4(reader.take(4)));
        }
        for (uint256 i; i < grant.limits.length; ++i) {
            grant.limits[i] = Limit(reader.addr(), uint128(reader.number(16)), uint32(reader.number(4)));
        }
        isWhole = reader.fits() && mayTrade <= 1;
    }
}
