// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ETH} from "../../devnet/synthetix/MarketIds.sol";
import {failure, inCall, notPermitted} from "../support/Fixture.sol";
import {Function, Grants, IDelegation, uuid} from "../support/Grants.sol";
import {Images, Key, Kind, Role, list} from "../support/Images.sol";
import {Action, IAccount} from "../support/Interfaces.sol";
import {Call, calls} from "../support/Messages.sol";
import {Signing, newKey} from "../support/Signing.sol";
import {Token} from "../support/Token.sol";
import {vm} from "../support/Vm.sol";
import {DelegationFixture} from "./DelegationFixture.sol";

contract GrantsTest is DelegationFixture {
    using Images for bytes;
    using Signing for bytes;

    Call private _buy;

    function setUp() public override {
        super.setUp();
        accepts(by(sudo, marginIn(1000e6)));
        _buy = order(ETH, 1e18);
    }

    function test_TheTestsUuidIsRfc4122s() external pure {
        vm.assertEq(uuid(1_700_000_000) >> 64, 0x04afc000833b11ee);
    }

    function test_ADelegatedKeyTradesOnceForEachSignatureAndPaysOurFee() external {
        setRates(ETH, 5, 5);
        bytes memory buy = delegated(_buy);
        accepts(buy);
        settle();
        vm.assertEq(position(ETH), 1e18);
        vm.assertGe(feesCollected(), 1e18);
        refuses(buy, failure("WrongSequence(uint64)", 1));
    }

    function test_AWebCryptoKeyCanBeDelegatedTo() external {
        delegate = newKey(Role.Browser, Kind.P256, "tab");
        accepts(delegated(_buy));
    }

    function test_ATradingKeyDoesNothingElse() external {
        refuses(delegated(transfer(STRANGER, 1)), failure("OutsideGrant(uint256)", 0));
        refuses(delegated(marginIn(1)), inCall(notPermitted(Action.AddMargin)));
        refuses(delegated(marginOut(1)), inCall(notPermitted(Action.Unwind)));
        refuses(delegated(debtPayment(1)), inCall(notPermitted(Action.Unwind)));
        refuses(
            delegated(withdrawal(address(usdc), STRANGER, 1)),
            inCall(notPermitted(Action.WithdrawToAllowlist))
        );
        refuses(delegated(bridging(STRANGER, 1, 0)), inCall(notPermitted(Action.WithdrawToAllowlist)));
        refuses(delegated(fundsRecovery(address(usdc))), inCall(notPermitted(Action.RecoverFunds)));
        refuses(delegated(upgrade(startup)), inCall(notPermitted(Action.AcceptFromBeacon)));
        refuses(delegated(revocation()), inCall(notPermitted(Action.ManageDelegatedKeys)));
        refuses(delegated(own(delegated(_buy))), inCall(failure("Reentered()")));
    }

    function test_AKeyGrantedOnlyCallsDoesNotTrade() external {
        mayTrade = false;
        refuses(delegated(_buy), failure("OutsideGrant(uint256)", 0));
    }

    function test_OnlyTheGrantsKeySignsAndOnlyForThatGrant() external {
        refuses(delegated(calls(_buy), sudo, grantId()), failure("NotSignedByDelegatedKey()"));
        refuses(
            delegated(calls(_buy), delegate, STRANGER), failure("AuthorityNotProved(uint8)", Grants.DELEGATED)
        );
    }

    function test_TheAccountsOwnKeysCannotClaimTheDelegatedAuthority() external {
        (bytes memory packed, bytes32 digest) = delegatedOperation(calls(_buy), browser.id);
        bytes memory claim = abi.encodeCall(IAccount.execute, (packed, keys.sign(digest, list(browser))));
        refuses(claim, failure("AuthorityNotProved(uint8)", Grants.DELEGATED));
    }

    function test_OnlyAnOwnerOrActiveBrowserKeyGrantsOrEndsOne() external {
        Key[5] memory others = [operations, rescue, emergency, mfa, recovery];
        for (uint256 i; i < others.length; ++i) {
            grantedBy(others[i]);
            refuses(delegated(_buy), notPermitted(Action.ManageDelegatedKeys));
        }
        proposeInactiveKey();
        Key[4] memory actors = [operations, rescue, emergency, inactive];
        for (uint256 i; i < actors.length; ++i) {
            bytes memory refusal = inCall(notPermitted(Action.ManageDelegatedKeys));
            refuses(by(actors[i], revocation()), refusal);
            refuses(by(actors[i], invalidation(block.timestamp)), refusal);
        }
        grantedBy(browser);
        accepts(delegated(_buy));
    }

    function test_OnlyAnOwnerGrantsCalls() external {
        functions.push(Function(address(usdc), Token.transfer.selector));
        grantedBy(browser);
        refuses(delegated(_buy), notPermitted(Action.GrantCalls));
        grantors.push(mfa);
        accepts(delegated(_buy));
    }

    function test_AGrantDiesWithTheKeyThatSignedIt() external {
        grantedBy(browser);
        bytes memory buy = delegated(_buy);
        changeTo(keys.without(browser));
        refuses(buy, failure("WrongKeys()"));
    }

    function test_AGrantHoldsOnOneChain() external {
        bytes memory buy = delegated(_buy);
        vm.chainId(block.chainid + 1);
        refuses(buy, failure("InvalidProof(uint256)", 0));
    }

    function test_AGrantExpiresThirtyDaysAfterItsNonce() external {
        grantNonce = uuid(block.timestamp - 30 days);
        refuses(delegated(_buy), failure("GrantExpired()"));
        grantNonce = uuid(block.timestamp - 30 days + 1);
        accepts(delegated(_buy));
    }

    function test_NoncesOfAnotherVersionOrFromTheFutureAreRefused() external {
        grantNonce ^= 5 << 76;
        refuses(delegated(_buy), failure("NotUuidV1()"));
        grantNonce = uuid(block.timestamp + 61);
        refuses(delegated(_buy), failure("NonceFromTheFuture()"));
        refuses(by(sudo, invalidation(block.timestamp + 61)), inCall(failure("NonceFromTheFuture()")));
    }

    function test_RevocationEndsOneGrant() external {
        accepts(by(browser, revocation()));
        refuses(delegated(_buy), failure("GrantRevoked()"));
        grantNonce = uuid(block.timestamp);
        accepts(delegated(_buy));
    }

    function test_InvalidationEndsEveryEarlierGrantAndCannotBeUndone() external {
        accepts(by(browser, invalidation(block.timestamp)));
        refuses(delegated(_buy), failure("GrantInvalidated()"));
        bytes memory refusal = inCall(failure("AlreadyInvalidated(uint256)", block.timestamp * 1000));
        refuses(by(sudo, invalidation(block.timestamp - 10)), refusal);
        grantNonce = uuid(block.timestamp + 1);
        accepts(delegated(_buy));
    }

    function testFuzz_NoAlteredGrantHolds(uint8 place, uint8 flip) external {
        bytes memory altered = grant();
        altered[place % altered.length] ^= bytes1(flip % 255 + 1);
        (bool ok,) =
            address(account).call(abi.encodeCall(IDelegation.grantRemainders, (altered, grantSignature())));
        vm.assertFalse(ok, "it was accepted");
    }
}
