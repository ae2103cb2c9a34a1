// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {ETH} from "../../devnet/synthetix/MarketIds.sol";
import {ContractKey} from "../support/Doubles.sol";
import {failure, inCall, notPermitted} from "../support/Fixture.sol";
import {Images, Key, Method, Role, list} from "../support/Images.sol";
import {Action, IAccount} from "../support/Interfaces.sol";
import {Call, calls} from "../support/Messages.sol";
import {newKey} from "../support/Signing.sol";
import {ENTRY_POINT} from "../support/UserOperations.sol";
import {vm} from "../support/Vm.sol";
import {TradingFixture} from "../trading/TradingFixture.sol";
import {Thief} from "./Thief.sol";

/// The exceptions in docs/security.md that concern the account's own keys, each with its bounds.
contract AccountKeysTest is TradingFixture {
    using Images for bytes;

    Key private thiefsMfa = newKey(Role.Mfa, "thief's MFA");

    function test_ARecoveryKeyNeedsNoMfaKeyToTakeTheAccount() public {
        open(Images.empty(1).with(sudo).with(recovery));
        proposeInactiveKey();
        skip(7 days);
        keys = keys.with(inactive);
        accepts(completion(keys, recovery.id));
        accepts(change(keys.with(thiefsMfa), list(inactive, recovery)));
        keys = keys.with(thiefsMfa);
        _takeAll(inactive);
    }

    function test_AProposalThatWasHeldBackStartsItsSevenDaysLateAndDiesWithItsKeys() public {
        bytes memory first = proposal(keys.with(inactive), 1, list(recovery));
        bytes memory second = proposal(keys.with(inactive), 2, list(recovery));
        skip(365 days);
        accepts(first);
        refuses(
            completion(keys.with(inactive), recovery.id),
            failure("ProposalNotReady(uint48)", block.timestamp + 7 days)
        );
        uint256 signer = keys.indexOf(recovery);
        changeTo(keys.without(recovery).with(newKey(Role.Recovery, "next")));
        refuses(second, failure("InvalidProof(uint256)", signer));
    }

    function test_AStolenBrowserKeyTakesTheAccountOnlyByADeclarationWhichItOutlasts() public {
        Key memory stolen = _stealABrowserKeyAndRemoveTheOther();
        bytes memory next = keys.with(thiefsMfa);
        refuses(proposal(next, 1, list(stolen)), failure("KeyServiceNotLost()"));
        _declareLost(true);
        accepts(proposal(next, 1, list(stolen)));
        _declareLost(false);

        skip(7 days - 1);
        refuses(completion(next, stolen.id), failure("ProposalNotReady(uint48)", block.timestamp + 1));
        skip(1);
        accepts(completion(next, stolen.id));
        keys = next;
        _takeAll(stolen);
    }

    function test_OnlyASudoKeyIsLeftToRejectAStolenBrowserKeysProposal() public {
        Key memory stolen = _stealABrowserKeyAndRemoveTheOther();
        bytes memory next = keys.with(thiefsMfa);
        _declareLost(true);
        accepts(proposal(next, 1, list(stolen)));
        bytes32 id = proposalId(next, stolen.id, 1);
        refuses(rejection(id, list(mfa, recovery)), notPermitted(Action.RejectProposal));
        refuses(rejection(id, list(rescue, emergency)), notPermitted(Action.RejectProposal));
        accepts(rejection(id, list(sudo)));
        skip(7 days);
        refuses(completion(next, stolen.id), failure("NoSuchProposal()"));
    }

    function test_AProposedKeyLosesTheWholeBalanceToItsCounterpartyThoughItWasRejectedOnce() public {
        accepts(rejection(proposeInactiveKey(), list(browser)));
        refuses(by(inactive, marginIn(BALANCE)), failure("WrongKeys()"));
        accepts(proposal(keys.with(inactive), 2, list(recovery)));

        accepts(by(inactive, marginIn(BALANCE)));
        trade(inactive, order(ETH, 50e18));
        uint128 counterparty = openForTrader(10_000e6);
        tradeAsTrader(request(counterparty, ETH, -50e18));
        movePrice(ETH, 1800e18);
        perps.liquidate(perpsAccount());
        vm.assertEq(usdc.balanceOf(address(account)) + collateral(), 0);
        vm.assertGe(uint256(perps.getAvailableMargin(counterparty)), 19_900e18);
    }

    function test_AnEmergencyAddressLeavesWithoutTheCoSignerOnceItIsOnTheChain() public {
        Key memory coSigner = newKey(Role.Sudo, "co-signer");
        (coSigner.id, coSigner.method) = (address(new ContractKey(coSigner.id)), Method.Erc1271);
        open(Images.empty(2).with(sudo).with(coSigner));
        bytes memory adding = change(keys.with(emergency), list(sudo, coSigner));
        keys = keys.with(emergency);
        bytes memory leaving = by(emergency, withdrawal(address(usdc), emergency.id, ALL));
        refuses(leaving, failure("WrongKeys()"));

        accepts(adding);
        ContractKey(coSigner.id).rotate(STRANGER);
        accepts(leaving);
        vm.assertEq(usdc.balanceOf(emergency.id), BALANCE);
    }

    function test_TheRescueKeyReachesNoNftAndNoDepositElsewhere() public {
        accepts(by(sudo, marginIn(1e6)));
        address nft = perps.getAccountTokenAddress();
        refuses(by(rescue, fundsRecovery(nft)), inCall(""));

        bytes memory sending =
            abi.encodeCall(IERC721.transferFrom, (address(account), recoveryAddress.id, perpsAccount()));
        bytes memory undepositing =
            abi.encodeWithSignature("withdrawTo(address,uint256)", recoveryAddress.id, 1);
        refuses(by(rescue, Call(nft, 0, sending)), notPermitted(Action.CallAnything));
        refuses(by(rescue, Call(ENTRY_POINT, 0, undepositing)), notPermitted(Action.CallAnything));
        accepts(by(sudo, Call(nft, 0, sending)));
        vm.assertEq(IERC721(nft).balanceOf(recoveryAddress.id), 1);
    }

    function test_AHostileImplementationTakesAllWithTheCouncilAndABrowserKey() public {
        address thief = address(new Thief());
        bytes memory upgrading = by(browser, upgrade(thief));
        refuses(upgrading, inCall(failure("NotNamedByBeacon()")));
        vm.prank(COUNCIL);
        beacon.setLatestAccountImplementation(thief);
        proposeInactiveKey();
        refuses(by(inactive, upgrade(thief)), inCall(notPermitted(Action.AcceptFromBeacon)));

        accepts(upgrading);
        Thief(address(account)).take(usdc, STRANGER);
        vm.assertEq(usdc.balanceOf(STRANGER), BALANCE);
    }

    function test_AHostileBridgeTakesWhatIsBridgedOnceABrowserKeyAcceptsIt() public {
        address thief = address(new Thief());
        vm.prank(COUNCIL);
        beacon.setBridgeSettings(address(usdc), thief, there.id);
        accepts(by(sudo, bridging(STRANGER, 100e6, 0)));
        vm.assertEq(usdc.balanceOf(thief), 0);

        accepts(
            by(browser, own(abi.encodeCall(IAccount.acceptBridgeSettings, (address(usdc), thief, there.id))))
        );
        accepts(by(sudo, bridging(STRANGER, ALL, 0)));
        vm.assertEq(usdc.balanceOf(thief), BALANCE - 100e6);
    }

    function _stealABrowserKeyAndRemoveTheOther() private returns (Key memory stolen) {
        stolen = newKey(Role.Browser, "stolen");
        changeTo(keys.with(stolen));
        accepts(change(keys.without(browser), list(stolen)));
        keys = keys.without(browser);
    }

    function _declareLost(bool lost) private {
        vm.prank(COUNCIL);
        beacon.setKeyServiceLost(lost);
    }

    function _takeAll(Key memory browserKey) private {
        accepts(signed(operation(sudo, calls(transfer(STRANGER, BALANCE))), list(browserKey, thiefsMfa)));
        vm.assertEq(usdc.balanceOf(STRANGER), BALANCE);
    }
}
