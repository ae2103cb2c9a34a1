// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {failure} from "../support/Fixture.sol";
import {Function, IDelegation, Limit} from "../support/Grants.sol";
import {Call, calls} from "../support/Messages.sol";
import {Token} from "../support/Token.sol";
import {vm} from "../support/Vm.sol";
import {DelegationFixture} from "./DelegationFixture.sol";
import {Shop} from "./Shop.sol";

contract SpendLimitsTest is DelegationFixture {
    Shop private _shop;

    function setUp() public override {
        super.setUp();
        _shop = new Shop(usdc);
        functions.push(Function(address(usdc), Token.transfer.selector));
        functions.push(Function(address(usdc), Token.approve.selector));
        functions.push(Function(address(_shop), Shop.buy.selector));
        limits.push(Limit(address(usdc), 100e6, 1 days));
    }

    function _approval(uint256 amount) private view returns (Call memory) {
        return Call(address(usdc), 0, abi.encodeCall(Token.approve, (address(_shop), amount)));
    }

    function _purchase(uint256 price) private view returns (Call memory) {
        return Call(address(_shop), 0, abi.encodeCall(Shop.buy, (price)));
    }

    function _exceeds(address token, uint256 remainder) private pure returns (bytes memory) {
        return abi.encodeWithSignature("SpendLimitExceeded(address,uint256)", token, remainder);
    }

    function _remainder() private view returns (uint256) {
        return IDelegation(address(account)).grantRemainders(grant(), grantSignature())[0];
    }

    function test_TransfersShareALimitThatRenewsEachPeriod() external {
        accepts(delegated(transfer(STRANGER, 70e6)));
        vm.assertEq(_remainder(), 30e6);
        skip(1 days - 2);
        refuses(delegated(transfer(STRANGER, 30e6 + 1)), _exceeds(address(usdc), 30e6));
        skip(1);
        accepts(delegated(transfer(STRANGER, 100e6)));
        vm.assertEq(usdc.balanceOf(STRANGER), 170e6);
    }

    function test_EveryLimitOfATokenHolds() external {
        limits.push(Limit(address(usdc), 150e6, 0));
        accepts(delegated(calls(_approval(100e6), _purchase(100e6)), delegate, grantId()));
        skip(20 days);
        refuses(delegated(transfer(STRANGER, 51e6)), _exceeds(address(usdc), 50e6));
    }

    function test_AnApprovalCountsWholeAndOnceAndEndsWithItsOperation() external {
        refuses(delegated(_approval(100e6 + 1)), _exceeds(address(usdc), 100e6));
        accepts(delegated(calls(_approval(40e6), _purchase(30e6)), delegate, grantId()));
        vm.assertEq(_remainder(), 60e6);
        vm.assertEq(usdc.allowance(address(account), address(_shop)), 0);
    }

    function test_AnInflowDoesNotHideWhatAnApprovalLetsGo() external {
        functions.push(Function(address(_shop), Shop.skim.selector));
        Call memory skimming = Call(address(_shop), 0, abi.encodeCall(Shop.skim, (100e6)));
        bytes memory tooMuch = _exceeds(address(usdc), 100e6);
        refuses(delegated(calls(_approval(ALL), skimming), delegate, grantId()), tooMuch);
        accepts(delegated(calls(_approval(100e6), skimming), delegate, grantId()));
        vm.assertEq(_remainder(), 0);
    }

    function test_AnOwnersStandingApprovalIsCountedToo() external {
        accepts(by(sudo, _approval(ALL)));
        refuses(delegated(_purchase(101e6)), _exceeds(address(usdc), 100e6));
    }

    function test_ATransferThatUsesAnOpenApprovalIsCounted() external {
        functions.push(Function(address(_shop), Token.transfer.selector));
        limits.push(Limit(address(_shop), 1, 0));
        Call memory hooked = Call(address(_shop), 0, abi.encodeCall(Token.transfer, (STRANGER, 1)));
        refuses(
            delegated(calls(_approval(500e6), hooked), delegate, grantId()), _exceeds(address(usdc), 100e6)
        );
    }

    function test_NamingAWayRoundTheLimitsDoesNotOpenIt() external {
        address unlimited = address(new Token(18));
        Call[7] memory ways = [
            Call(unlimited, 0, abi.encodeCall(Token.transfer, (STRANGER, 0))),
            Call(unlimited, 0, abi.encodeCall(Token.approve, (STRANGER, 1))),
            Call(unlimited, 0, abi.encodeCall(Token.transferFrom, (address(account), STRANGER, 0))),
            Call(unlimited, 0, abi.encodeWithSignature("increaseAllowance(address,uint256)")),
            Call(unlimited, 0, abi.encodeWithSignature("setApprovalForAll(address,bool)")),
            Call(unlimited, 0, abi.encodeWithSignature("approve(address,address,uint160,uint48)")),
            Call(address(usdc), 0, abi.encodeCall(Token.burn, (1)))
        ];
        for (uint256 i; i < ways.length; ++i) {
            functions.push(Function(ways[i].to, bytes4(ways[i].data)));
            refuses(delegated(ways[i]), failure("OutsideGrant(uint256)", 0));
        }
    }

    function test_OnlyNamedFunctionsOfNamedContractsRun() external {
        bytes memory outside = failure("OutsideGrant(uint256)", 0);
        refuses(delegated(Call(address(_shop), 0, abi.encodeCall(Shop.balanceOf, (STRANGER)))), outside);
        refuses(delegated(Call(address(new Shop(usdc)), 0, _purchase(0).data)), outside);
    }

    function test_EtherNeedsALimitOfItsOwn() external {
        vm.deal(address(account), 5 ether);
        functions.push(Function(STRANGER, 0));
        refuses(delegated(Call(STRANGER, 1, "")), failure("NoLimitFor(address)", ETHER));
        limits.push(Limit(ETHER, 1 ether, 0));
        refuses(delegated(Call(STRANGER, 1, hex"0000000001")), failure("OutsideGrant(uint256)", 0));
        accepts(delegated(Call(STRANGER, 1 ether, "")));
        refuses(delegated(Call(STRANGER, 1, "")), _exceeds(ETHER, 0));
    }

    function testFuzz_NoMixOfCallsSpendsPastTheLimit(uint32[6] memory amounts, uint8 ways) external {
        for (uint256 i; i < amounts.length; ++i) {
            uint256 amount = amounts[i] % 60e6;
            bool fits = amount <= _remainder();
            Call[] memory batch = (ways >> i) & 1 == 0
                ? calls(transfer(STRANGER, amount))
                : calls(_approval(amount), _purchase(amount));
            (bool ok,) = address(account).call(delegated(batch, delegate, grantId()));
            vm.assertEq(ok, fits, "accepted");
            vm.assertEq(BALANCE - usdc.balanceOf(address(account)), 100e6 - _remainder());
        }
    }
}
