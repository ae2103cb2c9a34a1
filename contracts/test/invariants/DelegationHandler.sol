// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ETH} from "../../devnet/synthetix/MarketIds.sol";
import {Function, Grants, IDelegation, Limit, RestingOrder, uuid} from "../support/Grants.sol";
import {Key} from "../support/Images.sol";
import {Call, calls} from "../support/Messages.sol";
import {Signing} from "../support/Signing.sol";
import {Token} from "../support/Token.sol";
import {vm} from "../support/Vm.sol";
import {BROWSER, DELEGATE, NOBODY, OPERATIONS, OWNER} from "../support/Who.sol";
import {Property} from "./Model.sol";
import {MoneyHandler, Step} from "./MoneyHandler.sol";

/// Takes what it has been approved for.
contract Shop {
    function charge(Token token, uint256 amount) external {
        require(token.transferFrom(msg.sender, address(this), amount), "unpaid");
    }
}

/// The steps of delegated keys. The model follows the latest grant, whoever has signed it.
abstract contract DelegationHandler is MoneyHandler {
    uint128 private constant DAILY_LIMIT = 100e6;

    Shop internal shop = new Shop();
    uint256 private _grantedAt;
    uint256 private _invalidatedThrough;
    mapping(address grant => bool) private _revoked;
    mapping(address grant => mapping(uint256 day => uint256)) private _spent;
    mapping(bytes32 order => bool) private _closed;
    RestingOrder private _order;

    function setUp() public virtual override {
        super.setUp();
        _date(block.timestamp);
    }

    /// Makes a grant to trade, or to spend as well. Some are nearly 30 days old.
    function grantKey(uint256 seed) external rolls(seed) {
        delete functions;
        delete limits;
        delete grantors;
        bool spends = roll(2) == 0;
        mayTrade = !spends || roll(2) == 0;
        if (spends) {
            functions.push(Function(address(usdc), Token.transfer.selector));
            functions.push(Function(address(usdc), Token.approve.selector));
            functions.push(Function(address(shop), Shop.charge.selector));
            limits.push(Limit(address(usdc), DAILY_LIMIT, 1 days));
        }
        Key[] memory signers = pickSigners(spends && roll(4) != 0 ? owner() : trader());
        for (uint256 i; i < signers.length; ++i) {
            grantors.push(signers[i]);
        }
        _date(block.timestamp - [2, 2, 30 days - 1 hours, 30 days, 30 days][roll(5)]);
    }

    /// Several in a row, since time mostly moves on before one grant gets to spend twice.
    function spendByGrant(uint256 seed) external rolls(seed) {
        for (uint256 left = 1 + roll(4); left != 0; --left) {
            _spend();
        }
    }

    function _spend() private {
        uint256 amount = roll(90e6);
        Call memory approval =
            Call(address(usdc), 0, abi.encodeCall(Token.approve, (address(shop), amount + roll(20e6))));
        Call[][6] memory batches = [
            calls(transfer(STRANGER, amount)),
            calls(transfer(STRANGER, amount), transfer(STRANGER, amount)),
            calls(approval, Call(address(shop), 0, abi.encodeCall(Shop.charge, (usdc, amount)))),
            calls(withdrawal(address(usdc), allowlisted.id, amount)),
            calls(marginOut(amount)),
            calls(Call(STRANGER, 1, ""))
        ];
        uint256 choice = roll(batches.length);
        uint256 held = usdc.balanceOf(address(account));
        if (!submit(delegated(batches[choice], delegate, grantId()), "spending by a grant")) return;

        expect(_stands() && !_isExpired(), Property.Funds, "a dead grant spent");
        expect(choice < 3 && limits.length != 0, Property.Funds, "a call outside the grant");
        uint256 day = (block.timestamp - _grantedAt) / 1 days;
        _spent[grantId()][day] += held - usdc.balanceOf(address(account));
        expect(_spent[grantId()][day] <= DAILY_LIMIT, Property.Funds, "a spend limit was passed");
    }

    function tradeByGrant(uint256 seed) external rolls(seed) {
        int128 size = int128(int256(roll(2e18))) - 1e18;
        if (!submit(delegated(order(ETH, size)), "trade by a grant")) return;
        expect(_stands() && !_isExpired() && mayTrade, Property.Funds, "a trade outside the grant");
        followOrder(DELEGATE);
    }

    /// Triggers a new order, dated now or back, or the last one again, with a receipt from whoever gives one.
    function triggerOrder(uint256 seed) external rolls(seed) {
        uint256 placedAt = roll(4) != 0 ? _grantedAt + 1 : block.timestamp;
        if (roll(3) != 0) {
            int128 size = int128(int256(roll(2e18))) - 1e18;
            _order =
                RestingOrder(uuid(placedAt), grantId(), 0, ETH, size, 0, size > 0 ? ALL : 0, false, 0, 1e9);
        }
        bytes32 id = Grants.orderId(_order, address(account));
        Key[] memory vouchers = pickSigners(operations);
        bytes memory receipt = signature(Grants.receipt(id, address(account)), vouchers);
        bytes memory request = abi.encodeCall(
            IDelegation.triggerOrder, (_order, Signing.body(delegate, id), grant(), grantSignature(), receipt)
        );
        if (!submit(request, _isExpired() ? "order after expiry" : "resting order")) return;

        bool isOwn = _order.grant == grantId() && mayTrade;
        expect(_stands() && isOwn && !_closed[id], Property.Funds, "a dead order was triggered");
        bool vouched = standing(vouchers) & OPERATIONS != 0;
        expect(!_isExpired() || vouched, Property.Funds, "an expired key's order needed no receipt");
        _closed[id] = true;
        followOrder(DELEGATE);
    }

    function endGrant(uint256 seed) external rolls(seed) {
        bool revokes = roll(4) != 0;
        uint256 through = block.timestamp - [1, 29 days, 31 days, 31 days][roll(4)];
        Call memory ending = revokes ? revocation() : invalidation(through);
        Step memory step =
            Step(revokes ? "revocation" : "invalidation", ending, OWNER | BROWSER, address(0), 0);
        if (take(step, pickSigners(trader())) == NOBODY) return;
        if (revokes) _revoked[grantId()] = true;
        else _invalidatedThrough = through;
    }

    function grantSignature() internal view override returns (bytes memory) {
        return signature(grantDigest(), grantors);
    }

    function _date(uint256 time) private {
        (_grantedAt, grantNonce) = (time, uuid(time));
    }

    /// Whether today's keys would give it, and nobody has ended it.
    function _stands() private view returns (bool) {
        uint256 who = functions.length == 0 ? OWNER | BROWSER : OWNER;
        return standing(grantors) & who != 0 && !_revoked[grantId()] && _grantedAt > _invalidatedThrough;
    }

    function _isExpired() private view returns (bool) {
        return block.timestamp >= _grantedAt + 30 days;
    }
}
