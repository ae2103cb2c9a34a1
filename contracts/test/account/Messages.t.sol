// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Fixture} from "../support/Fixture.sol";
import {Images, Key, Method, list} from "../support/Images.sol";
import {IAccount} from "../support/Interfaces.sol";
import {Messages, Operation, calls} from "../support/Messages.sol";
import {Signing} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";

/// The account as an ERC-1271 signer. `RolesTest` has who may sign.
contract MessagesTest is Fixture {
    using Images for bytes;
    using Messages for Operation;
    using Signing for bytes;

    bytes32 private constant HASH = keccak256("a message");
    bytes private signature;

    function setUp() public override {
        super.setUp();
        signature = keys.sign(Messages.personalSign(address(account), HASH), list(sudo));
    }

    function test_ASignatureIsForOneMessageOnOneChain() public {
        vm.assertTrue(_isValid(HASH, signature), "as signed");
        vm.assertFalse(_isValid(~HASH, signature), "another message");
        vm.chainId(block.chainid + 1);
        vm.assertFalse(_isValid(HASH, signature), "another chain");
    }

    function test_ASignatureIsForOneAccountAndItsCurrentKeys() public {
        bytes memory shared = keys;
        changeTo(keys.without(rescue));
        vm.assertFalse(_isValid(HASH, signature), "old keys");
        open(keys);
        changeTo(shared);
        vm.assertFalse(_isValid(HASH, signature), "another account");
    }

    function test_AnOperationsSignatureSignsNoMessage() public view {
        bytes32 digest = operation(sudo, calls(transfer(STRANGER, 1))).digest(address(account));
        vm.assertFalse(_isValid(digest, keys.sign(digest, list(sudo))), "an unwrapped digest");
    }

    function test_TypedDataIsSignedInsideTheApplicationsDomain() public view {
        bytes32 domain = keccak256("an application's domain");
        bytes32 contents = keccak256("a permit");
        string memory contentsType = "Permit(uint256 value)";
        bytes32 wrapperType = keccak256(
            abi.encodePacked(
                "TypedDataSign(Permit contents,string name,string version,uint256 chainId,"
                "address verifyingContract,bytes32 salt)",
                contentsType
            )
        );
        bytes32 wrapper = keccak256(
            abi.encode(
                wrapperType, contents, keccak256("Holdfast"), keccak256("1"), block.chainid, account, 0
            )
        );
        bytes memory wrapped = keys.sign(keccak256(abi.encodePacked(hex"1901", domain, wrapper)), list(sudo));
        wrapped =
            abi.encodePacked(wrapped, domain, contents, contentsType, uint16(bytes(contentsType).length));
        vm.assertTrue(
            _isValid(keccak256(abi.encodePacked(hex"1901", domain, contents)), wrapped), "as signed"
        );
        vm.assertFalse(_isValid(HASH, wrapped), "another message");
    }

    function test_OneAccountIsAnothersKey() public {
        (IAccount inner, bytes memory innerKeys) = (account, keys);
        Key memory nested = sudo;
        nested.id = address(inner);
        open(Images.empty(1).with(nested));
        Operation memory op = operation(sudo, calls(transfer(STRANGER, 1)));
        bytes32 digest = Messages.personalSign(address(inner), op.digest(address(account)));
        bytes memory proof = Signing.proof(0, Method.Erc1271, innerKeys.sign(digest, list(sudo)));
        account.execute(op.pack(), bytes.concat(keys, proof));
        vm.assertEq(usdc.balanceOf(STRANGER), 1);
    }

    function test_OnlyAnOwnersMessageLetsAnyoneDeploy() public {
        predict(keys.without(emergency));
        bytes32 digest = Messages.personalSign(address(account), HASH);
        string memory deploy = "deployWithMessage(address,bytes32,bytes32,bytes)";
        bytes memory request =
            abi.encodeWithSignature(deploy, startup, salt, HASH, keys.sign(digest, list(rescue)));
        refusesAt(address(factory), request, abi.encodeWithSignature("NotSignedByOwner()"));

        signature = keys.sign(digest, list(sudo));
        acceptsAt(address(factory), abi.encodeWithSignature(deploy, startup, salt, HASH, signature));
        vm.assertTrue(_isValid(HASH, signature), "once deployed");
    }

    function _isValid(bytes32 hash, bytes memory signature_) private view returns (bool) {
        return account.isValidSignature(hash, signature_) == IAccount.isValidSignature.selector;
    }
}
