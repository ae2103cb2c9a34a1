// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Images, Key, Role} from "../support/Images.sol";
import {IAccount, Proposal} from "../support/Interfaces.sol";
import {vm} from "../support/Vm.sol";
import {Symbolic} from "./Symbolic.sol";

/// No key changes without the table's authority.
contract KeyProofs is Symbolic {
    using Images for bytes;

    /// The user's own Sudo key, which signs nothing here. Its id is the lowest.
    address private constant USER = address(1);

    /// A lone key below the Owner tries to swap the user's Sudo key for any entry, under any threshold.
    function check_NoLoneKeyReplacesTheOwner(Role role, uint16 threshold, bytes23 entry) public {
        vm.assume(role != Role.Sudo);
        Key memory weak = key(role, 0, first);
        bytes memory current = pair(1, key(Role.Sudo, 1, USER), weak);
        install(current);
        bytes memory next = abi.encodePacked(threshold, uint8(2), entry, role, uint16(0), first);
        assert(!takes(abi.encodeCall(IAccount.changeKeys, (next, bytes.concat(current, proof(1))))));
    }

    /// A Browser key and a key of any later role add a key of any role.
    function check_ABrowserKeyAddsKeysOnlyWithAnMfaOrRecoveryKey(Role partner, Role added, address id)
        public
    {
        vm.assume(partner >= Role.Browser && partner <= Role.Emergency);
        vm.assume(id > second && id != address(account));
        bytes memory current = pair(1, key(Role.Browser, 0, first), key(partner, 0, second));
        current = current.withAt(0, key(Role.Sudo, 1, USER));
        install(current);
        bytes memory next = current.with(key(added, added == Role.Sudo ? 1 : 0, id));
        bool ok =
            takes(abi.encodeCall(IAccount.changeKeys, (next, bytes.concat(current, proof(1), proof(2)))));
        bool isDeviceOrService = added == Role.Browser || added == Role.Mfa || added == Role.Recovery;
        assert(ok == (partner == Role.Mfa || (partner == Role.Recovery && isDeviceOrService)));
    }

    function check_ARecoveryTakesSevenDaysAndNoRejection(uint40 start, uint40 end, bool rejected) public {
        Key memory recovery = key(Role.Recovery, 0, second);
        bytes memory current =
            pair(1, key(Role.Browser, 0, first), recovery).withAt(1, key(Role.Mfa, 0, USER));
        bytes memory next = current.withAt(0, key(Role.Browser, 0, USER));
        install(current);
        vm.warp(start);
        account.proposeKeys(next, second, 1, bytes.concat(current, proof(2)));
        (Proposal memory proposal,) = account.proposalOf(second);
        if (rejected) account.rejectProposal(proposal.id, bytes.concat(current, proof(0)));
        vm.warp(end);
        bool ok = takes(abi.encodeCall(IAccount.completeProposal, (next, second)));
        assert(ok == (!rejected && end >= uint256(start) + 7 days));
    }
}
