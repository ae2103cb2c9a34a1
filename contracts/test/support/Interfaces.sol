// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

// The tests' own statement of the ABI. They import no production code and run the committed bytecode.

enum Authority {
    Owner,
    Browser,
    InactiveBrowser,
    Operations,
    Rescue,
    Emergency
}

/// As `NotPermitted` reports them.
enum Action {
    CallAnything,
    WithdrawAnywhere,
    ChangeOwnerKeys,
    SetRecoveryAddress,
    ChangeMfaOrRecoveryKeys,
    AddBrowserKey,
    ProposeRecovery,
    ActivateBrowserKey,
    RemoveBrowserKey,
    ProposeKeyService,
    RejectProposal,
    AcceptFromBeacon,
    WithdrawToAllowlist,
    WithdrawToSelf,
    RecoverFunds,
    Trade,
    LimitInactiveKeys,
    Unwind,
    ForwardDeposit,
    SignMessage,
    AddMargin,
    ManageDelegatedKeys,
    GrantCalls,
    CancelOrders,
    VouchForOrder
}

struct BridgeSettings {
    address usdc;
    address bridge;
    uint32 destinationDomain;
}

struct ChainSettings {
    uint256 chainId;
    BridgeSettings bridging;
    bool forwardsDeposits;
}

struct Settings {
    address beacon;
    BridgeSettings bridging;
    bool forwardsDeposits;
}

struct Venue {
    uint256 chainId;
    address perps;
    address spot;
    address usdc;
    address usd;
    uint128 spotMarketId;
}

struct Wiring {
    address factory;
    address startup;
    address beacon;
    address forwarder;
    /// In the order of `deployInfrastructure`.
    address[10] extensions;
}

struct Proposal {
    bytes32 id;
    bytes32 imageHash;
    address browserKey;
    uint32 keysVersion;
    uint64 number;
    uint48 readyAt;
}

struct OrderFee {
    uint128 marketId;
    int128 sizeWhenFilled;
    uint256 amount;
}

/// All that an account's address answers.
interface IAccount {
    function execute(bytes calldata operation, bytes calldata signature) external;
    function confirmDeployment(bytes calldata signature) external view;
    function checkSignature(bytes32 digest, bytes calldata signature, address caller)
        external
        view
        returns (uint256 signers, uint256 held);
    function nextSequence(Authority authority, address actor, uint16 lane) external view returns (uint64);
    function settings() external view returns (Settings memory);
    function isValidSignature(bytes32 hash, bytes calldata signature) external view returns (bytes4);
    function walletImplementationLocator() external view returns (address);
    function trustedForwarder() external view returns (address);
    function supportsInterface(bytes4 id) external view returns (bool);
    // forge-lint: disable-next-line(mixed-case-function)
    function PROXY_getImplementation() external view returns (address);

    function changeKeys(bytes calldata keys, bytes calldata signature) external;
    function proposeKeys(bytes calldata keys, address proposer, uint64 number, bytes calldata signature)
        external;
    function rejectProposal(bytes32 proposal, bytes calldata signature) external;
    function activateProposal(bytes calldata keys, address proposer, bytes calldata signature) external;
    function completeProposal(bytes calldata keys, address proposer) external;
    function keyState() external view returns (uint32 version, bytes32 imageHash, uint64 changedAtBlock);
    function proposalOf(address proposer) external view returns (Proposal memory proposal, bool pending);
    function isRejected(bytes32 proposal) external view returns (bool);

    function withdraw(address token, address to, uint256 amount) external;
    function recoverFunds(address token) external;
    function allowlistedFrom(address to) external view returns (uint256);

    function upgradeTo(address implementation) external;
    function acceptBeacon(address beacon) external;
    function acceptBridgeSettings(address usdc, address bridge, uint32 destinationDomain) external;

    function forwardDeposit(uint256 amount, uint256 maxBridgeFee, uint32 minFinality) external;
    function withdrawAcrossBridge(
        uint32 destinationDomain,
        bytes32 recipient,
        uint256 amount,
        uint256 maxBridgeFee,
        uint32 minFinality
    ) external;

    function depositMargin(uint256 usdc) external;
    function withdrawMargin(uint256 usdc) external;
    function withdrawMarginAsUsd() external;
    function payDebt(uint256 maxUsdc) external;
    function commitOrder(uint128 marketId, int128 sizeDelta, uint256 acceptablePrice, uint128 strategyId)
        external;
    function closePosition(uint128 marketId, uint128 strategyId) external;
    function collectTradingFee() external;
    function limitInactiveKeys(bool onlyReduce) external;
    function tradingState()
        external
        view
        returns (address perps, uint128 accountId, bool inactiveKeysOnlyReduce, OrderFee memory orderFee);
}

interface IFactory {
    function getAddress(address mainModule, bytes32 salt) external view returns (address);
    function deploy(address mainModule, bytes32 salt) external returns (address);
    function deployAndCall(address mainModule, bytes32 salt, bytes calldata data) external returns (address);
    function grantRole(bytes32 role, address holder) external;
    function revokeRole(bytes32 role, address holder) external;
}

interface IBeacon {
    function setLatestAccountImplementation(address implementation) external;
    function setLatestConfigBeacon(address beacon) external;
    function setBridgeSettings(address usdc, address bridge, uint32 destinationDomain) external;
    function setRevenuePool(address pool) external;
    function setTradingFeePool(address pool) external;
    function setWithdrawalFee(uint256 fee) external;
    function setDefaultTradingFees(uint128 marketId, uint16 makerBps, uint16 takerBps) external;
    function setUserTradingFees(address account, uint128 marketId, uint16 makerBps, uint16 takerBps) external;
    function enableUserTradingFees(address account, bool enabled) external;
    function setKeyServiceLost(bool lost) external;
    function transferOwnership(address council) external;
    function acceptOwnership() external;

    function keyServiceLost() external view returns (bool);
    function owner() external view returns (address);
    function withdrawalFee() external view returns (uint256);
    function revenuePool() external view returns (address);
    function tradingFeePool() external view returns (address);
    function tradingFeesOf(address account, uint128 marketId)
        external
        view
        returns (uint16 makerBps, uint16 takerBps);
}

interface IBatcher {
    struct Outcome {
        bool ok;
        uint256 gasUsed;
        bytes reason;
    }

    function balancesOf(address token, address[] calldata owners) external view returns (uint256[] memory);
    function run(bytes calldata items) external;
    function simulate(bytes calldata items, uint256 count) external returns (Outcome[] memory);
}

interface IForwarder {
    struct Request {
        address from;
        address to;
        uint256 value;
        uint256 gas;
        uint48 deadline;
        bytes data;
        bytes signature;
    }

    function execute(Request calldata request) external payable;
    function nonces(address from) external view returns (uint256);
}
