// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ERC2771Forwarder} from "@openzeppelin/contracts/metatx/ERC2771Forwarder.sol";

/// OpenZeppelin's ERC-2771 forwarder, unchanged. Anyone may relay through it.
contract Forwarder is ERC2771Forwarder("Holdfast") {}
