// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Function, Grant, Grants, IDelegation, Limit, uuid} from "../support/Grants.sol";
import {Images, Role} from "../support/Images.sol";
import {Authority, IAccount} from "../support/Interfaces.sol";
import {Call, Operation} from "../support/Messages.sol";
import {Token} from "../support/Token.sol";
import {vm} from "../support/Vm.sol";
import {Symbolic} from "./Symbolic.sol";

/// A delegated key does what its grant says, while it stands, and nothing else. `first` signs the grant.
contract GrantProofs is Symbolic {
    using Grants for Grant;
    using Images for bytes;

    uint128 private constant DAILY_LIMIT = 100e6;
    address private constant DELEGATE = address(0xDE1E6A7E);

    bytes private signature;

    function setUp() public override {
        super.setUp();
        usdc.mint(address(account), BALANCE);
        _grantAs(Role.Sudo);
    }

    function check_AGrantHoldsOnlyFromItsSignerAndFor30Days(Role role, bool spends, bool expired) public {
        _grantAs(role);
        Grant memory grant = _grant(spends);
        vm.warp(block.timestamp + (expired ? 30 days : 30 days - 1));
        bool ok = _runs(grant, 0, new Call[](0));
        assert(ok == ((role == Role.Sudo || (role == Role.Browser && !spends)) && !expired));
    }

    function check_ADelegatedKeySpendsNoMoreThanItsLimit(uint64[2] memory amounts, bool waits) public {
        Grant memory grant = _grant(true);
        bool ok = _runs(grant, 0, _payment(amounts[0]));
        assert(ok == (amounts[0] <= DAILY_LIMIT));
        vm.assume(ok);
        vm.warp(block.timestamp + (waits ? 1 days : 1 days - 1));
        ok = _runs(grant, 1, _payment(amounts[1]));
        assert(ok == (uint256(waits ? 0 : amounts[0]) + amounts[1] <= DAILY_LIMIT));
    }

    function check_ATradingKeyMovesNoFundsAndEndsNoGrant(address to, uint256 amount) public {
        Grant memory grant = _grant(false);
        assert(!_runs(grant, 0, _payment(amount)));
        assert(!_runs(grant, 0, _own(abi.encodeCall(IAccount.withdraw, (address(usdc), to, amount)))));
        assert(!_runs(grant, 0, _own(abi.encodeCall(IAccount.recoverFunds, (address(usdc))))));
        assert(!_runs(grant, 0, _own(abi.encodeCall(IAccount.withdrawMargin, (amount)))));
        assert(!_runs(grant, 0, _own(abi.encodeCall(IAccount.upgradeTo, (startup)))));
        assert(!_runs(grant, 0, _own(abi.encodeCall(IDelegation.revokeDelegatedKey, (to)))));
        assert(_runs(grant, 0, _own(abi.encodeCall(IDelegation.cancelRestingOrder, (bytes32(amount))))));
    }

    function check_ADelegatedOperationRunsOnceAndNotAfterItsGrantEnds(uint64 sequence, uint8 ending) public {
        Grant memory grant = _grant(false);
        bytes memory end;
        if (ending == 1) end = abi.encodeCall(IDelegation.revokeDelegatedKey, (grant.id(address(account))));
        if (ending == 2) end = abi.encodeCall(IDelegation.invalidateNonces, (grant.nonce));
        if (ending == 3) end = abi.encodeCall(IDelegation.invalidateNonces, (uuid(block.timestamp - 1)));
        assert(executes(operation(Authority.Owner, address(0), own(end)), signature));
        bool ok = _runs(grant, sequence, new Call[](0));
        assert(ok == (sequence == 0 && ending != 1 && ending != 2));
        assert(!_runs(grant, sequence, new Call[](0)));
    }

    function _grantAs(Role role) private {
        bytes memory image = Images.empty(1).withAt(0, key(role, 1, first));
        install(image);
        signature = bytes.concat(image, proof(0));
    }

    /// It trades, and may also send USDC within a daily limit.
    function _grant(bool spends) private view returns (Grant memory grant) {
        (grant.key, grant.nonce, grant.mayTrade) = (DELEGATE, uuid(block.timestamp), true);
        if (!spends) return grant;
        (grant.functions, grant.limits) = (new Function[](1), new Limit[](1));
        grant.functions[0] = Function(address(usdc), Token.transfer.selector);
        grant.limits[0] = Limit(address(usdc), DAILY_LIMIT, 1 days);
    }

    function _payment(uint256 amount) private view returns (Call[] memory batch) {
        batch = new Call[](1);
        batch[0] = Call(address(usdc), 0, abi.encodeCall(Token.transfer, (STRANGER, amount)));
    }

    function _own(bytes memory data) private view returns (Call[] memory batch) {
        batch = new Call[](1);
        batch[0] = own(data);
    }

    function _runs(Grant memory grant, uint64 sequence, Call[] memory batch) private returns (bool) {
        Operation memory op = operation(Authority.Owner, grant.id(address(account)), own(""));
        (op.calls, op.sequence) = (batch, sequence);
        (bytes memory packed, bytes32 digest) = Grants.delegate(op, address(account));
        // To Halmos, ecrecover is any function. So this says that the key has signed.
        vm.assume(ecrecover(digest, 27, bytes32(uint256(1)), bytes32(uint256(1))) == DELEGATE);
        bytes memory body = abi.encodePacked(uint256(1), uint256(1), uint8(27));
        return takes(abi.encodeCall(IDelegation.executeDelegated, (packed, body, grant.pack(), signature)));
    }
}
