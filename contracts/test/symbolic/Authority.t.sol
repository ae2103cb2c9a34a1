// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Images, Role} from "../support/Images.sol";
import {Authority, IAccount} from "../support/Interfaces.sol";
import {Call} from "../support/Messages.sol";
import {Token} from "../support/Token.sol";
import {ENTRY_POINT, passes, userOperation, validation} from "../support/UserOperations.sol";
import {vm} from "../support/Vm.sol";
import {Symbolic} from "./Symbolic.sol";

/// No funds leave without the table's authority: first who has an authority, then what each may do.
contract AuthorityProofs is Symbolic {
    using Images for bytes;

    address private constant RECOVERY_ADDRESS = address(0x4EC0);
    address private constant ALLOWLISTED = address(0xA110);

    /// By `first` in each role that signs. The operation names which of them acts.
    bytes private signature;

    function setUp() public override {
        super.setUp();
        usdc.mint(address(account), BALANCE);
        bytes memory image = Images.empty(1);
        bytes memory proofs;
        for (uint8 i; Role(i) <= Role.Emergency; ++i) {
            image = image.withAt(i, key(Role(i), i == 0 ? 1 : 0, first));
            proofs = bytes.concat(proofs, proof(i));
        }
        image = image.withAt(7, key(Role.RecoveryAddress, 0, RECOVERY_ADDRESS));
        install(image);
        bytes memory next = image.withAt(8, key(Role.Allowlisted, 0, ALLOWLISTED));
        account.changeKeys(next, bytes.concat(image, proof(0)));
        signature = bytes.concat(next, proofs);
    }

    /// Two keys sign together, with any roles and weights, under any threshold.
    function check_SignersHaveExactlyTheirAuthority(
        Role[2] memory roles,
        uint8[2] memory weights,
        uint16 threshold,
        Authority authority,
        address actor
    ) public {
        vm.assume(roles[0] <= roles[1]);
        bytes memory image =
            pair(threshold, key(roles[0], weights[0], first), key(roles[1], weights[1], second));
        install(image);
        bool ok = executes(operation(authority, actor, own("")), bytes.concat(image, proof(0), proof(1)));

        if (roles[1] > Role.Emergency || authority == Authority.InactiveBrowser) {
            assert(!ok);
        } else if (authority == Authority.Owner) {
            assert(ok == (_own(roles, weights, threshold) && actor == address(0)));
        } else {
            Role role = authority == Authority.Browser ? Role.Browser : Role(uint8(authority) + 1);
            assert(ok == ((roles[0] == role && actor == first) || (roles[1] == role && actor == second)));
        }
    }

    function check_OnlyAnOwnerPassesTheEntryPointsValidation(
        Role[2] memory roles,
        uint8[2] memory weights,
        uint16 threshold
    ) public {
        vm.assume(roles[0] <= roles[1] && roles[1] <= Role.Emergency);
        bytes memory image =
            pair(threshold, key(roles[0], weights[0], first), key(roles[1], weights[1], second));
        install(image);
        bytes memory proofs = bytes.concat(image, proof(0), proof(1));
        bytes memory request =
            validation(userOperation(operation(Authority.Owner, address(0), own("")), proofs));
        vm.prank(ENTRY_POINT);
        (bool ok, bytes memory answer) = address(account).call(request);
        assert(ok && passes(answer) == _own(roles, weights, threshold));
    }

    function check_OnlyAnOwnerCallsOtherContracts(Authority authority) public {
        bool ok = _runs(authority, Call(address(usdc), 0, abi.encodeCall(Token.transfer, (STRANGER, 1))));
        assert(ok == (authority == Authority.Owner));
    }

    function check_WithdrawalsGoOnlyWhereTheTableSays(Authority authority, address to, uint32 wait) public {
        vm.assume(to != address(0) && to != address(account));
        vm.warp(block.timestamp + wait);
        bool ok = _runs(authority, own(abi.encodeCall(IAccount.withdraw, (address(usdc), to, ALL))));
        bool may = authority == Authority.Owner;
        if (authority == Authority.Browser) may = to == ALLOWLISTED && wait >= 24 hours;
        if (authority == Authority.Emergency) may = to == first;
        assert(ok == may);
        assert(usdc.balanceOf(to) == (ok ? BALANCE : 0));
    }

    function check_FundsRecoveryPaysOnlyTheRecoveryAddress(Authority authority) public {
        bool ok = _runs(authority, own(abi.encodeCall(IAccount.recoverFunds, (address(usdc)))));
        assert(ok == (authority == Authority.Owner || authority == Authority.Rescue));
        assert(usdc.balanceOf(RECOVERY_ADDRESS) == (ok ? BALANCE : 0));
    }

    function check_NoCallerActsOutsideAnOperation(address caller, address to, uint256 amount) public {
        vm.startPrank(caller);
        assert(!takes(abi.encodeCall(IAccount.withdraw, (address(usdc), to, amount))));
        assert(!takes(abi.encodeCall(IAccount.recoverFunds, (address(usdc)))));
        assert(!takes(abi.encodeCall(IAccount.upgradeTo, (startup))));
    }

    function _own(Role[2] memory roles, uint8[2] memory weights, uint16 threshold)
        private
        pure
        returns (bool)
    {
        uint256 weight = roles[0] == Role.Sudo ? weights[0] : 0;
        if (roles[1] == Role.Sudo) weight += weights[1];
        return (threshold != 0 && weight >= threshold) || (roles[0] == Role.Browser && roles[1] == Role.Mfa);
    }

    function _runs(Authority authority, Call memory call) private returns (bool) {
        return
            executes(operation(authority, authority == Authority.Owner ? address(0) : first, call), signature);
    }
}
