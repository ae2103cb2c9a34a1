// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Deployment} from "./Deployment.sol";
import {Images, Key, Role, list} from "./Images.sol";
import {Action, Authority, IAccount, IFactory, IForwarder} from "./Interfaces.sol";
import {Call, Messages, Operation, calls} from "./Messages.sol";
import {Signing, newKey} from "./Signing.sol";
import {Token} from "./Token.sol";
import {vm} from "./Vm.sol";

function failure(string memory signature) pure returns (bytes memory) {
    return abi.encodeWithSignature(signature);
}

function failure(string memory signature, uint256 argument) pure returns (bytes memory) {
    return abi.encodeWithSignature(signature, argument);
}

function failure(string memory signature, address argument) pure returns (bytes memory) {
    return abi.encodeWithSignature(signature, argument);
}

function notPermitted(Action action) pure returns (bytes memory) {
    return failure("NotPermitted(uint8)", uint8(action));
}

/// How an operation fails when its first call does.
function inCall(bytes memory reason) pure returns (bytes memory) {
    return abi.encodeWithSignature("CallFailed(uint256,bytes)", 0, reason);
}

/// One account under test. A request is calldata for it: build one, then expect `accepts` or `refuses`.
abstract contract Fixture is Deployment {
    using Images for bytes;
    using Messages for Operation;
    using Signing for bytes;

    uint256 internal constant BALANCE = 10_000e6;

    Key internal sudo = newKey(Role.Sudo, "sudo");
    Key internal browser = newKey(Role.Browser, "browser");
    Key internal mfa = newKey(Role.Mfa, "mfa");
    Key internal recovery = newKey(Role.Recovery, "recovery");
    Key internal operations = newKey(Role.Operations, "operations");
    Key internal rescue = newKey(Role.Rescue, "rescue");
    Key internal emergency = newKey(Role.Emergency, "emergency");
    Key internal recoveryAddress = newKey(Role.RecoveryAddress, "recovery address");
    Key internal allowlisted = newKey(Role.Allowlisted, "allowlisted");
    /// Not in the image. `proposeInactiveKey` makes it an inactive Browser key.
    Key internal inactive = newKey(Role.Browser, "inactive");

    IAccount internal account;
    bytes32 internal salt;
    /// The account's current image.
    bytes internal keys;

    /// A deployed account with `BALANCE` and its first keys: one of every role, and no allowlist.
    function setUp() public virtual {
        deployInfrastructure();
        open(everyRole());
    }

    function everyRole() internal view returns (bytes memory) {
        bytes memory image = Images.empty(1).with(sudo).with(browser).with(mfa).with(recovery);
        return image.with(operations).with(rescue).with(emergency).with(recoveryAddress);
    }

    /// Turns to a funded account that has no code yet.
    function predict(bytes memory firstKeys) internal {
        keys = firstKeys;
        salt = firstKeys.hash();
        account = IAccount(factory.getAddress(startup, salt));
        usdc.mint(address(account), BALANCE);
    }

    function open(bytes memory firstKeys) internal {
        predict(firstKeys);
        factory.deploy(startup, salt);
    }

    function accepts(bytes memory request) internal {
        acceptsAt(address(account), request);
    }

    function refuses(bytes memory request, bytes memory reason) internal {
        refusesAt(address(account), request, reason);
    }

    function acceptsAt(address target, bytes memory request) internal {
        (bool ok, bytes memory reason) = target.call(request);
        if (!ok) {
            assembly {
                revert(add(reason, 32), mload(reason))
            }
        }
        require(target.code.length != 0, "the target has no code");
    }

    function refusesAt(address target, bytes memory request, bytes memory reason) internal {
        (bool ok, bytes memory actual) = target.call(request);
        vm.assertFalse(ok, "it was accepted");
        vm.assertEq(actual, reason);
    }

    /// A call to the account itself.
    function own(bytes memory data) internal view returns (Call memory) {
        return Call(address(account), 0, data);
    }

    function transfer(address to, uint256 amount) internal view returns (Call memory) {
        return Call(address(usdc), 0, abi.encodeCall(Token.transfer, (to, amount)));
    }

    function withdrawal(address token, address to, uint256 amount) internal view returns (Call memory) {
        return own(abi.encodeCall(IAccount.withdraw, (token, to, amount)));
    }

    function fundsRecovery(address token) internal view returns (Call memory) {
        return own(abi.encodeCall(IAccount.recoverFunds, (token)));
    }

    function upgrade(address implementation) internal view returns (Call memory) {
        return own(abi.encodeCall(IAccount.upgradeTo, (implementation)));
    }

    /// The next one in lane 0, with an hour to run and no limit on fees.
    function operation(Authority authority, address actor, Call[] memory batch)
        internal
        view
        returns (Operation memory)
    {
        uint64 sequence = address(account).code.length == 0 ? 0 : account.nextSequence(authority, actor, 0);
        return Operation(batch, authority, actor, 0, sequence, uint48(block.timestamp + 1 hours), 2 ** 64 - 1);
    }

    /// Under the authority that this key has alone. A Sudo key acts as the Owner.
    function operation(Key memory key, Call[] memory batch) internal view returns (Operation memory) {
        Authority authority = Authority.Owner;
        if (key.role == Role.Browser) {
            authority = keys.has(key) ? Authority.Browser : Authority.InactiveBrowser;
        }
        if (key.role == Role.Operations) authority = Authority.Operations;
        if (key.role == Role.Rescue) authority = Authority.Rescue;
        if (key.role == Role.Emergency) authority = Authority.Emergency;
        return operation(authority, authority == Authority.Owner ? address(0) : key.id, batch);
    }

    function signed(Operation memory op, Key[] memory signers) internal view returns (bytes memory) {
        bytes memory image = op.authority == Authority.InactiveBrowser ? keys.with(signers[0]) : keys;
        return abi.encodeCall(IAccount.execute, (op.pack(), image.sign(op.digest(address(account)), signers)));
    }

    function by(Key memory key, Call memory call) internal view returns (bytes memory) {
        return signed(operation(key, calls(call)), list(key));
    }

    function change(bytes memory next, Key[] memory signers) internal view returns (bytes memory) {
        bytes32 digest = Messages.change(address(account), keysVersion(), keys, next);
        return abi.encodeCall(IAccount.changeKeys, (next, keys.sign(digest, signers)));
    }

    function proposalId(bytes memory next, address proposer, uint64 number) internal view returns (bytes32) {
        return Messages.proposal(address(account), keysVersion(), keys, next, proposer, number);
    }

    /// The first signer is the proposer.
    function proposal(bytes memory next, uint64 number, Key[] memory signers)
        internal
        view
        returns (bytes memory)
    {
        bytes memory signature = keys.sign(proposalId(next, signers[0].id, number), signers);
        return abi.encodeCall(IAccount.proposeKeys, (next, signers[0].id, number, signature));
    }

    function rejection(bytes32 id, Key[] memory signers) internal view returns (bytes memory) {
        bytes memory signature = keys.sign(Messages.rejection(address(account), id), signers);
        return abi.encodeCall(IAccount.rejectProposal, (id, signature));
    }

    function activation(bytes memory next, address proposer, bytes32 id, Key[] memory signers)
        internal
        view
        returns (bytes memory)
    {
        bytes memory signature = keys.sign(Messages.activation(address(account), id), signers);
        return abi.encodeCall(IAccount.activateProposal, (next, proposer, signature));
    }

    function completion(bytes memory next, address proposer) internal pure returns (bytes memory) {
        return abi.encodeCall(IAccount.completeProposal, (next, proposer));
    }

    /// For the factory.
    function deploying(bytes memory request) internal view returns (bytes memory) {
        return abi.encodeCall(IFactory.deployAndCall, (startup, salt, request));
    }

    /// For the forwarder.
    function forwarded(Key memory from, bytes memory request) internal view returns (bytes memory) {
        IForwarder.Request memory forward =
            IForwarder.Request(from.id, address(account), 0, 3e6, uint48(block.timestamp), request, "");
        bytes32 typeHash = keccak256(
            "ForwardRequest(address from,address to,uint256 value,uint256 gas,uint256 nonce,uint48 deadline,bytes data)"
        );
        bytes memory head = abi.encode(typeHash, from.id, account, 0, forward.gas, forwarder.nonces(from.id));
        bytes memory message = bytes.concat(head, abi.encode(forward.deadline, keccak256(request)));
        (uint8 v, bytes32 r, bytes32 s) =
            vm.sign(from.secret, Messages.onThisChain(address(forwarder), message));
        forward.signature = abi.encodePacked(r, s, v);
        return abi.encodeCall(IForwarder.execute, (forward));
    }

    function keysVersion() internal view returns (uint32 version) {
        if (address(account).code.length != 0) (version,,) = account.keyState();
    }

    /// Signed by `sudo`.
    function changeTo(bytes memory next) internal {
        accepts(change(next, list(sudo)));
        keys = next;
    }

    /// Adds `allowlisted`, and waits until it works.
    function allowlist() internal {
        changeTo(keys.with(allowlisted));
        skip(24 hours);
    }

    function proposeInactiveKey() internal returns (bytes32 id) {
        id = proposalId(keys.with(inactive), recovery.id, 1);
        accepts(proposal(keys.with(inactive), 1, list(recovery)));
    }

    function setWithdrawalFee(uint256 usd) internal {
        vm.prank(COUNCIL);
        beacon.setWithdrawalFee(usd);
    }

    function offerUpgrade() internal returns (address implementation) {
        implementation = deployImplementation(wiring);
        vm.prank(COUNCIL);
        beacon.setLatestAccountImplementation(implementation);
    }

    function skip(uint256 time) internal {
        vm.warp(block.timestamp + time);
    }
}
