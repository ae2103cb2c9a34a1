// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {vm} from "../support/Vm.sol";
import {Handler} from "./Handler.sol";
import {Property} from "./Model.sol";

contract InvariantsTest {
    struct FuzzSelector {
        address target;
        bytes4[] selectors;
    }

    Handler private handler = new Handler();
    /// Some are here twice, to be drawn more often.
    bytes4[] private steps = [
        handler.pay.selector,
        handler.pay.selector,
        handler.useMarket.selector,
        handler.useMarket.selector,
        handler.changeKeys.selector,
        handler.propose.selector,
        handler.answerProposal.selector,
        handler.grantKey.selector,
        handler.spendByGrant.selector,
        handler.spendByGrant.selector,
        handler.tradeByGrant.selector,
        handler.triggerOrder.selector,
        handler.triggerOrder.selector,
        handler.endGrant.selector,
        handler.wait.selector,
        handler.govern.selector
    ];

    function setUp() public {
        handler.setUp();
    }

    function targetContracts() public view returns (address[] memory targets) {
        targets = new address[](1);
        targets[0] = address(handler);
    }

    function targetSelectors() public view returns (FuzzSelector[] memory targets) {
        targets = new FuzzSelector[](1);
        targets[0] = FuzzSelector(address(handler), steps);
    }

    function invariant_NoFundsLeaveWithoutAuthority() public view {
        vm.assertEq(handler.violation(Property.Funds), "");
        handler.probeAllowances();
    }

    function invariant_NoKeyChangesWithoutAuthority() public view {
        vm.assertEq(handler.violation(Property.Keys), "");
        handler.probeKeys();
    }

    function invariant_NoWeakerKeyBlocksAStronger() public {
        handler.probeProgress();
    }

    function invariant_NoSignatureWorksTwiceOrElsewhere() public {
        handler.probeReplays();
    }

    function invariant_FeesStayWithinTheirCaps() public view {
        vm.assertEq(handler.violation(Property.Fees), "");
        handler.probeTradingFees();
    }

    function invariant_AllBut50DollarsCanLeave() public {
        handler.probeExit();
    }

    /// An invariant holds for nothing if the steps never get anywhere.
    function test_TheStepsReachEveryInterestingState() public {
        for (uint256 i; i < 3000; ++i) {
            bytes4 step = steps[uint256(keccak256(abi.encode(i))) % steps.length];
            (bool ok,) = address(handler).call(abi.encodeWithSelector(step, i));
            vm.assertTrue(ok, "a step reverted");
        }
        string[31] memory states = [
            "transfer",
            "withdrawal",
            "ether withdrawal",
            "bridging",
            "forwarding",
            "burn",
            "funds recovery",
            "fee at the cap",
            "margin in",
            "margin out",
            "margin out as snxUSD",
            "order",
            "order that cannot fill",
            "close",
            "limit",
            "trade by an inactive key",
            "fill",
            "cancellation",
            "liquidation",
            "trading fee",
            "change",
            "proposal",
            "rejection",
            "activation",
            "completion",
            "spending by a grant",
            "trade by a grant",
            "resting order",
            "order after expiry",
            "revocation",
            "invalidation"
        ];
        for (uint256 i; i < states.length; ++i) {
            vm.assertTrue(handler.reached(states[i]) != 0, states[i]);
        }
    }
}
