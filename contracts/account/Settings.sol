// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

/// How USDC leaves this chain. A user's consent is needed to change it.
struct BridgeSettings {
    address usdc;
    /// CCTP V2's TokenMessenger.
    address bridge;
    uint32 destinationDomain;
}

/// One row of the table from which an implementation takes a chain's first settings.
struct ChainSettings {
    uint256 chainId;
    BridgeSettings bridging;
    /// True on L1 alone, so that the Operations key can bridge one way only.
    bool forwardsDeposits;
}

/// The critical settings in force for one account.
struct Settings {
    address beacon;
    BridgeSettings bridging;
    bool forwardsDeposits;
}
