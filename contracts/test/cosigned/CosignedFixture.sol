// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Fixture} from "../support/Fixture.sol";
import {Images, Key, Kind, Method, Role} from "../support/Images.sol";
import {Call} from "../support/Messages.sol";
import {newKey} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";

struct Transaction {
    bool delegateCall;
    bool revertOnError;
    uint256 gasLimit;
    address target;
    uint256 value;
    bytes data;
}

interface ISequence {
    function execute(Transaction[] calldata txs, uint256 nonce, bytes calldata signature) external;
    function nonce() external view returns (uint256);
    function readNonce(uint256 space) external view returns (uint256);
    function isValidSignature(bytes32 hash, bytes calldata signature) external view returns (bytes4);
}

interface ICoSigner {
    function signer() external view returns (address);
    function grantSignerRole(address signerAdmin) external;
    function updateSigner(address newSigner) external;
    function updateSignerWithRolloverPeriod(address newSigner, uint32 period) external;
    function isValidSignature(bytes32 hash, bytes calldata signature) external view returns (bytes4);
}

function lacksRole(address caller, bytes32 role) pure returns (bytes memory) {
    return abi.encodeWithSignature("AccessControlUnauthorizedAccount(address,bytes32)", caller, role);
}

/// A 2-of-2 account of `sudo` and the operator's signer contract, whose key is `operator`.
abstract contract CosignedFixture is Fixture {
    using Images for bytes;

    uint8 internal constant OVER_DIGEST = 1;
    uint8 internal constant OVER_PERSONAL_SIGN = 2;
    bytes4 internal constant VALID = 0x1626ba7e;

    Key internal operator = newKey(Role.Sudo, "operator");
    ICoSigner internal coSigner;
    /// The contract as an entry of the image.
    Key internal coSignerKey;

    function setUp() public virtual override {
        deployInfrastructure();
        coSigner = ICoSigner(deployArtifact("CoSigner", abi.encode(COUNCIL)));
        vm.prank(COUNCIL);
        coSigner.grantSignerRole(address(this));
        coSigner.updateSigner(operator.id);
        coSignerKey = Key(Role.Sudo, Kind.Address, 1, address(coSigner), Method.Erc1271, 0);
        open(Images.empty(2).with(sudo).with(coSignerKey));
    }

    function one(Call memory call) internal pure returns (Transaction[] memory txs) {
        txs = new Transaction[](1);
        txs[0] = Transaction(false, true, 0, call.to, call.value, call.data);
    }

    function subdigest(bytes32 digest) internal view returns (bytes32) {
        return keccak256(abi.encodePacked(hex"1901", block.chainid, account, digest));
    }

    function typed(Key memory key, bytes32 digest, uint8 kind) internal pure returns (bytes memory) {
        bytes32 personal = keccak256(abi.encodePacked("\x19Ethereum Signed Message:\n32", digest));
        (uint8 v, bytes32 r, bytes32 s) = vm.sign(key.secret, kind == OVER_PERSONAL_SIGN ? personal : digest);
        return abi.encodePacked(r, s, v, kind);
    }

    /// One part for each of the account's keys. `user` is the one plain key that signs, if it is a Sudo key.
    function signature(bytes32 digest, Key memory user, bool cosigned)
        internal
        view
        returns (bytes memory parts)
    {
        parts = abi.encodePacked(keys.threshold());
        for (uint256 i; i < keys.count(); ++i) {
            Key memory key = keys.keyAt(i);
            bytes memory part = abi.encodePacked(uint8(1), key.weight, key.id);
            if (key.role != Role.Sudo) {
                part = abi.encodePacked(uint8(3), key.role, key.kind, key.weight, key.id);
            } else if (key.id == user.id) {
                part = abi.encodePacked(uint8(0), key.weight, typed(user, digest, OVER_PERSONAL_SIGN));
            } else if (key.id == address(coSigner) && cosigned) {
                bytes memory inner = typed(operator, digest, OVER_PERSONAL_SIGN);
                part = abi.encodePacked(uint8(2), key.weight, key.id, uint16(67), inner, uint8(3));
            }
            parts = bytes.concat(parts, part);
        }
    }

    function request(Transaction[] memory txs, uint256 nonce, Key memory user, bool cosigned)
        internal
        view
        returns (bytes memory)
    {
        bytes32 digest = subdigest(keccak256(abi.encode(nonce, txs)));
        return abi.encodeCall(ISequence.execute, (txs, nonce, signature(digest, user, cosigned)));
    }

    function byBoth(Transaction[] memory txs, uint256 nonce) internal view returns (bytes memory) {
        return request(txs, nonce, sudo, true);
    }
}
