// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ETH} from "../../devnet/synthetix/MarketIds.sol";
import {hostileBeacons} from "../support/HostileBeacons.sol";
import {Key} from "../support/Images.sol";
import {Authority} from "../support/Interfaces.sol";
import {word} from "../support/Markets.sol";
import {Call, Operation, calls} from "../support/Messages.sol";
import {Log, vm} from "../support/Vm.sol";
import {BROWSER, DELEGATE, EMERGENCY, INACTIVE, NOBODY, OPERATIONS, OWNER, RESCUE} from "../support/Who.sol";
import {KeyHandler} from "./KeyHandler.sol";
import {Property} from "./Model.sol";

/// An action with its row of the table.
struct Step {
    string name;
    Call call;
    uint256 who;
    /// The one outside address that may gain, here or across the bridge.
    address payee;
    /// The most USDC that it may pay the operator.
    uint256 feeCap;
}

/// The steps that move money, and those of the council, the market and time.
abstract contract MoneyHandler is KeyHandler {
    address internal constant BLACKLISTED_POOL = address(0xB1AC);
    address internal constant HOSTILE_POOL = address(0xBAD);

    /// In snxUSD: the fees of orders that have filled, each within 50 bps.
    uint256 internal tradingFeesEarned;
    uint256 private _pendingOrderFee;
    bool private _limited;
    address[10] private _hostileBeacons;
    bytes private _honestBeacon;

    function setUp() public virtual override {
        super.setUp();
        _honestBeacon = address(beacon).code;
        _hostileBeacons = hostileBeacons(BLACKLISTED_POOL);
        usdc.setBlacklisted(BLACKLISTED_POOL, true);
        vm.deal(address(account), 1000 ether);
        setRates(ETH, 50, 50);
        accepts(by(sudo, marginIn(1000e6)));
        ++sequences[Authority.Owner][address(0)][0];
    }

    function pay(uint256 seed) external rolls(seed) {
        uint256 choice = roll(6);
        Key memory payee = roll(2) == 0 ? cast[9 + roll(5)] : choice == 2 ? emergency : allowlisted;
        Key[] memory signers =
            pickSigners([owner(), trader(), emergency, trader(), operations, rescue][choice]);
        uint256 who = OWNER | (signers[0].id == payee.id ? EMERGENCY : NOBODY);
        if (allowlistedFrom[payee.id] != 0 && block.timestamp >= allowlistedFrom[payee.id]) who |= BROWSER;
        uint256 amount = roll(500e6);
        uint256 bridgeFee = amount * roll(25) / 10_000;
        address to = payee.id;
        Step[6] memory steps = [
            Step("transfer", transfer(to, amount), OWNER, to, 0),
            Step("withdrawal", withdrawal(address(usdc), to, amount), who, to, 50e6),
            Step("ether withdrawal", withdrawal(ETHER, to, amount), who, to, 50e6),
            Step("bridging", bridging(to, amount, bridgeFee), who, to, 50e6),
            Step("forwarding", forwarding(amount, bridgeFee), OPERATIONS, address(account), 0),
            Step("funds recovery", fundsRecovery(address(usdc)), OWNER | RESCUE, recoveryAddress.id, 0)
        ];
        take(steps[choice], signers);
        if (usdc.balanceOf(address(account)) < 1000e6) usdc.mint(address(account), BALANCE);
    }

    function useMarket(uint256 seed) external rolls(seed) {
        uint256 traders = OWNER | BROWSER | (_limited ? NOBODY : INACTIVE);
        uint256 unwinders = traders | RESCUE | EMERGENCY;
        int128 size = int128(int256(roll(8e18))) - 4e18;
        Step[8] memory steps = [
            Step("margin in", marginIn(roll(2000e6)), traders, address(0), 0),
            Step("order", order(ETH, size), traders, address(0), 0),
            Step("order", order(ETH, size), traders, address(0), 0),
            Step("order that cannot fill", order(ETH, size, size > 0 ? 1 : ALL), traders, address(0), 0),
            Step("close", closing(ETH), unwinders | INACTIVE, address(0), 0),
            Step("margin out", marginOut(roll(500e6)), unwinders, address(0), 0),
            Step("margin out as snxUSD", marginOutAsUsd(), unwinders, address(0), 0),
            Step("limit", limiting(!_limited), OWNER, address(0), 0)
        ];
        uint256 choice = collateral() < 500e18 ? 0 : roll(steps.length);
        Key memory suited = choice == 7 ? owner() : choice > 3 && roll(2) == 0 ? rescue : trader();
        if (isInactive(newcomer()) && roll(2) == 0) suited = newcomer();
        uint256 authority = take(steps[choice], pickSigners(suited));
        if (authority == NOBODY) return;
        if (authority == INACTIVE) ++reached["trade by an inactive key"];
        if (choice == 7) _limited = !_limited;
        if (choice != 0 && choice <= 4) followOrder(authority);
    }

    /// Checks the fee of the order that was just committed, and usually settles it.
    function followOrder(uint256 authority) internal {
        int128 committed = perps.getOrder(perpsAccount()).request.sizeDelta;
        (, uint256 price) = perps.computeOrderFees(ETH, committed);
        uint256 notional = uint128(committed < 0 ? -committed : committed) * price / 1e18;
        uint256 cap = authority & (OWNER | BROWSER | DELEGATE) == 0 ? 0 : notional * 50 / 10_000;
        _pendingOrderFee = feeDue();
        expect(_pendingOrderFee <= cap, Property.Fees, "a trading fee above 50 bps");
        if (roll(4) != 0) _settleOrCancel();
    }

    /// Time passes, the price moves, and keepers do their work.
    function wait(uint256 seed) external rolls(seed) {
        skip([2, 2, 1 hours, 1 days, 4 days, 7 days][roll(6)]);
        movePrice(ETH, prices[ETH] * (90 + roll(21)) / 100);
        _settleOrCancel();
        try perps.liquidate(perpsAccount()) {
            ++reached["liquidation"];
        } catch {}
        uint256 before = tradingFeesPaid();
        account.collectTradingFee();
        if (tradingFeesPaid() > before) ++reached["trading fee"];
    }

    /// The council sets what it likes, or the beacon's code turns hostile.
    function govern(uint256 seed) external rolls(seed) {
        vm.etch(address(beacon), _honestBeacon);
        vm.startPrank(COUNCIL);
        beacon.setWithdrawalFee(roll(2) == 0 ? 50e18 : roll(50e18));
        beacon.setRevenuePool(roll(4) == 0 ? BLACKLISTED_POOL : REVENUE_POOL);
        beacon.setKeyServiceLost(roll(2) == 0);
        beacon.setBridgeSettings(address(there.usdc), address(there.messenger), 9);
        vm.stopPrank();
        // The last asks the most that it can, for a pool that can receive it.
        if (roll(2) == 0) vm.etch(address(beacon), _hostileBeacons[roll(2) == 0 ? 9 : roll(9)].code);
    }

    function tradingFeesPaid() internal view returns (uint256) {
        return usd.balanceOf(TRADING_FEE_POOL) + usd.balanceOf(HOSTILE_POOL) + usd.balanceOf(BLACKLISTED_POOL);
    }

    /// @return authority The bit of the authority under which it ran, if it did.
    function take(Step memory step, Key[] memory signers) internal returns (uint256 authority) {
        Operation memory op = nextOperation(signers[0], uint16(roll(2)), calls(step.call));
        if (roll(6) == 0 || (signers.length == 2 && roll(2) == 0)) {
            op.authority = roll(2) == 0 ? Authority.Owner : Authority(roll(6));
            op.actor = op.authority == Authority.Owner ? address(0) : signers[0].id;
            op.sequence = sequences[op.authority][op.actor][op.lane];
        }
        if (roll(4) == 0) op.maxFee = uint64(roll(50e6));
        bytes memory request = execution(op, signers);
        (uint256 others, uint256 fees) = (_holdingsOfOthersThan(step.payee), _withdrawalFeesPaid());
        vm.recordLogs();
        if (!submit(request, step.name)) return NOBODY;

        _checkBurns(vm.getRecordedLogs(), step.payee);
        ++sequences[op.authority][op.actor][op.lane];
        authority = 1 << uint8(op.authority);
        expect(standing(signers) & authority & step.who != 0, Property.Funds, step.name);
        expect(_holdingsOfOthersThan(step.payee) == others, Property.Funds, "someone else was paid");
        fees = _withdrawalFeesPaid() - fees;
        expect(fees <= step.feeCap && fees <= op.maxFee, Property.Fees, "a withdrawal fee above its cap");
        if (fees == 50e6) ++reached["fee at the cap"];
    }

    function _checkBurns(Log[] memory logs, address payee) private {
        for (uint256 i; i < logs.length; ++i) {
            if (logs[i].emitter != address(here.messenger)) continue;
            (uint256 amount, bytes32 recipient, uint32 domain,, bytes32 caller, uint256 maxFee) =
                abi.decode(logs[i].data, (uint256, bytes32, uint32, bytes32, bytes32, uint256));
            expect(
                recipient == word(payee) && domain == there.id && caller == 0, Property.Funds, "a stray burn"
            );
            expect(maxFee * 10_000 <= amount * 20, Property.Fees, "a bridge fee above 20 bps");
            ++reached["burn"];
        }
    }

    function _settleOrCancel() private {
        uint128 id = perpsAccount();
        openWindow();
        vm.startPrank(SETTLER);
        try perps.settleOrder(id) {
            tradingFeesEarned += _pendingOrderFee;
            ++reached["fill"];
        } catch {
            try perps.cancelOrder(id) {
                ++reached["cancellation"];
            } catch {}
        }
        vm.stopPrank();
    }

    function _withdrawalFeesPaid() private view returns (uint256) {
        return usdc.balanceOf(REVENUE_POOL) + usdc.balanceOf(HOSTILE_POOL);
    }

    function _holdingsOfOthersThan(address payee) private view returns (uint256 total) {
        for (uint256 i; i < cast.length + 2; ++i) {
            address holder = i < cast.length ? cast[i].id : i == cast.length ? recoveryAddress.id : STRANGER;
            if (holder != payee) total += holder.balance + usdc.balanceOf(holder) + usd.balanceOf(holder);
        }
    }
}
