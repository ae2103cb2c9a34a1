// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Key, Role} from "../support/Images.sol";
import {newKey} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";
import {CosignedFixture, lacksRole} from "./CosignedFixture.sol";

contract CoSignerTest is CosignedFixture {
    bytes32 private constant HASH = keccak256("anything");
    Key private _next = newKey(Role.Sudo, "next operator");

    event SignerUpdated(address indexed previousSigner, address indexed newSigner);

    function _isTaken(Key memory key) private view returns (bool) {
        return coSigner.isValidSignature(HASH, typed(key, HASH, OVER_DIGEST)) == VALID;
    }

    function test_OnlyItsKeySigns() external view {
        vm.assertTrue(_isTaken(operator), "its key");
        vm.assertFalse(_isTaken(sudo), "another key");
        vm.assertFalse(coSigner.isValidSignature(HASH, typed(operator, HASH, 4)) == VALID, "an unknown type");
    }

    function test_WithNoKeyNothingIsValid() external {
        coSigner.updateSigner(address(0));
        vm.assertFalse(coSigner.isValidSignature(HASH, "") == VALID, "an empty signature");
        vm.assertFalse(_isTaken(operator), "the old key");
    }

    function test_RotationKeepsTheAccountAndRetiresTheOldKey() external {
        vm.expectEmit(address(coSigner));
        emit SignerUpdated(operator.id, _next.id);
        coSigner.updateSigner(_next.id);
        (bool ok,) = address(account).call(byBoth(one(transfer(STRANGER, 1e6)), 0));
        vm.assertFalse(ok, "the old key co-signed");

        operator = _next;
        accepts(byBoth(one(transfer(STRANGER, 1e6)), 0));
        vm.assertEq(usdc.balanceOf(STRANGER), 1e6);
    }

    function test_TheOldKeyLastsThroughTheRolloverAndNoLonger() external {
        coSigner.updateSignerWithRolloverPeriod(_next.id, 1 hours);
        skip(1 hours);
        vm.assertTrue(_isTaken(operator) && _isTaken(_next), "both keys");
        skip(1);
        vm.assertFalse(_isTaken(operator), "the old key");
    }

    function test_ASwitchAtOnceEndsTheRollover() external {
        coSigner.updateSignerWithRolloverPeriod(_next.id, 1 hours);
        coSigner.updateSigner(sudo.id);
        vm.assertFalse(_isTaken(operator) || _isTaken(_next), "an old key");
    }

    function test_OnlyASignerAdminRotates() external {
        bytes memory refusal = lacksRole(COUNCIL, keccak256("SIGNER_ADMIN_ROLE"));
        vm.startPrank(COUNCIL);
        vm.expectRevert(refusal);
        coSigner.updateSigner(STRANGER);
        vm.expectRevert(refusal);
        coSigner.updateSignerWithRolloverPeriod(STRANGER, 1);
    }

    function test_OnlyTheAdminNamesSignerAdmins() external {
        vm.expectRevert(lacksRole(address(this), 0));
        coSigner.grantSignerRole(STRANGER);
    }
}
