// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Deployment} from "../support/Deployment.sol";
import {Images, Key, Kind, Method, Role} from "../support/Images.sol";
import {Authority, IAccount} from "../support/Interfaces.sol";
import {Call, Messages, Operation, calls} from "../support/Messages.sol";
import {Signing} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";

/// A key whose holder signs anything. Contract keys keep elliptic curves out of the proofs.
contract WillingKey {
    receive() external payable {}

    function isValidSignature(bytes32, bytes calldata) external pure returns (bytes4) {
        return this.isValidSignature.selector;
    }
}

/// What the Halmos proofs share. Most state "if and only if", so an account that refuses all cannot pass.
abstract contract Symbolic is Deployment {
    using Images for bytes;
    using Messages for Operation;

    uint256 internal constant BALANCE = 10_000e6;

    IAccount internal account;
    address internal first;
    address internal second;

    function setUp() public virtual {
        deployInfrastructure();
        account = IAccount(factory.deploy(startup, "account"));
        first = address(new WillingKey());
        second = address(new WillingKey());
    }

    /// Halmos has no cheat code for JSON, so Node reads the artifact. The constructor runs in place, since
    /// Halmos prints the whole of any created contract that it did not compile.
    function deployArtifact(string memory name, bytes memory arguments)
        internal
        override
        returns (address created)
    {
        string[] memory command = new string[](3);
        (command[0], command[1]) = ("node", "--print");
        command[2] = string.concat("require('./contracts/artifacts/", name, ".json').bytecode");
        created = address(bytes20(keccak256(bytes(name))));
        vm.etch(created, bytes.concat(vm.ffi(command), arguments));
        (bool ok, bytes memory runtime) = created.call("");
        require(ok, "the constructor failed");
        vm.etch(created, runtime);
    }

    /// Puts the account in the state that follows a change to these keys.
    function install(IAccount target, bytes memory image, uint32 version) internal {
        bytes32 coreSlot = bytes32(uint256(uint160(address(target))));
        vm.store(address(target), coreSlot, bytes32(abi.encodePacked(uint64(0), version, startup)));
        vm.store(address(target), IMAGE_HASH_SLOT, image.hash());
    }

    function install(bytes memory image) internal {
        install(account, image, 1);
    }

    function key(Role role, uint8 weight, address id) internal pure returns (Key memory) {
        return Key(role, Kind.Address, weight, id, Method.Erc1271, 0);
    }

    /// An image of two keys, in the order given.
    function pair(uint16 threshold, Key memory a, Key memory b) internal pure returns (bytes memory) {
        return Images.empty(threshold).withAt(0, a).withAt(1, b);
    }

    function proof(uint256 index) internal pure returns (bytes memory) {
        return Signing.proof(index, Method.Erc1271, "");
    }

    function operation(Authority authority, address actor, Call memory call)
        internal
        pure
        returns (Operation memory)
    {
        return Operation(calls(call), authority, actor, 0, 0, type(uint48).max, type(uint64).max);
    }

    function own(bytes memory data) internal view returns (Call memory) {
        return Call(address(account), 0, data);
    }

    function executes(Operation memory op, bytes memory signature) internal returns (bool) {
        return takes(abi.encodeCall(IAccount.execute, (op.pack(), signature)));
    }

    function takes(bytes memory request) internal returns (bool ok) {
        (ok,) = address(account).call(request);
    }
}
