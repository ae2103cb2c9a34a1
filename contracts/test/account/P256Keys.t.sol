// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Fixture, failure} from "../support/Fixture.sol";
import {Images, Key, Kind, Method, Role} from "../support/Images.sol";
import {IAccount} from "../support/Interfaces.sol";
import {P256_ORDER, Signing, newKey} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";

/// Passkeys and bare P-256 keys. The two contracts at the end run these on their hard forks.
abstract contract P256KeysTest is Fixture {
    using Images for bytes;
    using Signing for Key;

    bytes32 private constant DIGEST = keccak256("any digest");
    Key private passkey = newKey(Role.Sudo, Kind.Passkey, "passkey");
    Key private bare = newKey(Role.Sudo, Kind.P256, "bare");
    string private json = Signing.clientData("webauthn.get", DIGEST);

    function setUp() public override {
        deployInfrastructure();
        open(Images.empty(1).with(passkey).with(bare));
    }

    function hasPrecompile() internal view returns (bool) {
        (uint256 x, uint256 y, uint256 r, uint256 s) =
            abi.decode(bare.p256(DIGEST), (uint256, uint256, uint256, uint256));
        (bool ok, bytes memory answer) = address(0x100).staticcall(abi.encode(DIGEST, r, s, x, y));
        return ok && answer.length != 0;
    }

    function test_BothKindsSendMoney() public {
        accepts(by(passkey, transfer(STRANGER, 1)));
        accepts(by(bare, transfer(STRANGER, 2)));
        vm.assertEq(usdc.balanceOf(STRANGER), 3);
    }

    function testFuzz_AnyChangedBitSpoilsAProof(bool isPasskey, uint16 bit) public {
        Key memory key = isPasskey ? passkey : bare;
        bytes memory body = key.body(DIGEST);
        _takes(key, body);
        body[bit / 8 % body.length] ^= bytes1(uint8(1)) << bit % 8;
        _refuses(key, body);
    }

    function testFuzz_ACutProofIsRefused(bool isPasskey, uint16 length) public {
        Key memory key = isPasskey ? passkey : bare;
        bytes memory body = key.body(DIGEST);
        assembly {
            mstore(body, mod(length, mload(body)))
        }
        _refuses(key, body);
    }

    function test_AProofOfAnotherDigestOrByAnotherKeyIsRefused() public {
        _refuses(passkey, passkey.body(~DIGEST));
        _refuses(bare, bare.body(~DIGEST));
        _refuses(passkey, newKey(Role.Sudo, Kind.Passkey, "other").body(DIGEST));
        _refuses(bare, newKey(Role.Sudo, Kind.P256, "other").body(DIGEST));
    }

    function test_NeitherKindTakesTheOthersProof() public {
        _refuses(passkey, passkey.p256(sha256(abi.encode(DIGEST))));
        _refuses(bare, bare.passkey(Signing.VERIFIED, json));
    }

    function test_AHighSIsRefused() public {
        Key[2] memory both = [passkey, bare];
        for (uint256 i; i < both.length; ++i) {
            bytes memory body = both[i].body(DIGEST);
            assembly {
                mstore(add(body, 128), sub(P256_ORDER, mload(add(body, 128))))
            }
            _refuses(both[i], body);
        }
    }

    function test_TheUserMustBePresentAndVerified() public {
        _takes(passkey, passkey.passkey(0x05, json));
        _refuses(passkey, passkey.passkey(0x19, json));
        _refuses(passkey, passkey.passkey(0x04, json));
    }

    function test_ARegistrationIsNoSignature() public {
        _refuses(passkey, passkey.passkey(Signing.VERIFIED, Signing.clientData("webauthn.create", DIGEST)));
    }

    function test_AChallengeThatOnlyHoldsTheDigestIsRefused() public {
        bytes[2] memory longer =
            [abi.encodePacked("holdfast sign-in:", DIGEST), abi.encodePacked(DIGEST, uint8(0))];
        for (uint256 i; i < longer.length; ++i) {
            string memory other =
                vm.replace(json, Signing.challenge(abi.encode(DIGEST)), Signing.challenge(longer[i]));
            _refuses(passkey, passkey.passkey(Signing.VERIFIED, other));
        }
    }

    function test_ClientDataMayHaveOtherMembersInAnyOrder() public {
        string memory android = string.concat(
            '{"androidPackageName":"com.android.chrome","challenge":"',
            Signing.challenge(abi.encode(DIGEST)),
            '","origin":"https://sign.example","other_keys_can_be_added_here":"","type":"webauthn.get"}'
        );
        _takes(passkey, passkey.passkey(Signing.VERIFIED, android));
    }

    function test_TheAddressWithAPasskeysIdCannotStandForIt() public {
        uint256 index = keys.indexOf(passkey);
        refuses(_check(passkey, Method.Caller, ""), failure("InvalidProof(uint256)", index));
    }

    function _takes(Key memory key, bytes memory body) private {
        accepts(_check(key, Method.Signature, body));
    }

    function _refuses(Key memory key, bytes memory body) private {
        refuses(_check(key, Method.Signature, body), failure("InvalidProof(uint256)", keys.indexOf(key)));
    }

    function _check(Key memory key, Method method, bytes memory body) private view returns (bytes memory) {
        bytes memory signature = bytes.concat(keys, Signing.proof(keys.indexOf(key), method, body));
        return abi.encodeCall(IAccount.checkSignature, (DIGEST, signature, key.id));
    }
}

contract P256KeysOnOsakaTest is P256KeysTest {
    function test_ThePrecompileIsThere() public view {
        vm.assertTrue(hasPrecompile(), "no precompile");
    }
}

/// forge-config: default.evm_version = "prague"
contract P256KeysOnPragueTest is P256KeysTest {
    function test_ThePrecompileIsAbsent() public view {
        vm.assertFalse(hasPrecompile(), "a precompile");
    }
}
