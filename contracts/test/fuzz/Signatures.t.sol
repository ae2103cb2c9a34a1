// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Fixture} from "../support/Fixture.sol";
import {Images, Key, Kind, Method, Role} from "../support/Images.sol";
import {IAccount} from "../support/Interfaces.sol";
import {Signing, newKey} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";
import {Seed, part, same} from "./Mutations.sol";

contract SignatureFuzzTest is Fixture {
    using Images for bytes;

    Key private passkey = newKey(Role.Browser, Kind.Passkey, "passkey");
    bytes32 private digest;
    /// One for each key, in their order: an address, a passkey, a P-256 key and a FROST key.
    bytes[4] private proofs;

    function setUp() public override {
        deployInfrastructure();
        string memory vectors = vm.readFile("vectors/signing.json");
        digest = vm.parseJsonBytes32(vectors, ".deploymentDigest");
        Key[4] memory signers;
        (signers[0], signers[1], signers[2]) = (sudo, passkey, newKey(Role.Mfa, Kind.P256, "p256"));
        signers[3] = Key(
            Role.Recovery, Kind.Frost, 0, vm.parseJsonAddress(vectors, ".frost[0].id"), Method.Signature, 0
        );
        bytes memory image = Images.empty(1);
        for (uint256 i; i < 4; ++i) {
            image = image.with(signers[i]);
            bytes memory body =
                i == 3 ? vm.parseJsonBytes(vectors, ".frost[0].body") : Signing.body(signers[i], digest);
            proofs[i] = Signing.proof(i, Method.Signature, body);
        }
        open(image);
    }

    /// A cut between two proofs leaves a valid signature by fewer keys. No other edit leaves one.
    function testFuzz_OnlyTheImageWithWholeProofsInOrderIsASignature(Seed memory seed) public view {
        bytes memory signature = seed.mutate(_signedBy(1 + seed.draw(15)));
        uint256 expected = 15;
        while (expected != 0 && !same(signature, _signedBy(expected))) --expected;

        (bool ok, bytes memory answer) = _check(signature);
        vm.assertEq(ok, expected != 0, "taken");
        if (ok) vm.assertEq(abi.decode(answer, (uint256)), expected);
    }

    /// The authenticator signs whatever it is given here, so only the reading can refuse.
    function testFuzz_APasskeysSignatureCountsOnlyAsAVerifiedAssertionOfTheDigest(Seed memory seed)
        public
        view
    {
        bytes memory authenticatorData =
            abi.encodePacked(sha256("sign.localhost"), Signing.VERIFIED, uint32(0));
        bytes memory clientData = bytes(Signing.clientData("webauthn.get", digest));
        bytes memory offsets = hex"00170001";
        uint256 edited = seed.draw(5);
        if (edited == 0) authenticatorData = seed.mutate(authenticatorData);
        else if (edited == 1) authenticatorData[32] = bytes1(uint8(seed.draw(256)));
        else if (edited == 2) offsets = abi.encodePacked(bytes4(seed.mutate(offsets)));
        else clientData = seed.mutate(clientData);

        bytes memory body = Signing.p256(passkey, sha256(bytes.concat(authenticatorData, sha256(clientData))));
        body =
            abi.encodePacked(body, offsets, uint16(authenticatorData.length), authenticatorData, clientData);
        (bool ok,) = _check(bytes.concat(keys, Signing.proof(1, Method.Signature, body)));

        string memory challenge = string.concat('"challenge":"', Signing.challenge(abi.encode(digest)), '"');
        bool asserts = _hasAt(clientData, uint16(bytes2(offsets)), bytes(challenge))
            && _hasAt(clientData, uint16(uint32(bytes4(offsets))), '"type":"webauthn.get"');
        vm.assertEq(ok, asserts && _isVerified(authenticatorData), "taken");
    }

    /// The user is present and verified, and the key is not backed up unless it may be.
    function _isVerified(bytes memory authenticatorData) private pure returns (bool) {
        if (authenticatorData.length < 37) return false;
        return authenticatorData[32] & 0x05 == 0x05 && authenticatorData[32] & 0x18 != 0x10;
    }

    function _hasAt(bytes memory data, uint256 offset, bytes memory member) private pure returns (bool) {
        return same(part(data, offset, offset + member.length), member);
    }

    function _signedBy(uint256 signers) private view returns (bytes memory signature) {
        signature = keys;
        for (uint256 i; i < 4; ++i) {
            if (signers >> i & 1 == 1) signature = bytes.concat(signature, proofs[i]);
        }
    }

    function _check(bytes memory signature) private view returns (bool, bytes memory) {
        return
            address(account)
                .staticcall(abi.encodeCall(IAccount.checkSignature, (digest, signature, address(0))));
    }
}
