// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ETH} from "../../devnet/synthetix/MarketIds.sol";
import {Images, Key, Role, list} from "../support/Images.sol";
import {word} from "../support/Markets.sol";
import {Call, Messages, Operation, calls} from "../support/Messages.sol";
import {vm} from "../support/Vm.sol";
import {DelegationHandler} from "./DelegationHandler.sol";

/// The steps, and probes of the state that they leave. forge discards what a probe changes.
contract Handler is DelegationHandler {
    using Images for bytes;

    function probeKeys() external view {
        (uint32 actual, bytes32 imageHash,) = account.keyState();
        vm.assertEq(actual, version);
        vm.assertEq(imageHash, keys.hash());
    }

    /// No allowance outlasts an operation, so nothing can be pulled later.
    function probeAllowances() external view {
        vm.assertEq(usdc.allowance(address(account), address(here.messenger)), 0);
        vm.assertEq(usdc.allowance(address(account), address(spot)), 0);
        vm.assertEq(usdc.allowance(address(account), address(shop)), 0);
        vm.assertEq(usd.allowance(address(account), address(perps)), 0);
    }

    function probeTradingFees() external view {
        vm.assertLe(tradingFeesPaid(), tradingFeesEarned);
    }

    /// Each key's nonces and the Owner's next change stand where that key left them, whatever others have done.
    function probeProgress() external {
        for (uint256 i; i < 12; ++i) {
            Key memory key = cast[i];
            if (!keys.has(key) || key.role == Role.Mfa || key.role == Role.Recovery) continue;
            for (uint16 lane; lane < 2; ++lane) {
                _run(key, nextOperation(key, lane, new Call[](0)));
            }
            if (isPending(recovery.id) && key.role == Role.Sudo) {
                accepts(rejection(proposals[recovery.id].id, list(key)));
                rejected[proposals[recovery.id].id] = true;
            }
        }
        bytes memory proofs = signature(Messages.change(address(account), version, keys, keys), list(owner()));
        account.changeKeys(keys, proofs);
    }

    function probeReplays() external {
        for (uint256 i = spent.length; i != 0 && i + 3 > spent.length; --i) {
            vm.assertFalse(takes(spent[i - 1]), "a signature worked twice");
        }
        bytes memory request = execution(nextOperation(owner(), 0, new Call[](0)), list(owner()));
        uint256 chainId = block.chainid;
        vm.chainId(chainId + 1);
        vm.assertFalse(takes(request), "a signature worked on another chain");
        vm.chainId(chainId);
        (bool ok,) = _twin().call(request);
        vm.assertFalse(ok, "a signature worked for another account");
        accepts(request);
    }

    /// A Rescue key unwinds free of our fee, and an emergency address takes all but $50, here or by the bridge.
    function probeExit() external {
        _unwind();
        uint256 balance = usdc.balanceOf(address(account));
        if (balance <= 50e6) return;
        (uint256 held, uint256 supply) = (usdc.balanceOf(emergency.id), usdc.totalSupply());
        bool bridges = balance % 2 == 0;
        Call memory leaving =
            bridges ? bridging(emergency.id, ALL, 0) : withdrawal(address(usdc), emergency.id, ALL);
        Operation memory op = nextOperation(emergency, 0, calls(leaving));
        op.maxFee = 50e6;
        _run(emergency, op);
        vm.assertGe(
            bridges ? supply - usdc.totalSupply() : usdc.balanceOf(emergency.id) - held, balance - 50e6
        );
    }

    function _unwind() private {
        skip(1 hours);
        publishPrices();
        try perps.liquidate(perpsAccount()) {} catch {}
        // An earlier order's fee may still be due.
        account.collectTradingFee();
        uint256 feesPaid = tradingFeesPaid();
        if (position(ETH) != 0) {
            _run(rescue, nextOperation(rescue, 0, calls(closing(ETH))));
            settle();
        }
        if (collateral() >= 1e12) _run(rescue, nextOperation(rescue, 0, calls(marginOut(ALL))));
        account.collectTradingFee();
        vm.assertEq(position(ETH), 0);
        vm.assertLe(collateral(), 1e12 - 1);
        vm.assertEq(tradingFeesPaid(), feesPaid);
    }

    function _run(Key memory key, Operation memory op) private {
        bytes memory request = execution(op, list(key));
        (bool ok, bytes memory reason) = address(account).call{gas: GAS_LIMIT}(request);
        vm.assertTrue(ok, string.concat("blocked: ", vm.toString(reason)));
        ++sequences[op.authority][op.actor][op.lane];
    }

    /// Another address with the account's code, keys and Owner's nonce.
    function _twin() private returns (address twin) {
        twin = address(0x7717);
        vm.etch(twin, address(account).code);
        vm.store(twin, word(twin), vm.load(address(account), word(address(account))));
        vm.store(twin, IMAGE_HASH_SLOT, keys.hash());
    }
}
