// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {TransientSlot} from "@openzeppelin/contracts/utils/TransientSlot.sol";

/// Keeps a second operation from starting inside a running one, whichever entry point each takes.
library Lock {
    using TransientSlot for *;

    bytes32 private constant EXECUTING = keccak256("holdfast.executing");

    error Reentered();

    function take() internal {
        requireFree();
        EXECUTING.asBoolean().tstore(true);
    }

    function requireFree() internal view {
        if (EXECUTING.asBoolean().tload()) revert Reentered();
    }

    function release() internal {
        EXECUTING.asBoolean().tstore(false);
    }
}
