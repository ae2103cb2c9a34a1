// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Images, Role} from "../support/Images.sol";
import {Authority, IAccount} from "../support/Interfaces.sol";
import {Call, Messages, Operation, calls} from "../support/Messages.sol";
import {vm} from "../support/Vm.sol";
import {Symbolic} from "./Symbolic.sol";

/// A key that has signed one digest.
contract CarefulKey {
    bytes32 private _signed;

    function sign(bytes32 digest) external {
        _signed = digest;
    }

    function isValidSignature(bytes32 digest, bytes calldata) external view returns (bytes4) {
        return digest == _signed ? this.isValidSignature.selector : bytes4(0);
    }
}

/// The fields of a one-call operation.
struct Terms {
    uint16 lane;
    uint64 sequence;
    uint48 deadline;
    uint64 maxFee;
    bytes32 data;
    uint64 chainId;
}

/// No signature works twice or elsewhere, and no weaker key blocks a stronger one.
contract ReplayProofs is Symbolic {
    using Images for bytes;
    using Messages for Operation;

    CarefulKey private owner;
    /// Another account with the same keys.
    IAccount private twin;
    bytes private image;

    function setUp() public override {
        super.setUp();
        owner = new CarefulKey();
        twin = IAccount(factory.deploy(startup, "twin"));
        image = Images.empty(1).withAt(0, key(Role.Sudo, 1, address(owner)));
        install(image);
        install(twin, image, 1);
    }

    function check_AnOperationRunsOnceAndOnlyAsSigned(Terms memory signed, Terms memory sent, bool atTwin)
        public
    {
        vm.chainId(signed.chainId);
        owner.sign(_operation(signed).digest(address(account)));
        vm.chainId(sent.chainId);
        if (atTwin) account = twin;

        bool ok = executes(_operation(sent), bytes.concat(image, proof(0)));
        bool isSame = keccak256(abi.encode(signed)) == keccak256(abi.encode(sent)) && !atTwin;
        assert(ok == (isSame && sent.sequence == 0 && block.timestamp <= sent.deadline));
        assert(!executes(_operation(sent), bytes.concat(image, proof(0))));
    }

    /// The change leaves the image as it is, so that only the version can stop a second use.
    function check_AChangeAppliesOnceOnAnyChainToOneAccount(
        uint32 version,
        uint32 signed,
        uint64 chainId,
        bool atTwin
    ) public {
        vm.assume(version != 0 && version != type(uint32).max);
        install(account, image, version);
        install(twin, image, version);
        owner.sign(Messages.change(address(account), signed, image, image));
        vm.chainId(chainId);
        if (atTwin) account = twin;

        bytes memory request = abi.encodeCall(IAccount.changeKeys, (image, bytes.concat(image, proof(0))));
        bool ok = takes(request);
        assert(ok == (version == signed && !atTwin));
        assert(!takes(request));
    }

    function check_NoWeakerKeySpendsTheOwnersNonce(
        Role role,
        Authority authority,
        address actor,
        Terms memory weak,
        uint16 lane
    ) public {
        vm.assume(role != Role.Sudo);
        bytes memory both = image.withAt(1, key(role, 0, first));
        install(both);
        Operation memory op = _operation(weak);
        (op.authority, op.actor) = (authority, actor);
        op.calls[0] = own("");
        vm.assume(executes(op, bytes.concat(both, proof(1))));

        op = _operation(Terms(lane, 0, type(uint48).max, 0, 0, 0));
        owner.sign(op.digest(address(account)));
        assert(executes(op, bytes.concat(both, proof(0))));
    }

    function check_NoProposalOutdatesTheOwnersChange(uint64 number, address proposed) public {
        bytes memory both = image.withAt(1, key(Role.Recovery, 0, first));
        install(both);
        bytes memory eviction = image.withAt(1, key(Role.Recovery, 0, second));
        owner.sign(Messages.change(address(account), 1, both, eviction));
        bytes memory next = both.withAt(1, key(Role.Browser, 0, proposed));
        account.proposeKeys(next, first, number, bytes.concat(both, proof(1)));

        assert(takes(abi.encodeCall(IAccount.changeKeys, (eviction, bytes.concat(both, proof(0))))));
        vm.warp(block.timestamp + 7 days);
        assert(!takes(abi.encodeCall(IAccount.completeProposal, (next, first))));
    }

    function _operation(Terms memory t) private pure returns (Operation memory) {
        Call[] memory batch = calls(Call(STRANGER, 0, abi.encode(t.data)));
        return Operation(batch, Authority.Owner, address(0), t.lane, t.sequence, t.deadline, t.maxFee);
    }
}
