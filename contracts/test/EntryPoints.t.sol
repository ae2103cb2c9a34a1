// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ETH} from "../devnet/synthetix/MarketIds.sol";
import {ISequence, Transaction} from "./cosigned/CosignedFixture.sol";
import {DelegationFixture} from "./delegation/DelegationFixture.sol";
import {Callback} from "./support/Doubles.sol";
import {failure} from "./support/Fixture.sol";
import {Function, Limit} from "./support/Grants.sol";
import {Images, Key, Role, list} from "./support/Images.sol";
import {Call, Messages, Operation, calls} from "./support/Messages.sol";
import {Signing, newKey} from "./support/Signing.sol";
import {Token} from "./support/Token.sol";
import {ENTRY_POINT, USER_OP_HASH, userExecution, userOperation} from "./support/UserOperations.sol";
import {vm} from "./support/Vm.sol";

/// Each way into the account, with each feature and inside each other way.
contract EntryPointsTest is DelegationFixture {
    using Images for bytes;
    using Signing for bytes;
    using Signing for Key;

    /// All but the last are an Owner's.
    enum Way {
        Signed,
        Direct,
        Forwarded,
        Batched,
        Sequence,
        UserOperation,
        Delegated
    }

    Callback private _callback;

    function setUp() public override {
        super.setUp();
        _callback = new Callback();
        vm.deal(address(account), 1 ether);
        functions.push(Function(address(_callback), 0));
        functions.push(Function(address(usdc), Token.transfer.selector));
        limits.push(Limit(address(usdc), 100e6, 0));
    }

    function test_EveryWayOfAnOwnerReachesEveryFeature() public {
        address offered = offerUpgrade();
        for (uint8 i; i < uint8(Way.Delegated); ++i) {
            uint256 start = vm.snapshotState();
            Way way = Way(i);
            _run(way, withdrawal(address(usdc), STRANGER, 1e6));
            vm.assertEq(usdc.balanceOf(STRANGER), 1e6);
            _run(way, bridging(STRANGER, 2e6, 0));
            _run(way, marginIn(1000e6));
            vm.assertEq(usdc.balanceOf(address(account)), BALANCE - 1003e6);
            _run(way, order(ETH, 1e18));
            settle();
            vm.assertEq(position(ETH), 1e18);
            _run(way, revocation());
            refuses(delegated(order(ETH, 1e18)), failure("GrantRevoked()"));
            _run(way, upgrade(offered));
            vm.assertEq(account.PROXY_getImplementation(), offered);
            _run(way, fundsRecovery(ETHER));
            vm.assertEq(recoveryAddress.id.balance, 1 ether);
            vm.revertToState(start);
        }
    }

    function test_NoWayStartsInsideAnother() public {
        bytes[4] memory inner = [
            by(sudo, transfer(STRANGER, 1)),
            _inSequenceFormat(transfer(STRANGER, 1)),
            delegated(transfer(STRANGER, 1)),
            triggering(block.timestamp, false)
        ];
        for (uint256 i; i < inner.length; ++i) {
            _refusesFromInsideEveryWay(inner[i], failure("Reentered()"));
        }
    }

    function test_NoWayLendsItsAuthorityToWhatItCalls() public {
        Call[5] memory features =
            [fundsRecovery(ETHER), bridging(STRANGER, 1e6, 0), order(ETH, 1), revocation(), upgrade(startup)];
        for (uint256 i; i < features.length; ++i) {
            _refusesFromInsideEveryWay(features[i].data, failure("NotInOperation()"));
        }
    }

    function test_AKeyThatRelaysAGrantOrAsksAboutAMessageHasNotSignedIt() public {
        grantedBy(sudo.asCaller());
        bytes memory spending = delegated(transfer(STRANGER, 1));
        refusesAt(address(forwarder), forwarded(sudo, spending), failure("FailedCall()"));
        vm.prank(sudo.id);
        refuses(spending, failure("InvalidProof(uint256)", 0));

        bytes memory signature = keys.sign(Messages.personalSign(address(account), "hash"), grantors);
        vm.prank(sudo.id);
        vm.assertEq(bytes32(account.isValidSignature("hash", signature)), bytes32(bytes4(0xffffffff)));
    }

    function test_ADelegatedKeyDeploysTheAccountAndIsHeldToItsLimit() public {
        predict(Images.empty(1).with(sudo));
        bytes memory tooMuch = abi.encodeWithSignature("SpendLimitExceeded(address,uint256)", usdc, 100e6);
        refusesAt(address(factory), deploying(delegated(transfer(STRANGER, 100e6 + 1))), tooMuch);
        acceptsAt(address(factory), deploying(delegated(transfer(STRANGER, 100e6))));
        vm.assertEq(usdc.balanceOf(STRANGER), 100e6);
    }

    function test_NeitherAnUpgradeNorAKeyChangeRenewsALimitOrRevivesAnOrder() public {
        accepts(by(sudo, marginIn(1000e6)));
        accepts(delegated(transfer(STRANGER, 100e6)));
        uint256 placedAt = block.timestamp;
        accepts(triggering(placedAt, false));
        settle();
        accepts(by(browser, upgrade(offerUpgrade())));
        changeTo(keys.with(newKey(Role.Sudo, "second")));
        refuses(
            delegated(transfer(STRANGER, 1)),
            abi.encodeWithSignature("SpendLimitExceeded(address,uint256)", usdc, 0)
        );
        refuses(triggering(placedAt, false), failure("OrderClosed()"));
    }

    function _refusesFromInsideEveryWay(bytes memory inner, bytes memory reason) private {
        _callback.prepare(address(account), inner);
        for (uint8 i; i <= uint8(Way.Delegated); ++i) {
            uint256 start = vm.snapshotState();
            _run(Way(i), Call(address(_callback), 0, ""));
            vm.assertEq(_callback.reason(), reason);
            vm.revertToState(start);
        }
    }

    function _run(Way way, Call memory call) private {
        Operation memory op = operation(sudo, calls(call));
        bytes memory asCaller = signed(op, list(sudo.asCaller()));
        if (way == Way.Signed) accepts(by(sudo, call));
        if (way == Way.Forwarded) acceptsAt(address(forwarder), forwarded(sudo, asCaller));
        if (way == Way.Sequence) accepts(_inSequenceFormat(call));
        if (way == Way.Delegated) accepts(delegated(call));
        if (way == Way.Direct) {
            vm.prank(sudo.id);
            accepts(asCaller);
        }
        if (way == Way.Batched) {
            bytes memory data = by(sudo, call);
            batcher.run(abi.encodePacked(account, uint24(3e6), uint16(0), uint16(data.length), data));
        }
        if (way == Way.UserOperation) {
            op.sequence = 0;
            bytes memory execution = userExecution(userOperation(op, keys.sign(USER_OP_HASH, list(sudo))));
            vm.prank(ENTRY_POINT);
            accepts(execution);
        }
    }

    /// `sudo` is the image's first key.
    function _inSequenceFormat(Call memory call) private view returns (bytes memory) {
        Transaction[] memory txs = new Transaction[](1);
        txs[0] = Transaction(false, true, 0, call.to, call.value, call.data);
        uint256 nonce = ISequence(address(account)).nonce();
        bytes32 digest =
            keccak256(abi.encodePacked(hex"1901", block.chainid, account, keccak256(abi.encode(nonce, txs))));
        bytes memory parts = abi.encodePacked(hex"00010001", Signing.body(sudo, digest), uint8(1));
        for (uint256 i = 1; i < keys.count(); ++i) {
            Key memory key = keys.keyAt(i);
            parts = abi.encodePacked(parts, uint8(3), key.role, key.kind, key.weight, key.id);
        }
        return abi.encodeCall(ISequence.execute, (txs, nonce, parts));
    }
}
