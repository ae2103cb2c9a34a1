// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {DelegationFixture} from "../delegation/DelegationFixture.sol";
import {Images, Key, Method} from "./Images.sol";
import {Authority, IAccount} from "./Interfaces.sol";
import {Call, Messages, Operation, calls} from "./Messages.sol";
import {Signing} from "./Signing.sol";
import {ENTRY_POINT, IUserOperations, passes, userExecution, userOperation} from "./UserOperations.sol";
import {vm} from "./Vm.sol";
import {DELEGATE, INACTIVE, OWNER, standingOf} from "./Who.sol";

enum Entry {
    Signed,
    Direct,
    Forwarded,
    EntryPoint
}

/// Tries one action with each of the 256 sets of signers, through each entry point.
/// A set has a bit for each signing `Role`, and bit 7 for an inactive Browser key.
abstract contract RoleMatrix is DelegationFixture {
    using Images for bytes;
    using Messages for Operation;

    uint256 private constant SETS = 256;
    uint256 private constant INACTIVE_BIT = 7;

    /// Something to sign.
    struct Row {
        /// Calldata that ends in an empty signature.
        bytes template;
        bytes32 digest;
        /// Who may, when it arrives signed and when a key is the caller.
        uint256 who;
        uint256 whoAsCaller;
        /// Sets that lack these bits are left out.
        uint256 required;
    }

    /// The signers' proofs, for the current image and for the proposed one.
    struct Proofs {
        bytes[2] images;
        bytes[8][2] signed;
        bytes[8][2] asCaller;
    }

    error Outcome(bool ok);

    /// Claims each authority, with every set that holds its key. Then a delegated key and the EntryPoint try.
    function operationRow(Call memory call, uint256 who) internal {
        uint8[6] memory keyOf = [0, 1, 7, 4, 5, 6];
        for (uint8 i; i < keyOf.length; ++i) {
            claim(Authority(i), calls(call), who, i == 0 ? 0 : 1 << keyOf[i]);
        }
        _expect(who & DELEGATE != 0, SETS, Entry.Signed, delegate, delegated(call));
        Operation memory op = operation(sudo, calls(call));
        op.sequence = 0;
        _expect(who & OWNER != 0, 1, Entry.EntryPoint, sudo, userExecution(userOperation(op, keys)));
    }

    function claim(Authority authority, Call[] memory batch, uint256 who, uint256 required) internal {
        address[6] memory actors =
            [address(0), browser.id, inactive.id, operations.id, rescue.id, emergency.id];
        Operation memory op = operation(authority, actors[uint8(authority)], batch);
        who &= 1 << uint8(authority);
        bytes memory template = abi.encodeCall(IAccount.execute, (op.pack(), ""));
        this.tryEverySet(Row(template, op.digest(address(account)), who, who, required));
    }

    function signedRow(bytes memory template, bytes32 digest, uint256 who) internal {
        this.tryEverySet(Row(template, digest, who, who, 0));
    }

    /// External, like the next, so that memory starts afresh.
    function tryEverySet(Row memory row) external {
        Key[8] memory signers = [sudo, browser, mfa, recovery, operations, rescue, emergency, inactive];
        Proofs memory proofs = _prove(signers, row.digest);
        for (uint256 set; set < SETS; ++set) {
            if (set & row.required != row.required) continue;
            // An inactive key is only in the proposed image, under which no other key counts.
            uint256 standing = set >> INACTIVE_BIT == 1 ? INACTIVE : standingOf(set);
            uint256 caller = _callerIn(set);
            bytes memory request = _request(row.template, proofs, set, 8);
            bool isUserOp = bytes4(request) == IUserOperations.validateUserOp.selector;
            Entry usual = isUserOp ? Entry.EntryPoint : Entry.Signed;
            _expect(standing & row.who != 0, set, usual, signers[caller], request);
            request = _request(row.template, proofs, set, caller);
            _expect(standing & row.whoAsCaller != 0, set, Entry.Direct, signers[caller], request);
            if (bytes4(request) == IAccount.isValidSignature.selector) continue;
            _expect(standing & row.whoAsCaller != 0, set, Entry.Forwarded, signers[caller], request);
        }
    }

    /// Always reverts, to undo what it did.
    function attempt(Entry entry, Key memory caller, bytes memory request) external {
        address target = address(account);
        if (entry == Entry.Forwarded) (target, request) = (address(forwarder), forwarded(caller, request));
        vm.prank(entry == Entry.Direct ? caller.id : entry == Entry.EntryPoint ? ENTRY_POINT : STRANGER);
        (bool ok, bytes memory answer) = target.call(request);
        if (bytes4(request) == IUserOperations.validateUserOp.selector) revert Outcome(ok && passes(answer));
        revert Outcome(ok && (answer.length == 0 || bytes4(answer) == IAccount.isValidSignature.selector));
    }

    function _expect(bool may, uint256 set, Entry entry, Key memory caller, bytes memory request) private {
        try this.attempt(entry, caller, request) {}
        catch (bytes memory outcome) {
            if (keccak256(outcome) == keccak256(abi.encodeWithSelector(Outcome.selector, may))) return;
        }
        string memory what = may ? "refused: set " : "allowed: set ";
        revert(string.concat(what, vm.toString(set), ", entry ", vm.toString(uint8(entry))));
    }

    function _prove(Key[8] memory signers, bytes32 digest) private view returns (Proofs memory proofs) {
        proofs.images = [keys, keys.with(inactive)];
        for (uint256 i; i < signers.length; ++i) {
            bytes memory body = Signing.body(signers[i], digest);
            for (uint256 proposed; proposed < 2; ++proposed) {
                uint256 index = proofs.images[proposed].indexOf(signers[i]);
                proofs.signed[proposed][i] = Signing.proof(index, Method.Signature, body);
                proofs.asCaller[proposed][i] = Signing.proof(index, Method.Caller, "");
            }
        }
    }

    function _request(bytes memory template, Proofs memory proofs, uint256 set, uint256 caller)
        private
        view
        returns (bytes memory request)
    {
        uint8[8] memory inImageOrder = [0, 1, 7, 2, 3, 4, 5, 6];
        if (inactive.id < browser.id) (inImageOrder[1], inImageOrder[2]) = (7, 1);
        uint256 proposed = set >> INACTIVE_BIT;
        bytes memory signature = proofs.images[proposed];
        for (uint256 i; i < inImageOrder.length; ++i) {
            uint256 signer = inImageOrder[i];
            if (set >> signer & 1 == 0) continue;
            signature = bytes.concat(
                signature, (signer == caller ? proofs.asCaller : proofs.signed)[proposed][signer]
            );
        }
        request = bytes.concat(template, signature);
        assembly {
            mstore(add(request, mload(template)), mload(signature))
        }
    }

    /// One member of the set, which varies from set to set.
    function _callerIn(uint256 set) private pure returns (uint256 signer) {
        signer = set % 7;
        while (set != 0 && set >> signer & 1 == 0) signer = (signer + 1) % 8;
    }
}
