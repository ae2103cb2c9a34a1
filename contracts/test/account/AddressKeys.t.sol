// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ContractKey, Hostile, Mischief} from "../support/Doubles.sol";
import {Fixture, failure} from "../support/Fixture.sol";
import {Images, Key, Method, list} from "../support/Images.sol";
import {IAccount} from "../support/Interfaces.sol";
import {Signing} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";

contract AddressKeysTest is Fixture {
    using Images for bytes;
    using Signing for Key;

    uint256 private constant ORDER = 0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141;
    bytes32 private constant DIGEST = keccak256("any digest");
    bytes private invalid = failure("InvalidProof(uint256)", 0);

    function testFuzz_AKeySignsOnlyTheDigestThatItSaw(bytes32 digest, bytes32 other) public {
        vm.assume(digest != other);
        accepts(_check(digest, Method.Signature, sudo.body(digest)));
        refuses(_check(other, Method.Signature, sudo.body(digest)), invalid);
    }

    function test_AnotherKeysSignatureIsRefused() public {
        refuses(_check(DIGEST, Method.Signature, browser.body(DIGEST)), invalid);
    }

    function test_OnlyTheCanonicalFormOfASignatureIsTaken() public {
        (uint8 v, bytes32 r, bytes32 s) = vm.sign(sudo.secret, DIGEST);
        bytes memory highS = abi.encodePacked(r, ORDER - uint256(s), 55 - v);
        bytes memory compact = abi.encode(r, uint256(s) | uint256(v - 27) << 255);
        refuses(_check(DIGEST, Method.Signature, highS), invalid);
        refuses(_check(DIGEST, Method.Signature, compact), invalid);
        refuses(_check(DIGEST, Method.Signature, abi.encodePacked(r, s, v - 27)), invalid);
        refuses(_check(DIGEST, Method.Signature, abi.encodePacked(r, s, v, uint8(0))), invalid);
    }

    function test_AFailedRecoveryDoesNotMatchAZeroKey() public {
        sudo.id = address(0);
        open(Images.empty(1).with(sudo));
        refuses(_check(DIGEST, Method.Signature, new bytes(65)), invalid);
    }

    function test_AKeyWithDelegatedCodeStillSigns() public {
        vm.etch(sudo.id, abi.encodePacked(hex"ef0100", usdc));
        accepts(by(sudo, transfer(STRANGER, 1)));
    }

    function test_AContractKeySignsAndRotates() public {
        ContractKey wallet = new ContractKey(sudo.id);
        (sudo.id, sudo.method) = (address(wallet), Method.Erc1271);
        open(Images.empty(1).with(sudo));
        accepts(by(sudo, transfer(STRANGER, 1)));

        wallet.rotate(browser.id);
        refuses(by(sudo, transfer(STRANGER, 1)), invalid);
        sudo.secret = browser.secret;
        accepts(by(sudo, transfer(STRANGER, 1)));
        vm.assertEq(usdc.balanceOf(STRANGER), 2);
    }

    function test_AContractKeyMustReturnTheWholeMagicValue() public {
        uint256 magic = uint256(bytes32(ContractKey.isValidSignature.selector));
        bytes memory request = _check(DIGEST, Method.Erc1271, "");
        refuses(request, invalid);
        Hostile[5] memory wrong = [
            new Hostile(Mischief.Answer, magic, 4),
            new Hostile(Mischief.Answer, magic + 1, 32),
            new Hostile(Mischief.Answer, 1, 32),
            new Hostile(Mischief.Revert, magic, 32),
            new Hostile(Mischief.Answer, magic, 0)
        ];
        for (uint256 i; i < wrong.length; ++i) {
            vm.etch(sudo.id, address(wrong[i]).code);
            refuses(request, invalid);
        }
        vm.etch(sudo.id, address(new Hostile(Mischief.Answer, magic, 32)).code);
        accepts(request);
    }

    function testFuzz_ACallerProofHoldsForThatCallerAlone(address caller) public {
        vm.assume(caller != sudo.id && caller != address(forwarder));
        bytes memory request = by(sudo.asCaller(), transfer(STRANGER, 1));
        vm.prank(caller);
        refuses(request, invalid);
        vm.prank(sudo.id);
        accepts(request);
    }

    function test_ACallerProofHasNoBody() public {
        refuses(_check(DIGEST, Method.Caller, hex"00"), invalid);
        accepts(_check(DIGEST, Method.Caller, ""));
    }

    function test_TheForwarderVouchesOnlyForWhoSignedItsRequest() public {
        bytes memory request = by(sudo.asCaller(), transfer(STRANGER, 1));
        refusesAt(address(forwarder), forwarded(browser, request), failure("FailedCall()"));
        acceptsAt(address(forwarder), forwarded(sudo, request));
        vm.assertEq(usdc.balanceOf(STRANGER), 1);
    }

    function testFuzz_AnUnknownMethodIsRefused(uint8 method) public {
        vm.assume(method > 2);
        bytes memory signature = abi.encodePacked(keys, uint8(0), method, uint16(0));
        refuses(abi.encodeCall(IAccount.checkSignature, (DIGEST, signature, sudo.id)), invalid);
    }

    function test_PlainAddressesInTheImageSignNothing() public {
        allowlist();
        Key[] memory plain = list(recoveryAddress, allowlisted);
        for (uint256 i; i < plain.length; ++i) {
            refuses(
                change(keys, list(sudo, plain[i])), failure("InvalidProof(uint256)", keys.indexOf(plain[i]))
            );
        }
    }

    /// A proof for the first key, which is also said to be the caller.
    function _check(bytes32 digest, Method method, bytes memory body) private view returns (bytes memory) {
        bytes memory signature = bytes.concat(keys, Signing.proof(0, method, body));
        return abi.encodeCall(IAccount.checkSignature, (digest, signature, sudo.id));
    }
}
