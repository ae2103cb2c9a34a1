// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {AccessControl} from "@openzeppelin/contracts/access/AccessControl.sol";
import {IERC1271} from "@openzeppelin/contracts/interfaces/IERC1271.sol";
import {SequenceSignatures} from "../extensions/SequenceSignatures.sol";

/// The operator's half of a co-signed account. Accounts name this contract, so its key can rotate
/// without changing any address. It starts with no key, so a retired one is not revived on a new chain.
contract CoSigner is AccessControl, IERC1271 {
    bytes32 public constant SIGNER_ADMIN_ROLE = keccak256("SIGNER_ADMIN_ROLE");

    address public signer;
    /// The key before `signer`, valid through `rolloverValidUntil`.
    address public rolloverSigner;
    uint256 public rolloverValidUntil;

    event SignerUpdated(address indexed previousSigner, address indexed newSigner);
    event RolloverSignerEnabled(address indexed signer, uint256 validUntil);

    constructor(address admin) {
        _grantRole(DEFAULT_ADMIN_ROLE, admin);
    }

    function grantSignerRole(address signerAdmin) external onlyRole(DEFAULT_ADMIN_ROLE) {
        _grantRole(SIGNER_ADMIN_ROLE, signerAdmin);
    }

    /// Switches at once and ends any rollover, as is needed after a theft. Zero stops all co-signing.
    function updateSigner(address newSigner) external onlyRole(SIGNER_ADMIN_ROLE) {
        delete rolloverSigner;
        delete rolloverValidUntil;
        _setSigner(newSigner);
    }

    /// Keeps the outgoing key valid for `period` seconds, so that operations in flight still run.
    function updateSignerWithRolloverPeriod(address newSigner, uint32 period)
        external
        onlyRole(SIGNER_ADMIN_ROLE)
    {
        rolloverSigner = signer;
        rolloverValidUntil = block.timestamp + period;
        emit RolloverSignerEnabled(rolloverSigner, rolloverValidUntil);
        _setSigner(newSigner);
    }

    /// @param signature `r ‖ s ‖ v ‖ type`, as in Sequence v1: type 1 signs the hash, type 2 its `personal_sign`.
    function isValidSignature(bytes32 hash, bytes calldata signature) external view returns (bytes4) {
        address key = SequenceSignatures.recover(hash, signature);
        bool valid = key != address(0)
            && (key == signer || (key == rolloverSigner && block.timestamp <= rolloverValidUntil));
        return valid ? this.isValidSignature.selector : bytes4(0xffffffff);
    }

    function _setSigner(address newSigner) private {
        emit SignerUpdated(signer, newSigner);
        signer = newSigner;
    }
}
