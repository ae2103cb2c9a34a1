// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Callback, Hostile, Mischief} from "../support/Doubles.sol";
import {failure, inCall, notPermitted} from "../support/Fixture.sol";
import {Images, Key, list} from "../support/Images.sol";
import {Action} from "../support/Interfaces.sol";
import {Call} from "../support/Messages.sol";
import {vm} from "../support/Vm.sol";
import {CosignedFixture, ISequence, Transaction} from "./CosignedFixture.sol";

contract SequenceFormatTest is CosignedFixture {
    using Images for bytes;

    Transaction[] private _payment;

    function setUp() public override {
        super.setUp();
        _payment.push(one(transfer(STRANGER, 1e6))[0]);
    }

    function test_TheUserAndTheCoSignerPayOnce() external {
        bytes memory payment = byBoth(_payment, 0);
        vm.assertEq(bytes32(bytes4(payment)), bytes32(bytes4(0x7a9a1628)));
        accepts(payment);
        vm.assertEq(usdc.balanceOf(STRANGER), 1e6);
        vm.assertEq(ISequence(address(account)).nonce(), 1);
        refuses(payment, failure("WrongNonce(uint256)", 1));
    }

    function test_NeitherKeyPaysAlone() external {
        refuses(request(_payment, 0, sudo, false), notPermitted(Action.CallAnything));
        refuses(request(_payment, 0, rescue, true), notPermitted(Action.CallAnything));
    }

    function test_ALowerThresholdIsAnotherAccounts() external {
        keys = keys.withThreshold(1);
        refuses(request(_payment, 0, sudo, false), failure("WrongKeys()"));
    }

    function test_AThresholdOfZeroOwnsNothing() external {
        open(Images.empty(0).with(sudo));
        refuses(request(_payment, 0, sudo, false), notPermitted(Action.CallAnything));
    }

    function test_ASignatureHoldsForOneChainAndOneAccount() external {
        open(Images.empty(1).with(sudo));
        bytes memory payment = request(_payment, 0, sudo, false);
        uint256 chain = block.chainid;
        vm.chainId(chain + 1);
        refuses(payment, failure("WrongKeys()"));
        vm.chainId(chain);
        open(keys.with(rescue));
        refuses(payment, failure("WrongKeys()"));
    }

    function test_SpacesCountApart() external {
        accepts(byBoth(_payment, 7 << 96));
        vm.assertEq(ISequence(address(account)).readNonce(7), 1);
        vm.assertEq(ISequence(address(account)).nonce(), 0);
        refuses(byBoth(_payment, 7 << 96 | 2), failure("WrongNonce(uint256)", 1));
    }

    function test_DelegatecallIsRefused() external {
        _payment[0].delegateCall = true;
        refuses(byBoth(_payment, 0), failure("DelegateCallRefused(uint256)", 0));
    }

    function test_RevertOnErrorDecidesWhetherTheBatchGoesOn() external {
        Transaction[] memory txs = new Transaction[](2);
        txs[0] = one(Call(address(new Hostile(Mischief(1), 0, 0)), 0, "fail"))[0];
        txs[1] = _payment[0];
        refuses(byBoth(txs, 0), inCall(""));
        txs[0].revertOnError = false;
        accepts(byBoth(txs, 0));
        vm.assertEq(usdc.balanceOf(STRANGER), 1e6);
    }

    function test_AGasLimitContainsACallThatBurnsGas() external {
        Transaction[] memory txs = one(Call(address(new Hostile(Mischief(2), 0, 0)), 0, "burn"));
        (txs[0].revertOnError, txs[0].gasLimit) = (false, 50_000);
        (bool ok,) = address(account).call{gas: 300_000}(byBoth(txs, 0));
        vm.assertTrue(ok, "the batch failed");
    }

    function testFuzz_ASenderCannotSpendTheNonceByStarvingACall(uint16 gas, bool limited) external {
        (_payment[0].revertOnError, _payment[0].gasLimit) = (false, limited ? 60_000 : 0);
        (bool ok,) = address(account).call{gas: 50_000 + 2 * uint256(gas)}(byBoth(_payment, 0));
        vm.assertEq(usdc.balanceOf(STRANGER), ok ? 1e6 : 0);
    }

    function test_AnOperationCannotStartInsideAnother() external {
        Callback callback = new Callback();
        callback.prepare(address(account), byBoth(_payment, 1 << 96));
        accepts(byBoth(one(Call(address(callback), 0, "")), 0));
        vm.assertEq(callback.reason(), failure("Reentered()"));
    }

    function test_AFormatThatNamesNoFeePaysNone() external {
        setWithdrawalFee(1e18);
        bytes memory aboveLimit = abi.encodeWithSignature("FeeAboveSignedLimit(uint256,uint256)", 1e6, 0);
        refuses(byBoth(one(withdrawal(address(usdc), STRANGER, 5e6)), 0), inCall(aboveLimit));
    }

    function test_ItWorksWithTheOtherRolesInTheImage() external {
        open(everyRole());
        accepts(request(one(fundsRecovery(address(usdc))), 0, sudo, false));
        vm.assertEq(usdc.balanceOf(recoveryAddress.id), BALANCE);
    }

    function test_NoOtherRoleCanSignInIt() external {
        Key[6] memory others = [browser, mfa, recovery, operations, rescue, emergency];
        for (uint256 i; i < others.length; ++i) {
            open(Images.empty(1).with(sudo).with(others[i]));
            bytes32 digest = subdigest(keccak256(abi.encode(0, _payment)));
            bytes memory parts = abi.encodePacked(
                uint16(1),
                uint8(1),
                uint8(1),
                sudo.id,
                uint8(0),
                uint8(1),
                typed(others[i], digest, OVER_DIGEST)
            );
            refuses(abi.encodeCall(ISequence.execute, (_payment, 0, parts)), failure("WrongKeys()"));
        }
    }

    function test_ARemovedKeyNoLongerSigns() external {
        open(Images.empty(1).with(sudo));
        bytes memory payment = request(_payment, 0, sudo, false);
        accepts(change(Images.empty(1).with(operator), list(sudo)));
        refuses(payment, failure("WrongKeys()"));
    }

    function test_AMessageNeedsBothKeys() external view {
        bytes32 hash = keccak256("hello");
        ISequence wallet = ISequence(address(account));
        vm.assertTrue(wallet.isValidSignature(hash, signature(subdigest(hash), sudo, true)) == VALID, "both");
        vm.assertFalse(wallet.isValidSignature(hash, signature(subdigest(hash), sudo, false)) == VALID, "one");
        vm.assertFalse(wallet.isValidSignature(hash, signature(hash, sudo, true)) == VALID, "unbound");
    }

    function testFuzz_NoCutOrAlteredSignaturePays(uint8 place, uint8 flip, bool cut) external {
        bytes memory parts = signature(subdigest(keccak256(abi.encode(0, _payment))), sudo, true);
        uint256 index = place % parts.length;
        if (cut) {
            assembly {
                mstore(parts, index)
            }
        } else {
            parts[index] ^= bytes1(flip % 255 + 1);
        }
        (bool ok,) = address(account).call(abi.encodeCall(ISequence.execute, (_payment, 0, parts)));
        vm.assertFalse(ok, "it was accepted");
    }
}
