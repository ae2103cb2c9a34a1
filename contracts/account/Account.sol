// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ERC2771Context} from "@openzeppelin/contracts/metatx/ERC2771Context.sol";
import {ERC1155Holder} from "@openzeppelin/contracts/token/ERC1155/utils/ERC1155Holder.sol";
import {IERC721Receiver} from "@openzeppelin/contracts/token/ERC721/IERC721Receiver.sol";
import {ERC721Holder} from "@openzeppelin/contracts/token/ERC721/utils/ERC721Holder.sol";
import {Create2} from "@openzeppelin/contracts/utils/Create2.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {ProxyCode} from "../deployment/ProxyCode.sol";
import {Acting} from "./Acting.sol";
import {Calls} from "./Calls.sol";
import {IAccount} from "./IAccount.sol";
import {Key, Role} from "./Key.sol";
import {KeyImage} from "./KeyImage.sol";
import {Lock} from "./Lock.sol";
import {Operation} from "./Operation.sol";
import {Action, Authority, Permissions} from "./Permissions.sol";
import {Extensions, Routes} from "./Routes.sol";
import {BridgeSettings, ChainSettings, Settings} from "./Settings.sol";
import {Signatures} from "./Signatures.sol";
import {Proposal, State, Stored} from "./State.sol";
import {TypedData} from "./TypedData.sol";

struct Wiring {
    address factory;
    /// The implementation that addresses commit to, or zero when this is that one.
    address startup;
    address beacon;
    address forwarder;
    Extensions extensions;
}

