// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ContractKey} from "./support/Doubles.sol";
import {Fixture, failure} from "./support/Fixture.sol";
import {Grants, IDelegation} from "./support/Grants.sol";
import {Images} from "./support/Images.sol";
import {IAccount, IFactory} from "./support/Interfaces.sol";
import {Messages} from "./support/Messages.sol";
import {vm} from "./support/Vm.sol";

/// The contracts take what vectors/signing.json says that clients make.
contract VectorsTest is Fixture {
    using Images for bytes;

    uint256 private constant CLOSED_ORDERS_OFFSET = 14;

    event OperationExecuted(bytes32 digest);

    /// Puts the infrastructure at the file's addresses.
    function setUp() public override {
        string memory json = _json();
        vm.chainId(vm.parseJsonUint(json, ".chainId"));
        deployInfrastructure();
        (wiring.factory, wiring.startup) =
        (vm.parseJsonAddress(json, ".factory"), vm.parseJsonAddress(json, ".startup"));
        vm.etch(wiring.factory, address(factory).code);
        vm.etch(wiring.startup, deployImplementation(wiring).code);
        (factory, startup) = (IFactory(wiring.factory), wiring.startup);

        address wallet = vm.parseJsonAddress(json, ".signers.contract.id");
        vm.etch(wallet, address(new ContractKey(address(0))).code);
        ContractKey(wallet).rotate(vm.parseJsonAddress(json, ".signers.sudo.id"));

        bytes memory confirmation =
            abi.encodeCall(IAccount.confirmDeployment, (vm.parseJsonBytes(json, ".signatures[0].signature")));
        account = IAccount(
            factory.deployAndCall(startup, vm.parseJsonBytes32(json, ".images[0].hash"), confirmation)
        );
    }

    function test_ImagesGiveTheirHashesAndAddresses() public view {
        string memory json = _json();
        vm.assertEq(address(account), vm.parseJsonAddress(json, ".account"));
        for (uint256 i; i < _count(json, "images"); ++i) {
            bytes32 hash = vm.parseJsonBytes(json, _path("images", i, ".packed")).hash();
            vm.assertEq(hash, vm.parseJsonBytes32(json, _path("images", i, ".hash")));
            vm.assertEq(
                factory.getAddress(startup, hash), vm.parseJsonAddress(json, _path("images", i, ".address"))
            );
        }
    }

    function test_EverySignatureHolds() public view {
        string memory json = _json();
        bytes32 digest = vm.parseJsonBytes32(json, ".deploymentDigest");
        vm.assertEq(digest, Messages.deployment(address(account)));
        address caller = vm.parseJsonAddress(json, ".signers.sudo.id");
        for (uint256 i; i < _count(json, "signatures"); ++i) {
            bytes memory signature = vm.parseJsonBytes(json, _path("signatures", i, ".signature"));
            (, uint256 held) = account.checkSignature(digest, signature, caller);
            string memory isOwner = _path("signatures", i, ".isOwner");
            vm.assertEq(held & 1 == 1, vm.parseJsonBool(json, isOwner), isOwner);
        }
    }

    /// One is signed for a sequence number that no lane reaches. Only a valid signature gets that far.
    function test_EveryOperationIsAuthorized() public {
        string memory json = _json();
        for (uint256 i; i < _count(json, "operations"); ++i) {
            bytes memory packed = vm.parseJsonBytes(json, _path("operations", i, ".packed"));
            bytes memory signature = vm.parseJsonBytes(json, _path("operations", i, ".signature"));
            if (vm.parseJsonUint(json, _path("operations", i, ".operation.sequence")) == type(uint64).max) {
                vm.expectRevert(abi.encodeWithSignature("WrongSequence(uint64)", 0));
            } else {
                bytes32 digest = vm.parseJsonBytes32(json, _path("operations", i, ".digest"));
                vm.expectEmit(address(account));
                emit OperationExecuted(digest);
            }
            account.execute(packed, signature);
        }
    }

    function test_TheUpdatesApplyInOrder() public {
        string memory json = _json();
        uint256 count = _count(json, "updates");
        for (uint256 i; i < count; ++i) {
            vm.assertEq(keysVersion(), vm.parseJsonUint(json, _path("updates", i, ".update.version")));
            if (i == count - 1) skip(7 days);
            accepts(vm.parseJsonBytes(json, _path("updates", i, ".calldata")));
        }
    }

    function test_EveryGrantHolds() public {
        string memory json = _json();
        vm.warp(vm.parseJsonUint(json, ".delegation.time"));
        for (uint256 i; i < _count(json, "delegation.grants"); ++i) {
            vm.expectEmit(address(account));
            emit OperationExecuted(vm.parseJsonBytes32(
                    json, _path("delegation.grants", i, ".operationDigest")
                ));
            accepts(vm.parseJsonBytes(json, _path("delegation.grants", i, ".calldata")));
            address id = vm.parseJsonAddress(json, _path("delegation.grants", i, ".id"));
            (uint64 sequence,,, uint256 lifetime) = IDelegation(address(account)).grantState(id);
            vm.assertEq(sequence, 1);
            vm.assertEq(lifetime, vm.parseJsonUint(json, ".delegation.lifetime"));
        }
    }

    /// Only an order with a valid proof and this very digest is found to be cancelled.
    function test_EveryOrderIsSignedByItsKey() public {
        string memory json = _json();
        vm.warp(vm.parseJsonUint(json, ".delegation.time"));
        for (uint256 i; i < _count(json, "delegation.orders"); ++i) {
            bytes32 id = vm.parseJsonBytes32(json, _path("delegation.orders", i, ".digest"));
            vm.assertEq(
                Grants.receipt(id, address(account)),
                vm.parseJsonBytes32(json, _path("delegation.orders", i, ".receiptDigest"))
            );
            bytes32 closedOrders = bytes32(uint256(IMAGE_HASH_SLOT) + CLOSED_ORDERS_OFFSET);
            vm.store(address(account), keccak256(abi.encode(id, closedOrders)), bytes32(uint256(1)));
            refuses(
                vm.parseJsonBytes(json, _path("delegation.orders", i, ".calldata")), failure("OrderClosed()")
            );
        }
    }

    function _json() private view returns (string memory) {
        return vm.readFile("vectors/signing.json");
    }

    function _count(string memory json, string memory name) private view returns (uint256 count) {
        while (vm.keyExistsJson(json, _path(name, count, ""))) ++count;
        require(count != 0, "no vectors");
    }

    function _path(string memory name, uint256 index, string memory field)
        private
        pure
        returns (string memory)
    {
        return string.concat(".", name, "[", vm.toString(index), "]", field);
    }
}
