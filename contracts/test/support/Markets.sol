// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {MessageTransmitterV2} from "../../devnet/MessageTransmitterV2.sol";
import {PerpsMarket} from "../../devnet/PerpsMarket.sol";
import {PriceFeed} from "../../devnet/PriceFeed.sol";
import {SpotMarket} from "../../devnet/SpotMarket.sol";
import {SynthToken} from "../../devnet/SynthToken.sol";
import {TokenMessengerV2} from "../../devnet/TokenMessengerV2.sol";
import {TokenMinterV2} from "../../devnet/TokenMinterV2.sol";
import {ATOM, BTC, ETH} from "../../devnet/synthetix/MarketIds.sol";
import {Fixture} from "./Fixture.sol";
import {BridgeSettings, ChainSettings, IAccount, Venue} from "./Interfaces.sol";
import {Call} from "./Messages.sol";
import {Token} from "./Token.sol";
import {vm} from "./Vm.sol";

function word(address value) pure returns (bytes32) {
    return bytes32(uint256(uint160(value)));
}

/// One domain of CCTP.
struct Domain {
    uint32 id;
    Token usdc;
    MessageTransmitterV2 transmitter;
    TokenMinterV2 minter;
    TokenMessengerV2 messenger;
}

/// The account with a bridge and a venue. Both ends of the bridge are on the one test chain.
/// This contract owns the stand-ins and publishes their prices.
abstract contract Markets is Fixture {
    uint32 internal constant STANDARD = 2000;
    uint32 internal constant FAST = 1000;
    uint256 internal constant BURN_LIMIT = 1_000_000e6;
    uint256 internal constant POOL = 10_000_000e6;
    uint256 internal constant SETTLEMENT_REWARD = 0.4e18;
    address internal constant CIRCLE_FEES = address(0xFEE003);
    address internal constant SETTLER = address(0x5E771E);
    /// Their addresses rise in this order.
    uint256 internal constant FIRST_ATTESTER = 2;
    uint256 internal constant SECOND_ATTESTER = 1;

    Domain internal here;
    Domain internal there;
    SynthToken internal usd;
    SynthToken internal synth;
    SpotMarket internal spot;
    PriceFeed internal feed;
    PerpsMarket internal perps;
    mapping(uint128 marketId => uint256) internal prices;

    /// True makes this chain L1.
    function forwardsDeposits() internal view virtual returns (bool) {
        return false;
    }

    function deployOutsideServices() internal virtual override {
        _deployBridge();
        _deployVenue();
    }

    function chainSettings() internal view virtual override returns (ChainSettings[] memory chains) {
        chains = new ChainSettings[](1);
        BridgeSettings memory route = BridgeSettings(address(usdc), address(here.messenger), there.id);
        chains[0] = ChainSettings(block.chainid, route, forwardsDeposits());
    }

    function venues() internal view virtual override returns (Venue[] memory table) {
        table = new Venue[](1);
        table[0] = Venue(block.chainid, address(perps), address(spot), address(usdc), address(usd), 1);
    }

    function forwarding(uint256 amount, uint256 maxBridgeFee) internal view returns (Call memory) {
        return own(abi.encodeCall(IAccount.forwardDeposit, (amount, maxBridgeFee, STANDARD)));
    }

    function bridging(address to, uint256 amount, uint256 maxBridgeFee) internal view returns (Call memory) {
        return own(
            abi.encodeCall(
                IAccount.withdrawAcrossBridge, (there.id, word(to), amount, maxBridgeFee, STANDARD)
            )
        );
    }

    function marginIn(uint256 amount) internal view returns (Call memory) {
        return own(abi.encodeCall(IAccount.depositMargin, (amount)));
    }

    function marginOut(uint256 amount) internal view returns (Call memory) {
        return own(abi.encodeCall(IAccount.withdrawMargin, (amount)));
    }

    function marginOutAsUsd() internal view returns (Call memory) {
        return own(abi.encodeCall(IAccount.withdrawMarginAsUsd, ()));
    }

    function debtPayment(uint256 most) internal view returns (Call memory) {
        return own(abi.encodeCall(IAccount.payDebt, (most)));
    }

    /// At any price.
    function order(uint128 marketId, int128 size) internal view returns (Call memory) {
        return order(marketId, size, size > 0 ? ALL : 0);
    }

    function order(uint128 marketId, int128 size, uint256 acceptablePrice)
        internal
        view
        returns (Call memory)
    {
        return own(abi.encodeCall(IAccount.commitOrder, (marketId, size, acceptablePrice, 0)));
    }

    function closing(uint128 marketId) internal view returns (Call memory) {
        return own(abi.encodeCall(IAccount.closePosition, (marketId, 0)));
    }

    function limiting(bool onlyReduce) internal view returns (Call memory) {
        return own(abi.encodeCall(IAccount.limitInactiveKeys, (onlyReduce)));
    }

    function perpsAccount() internal view returns (uint128 id) {
        (, id,,) = account.tradingState();
    }

    /// Publishes every market's price, with this one changed.
    function movePrice(uint128 marketId, uint256 price) internal {
        prices[marketId] = price;
        publishPrices();
    }

    function publishPrices() internal {
        uint128[] memory ids = new uint128[](3);
        (ids[0], ids[1], ids[2]) = (ETH, BTC, ATOM);
        uint256[] memory values = new uint256[](3);
        (values[0], values[1], values[2]) = (prices[ETH], prices[BTC], prices[ATOM]);
        feed.devPublish(ids, values);
    }

    /// Waits until an order that was just committed has a price and can settle.
    function openWindow() internal {
        skip(2);
        publishPrices();
    }

    /// Fills the order that the account has just committed.
    function settle() internal {
        settle(perpsAccount());
    }

    function settle(uint128 accountId) internal {
        openWindow();
        vm.prank(SETTLER);
        perps.settleOrder(accountId);
    }

    function _deployBridge() private {
        (here.id, there.id) = forwardsDeposits() ? (0, 6) : (6, 0);
        (here.usdc, there.usdc) = (usdc, new Token(6));
        (here.messenger, there.messenger) = (TokenMessengerV2(_upcoming(2)), TokenMessengerV2(_upcoming(5)));
        _deployDomain(here, there);
        _deployDomain(there, here);
    }

    function _deployDomain(Domain storage local, Domain storage remote) private {
        address[] memory attesters = new address[](2);
        (attesters[0], attesters[1]) = (vm.addr(FIRST_ATTESTER), vm.addr(SECOND_ATTESTER));
        bytes memory arguments = abi.encode(local.id, attesters, 2, this);
        local.transmitter = MessageTransmitterV2(deployArtifact("devnet/MessageTransmitterV2", arguments));
        arguments = abi.encode(local.messenger, local.usdc, remote.id, remote.usdc, BURN_LIMIT, this);
        local.minter = TokenMinterV2(deployArtifact("devnet/TokenMinterV2", arguments));
        arguments =
            abi.encode(local.transmitter, local.minter, remote.id, remote.messenger, CIRCLE_FEES, this);
        deployArtifact("devnet/TokenMessengerV2", arguments);
    }

    function _deployVenue() private {
        spot = SpotMarket(_upcoming(2));
        usd = SynthToken(deployArtifact("devnet/SynthToken", abi.encode("Synthetix USD", "snxUSD", spot)));
        synth = SynthToken(deployArtifact("devnet/SynthToken", abi.encode("Synthetic USDC", "sUSDC", spot)));
        deployArtifact("devnet/SpotMarket", abi.encode(usdc, usd, synth, this));
        feed = PriceFeed(deployArtifact("devnet/PriceFeed", abi.encode(this)));
        perps = PerpsMarket(deployArtifact("devnet/PerpsMarket", abi.encode(usd, feed, this)));
        (prices[ETH], prices[BTC], prices[ATOM]) = (2000e18, 60_000e18, 8e18);
        usdc.mint(address(spot), POOL);
        spot.devSeedPool(address(perps));
    }

    /// The address of the contract that this one creates after `others` more.
    function _upcoming(uint256 others) private view returns (address) {
        return vm.computeCreateAddress(address(this), vm.getNonce(address(this)) + others);
    }
}
