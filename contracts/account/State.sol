// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Authority} from "./Permissions.sol";
import {BridgeSettings} from "./Settings.sol";

/// The slot that the proxy reads. It holds all that an Owner's usual operation needs.
struct Core {
    address implementation;
    /// How many times the keys have changed. At zero the account's address proves them.
    uint32 keysVersion;
    /// The next sequence number of the Owner's lane 0.
    uint64 ownerSequence;
}

/// A key's latest proposal. One each, so that a hostile key cannot outrun the user's rejections.
struct Proposal {
    bytes32 id;
    bytes32 imageHash;
    /// The Browser key that it adds, if it does.
    address browserKey;
    /// The keys that it follows. Any change ends it.
    uint32 keysVersion;
    uint64 number;
    uint48 readyAt;
}

/// The fee for the latest order, due only if the order fills.
struct OrderFee {
    uint128 marketId;
    int128 sizeWhenFilled;
    uint256 amount;
}

/// What a grant has spent under one of its limits.
struct GrantUsage {
    uint128 spent;
    uint32 period;
    /// These two count only in the first limit's entry, so that a usual operation writes one slot.
    uint64 sequence;
    bool revoked;
}

/// @custom:storage-location erc7201:holdfast.account
/// The rest of the storage, for the account and every extension. Fields are only ever appended.
struct Stored {
    bytes32 imageHash;
    /// Zero until the user accepts another than the first.
    address beacon;
    /// Lets a client find the current keys in one block's logs.
    uint64 keysChangedAtBlock;
    /// Empty until the user accepts others than the first.
    BridgeSettings bridging;
    mapping(Authority => mapping(address actor => mapping(uint16 lane => uint64))) sequences;
    mapping(address proposer => Proposal) proposals;
    mapping(bytes32 proposal => bool) rejected;
    mapping(address => uint256) allowlistedFrom;
    uint128 perpsAccountId;
    bool inactiveKeysOnlyReduce;
    OrderFee orderFee;
    mapping(uint256 space => uint256) sequenceV1Nonces;
    mapping(address grant => mapping(uint256 limit => GrantUsage)) grants;
    /// This and `ordersCancelledThrough` are times in milliseconds.
    uint256 invalidatedThrough;
    mapping(bytes32 order => bool) closedOrders;
    mapping(address grant => mapping(uint128 marketId => uint256)) ordersCancelledThrough;
}

library State {
    bytes32 private constant STORED_SLOT = 0x03b3f876d1acec1044555dcb027d4418f24e685be77b56d3ec406b6aad7b7500;

    function core() internal view returns (Core storage result) {
        assembly ("memory-safe") {
            result.slot := address()
        }
    }

    function stored() internal pure returns (Stored storage result) {
        assembly ("memory-safe") {
            result.slot := STORED_SLOT
        }
    }

    function isPending(Proposal storage proposal) internal view returns (bool) {
        return
            proposal.id != 0 && proposal.keysVersion == core().keysVersion && !stored().rejected[proposal.id];
    }
}
