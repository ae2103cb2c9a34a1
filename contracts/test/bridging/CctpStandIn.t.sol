// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {MessageTransmitterV2} from "../../devnet/MessageTransmitterV2.sol";
import {TokenMessengerV2} from "../../devnet/TokenMessengerV2.sol";
import {TokenMinterV2} from "../../devnet/TokenMinterV2.sol";
import {failure} from "../support/Fixture.sol";
import {word} from "../support/Markets.sol";
import {Token} from "../support/Token.sol";
import {vm} from "../support/Vm.sol";
import {BridgeFixture, because} from "./BridgeFixture.sol";

/// The stand-in keeps CCTP V2's rules. No account takes part.
contract CctpStandInTest is BridgeFixture {
    address private constant PAYEE = address(0xBEEF);
    uint256 private constant BODY = 148;

    function setUp() public override {
        super.setUp();
        usdc.mint(address(this), 2 * BURN_LIMIT);
        usdc.approve(address(here.messenger), ALL);
    }

    function test_ABurnEmits376BytesWithTheAttestedFieldsAtZero() public {
        uint256 supply = usdc.totalSupply();
        bytes memory message = _burn(25e6, 1e6);
        vm.assertEq(message.length, 376);
        vm.assertEq(message, plainMessage(address(this), word(PAYEE), 25e6, 1e6));
        vm.assertEq(usdc.totalSupply(), supply - 25e6);
    }

    function test_AMintPaysTheAmountLessTheFeeExecuted() public {
        bytes memory message = _burn(25e6, 1e6);
        vm.expectEmit(address(there.messenger));
        emit TokenMessengerV2.MintAndWithdraw(PAYEE, 24.5e6, address(there.usdc), 0.5e6);
        deliver(message, 0.5e6);
        vm.assertEq(there.usdc.balanceOf(PAYEE), 24.5e6);
        vm.assertEq(there.usdc.balanceOf(CIRCLE_FEES), 0.5e6);
    }

    function test_EqualBurnsEmitEqualBytesAndEachMintsOnce() public {
        bytes memory emitted = _burn(25e6, 0);
        vm.assertEq(_burn(25e6, 0), emitted);
        _refusesMint(patched(emitted, 144, abi.encodePacked(STANDARD)), "Nonce already used");
        bytes memory message = filledIn(emitted, STANDARD, 0);
        acceptsAt(address(there.transmitter), receipt(message));
        vm.assertEq(there.transmitter.usedNonces(bytes32(uint256(1))), 1);
        _refusesMint(message, "Nonce already used");
        deliver(emitted, 0);
        vm.assertEq(there.usdc.balanceOf(PAYEE), 50e6);
    }

    function test_AnAttestationIsExactlyTheThresholdOfAttestersInOrder() public {
        bytes memory message = _attested();
        bytes memory first = signatureOf(FIRST_ATTESTER, message);
        bytes memory second = signatureOf(SECOND_ATTESTER, message);
        _refusesMint(message, first, "Invalid attestation length");
        _refusesMint(message, bytes.concat(first, second, second), "Invalid attestation length");
        _refusesMint(message, bytes.concat(second, first), "Invalid signature order or dupe");
        _refusesMint(message, bytes.concat(first, first), "Invalid signature order or dupe");
        _refusesMint(
            message, bytes.concat(signatureOf(3, message), second), "Invalid signature: not attester"
        );
        _refusesMint(
            message, bytes.concat(patched(first, 64, hex"01"), second), "ECDSA: invalid signature 'v' value"
        );
        _refusesMint(
            message, bytes.concat(patched(first, 32, hex"ff"), second), "ECDSA: invalid signature 's' value"
        );
        bytes memory raised = patched(message, BODY + 68, abi.encode(26e6));
        _refusesMint(raised, attestationOf(message), "Invalid signature: not attester");
    }

    function test_EveryFieldOfAMessageIsChecked() public {
        bytes memory message = _attested();
        _refusesMint(new bytes(147), "Invalid message: too short");
        _refusesMint(patched(message, 3, hex"00"), "Invalid message version");
        _refusesMint(patched(message, 7, hex"09"), "Remote TokenMessenger unsupported");
        _refusesMint(patched(message, 11, hex"09"), "Invalid destination domain");
        _refusesMint(patched(message, 44, abi.encode(STRANGER)), "Remote TokenMessenger unsupported");
        _refusesMint(patched(message, BODY + 3, hex"00"), "Invalid message body version");
        _refusesMint(patched(message, BODY + 4, abi.encode(STRANGER)), "Mint token not supported");
        _refusesMint(patched(message, BODY + 164, abi.encode(1e6 + 1)), "Fee exceeds max fee");
        _refusesMint(patched(message, BODY + 164, abi.encode(25e6)), "Fee equals or exceeds amount");
        _refusesMint(patched(new bytes(375), 0, _head(message)), "Invalid burn message: too short");
    }

    function test_ADestinationCallerAloneMayMint() public {
        bytes memory message = patched(_attested(), 108, abi.encode(STRANGER));
        _refusesMint(message, "Invalid caller for message");
        bytes memory request = receipt(message);
        vm.prank(STRANGER);
        acceptsAt(address(there.transmitter), request);
    }

    function test_FinalityUnder500IsRefused() public {
        bytes memory emitted = _burn(25e6, 0);
        _refusesMint(filledIn(emitted, 499, 0), "Unsupported finality threshold");
        acceptsAt(address(there.transmitter), receipt(filledIn(emitted, 500, 0)));
    }

    function test_AnExpiredMessageMintsOnceItIsSignedAgain() public {
        bytes memory message = _attested();
        vm.roll(100);
        _refusesMint(patched(message, BODY + 196, abi.encode(100)), "Message expired and must be re-signed");
        acceptsAt(address(there.transmitter), receipt(patched(message, BODY + 196, abi.encode(101))));
    }

    function test_AMintToABlacklistedAddressKeepsItsNonce() public {
        bytes memory message = _attested();
        there.usdc.setBlacklisted(PAYEE, true);
        _refusesMint(message, "Blacklistable: account is blacklisted");
        there.usdc.setBlacklisted(PAYEE, false);
        acceptsAt(address(there.transmitter), receipt(message));
        vm.assertEq(there.usdc.balanceOf(PAYEE), 25e6);
    }

    function test_APausedTransmitterNeitherSendsNorReceives() public {
        bytes memory message = _attested();
        here.transmitter.pause();
        there.transmitter.pause();
        _refusesBurn(_deposit(25e6, 0), "Pausable: paused");
        _refusesMint(message, "Pausable: paused");
        there.transmitter.unpause();
        acceptsAt(address(there.transmitter), receipt(message));
    }

    function test_PointlessBurnsAreRefused() public {
        _refusesBurn(_deposit(0, 0), "Amount must be nonzero");
        _refusesBurn(_deposit(25e6, 25e6), "Max fee must be less than amount");
        _refusesBurn(patched(_deposit(25e6, 0), 4 + 32, abi.encode(here.id)), "No TokenMessenger for domain");
        _refusesBurn(patched(_deposit(25e6, 0), 4 + 64, abi.encode(0)), "Mint recipient must be nonzero");
        Token other = new Token(6);
        other.mint(address(this), 25e6);
        other.approve(address(here.messenger), 25e6);
        _refusesBurn(patched(_deposit(25e6, 0), 4 + 96, abi.encode(other)), "Burn token not supported");
    }

    function test_ABurnMayReachTheLimitAndNoMore() public {
        _refusesBurn(_deposit(BURN_LIMIT + 1, 0), "Burn amount exceeds per tx limit");
        _burn(BURN_LIMIT, 0);
        here.minter.setMaxBurnAmountPerMessage(address(usdc), 10e6);
        _refusesBurn(_deposit(10e6 + 1, 0), "Burn amount exceeds per tx limit");
    }

    function test_TheMinimumFeeIsAShareAndAtLeastOneUnit() public {
        here.messenger.setMinFee(1400);
        vm.assertEq(here.messenger.getMinFeeAmount(100e6), 14_000);
        vm.assertEq(here.messenger.getMinFeeAmount(2), 1);
        _refusesBurn(_deposit(100e6, 13_999), "Insufficient max fee");
        _burn(100e6, 14_000);
    }

    function test_ADenylistedSenderOrRelayerCannotBurn() public {
        here.messenger.denylist(address(this));
        _refusesBurn(_deposit(25e6, 0), "Denylistable: account is on denylist");
        here.messenger.unDenylist(address(this));
        _burn(25e6, 0);
        here.messenger.denylist(tx.origin);
        _refusesBurn(_deposit(25e6, 0), "Denylistable: account is on denylist");
    }

    function test_NobodyMintsWithoutTheTransmitter() public {
        refusesAt(
            address(there.messenger),
            abi.encodeCall(
                TokenMessengerV2.handleReceiveFinalizedMessage,
                (here.id, word(address(here.messenger)), STANDARD, "")
            ),
            because("Invalid message transmitter")
        );
        refusesAt(
            address(there.minter),
            abi.encodeCall(TokenMinterV2.mint, (here.id, word(address(usdc)), PAYEE, 1)),
            because("Caller not local TokenMessenger")
        );
    }

    function test_OnlyTheOwnerChangesTheRules() public {
        bytes memory notOwner = failure("OwnableUnauthorizedAccount(address)", STRANGER);
        vm.startPrank(STRANGER);
        refusesAt(address(here.transmitter), abi.encodeCall(MessageTransmitterV2.pause, ()), notOwner);
        refusesAt(address(here.messenger), abi.encodeCall(TokenMessengerV2.setMinFee, (1)), notOwner);
        refusesAt(address(here.messenger), abi.encodeCall(TokenMessengerV2.denylist, (PAYEE)), notOwner);
        refusesAt(
            address(here.minter),
            abi.encodeCall(TokenMinterV2.setMaxBurnAmountPerMessage, (PAYEE, 1)),
            notOwner
        );
    }

    function _deposit(uint256 amount, uint256 maxFee) private view returns (bytes memory) {
        return abi.encodeCall(
            TokenMessengerV2.depositForBurn,
            (amount, there.id, word(PAYEE), address(usdc), 0, maxFee, STANDARD)
        );
    }

    function _burn(uint256 amount, uint256 maxFee) private returns (bytes memory) {
        vm.recordLogs();
        acceptsAt(address(here.messenger), _deposit(amount, maxFee));
        return sentMessage();
    }

    function _attested() private returns (bytes memory) {
        return filledIn(_burn(25e6, 1e6), STANDARD, 0);
    }

    function _head(bytes memory message) private pure returns (bytes memory head) {
        head = new bytes(BODY);
        for (uint256 i; i < BODY; ++i) {
            head[i] = message[i];
        }
    }

    function _refusesBurn(bytes memory request, string memory reason) private {
        refusesAt(address(here.messenger), request, because(reason));
    }

    function _refusesMint(bytes memory message, string memory reason) private {
        _refusesMint(message, attestationOf(message), reason);
    }

    function _refusesMint(bytes memory message, bytes memory attestation, string memory reason) private {
        bytes memory request = abi.encodeCall(MessageTransmitterV2.receiveMessage, (message, attestation));
        refusesAt(address(there.transmitter), request, because(reason));
    }
}
