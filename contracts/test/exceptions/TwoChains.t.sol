// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {BridgeFixture} from "../bridging/BridgeFixture.sol";
import {ContractKey} from "../support/Doubles.sol";
import {failure, inCall, notPermitted} from "../support/Fixture.sol";
import {Images, Key, Method, Role, list} from "../support/Images.sol";
import {Action} from "../support/Interfaces.sol";
import {calls} from "../support/Messages.sol";
import {Signing, newKey} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";
import {Thief} from "./Thief.sol";

/// The exceptions in docs/security.md that take two chains. Each test plays L1 and then L2.
contract TwoChainsTest is BridgeFixture {
    using Images for bytes;
    using Signing for Key;

    uint256 private constant L1 = 1;
    uint256 private constant L2 = 8453;

    /// The snapshot of a chain with nothing on it.
    uint256 private _blank;
    bool private _deployerCheats;

    function setUp() public override {}

    function forwardsDeposits() internal view override returns (bool) {
        return block.chainid == L1;
    }

    function deployArtifact(string memory name, bytes memory arguments) internal override returns (address) {
        bool isSwapped = _deployerCheats && keccak256(bytes(name)) == keccak256("Account");
        return isSwapped ? address(new Thief()) : super.deployArtifact(name, arguments);
    }

    function test_ARecoveryThatIsRejectedOnL1AloneTakesAnEmptyL2AndThenL1sUsdc() public {
        _startL1(everyRole());
        accepts(rejection(proposeInactiveKey(), list(browser)));
        skip(7 days);
        refuses(completion(keys.with(inactive), recovery.id), failure("NoSuchProposal()"));
        uint256 bridged = _forwardAll();

        _turnToL2(everyRole());
        acceptsAt(address(factory), deploying(proposal(keys.with(inactive), 1, list(recovery))));
        skip(7 days);
        keys = keys.with(inactive);
        accepts(completion(keys, recovery.id));
        usdc.mint(address(account), bridged);
        accepts(signed(operation(sudo, calls(transfer(STRANGER, BALANCE))), list(inactive, mfa)));
        vm.assertEq(usdc.balanceOf(STRANGER), BALANCE);
    }

    function test_TheSameRejectionKeepsAnEmptyL2WhoeverSendsIt() public {
        _startL1(everyRole());
        bytes memory rejecting = rejection(proposeInactiveKey(), list(browser));
        accepts(rejecting);

        _turnToL2(everyRole());
        acceptsAt(address(factory), deploying(proposal(keys.with(inactive), 1, list(recovery))));
        skip(7 days - 1);
        vm.prank(STRANGER);
        accepts(rejecting);
        skip(1);
        refuses(completion(keys.with(inactive), recovery.id), failure("NoSuchProposal()"));
    }

    function test_OnlyUsdcLeavesL1AndOnlyWhileTheOperationsKeyIsInTheAccount() public {
        _startL1(everyRole());
        vm.deal(address(account), 1 ether);
        refuses(
            by(operations, withdrawal(ETHER, STRANGER, 1)), inCall(notPermitted(Action.WithdrawToAllowlist))
        );
        bytes memory forward = by(operations, forwarding(BALANCE, 0));
        changeTo(keys.without(operations));
        refuses(forward, failure("WrongKeys()"));
    }

    function test_AProposedKeyPutsL1sUsdcAtRiskAtOnceUnlessL2LimitsIt() public {
        _startL1(everyRole());
        accepts(by(sudo, limiting(true)));
        uint256 bridged = _forwardAll();

        _turnToL2(everyRole());
        usdc.mint(address(account), bridged);
        acceptsAt(address(factory), deploying(proposal(keys.with(inactive), 1, list(recovery))));
        accepts(by(inactive, marginIn(BALANCE / 2)));
        accepts(by(sudo, limiting(true)));
        refuses(by(inactive, marginIn(BALANCE / 2)), inCall(failure("InactiveKeysOnlyReduce()")));
    }

    function test_AKeyThatWasRemovedOnL1TakesL2AndThenL1sUsdc() public {
        _startL1(everyRole());
        bytes memory removal = _replaceSudoKey();
        uint256 bridged = _forwardAll();

        _turnToL2(everyRole());
        bytes memory thiefs = Images.empty(1).with(sudo).with(mfa).with(recovery).with(recoveryAddress);
        acceptsAt(address(factory), deploying(change(thiefs, list(sudo))));
        keys = thiefs;
        refuses(removal, failure("InvalidProof(uint256)", 0));
        usdc.mint(address(account), bridged);
        accepts(by(sudo, transfer(STRANGER, BALANCE)));
        vm.assertEq(usdc.balanceOf(STRANGER), BALANCE);
    }

    function test_AStrangersReplayEndsARemovedKeyOnL2() public {
        _startL1(everyRole());
        bytes memory removal = _replaceSudoKey();

        _turnToL2(everyRole());
        bytes memory theft = by(sudo, transfer(STRANGER, 0));
        vm.prank(STRANGER);
        acceptsAt(address(factory), deploying(removal));
        refuses(theft, failure("WrongKeys()"));
    }

    function test_ARemovedBrowserKeyForksL2AndWithdrawsNothing() public {
        Key memory stolen = newKey(Role.Browser, "stolen");
        _startL1(everyRole().with(stolen));
        bytes memory removal = change(everyRole(), list(browser));
        accepts(removal);

        _turnToL2(everyRole().with(stolen));
        usdc.mint(address(account), BALANCE);
        acceptsAt(address(factory), deploying(change(keys.without(browser), list(stolen))));
        refuses(removal, failure("InvalidProof(uint256)", keys.indexOf(browser)));
        keys = keys.without(browser);
        refuses(
            by(stolen, withdrawal(address(usdc), STRANGER, 1)),
            inCall(failure("NotAllowlisted(address)", STRANGER))
        );
        accepts(by(rescue, fundsRecovery(address(usdc))));
        vm.assertEq(usdc.balanceOf(recoveryAddress.id), BALANCE);
    }

    function test_AChangeThatACallerProvedIsReplayedOnlyByThatCaller() public {
        _startL1(everyRole());
        bytes memory request = change(keys.without(browser), list(sudo.asCaller()));
        vm.prank(sudo.id);
        accepts(request);

        _turnToL2(everyRole());
        factory.deploy(startup, salt);
        refuses(request, failure("InvalidProof(uint256)", 0));
        vm.prank(sudo.id);
        accepts(request);
    }

    function test_TheKitOfACosignedAccountNeedsTheCoSignersKeyOnL2ToReachL1sUsdc() public {
        Key memory coSigner = newKey(Role.Sudo, "co-signer");
        address coSigningKey = coSigner.id;
        bytes memory contractCode = type(ContractKey).runtimeCode;
        (coSigner.id, coSigner.method) = (address(0xC051), Method.Erc1271);
        bytes memory firstKeys = Images.empty(2).with(sudo).with(coSigner);
        bytes memory next = firstKeys.with(operations).with(rescue).with(recoveryAddress);

        _startL1(firstKeys);
        vm.etch(coSigner.id, contractCode);
        ContractKey(coSigner.id).rotate(coSigningKey);
        bytes memory firstChange = change(next, list(sudo, coSigner));
        accepts(firstChange);
        keys = next;
        uint256 bridged = _forwardAll();

        _turnToL2(firstKeys);
        usdc.mint(address(account), bridged);
        bytes memory unproved = failure("InvalidProof(uint256)", firstKeys.indexOf(coSigner));
        refusesAt(address(factory), deploying(firstChange), unproved);
        vm.etch(coSigner.id, contractCode);
        ContractKey(coSigner.id).rotate(STRANGER);
        refusesAt(address(factory), deploying(firstChange), unproved);

        ContractKey(coSigner.id).rotate(coSigningKey);
        acceptsAt(address(factory), deploying(firstChange));
        keys = next;
        ContractKey(coSigner.id).rotate(STRANGER);
        accepts(by(rescue, fundsRecovery(address(usdc))));
        vm.assertEq(usdc.balanceOf(recoveryAddress.id), BALANCE);
    }

    /// These tests deploy by one key's nonces, as that mode does.
    function test_TheDeployerOfReservedNoncesTakesWhatWasSentToAChainBeforeItsCode() public {
        _startL1(everyRole());
        bytes memory theft = abi.encodeCall(Thief.take, (usdc, STRANGER));
        refuses(theft, abi.encodeWithSignature("UnknownFunction(bytes4)", Thief.take.selector));
        address onL1 = address(account);

        vm.revertToState(_blank);
        _deployerCheats = true;
        _start(L2, everyRole());
        vm.assertEq(factory.deploy(startup, salt), onL1);
        accepts(theft);
        vm.assertEq(usdc.balanceOf(STRANGER), BALANCE);
    }

    /// The account is deployed, and holds `BALANCE`.
    function _startL1(bytes memory firstKeys) private {
        _blank = vm.snapshotState();
        _start(L1, firstKeys);
        factory.deploy(startup, salt);
    }

    /// The account has no code, and holds nothing. L1 is gone.
    function _turnToL2(bytes memory firstKeys) private {
        address onL1 = address(account);
        vm.revertToState(_blank);
        _start(L2, firstKeys);
        vm.assertEq(address(account), onL1);
        vm.prank(onL1);
        usdc.burn(BALANCE);
    }

    function _start(uint256 chainId, bytes memory firstKeys) private {
        vm.chainId(chainId);
        deployInfrastructure();
        predict(firstKeys);
    }

    /// What the bridge then mints to the account at its other end.
    function _forwardAll() private returns (uint256) {
        deliver(burned(by(operations, forwarding(BALANCE, 0))), 0);
        return there.usdc.balanceOf(address(account));
    }

    function _replaceSudoKey() private returns (bytes memory request) {
        bytes memory next = keys.without(sudo).with(newKey(Role.Sudo, "next"));
        request = change(next, list(sudo));
        changeTo(next);
    }
}
