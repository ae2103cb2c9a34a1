// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {AccessControl} from "@openzeppelin/contracts/access/AccessControl.sol";
import {IERC1271} from "@openzeppelin/contracts/interfaces/IERC1271.sol";
import {Create2} from "@openzeppelin/contracts/utils/Create2.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {IAccount} from "../account/IAccount.sol";
import {Delegation} from "../extensions/Delegation.sol";
import {KeyChanges} from "../extensions/KeyChanges.sol";
import {SequenceV1} from "../extensions/SequenceV1.sol";
import {SENDER_CREATOR} from "../interfaces/EntryPoint.sol";
import {ProxyCode} from "./ProxyCode.sol";

/// Deploys accounts. The salt is the image hash of an account's first keys, so whoever deploys gains nothing.
contract Factory is AccessControl {
    bytes32 public constant DEPLOYER_ROLE = keccak256("DEPLOYER_ROLE");

    event WalletDeployed(address indexed wallet, address indexed mainModule, bytes32 salt);

    error ModuleHasNoCode(address mainModule);
    error NotASignedCall();
    error NotSignedByOwner();
    error NotTheSenderCreator();

    constructor(address admin) {
        _grantRole(DEFAULT_ADMIN_ROLE, admin);
    }

    function getAddress(address mainModule, bytes32 salt) public view returns (address) {
        return Create2.computeAddress(salt, keccak256(ProxyCode.creationCode(mainModule)));
    }

    /// Reverts if the account exists already.
    function deploy(address mainModule, bytes32 salt) external onlyRole(DEPLOYER_ROLE) returns (address) {
        return _deploy(mainModule, salt);
    }

    /// Open to anyone, so that no account depends on the operator: the call must be one that the account
    /// takes only with a signature from its own keys. It deploys only if nobody else has done so first.
    function deployAndCall(address mainModule, bytes32 salt, bytes calldata data)
        external
        returns (address wallet)
    {
        // forge-lint: disable-next-line(unsafe-typecast)
        if (!_needsSignature(bytes4(data))) revert NotASignedCall();
        wallet = _ensureDeployed(mainModule, salt);
        if (!LowLevelCall.callNoReturn(wallet, data)) LowLevelCall.bubbleRevert();
    }

    /// For ERC-6492: the Owner's signature of a message is also the leave to deploy, so there is one to give.
    function deployWithMessage(address mainModule, bytes32 salt, bytes32 hash, bytes calldata signature)
        external
        returns (address wallet)
    {
        wallet = _ensureDeployed(mainModule, salt);
        if (IERC1271(wallet).isValidSignature(hash, signature) != IERC1271.isValidSignature.selector) {
            revert NotSignedByOwner();
        }
    }

    /// For ERC-4337's `initCode`. The EntryPoint undoes it unless an Owner has signed the user operation.
    function deployForUserOperation(address mainModule, bytes32 salt) external returns (address) {
        if (msg.sender != SENDER_CREATOR) revert NotTheSenderCreator();
        return _deploy(mainModule, salt);
    }

    function _ensureDeployed(address mainModule, bytes32 salt) private returns (address wallet) {
        wallet = getAddress(mainModule, salt);
        if (wallet.code.length == 0) _deploy(mainModule, salt);
    }

    function _deploy(address mainModule, bytes32 salt) private returns (address wallet) {
        if (mainModule.code.length == 0) revert ModuleHasNoCode(mainModule);
        wallet = Create2.deploy(0, salt, ProxyCode.creationCode(mainModule));
        emit WalletDeployed(wallet, mainModule, salt);
    }

    function _needsSignature(bytes4 selector) private pure returns (bool) {
        return selector == IAccount.execute.selector || selector == IAccount.confirmDeployment.selector
            || selector == KeyChanges.changeKeys.selector || selector == KeyChanges.proposeKeys.selector
            || selector == KeyChanges.rejectProposal.selector || selector == SequenceV1.execute.selector
            || selector == Delegation.executeDelegated.selector;
    }
}
