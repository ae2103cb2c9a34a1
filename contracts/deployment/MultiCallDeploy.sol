// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {AccessControl} from "@openzeppelin/contracts/access/AccessControl.sol";
import {SequenceV1, Transaction} from "../extensions/SequenceV1.sol";
import {Factory} from "./Factory.sol";

/// Deploys an account and runs its first Sequence v1 transaction, with the interface that Immutable
/// specifies. It needs the factory's `DEPLOYER_ROLE`.
contract MultiCallDeploy is AccessControl {
    bytes32 public constant EXECUTOR_ROLE = keccak256("EXECUTOR_ROLE");

    error DeployedElsewhere(address expected, address deployed);

    constructor(address admin) {
        _grantRole(DEFAULT_ADMIN_ROLE, admin);
    }

    /// Reverts if the account exists already.
    function deployExecute(
        address mainModule,
        bytes32 salt,
        Factory factory,
        Transaction[] calldata txs,
        uint256 nonce,
        bytes calldata signature
    ) external onlyRole(EXECUTOR_ROLE) {
        SequenceV1(factory.deploy(mainModule, salt)).execute(txs, nonce, signature);
    }

    /// Deploys only if `wallet` has no code.
    function deployAndExecute(
        address wallet,
        address mainModule,
        bytes32 salt,
        Factory factory,
        Transaction[] calldata txs,
        uint256 nonce,
        bytes calldata signature
    ) external onlyRole(EXECUTOR_ROLE) {
        if (wallet.code.length == 0) {
            address deployed = factory.deploy(mainModule, salt);
            if (deployed != wallet) revert DeployedElsewhere(wallet, deployed);
        }
        SequenceV1(wallet).execute(txs, nonce, signature);
    }
}
