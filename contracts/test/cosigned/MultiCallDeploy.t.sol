// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {notPermitted} from "../support/Fixture.sol";
import {Images} from "../support/Images.sol";
import {Action} from "../support/Interfaces.sol";
import {vm} from "../support/Vm.sol";
import {CosignedFixture, Transaction, lacksRole} from "./CosignedFixture.sol";

interface IMultiCallDeploy {
    function grantRole(bytes32 role, address holder) external;
    function deployExecute(address, bytes32, address, Transaction[] calldata, uint256, bytes calldata)
        external;
    function deployAndExecute(
        address,
        address,
        bytes32,
        address,
        Transaction[] calldata,
        uint256,
        bytes calldata
    ) external;
}

contract MultiCallDeployTest is CosignedFixture {
    using Images for bytes;

    bytes32 private constant EXECUTOR_ROLE = keccak256("EXECUTOR_ROLE");
    address private _executor;
    Transaction[] private _txs;

    function setUp() public override {
        super.setUp();
        _executor = deployArtifact("MultiCallDeploy", abi.encode(COUNCIL));
        vm.startPrank(COUNCIL);
        factory.grantRole(DEPLOYER_ROLE, _executor);
        IMultiCallDeploy(_executor).grantRole(EXECUTOR_ROLE, address(this));
        vm.stopPrank();
        predict(keys.with(rescue));
        _txs.push(one(transfer(STRANGER, 1e6))[0]);
    }

    function _signature(uint256 nonce, bool cosigned) private view returns (bytes memory) {
        return signature(subdigest(keccak256(abi.encode(nonce, _txs))), sudo, cosigned);
    }

    function _deployExecute(uint256 nonce, bool cosigned) private view returns (bytes memory) {
        bytes memory parts = _signature(nonce, cosigned);
        return
            abi.encodeCall(
                IMultiCallDeploy.deployExecute, (startup, salt, address(factory), _txs, nonce, parts)
            );
    }

    function _deployAndExecute(address wallet, uint256 nonce) private view returns (bytes memory) {
        bytes memory parts = _signature(nonce, true);
        return abi.encodeCall(
            IMultiCallDeploy.deployAndExecute, (wallet, startup, salt, address(factory), _txs, nonce, parts)
        );
    }

    function test_DeployExecuteWorksOnlyOnANewAccount() external {
        acceptsAt(_executor, _deployExecute(0, true));
        vm.assertEq(usdc.balanceOf(STRANGER), 1e6);
        refusesAt(_executor, _deployExecute(1, true), abi.encodeWithSignature("FailedDeployment()"));
    }

    function test_DeployAndExecuteWorksBeforeAndAfterDeployment() external {
        acceptsAt(_executor, _deployAndExecute(address(account), 0));
        acceptsAt(_executor, _deployAndExecute(address(account), 1));
        vm.assertEq(usdc.balanceOf(STRANGER), 2e6);
    }

    function test_AnotherAddressThanTheSaltsIsRefused() external {
        bytes memory refusal =
            abi.encodeWithSignature("DeployedElsewhere(address,address)", STRANGER, account);
        refusesAt(_executor, _deployAndExecute(STRANGER, 0), refusal);
    }

    function test_ARefusedTransactionDeploysNothing() external {
        refusesAt(_executor, _deployExecute(0, false), notPermitted(Action.CallAnything));
        vm.assertEq(address(account).code.length, 0);
    }

    function test_BothNeedTheExecutorRole() external {
        bytes[2] memory requests = [_deployExecute(0, true), _deployAndExecute(address(account), 0)];
        vm.startPrank(STRANGER);
        refusesAt(_executor, requests[0], lacksRole(STRANGER, EXECUTOR_ROLE));
        refusesAt(_executor, requests[1], lacksRole(STRANGER, EXECUTOR_ROLE));
    }

    function test_AnyoneDeploysThroughTheFactoryWithBothSignatures() external {
        bytes memory first = deploying(byBoth(_txs, 0));
        vm.prank(STRANGER);
        acceptsAt(address(factory), first);
        vm.assertEq(usdc.balanceOf(STRANGER), 1e6);
    }
}