/// The implementation behind every account's proxy. The first one deployed is the start-up
/// implementation: a whole account, which adopts nothing from the beacon without its user's signature.
contract Account is IAccount, Routes, ERC2771Context, ERC721Holder, ERC1155Holder {
    using KeyImage for bytes;
    using Operation for bytes;
    using State for Proposal;

    bytes32 private constant DEPLOYMENT_TYPE = keccak256("Deployment()");

    address private immutable FACTORY;
    bytes32 private immutable PROXY_CODE_HASH;
    address private immutable FIRST_BEACON;
    address private immutable FIRST_USDC;
    address private immutable FIRST_BRIDGE;
    uint32 private immutable FIRST_DESTINATION_DOMAIN;
    bool private immutable FORWARDS_DEPOSITS;

    /// @param chains The same table on every chain, so that the address is the same too.
    constructor(Wiring memory wiring, ChainSettings[] memory chains)
        Routes(wiring.extensions)
        ERC2771Context(wiring.forwarder)
    {
        FACTORY = wiring.factory;
        PROXY_CODE_HASH =
            keccak256(ProxyCode.creationCode(wiring.startup == address(0) ? address(this) : wiring.startup));
        FIRST_BEACON = wiring.beacon;

        ChainSettings memory here;
        for (uint256 i; i < chains.length; ++i) {
            if (chains[i].chainId == block.chainid) here = chains[i];
        }
        FIRST_USDC = here.bridging.usdc;
        FIRST_BRIDGE = here.bridging.bridge;
        FIRST_DESTINATION_DOMAIN = here.bridging.destinationDomain;
        FORWARDS_DEPOSITS = here.forwardsDeposits;
    }

    /// @inheritdoc IAccount
    function execute(bytes calldata operation, bytes calldata signature) external {
        Lock.take();
        bytes32 digest = operation.digest();
        if (block.timestamp > operation.deadline()) revert DeadlinePassed(operation.deadline());
        Authority authority = operation.authority();
        bytes calldata image = _proveAuthority(authority, operation.actor(), digest, signature);
        _spendSequence(operation, authority);
        emit OperationExecuted(digest);
        _makeCalls(operation, authority, image);
        Lock.release();
    }

    /// @inheritdoc IAccount
    function confirmDeployment(bytes calldata signature) external view {
        checkSignature(TypedData.forThisChain(keccak256(abi.encode(DEPLOYMENT_TYPE))), signature, address(0));
    }

    /// @inheritdoc IAccount
    function checkSignature(bytes32 digest, bytes calldata signature, address caller)
        public
        view
        returns (uint256 signers, uint256 held)
    {
        bytes calldata image;
        (image, signers, held) = Signatures.verify(digest, signature, caller);
        if (!isCurrentImage(image.hash())) revert WrongKeys();
    }

    /// Until the keys change, the account's address proves them.
    function isCurrentImage(bytes32 imageHash) public view returns (bool) {
        if (State.core().keysVersion != 0) return imageHash == State.stored().imageHash;
        return Create2.computeAddress(imageHash, PROXY_CODE_HASH, FACTORY) == address(this);
    }

    /// The sequence number that the next operation in a lane must have.
    function nextSequence(Authority authority, address actor, uint16 lane) external view returns (uint64) {
        if (authority == Authority.Owner && lane == 0) return State.core().ownerSequence;
        return State.stored().sequences[authority][actor][lane];
    }

    /// @inheritdoc IAccount
    function settings() external view returns (Settings memory current) {
        current = _firstSettings();
        current.beacon = walletImplementationLocator();
        BridgeSettings storage accepted = State.stored().bridging;
        if (accepted.usdc != address(0)) current.bridging = accepted;
    }

    /// The beacon, which names the latest implementation.
    function walletImplementationLocator() public view returns (address) {
        address accepted = State.stored().beacon;
        return accepted == address(0) ? FIRST_BEACON : accepted;
    }

    /// @inheritdoc IAccount
    function lineage() external view returns (bytes32) {
        return keccak256(abi.encode(FACTORY, PROXY_CODE_HASH, _firstSettings()));
    }

    function supportsInterface(bytes4 interfaceId) public view override returns (bool) {
        return interfaceId == type(IERC721Receiver).interfaceId || super.supportsInterface(interfaceId);
    }

    /// The operation names its authority, so adding or stripping proofs cannot change what it may do.
    function _proveAuthority(Authority authority, address actor, bytes32 digest, bytes calldata signature)
        private
        view
        returns (bytes calldata)
    {
        (bytes calldata image, uint256 signers, uint256 held) =
            Signatures.verify(digest, signature, _msgSender());
        bytes32 imageHash = image.hash();
        bool keysAreKnown = authority == Authority.InactiveBrowser
            ? _isProposedFor(actor, image, imageHash)
            : isCurrentImage(imageHash);
        if (!keysAreKnown) revert WrongKeys();

        bool proved = authority == Authority.Owner
            ? held & Permissions.OWNER != 0 && actor == address(0)
            : image.isSigner(signers, _roleActingAs(authority), actor);
        if (!proved) revert AuthorityNotProved(authority);
        return image;
    }

    /// Each weaker key has lanes of its own, so it cannot spend anyone else's sequence number.
    function _spendSequence(bytes calldata operation, Authority authority) private {
        uint64 expected;
        // A lane counts up by one from zero, so 64 bits cannot overflow.
        unchecked {
            expected = authority == Authority.Owner && operation.lane() == 0
                ? State.core().ownerSequence++
                : State.stored().sequences[authority][operation.actor()][operation.lane()]++;
        }
        if (operation.sequence() != expected) revert WrongSequence(expected);
    }

    /// A call to the account itself reaches an extension, which asks the table about its own action.
    function _makeCalls(bytes calldata operation, Authority authority, bytes calldata image) private {
        bool acting = false;
        uint256 offset = Operation.FIRST_CALL;
        uint256 calls = operation.callCount();
        for (uint256 i; i < calls; ++i) {
            (address to, uint256 value, bytes calldata data, uint256 next) = operation.callAt(offset);
            if (to != address(this)) {
                Permissions.enforce(Permissions.only(authority), Action.CallAnything);
            } else if (!acting) {
                Acting.begin(authority, operation.actor(), operation.maxFee(), image.recoveryAddress());
                acting = true;
            }
            if (!Calls.make(to, value, data)) revert CallFailed(i, LowLevelCall.returnData());
            offset = next;
        }
        if (acting) Acting.end();
    }

    /// An inactive key is not among the current keys, so it presents the image that is proposed.
    function _isProposedFor(address browserKey, bytes calldata image, bytes32 imageHash)
        private
        view
        returns (bool)
    {
        Stored storage stored = State.stored();
        for (uint256 i; i < image.count(); ++i) {
            Key key = image.keyAt(i);
            if (key.role() != Role.Recovery) continue;
            Proposal storage proposal = stored.proposals[key.id()];
            if (proposal.imageHash == imageHash && proposal.browserKey == browserKey && proposal.isPending())
            {
                return true;
            }
        }
        return false;
    }

    function _roleActingAs(Authority authority) private pure returns (Role) {
        if (authority == Authority.Operations) return Role.Operations;
        if (authority == Authority.Rescue) return Role.Rescue;
        if (authority == Authority.Emergency) return Role.Emergency;
        if (authority == Authority.Browser || authority == Authority.InactiveBrowser) return Role.Browser;
        revert AuthorityNotProved(authority);
    }

    function _firstSettings() private view returns (Settings memory) {
        BridgeSettings memory bridging = BridgeSettings({
            usdc: FIRST_USDC, bridge: FIRST_BRIDGE, destinationDomain: FIRST_DESTINATION_DOMAIN
        });
        return Settings({beacon: FIRST_BEACON, bridging: bridging, forwardsDeposits: FORWARDS_DEPOSITS});
    }
}
