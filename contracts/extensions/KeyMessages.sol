// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Hash} from "../account/Hash.sol";
import {Key} from "../account/Key.sol";
import {KeyImage} from "../account/KeyImage.sol";
import {TypedData} from "../account/TypedData.sol";

/// The digests that change keys. They name no chain and no deadline, so anyone may replay them anywhere.
library KeyMessages {
    using KeyImage for bytes;

    bytes32 private constant KEY_TYPE = keccak256("Key(uint8 role,uint8 kind,uint8 weight,address id)");
    bytes32 private constant CHANGE_TYPE = keccak256(
        "KeyChange(uint32 version,bytes32 previous,uint16 threshold,Key[] keys)"
        "Key(uint8 role,uint8 kind,uint8 weight,address id)"
    );
    bytes32 private constant PROPOSAL_TYPE = keccak256(
        "KeyProposal(uint32 version,bytes32 previous,uint16 threshold,Key[] keys,address proposer,uint64 number)"
        "Key(uint8 role,uint8 kind,uint8 weight,address id)"
    );
    bytes32 private constant REJECTION_TYPE = keccak256("Rejection(bytes32 proposal)");
    bytes32 private constant ACTIVATION_TYPE = keccak256("Activation(bytes32 proposal)");

    function change(uint32 version, bytes calldata current, bytes calldata next)
        internal
        view
        returns (bytes32)
    {
        return TypedData.forEveryChain(
            keccak256(abi.encode(CHANGE_TYPE, version, current.hash(), next.threshold(), _hashKeys(next)))
        );
    }

    /// Also the proposal's id.
    function proposal(
        uint32 version,
        bytes calldata current,
        bytes calldata next,
        address proposer,
        uint64 number
    ) internal view returns (bytes32) {
        return TypedData.forEveryChain(
            keccak256(
                abi.encode(
                    PROPOSAL_TYPE,
                    version,
                    current.hash(),
                    next.threshold(),
                    _hashKeys(next),
                    proposer,
                    number
                )
            )
        );
    }

    function rejection(bytes32 id) internal view returns (bytes32) {
        return TypedData.forEveryChain(keccak256(abi.encode(REJECTION_TYPE, id)));
    }

    function activation(bytes32 id) internal view returns (bytes32) {
        return TypedData.forEveryChain(keccak256(abi.encode(ACTIVATION_TYPE, id)));
    }

    function _hashKeys(bytes calldata image) private pure returns (bytes32) {
        bytes32[] memory hashes = new bytes32[](image.count());
        for (uint256 i; i < hashes.length; ++i) {
            Key key = image.keyAt(i);
            hashes[i] = keccak256(abi.encode(KEY_TYPE, key.role(), key.kind(), key.weight(), key.id()));
        }
        return Hash.list(hashes);
    }
}
