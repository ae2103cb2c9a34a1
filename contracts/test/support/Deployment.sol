// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {
    BridgeSettings,
    ChainSettings,
    IBatcher,
    IBeacon,
    IFactory,
    IForwarder,
    Venue,
    Wiring
} from "./Interfaces.sol";
import {Token} from "./Token.sol";
import {vm} from "./Vm.sol";

/// The infrastructure, from the committed bytecode.
abstract contract Deployment {
    bytes32 internal constant DEPLOYER_ROLE = keccak256("DEPLOYER_ROLE");
    bytes32 internal constant IMAGE_HASH_SLOT =
        0x03b3f876d1acec1044555dcb027d4418f24e685be77b56d3ec406b6aad7b7500;
    address internal constant COUNCIL = address(0xC0C0C0);
    address internal constant REVENUE_POOL = address(0xFEE001);
    address internal constant TRADING_FEE_POOL = address(0xFEE002);
    address internal constant STRANGER = address(0x57A46E);
    address internal constant ETHER = address(0);
    uint256 internal constant ALL = type(uint256).max;

    Token internal usdc;
    IForwarder internal forwarder;
    IFactory internal factory;
    IBeacon internal beacon;
    IBatcher internal batcher;
    address internal startup;
    Wiring internal wiring;
    /// The constructor's table, encoded.
    bytes private _chains;

    /// The beacon names both pools and charges nothing.
    function deployInfrastructure() internal {
        vm.warp(1_800_000_000);
        usdc = new Token(6);
        deployOutsideServices();
        forwarder = IForwarder(deployArtifact("Forwarder", ""));
        factory = IFactory(deployArtifact("Factory", abi.encode(COUNCIL)));
        beacon = IBeacon(deployArtifact("Beacon", abi.encode(COUNCIL)));
        batcher = IBatcher(deployArtifact("Batcher", ""));
        wiring.factory = address(factory);
        wiring.beacon = address(beacon);
        wiring.forwarder = address(forwarder);
        wiring.extensions = [
            deployArtifact("KeyChanges", abi.encode(forwarder)),
            deployArtifact("Withdrawals", ""),
            deployArtifact("Consent", ""),
            deployArtifact("Bridging", ""),
            deployArtifact("Trading", abi.encode(venues())),
            deployArtifact("Messages", ""),
            deployArtifact("SequenceV1", ""),
            deployArtifact("Delegation", ""),
            deployArtifact("RestingOrders", ""),
            deployArtifact("UserOperations", "")
        ];
        _chains = abi.encode(chainSettings());
        startup = deployImplementation(wiring);
        wiring.startup = startup;

        vm.startPrank(COUNCIL);
        factory.grantRole(DEPLOYER_ROLE, address(this));
        beacon.setLatestAccountImplementation(startup);
        beacon.setRevenuePool(REVENUE_POOL);
        beacon.setTradingFeePool(TRADING_FEE_POOL);
        vm.stopPrank();
    }

    /// Runs once `usdc` exists, and before `chainSettings` and `venues` are asked.
    function deployOutsideServices() internal virtual {}

    function chainSettings() internal view virtual returns (ChainSettings[] memory chains) {
        chains = new ChainSettings[](1);
        chains[0] = ChainSettings(block.chainid, BridgeSettings(address(usdc), address(0), 0), false);
    }

    function venues() internal view virtual returns (Venue[] memory) {}

    /// With `wiring` itself, a later implementation.
    function deployImplementation(Wiring memory wiring_) internal returns (address) {
        return deployArtifact("Account", abi.encode(wiring_, abi.decode(_chains, (ChainSettings[]))));
    }

    /// @param name Its path in contracts/artifacts, without ".json".
    function deployArtifact(string memory name, bytes memory arguments)
        internal
        virtual
        returns (address created)
    {
        bytes memory code = bytes.concat(bytecodeOf(name), arguments);
        assembly {
            created := create(0, add(code, 32), mload(code))
            if iszero(created) {
                returndatacopy(0, 0, returndatasize())
                revert(0, returndatasize())
            }
        }
    }

    function bytecodeOf(string memory name) internal view returns (bytes memory) {
        string memory json = vm.readFile(string.concat("contracts/artifacts/", name, ".json"));
        return vm.parseJsonBytes(json, ".bytecode");
    }
}
