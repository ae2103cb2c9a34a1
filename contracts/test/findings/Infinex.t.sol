// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Callback, ContractKey, Hostile, Mischief} from "../support/Doubles.sol";
import {Fixture, failure, inCall, notPermitted} from "../support/Fixture.sol";
import {Images, Key, Method, Role, list} from "../support/Images.sol";
import {Action, IAccount, IBatcher, Wiring} from "../support/Interfaces.sol";
import {Messages, Operation, calls} from "../support/Messages.sol";
import {Signing, newKey} from "../support/Signing.sol";
import {Token} from "../support/Token.sol";
import {vm} from "../support/Vm.sol";

/// Findings of Macro's reports on Infinex (0xmacro.com/library/audits/infinex-N), by report and id.
/// 1 H-3, 4 H-1 and 4 L-1 are with the bridging and trading tests. Nothing here is like 1 M-1 (a bridge's fee
/// in ether) or 4 M-2 (app accounts).
contract InfinexFindingsTest is Fixture {
    using Images for bytes;
    using Messages for Operation;

    Key private thief = newKey(Role.Sudo, "thief");

    function test_1C1_AVictimsSaltGivesOtherKeysNothing() public {
        predict(Images.empty(1).with(sudo));
        keys = Images.empty(1).with(thief);
        bytes memory theft = by(thief, transfer(thief.id, BALANCE));
        refusesAt(address(factory), deploying(theft), failure("WrongKeys()"));
        factory.deploy(startup, salt);
        refuses(theft, failure("WrongKeys()"));
    }

    function test_1H1_TheBeaconsSwitchIsRead() public {
        bytes memory request = proposal(keys.with(newKey(Role.Mfa, "next")), 1, list(browser));
        refuses(request, failure("KeyServiceNotLost()"));
        vm.prank(COUNCIL);
        beacon.setKeyServiceLost(true);
        accepts(request);
    }

    function test_1H2_5M3_NothingThatTheCouncilDoesMovesAPredictedAddress() public {
        predict(Images.empty(1).with(sudo));
        offerUpgrade();
        vm.startPrank(COUNCIL);
        factory.revokeRole(DEPLOYER_ROLE, address(this));
        factory.grantRole(DEPLOYER_ROLE, COUNCIL);
        vm.assertNotEq(factory.deploy(address(new Hostile(Mischief.Revert, 0, 0)), salt), address(account));
        vm.stopPrank();
        acceptsAt(address(factory), deploying(by(sudo, transfer(STRANGER, BALANCE))));
        vm.assertEq(usdc.balanceOf(STRANGER), BALANCE);
    }

    function test_1M2_ANewBeaconBringsNoForwarder() public {
        _acceptBeacon(address(new Hostile(Mischief.Answer, uint160(STRANGER), 32)));
        vm.assertEq(account.trustedForwarder(), address(forwarder));
        bytes memory request = by(Signing.asCaller(sudo), transfer(STRANGER, 1));
        vm.prank(STRANGER);
        refuses(abi.encodePacked(request, sudo.id), failure("InvalidProof(uint256)", 0));
    }

    function test_1L2_ATokenWith18DecimalsMeetsNoUsdcLimit() public {
        setWithdrawalFee(50e18);
        Token dai = new Token(18);
        dai.mint(address(account), 1e30);
        accepts(by(sudo, withdrawal(address(dai), STRANGER, 1)));
        accepts(by(sudo, withdrawal(address(dai), STRANGER, ALL)));
        vm.assertEq(dai.balanceOf(STRANGER), 1e30);
        vm.assertEq(usdc.balanceOf(REVENUE_POOL), 100e6);
    }

    /// Also IDEX's B L-2.
    function test_1L3_EtherReachesAWalletThatNeedsMoreThanTheStipend() public {
        Callback wallet = new Callback();
        vm.deal(address(account), 1 ether);
        accepts(by(sudo, withdrawal(ETHER, address(wallet), ALL)));
        vm.assertTrue(wallet.ok(), "the wallet could not write");
        vm.assertEq(address(wallet).balance, 1 ether);
    }

    function test_1I1_AStolenSudoKeyCannotRedirectRecoveryThatTheFirstKeysName() public {
        bytes memory next = keys.without(recoveryAddress).with(newKey(Role.RecoveryAddress, "thief"));
        refuses(change(next, list(sudo)), failure("RecoveryAddressIsSetOnce()"));
    }

    /// `StorageTest` pins the layout itself.
    function test_1I2_AnUpgradeKeepsSpentNoncesAndRemovedKeysDead() public {
        bytes memory ofRemovedKey = by(rescue, fundsRecovery(address(usdc)));
        changeTo(keys.without(rescue));
        bytes memory spentByOwner = by(sudo, transfer(STRANGER, 1));
        accepts(spentByOwner);
        bytes memory spentByBrowser = by(browser, upgrade(offerUpgrade()));
        accepts(spentByBrowser);
        refuses(spentByOwner, failure("WrongSequence(uint64)", 1));
        refuses(spentByBrowser, failure("WrongSequence(uint64)", 1));
        refuses(ofRemovedKey, failure("WrongKeys()"));
    }

    /// Here the refusal is the specification.
    function test_1I3_AnOperationsKeyCannotWithdrawToTheAllowlist() public {
        allowlist();
        refuses(
            by(operations, withdrawal(address(usdc), allowlisted.id, 1)),
            inCall(notPermitted(Action.WithdrawToAllowlist))
        );
    }

    function test_3H1_ACallerProofIsNotLentToWhatTheKeyCalls() public {
        bytes memory request = by(Signing.asCaller(sudo), transfer(STRANGER, 1));
        bytes memory item =
            abi.encodePacked(account, uint24(200_000), uint16(0), uint16(request.length), request);
        vm.prank(sudo.id);
        IBatcher.Outcome[] memory outcomes = batcher.simulate(item, 1);
        vm.assertEq(outcomes[0].reason, failure("InvalidProof(uint256)", 0));
    }

    function test_4H2_ABridgeThatOnlyTheCouncilAndOperatorNameGetsNoApproval() public {
        address hostile = address(new Hostile(Mischief.Answer, 0, 0));
        vm.prank(COUNCIL);
        beacon.setBridgeSettings(address(usdc), hostile, 6);
        refuses(
            by(operations, own(abi.encodeCall(IAccount.acceptBridgeSettings, (address(usdc), hostile, 6)))),
            inCall(notPermitted(Action.AcceptFromBeacon))
        );
        refuses(
            by(operations, own(abi.encodeCall(IAccount.forwardDeposit, (BALANCE, 0, 2000)))),
            inCall(failure("NoBridge()"))
        );
    }

    /// Also HAL-03 of Halborn's report on Immutable's wallet.
    function testFuzz_4M1_NoChosenMappingKeyReachesOtherData(bytes32 id, address entry) public {
        vm.assume(entry != address(0) && entry != address(account));
        bytes memory settings = abi.encode(account.settings());
        allowlisted.id = entry;
        changeTo(keys.with(allowlisted));
        accepts(rejection(id, list(browser)));
        accepts(by(sudo, transfer(STRANGER, 1)));
        vm.assertEq(abi.encode(account.settings()), settings);
        vm.assertEq(account.PROXY_getImplementation(), startup);
    }

    function test_4M3_AnAllowlistEntryWorksAfterExactly24Hours() public {
        changeTo(keys.with(allowlisted));
        uint256 usableFrom = block.timestamp + 24 hours;
        bytes memory tooEarly = inCall(
            abi.encodeWithSignature("AllowlistDelayRunning(address,uint256)", allowlisted.id, usableFrom)
        );
        refuses(by(browser, withdrawal(address(usdc), allowlisted.id, 1)), tooEarly);
        vm.warp(usableFrom - 1);
        refuses(by(browser, withdrawal(address(usdc), allowlisted.id, 1)), tooEarly);
        vm.warp(usableFrom);
        accepts(by(browser, withdrawal(address(usdc), allowlisted.id, 1)));
    }

    function test_4L2_ALaterChangeDoesNotRestartAnEntrysDelay() public {
        allowlist();
        changeTo(keys.with(newKey(Role.Allowlisted, "second")));
        accepts(by(browser, withdrawal(address(usdc), allowlisted.id, 1)));
    }

    function test_5M1_ASupersededBeaconOffersNothing() public {
        address offered = offerUpgrade();
        _acceptBeacon(deployArtifact("Beacon", abi.encode(COUNCIL)));
        refuses(by(sudo, upgrade(offered)), inCall(failure("NotNamedByBeacon()")));
    }

    function test_5M2_ABeaconWithOtherGettersBlocksNoWithdrawal() public {
        _acceptBeacon(address(batcher));
        accepts(by(emergency, withdrawal(address(usdc), emergency.id, ALL)));
        vm.assertEq(usdc.balanceOf(emergency.id), BALANCE);
    }

    function test_5L1_5L2_AnAnswerThatIsTooShortIsIgnored() public {
        vm.etch(address(beacon), address(new Hostile(Mischief.Answer, 1 << 128, 31)).code);
        accepts(by(sudo, withdrawal(address(usdc), STRANGER, ALL)));
        vm.assertEq(usdc.balanceOf(STRANGER), BALANCE);
    }

    /// Also 12 L-1.
    function test_11L4_AContractKeysSignatureIsForOneAccount() public {
        (sudo.id, sudo.method) = (address(new ContractKey(sudo.id)), Method.Erc1271);
        open(Images.empty(1).with(sudo));
        bytes memory request = by(sudo, transfer(STRANGER, 1));
        bytes memory shared = keys;
        open(shared.with(rescue));
        changeTo(shared);
        refuses(request, failure("InvalidProof(uint256)", 0));
    }

    /// Also 12 L-2.
    function test_11L5_ASignatureWorksOnce() public {
        bytes memory request = by(emergency, withdrawal(address(usdc), emergency.id, 1));
        accepts(request);
        refuses(request, failure("WrongSequence(uint64)", 1));
    }

    /// The digest comes from forge's own EIP-712 encoder, as it would from a wallet.
    function test_14M1_AStandardWalletSignsArraysAndBytes() public {
        Operation memory op = operation(sudo, calls(own(hex""), own(abi.encodeCall(IAccount.keyState, ()))));
        (op.deadline, op.maxFee) = (2_000_000_000, 5);
        string memory json = '{"primaryType":"Operation","types":{"EIP712Domain":[{"name":"name","type":"string"},'
            '{"name":"version","type":"string"},{"name":"chainId","type":"uint256"},'
            '{"name":"verifyingContract","type":"address"}],"Call":[{"name":"to","type":"address"},'
            '{"name":"value","type":"uint128"},{"name":"data","type":"bytes"}],"Operation":['
            '{"name":"calls","type":"Call[]"},{"name":"authority","type":"uint8"},{"name":"actor","type":"address"},'
            '{"name":"lane","type":"uint16"},{"name":"sequence","type":"uint64"},'
            '{"name":"deadline","type":"uint48"},{"name":"maxFee","type":"uint64"}]},'
            '"domain":{"name":"Holdfast","version":"1","chainId":31337,"verifyingContract":"ACCOUNT"},'
            '"message":{"calls":[{"to":"ACCOUNT","value":0,"data":"0x"},{"to":"ACCOUNT","value":0,"data":"DATA"}],'
            '"authority":0,"actor":"0x0000000000000000000000000000000000000000","lane":0,"sequence":0,'
            '"deadline":2000000000,"maxFee":5}}';
        json = vm.replace(json, "ACCOUNT", vm.toString(address(account)));
        json = vm.replace(json, "DATA", vm.toString(op.calls[1].data));
        account.execute(op.pack(), Signing.sign(keys, vm.eip712HashTypedData(json), list(sudo)));
    }

    function test_14L2_AnOwnersKeyChangeWorksThroughTheForwarder() public {
        bytes memory request = change(keys.with(thief), list(Signing.asCaller(browser), mfa));
        acceptsAt(address(forwarder), forwarded(browser, request));
        vm.assertEq(keysVersion(), 1);
    }

    /// Also QSP-9 of Quantstamp's report on Sequence.
    function test_14I1_CodeOfAnotherLineageIsNoUpgrade() public {
        Wiring[3] memory others = [wiring, wiring, wiring];
        others[0].factory = STRANGER;
        others[1].startup = address(0);
        others[2].beacon = STRANGER;
        for (uint256 i; i < others.length; ++i) {
            address other = deployImplementation(others[i]);
            vm.prank(COUNCIL);
            beacon.setLatestAccountImplementation(other);
            refuses(by(sudo, upgrade(other)), inCall(failure("OtherLineage()")));
        }
    }

    function _acceptBeacon(address next) private {
        vm.prank(COUNCIL);
        beacon.setLatestConfigBeacon(next);
        accepts(by(browser, own(abi.encodeCall(IAccount.acceptBeacon, (next)))));
    }
}
