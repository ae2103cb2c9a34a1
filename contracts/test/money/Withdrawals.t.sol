// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {GreedyBeacon, Hostile, Mischief} from "../support/Doubles.sol";
import {Fixture, failure, inCall} from "../support/Fixture.sol";
import {Images, Key, Role, list} from "../support/Images.sol";
import {Operation, calls} from "../support/Messages.sol";
import {newKey} from "../support/Signing.sol";
import {Token} from "../support/Token.sol";
import {vm} from "../support/Vm.sol";

contract WithdrawalsTest is Fixture {
    using Images for bytes;

    event Withdrawn(address token, address to, uint256 amount, uint256 fee);
    event FundsRecovered(address token, address to, uint256 amount);

    function setUp() public override {
        super.setUp();
        setWithdrawalFee(2e18);
        vm.deal(address(account), 1 ether);
    }

    function testFuzz_TheFeeComesOutOfTheAmountRoundedDown(uint256 usd, uint256 amount) public {
        usd %= 50e18 + 1;
        uint256 fee = usd / 1e12;
        amount = fee + 1 + amount % (BALANCE - fee);
        setWithdrawalFee(usd);
        bytes memory request = by(sudo, withdrawal(address(usdc), STRANGER, amount));
        accepts(request);
        vm.assertEq(usdc.balanceOf(STRANGER), amount - fee);
        vm.assertEq(usdc.balanceOf(REVENUE_POOL), fee);
        vm.assertEq(usdc.balanceOf(address(account)), BALANCE - amount);
    }

    function test_AWithdrawalOfEverythingReportsWhatArrived() public {
        bytes memory request = by(emergency, withdrawal(address(usdc), emergency.id, ALL));
        vm.expectEmit(address(account));
        emit Withdrawn(address(usdc), emergency.id, BALANCE - 2e6, 2e6);
        accepts(request);
        vm.assertEq(usdc.balanceOf(address(account)), 0);
    }

    function test_OtherAssetsLeaveWholeAndUsdcPaysAsFarAsItGoes() public {
        accepts(by(sudo, transfer(STRANGER, BALANCE - 3e6)));
        uint24[3] memory paid = [2e6, 3e6, 3e6];
        for (uint256 i; i < paid.length; ++i) {
            accepts(by(emergency, withdrawal(ETHER, emergency.id, 0.1 ether)));
            vm.assertEq(emergency.id.balance, (i + 1) * 0.1 ether);
            vm.assertEq(usdc.balanceOf(REVENUE_POOL), paid[i]);
        }
    }

    function test_AnOwnersPlainTransferPaysNoFee() public {
        accepts(by(sudo, transfer(STRANGER, BALANCE)));
        vm.assertEq(usdc.balanceOf(STRANGER), BALANCE);
    }

    function test_PointlessWithdrawalsAreRefused() public {
        refuses(by(sudo, withdrawal(address(usdc), STRANGER, 0)), inCall(failure("NothingToSend()")));
        refuses(
            by(sudo, withdrawal(address(usdc), STRANGER, 2e6)),
            inCall(failure("AmountNotAboveFee(uint256)", 2e6))
        );
        refuses(by(sudo, withdrawal(ETHER, address(0), 1)), inCall(failure("InvalidRecipient()")));
        refuses(by(sudo, withdrawal(ETHER, address(account), 1)), inCall(failure("InvalidRecipient()")));
    }

    function test_ATokenThatDoesNotPayFailsTheWithdrawal() public {
        address[2] memory tokens = [STRANGER, address(new Hostile(Mischief.Answer, 0, 32))];
        for (uint256 i; i < tokens.length; ++i) {
            refuses(
                by(sudo, withdrawal(tokens[i], STRANGER, 1)),
                inCall(failure("SafeERC20FailedOperation(address)", tokens[i]))
            );
        }
    }

    function test_TheSignedFeeLimitCoversTheWholeBatch() public {
        Operation memory op =
            operation(sudo, calls(withdrawal(ETHER, STRANGER, 1), withdrawal(address(usdc), STRANGER, 5e6)));
        op.maxFee = 4e6 - 1;
        bytes memory reason = abi.encodeWithSignature("FeeAboveSignedLimit(uint256,uint256)", 2e6, 2e6 - 1);
        refuses(signed(op, list(sudo)), abi.encodeWithSignature("CallFailed(uint256,bytes)", 1, reason));
        op.maxFee = 4e6;
        accepts(signed(op, list(sudo)));
    }

    function test_AnAllowlistEntryEndsAtOnceAndWaitsAgainWhenItReturns() public {
        allowlist();
        accepts(by(browser, withdrawal(ETHER, allowlisted.id, 1)));
        changeTo(keys.without(allowlisted));
        refuses(
            by(browser, withdrawal(ETHER, allowlisted.id, 1)),
            inCall(failure("NotAllowlisted(address)", allowlisted.id))
        );
        changeTo(keys.with(allowlisted));
        vm.assertEq(account.allowlistedFrom(allowlisted.id), block.timestamp + 24 hours);
    }

    function test_AnEmergencyAddressCannotPayAnother() public {
        Key memory other = newKey(Role.Emergency, "other");
        changeTo(keys.with(other));
        refuses(by(emergency, withdrawal(ETHER, other.id, 1)), inCall(failure("EmergencyPaysOnlyItself()")));
    }

    function test_FundsRecoverySendsEverythingFreeAndNeverAsksTheBeacon() public {
        vm.etch(address(beacon), address(new Hostile(Mischief.BurnGas, 0, 0)).code);
        Operation memory op = operation(rescue, calls(fundsRecovery(address(usdc)), fundsRecovery(ETHER)));
        op.maxFee = 0;
        bytes memory request = signed(op, list(rescue));
        vm.expectEmit(address(account));
        emit FundsRecovered(address(usdc), recoveryAddress.id, BALANCE);
        accepts(request);
        vm.assertEq(usdc.balanceOf(recoveryAddress.id), BALANCE);
        vm.assertEq(recoveryAddress.id.balance, 1 ether);
    }

    function test_FundsRecoveryNeedsAnAddressAndABalance() public {
        refuses(by(rescue, fundsRecovery(address(new Token(18)))), inCall(failure("NothingToSend()")));
        open(everyRole().without(recoveryAddress));
        refuses(by(rescue, fundsRecovery(address(usdc))), inCall(failure("NoRecoveryAddress()")));
    }

    function testFuzz_ABeaconThatAnswersAnythingCostsAtMost50Dollars(
        uint8 mischief,
        uint256 word,
        uint24 size
    ) public {
        vm.etch(address(beacon), address(new Hostile(Mischief(mischief % 4), word, size)).code);
        vm.assertGe(_exit(), BALANCE - 50e6);
    }

    function test_AFeeAboveTheCapIsCutToIt() public {
        vm.etch(address(beacon), address(new GreedyBeacon(type(uint256).max, REVENUE_POOL)).code);
        vm.assertEq(_exit(), BALANCE - 50e6);
    }

    function test_AFeeThatThePoolCannotReceiveIsWaived() public {
        usdc.setBlacklisted(REVENUE_POOL, true);
        vm.assertEq(_exit(), BALANCE);
    }

    function test_ABeaconThatBurnsGasBurnsLittle() public {
        vm.etch(address(beacon), address(new Hostile(Mischief.BurnGas, 0, 0)).code);
        vm.assertEq(_exit(), BALANCE);
    }

    /// Within a modest gas limit, and signed for the cap.
    function _exit() private returns (uint256 received) {
        Operation memory op = operation(emergency, calls(withdrawal(address(usdc), emergency.id, ALL)));
        op.maxFee = 50e6;
        bytes memory request = signed(op, list(emergency));
        (bool ok,) = address(account).call{gas: 300_000}(request);
        vm.assertTrue(ok, "the withdrawal failed");
        return usdc.balanceOf(emergency.id);
    }
}
