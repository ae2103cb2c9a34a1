// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Authority} from "./Permissions.sol";
import {Settings} from "./Settings.sol";

/// What the account's core offers to its extensions and to the factory.
interface IAccount {
    event OperationExecuted(bytes32 digest);

    error DeadlinePassed(uint256 deadline);
    error WrongSequence(uint64 expected);
    error WrongKeys();
    error AuthorityNotProved(Authority authority);
    error CallFailed(uint256 index, bytes reason);

    /// Runs a signed operation, whole or not at all. Anyone may submit it.
    function execute(bytes calldata operation, bytes calldata signature) external;

    /// Reverts unless one of the account's keys has signed `Deployment()` for this chain.
    function confirmDeployment(bytes calldata signature) external view;

    /// Reverts unless the signature is valid under the current keys.
    /// @param caller The address that a caller proof may stand for.
    /// @return signers One bit for the index of each key that has signed.
    /// @return held One bit for each `Authority` that they amount to.
    function checkSignature(bytes32 digest, bytes calldata signature, address caller)
        external
        view
        returns (uint256 signers, uint256 held);

    function isCurrentImage(bytes32 imageHash) external view returns (bool);

    function settings() external view returns (Settings memory);

    /// Equal for implementations that recognise the same addresses and start from the same settings.
    function lineage() external view returns (bytes32);
}
