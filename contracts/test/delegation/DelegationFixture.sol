// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ETH} from "../../devnet/synthetix/MarketIds.sol";
import {Function, Grant, Grants, IDelegation, Limit, RestingOrder, uuid} from "../support/Grants.sol";
import {Key, Role, list} from "../support/Images.sol";
import {Call, Operation, calls} from "../support/Messages.sol";
import {Signing, newKey} from "../support/Signing.sol";
import {TradingFixture} from "../trading/TradingFixture.sol";

/// One grant to the key `delegate`, signed by `grantors`. It starts as one for trading only.
abstract contract DelegationFixture is TradingFixture {
    using Signing for bytes;

    Key internal delegate = newKey(Role.Browser, "delegate");
    Key[] internal grantors;
    uint128 internal grantNonce;
    bool internal mayTrade = true;
    Function[] internal functions;
    Limit[] internal limits;

    function setUp() public virtual override {
        super.setUp();
        grantToTrade();
    }

    function grantToTrade() internal {
        grantors.push(sudo);
        grantNonce = uuid(block.timestamp);
        skip(1);
    }

    function terms() internal view returns (Grant memory) {
        return Grant(delegate.kind, delegate.id, grantNonce, mayTrade, functions, limits);
    }

    function grant() internal view returns (bytes memory) {
        return Grants.pack(terms());
    }

    function grantDigest() internal view returns (bytes32) {
        return Grants.digest(terms(), address(account));
    }

    function grantId() internal view returns (address) {
        return Grants.id(terms(), address(account));
    }

    function grantSignature() internal view virtual returns (bytes memory) {
        return keys.sign(grantDigest(), grantors);
    }

    function delegated(Call memory call) internal view returns (bytes memory) {
        return delegated(calls(call), delegate, grantId());
    }

    function delegated(Call[] memory batch, Key memory signer, address actor)
        internal
        view
        returns (bytes memory)
    {
        (bytes memory packed, bytes32 digest) = delegatedOperation(batch, actor);
        return abi.encodeCall(
            IDelegation.executeDelegated, (packed, Signing.body(signer, digest), grant(), grantSignature())
        );
    }

    function delegatedOperation(Call[] memory batch, address actor)
        internal
        view
        returns (bytes memory packed, bytes32 digest)
    {
        Operation memory op = operation(sudo, batch);
        op.actor = actor;
        if (address(account).code.length != 0) {
            (op.sequence,,,) = IDelegation(address(account)).grantState(grantId());
        }
        return Grants.delegate(op, address(account));
    }

    /// Triggers an order to buy 1 ETH at any price, with or without the Operations key's receipt.
    function triggering(uint256 placedAt, bool vouched) internal view returns (bytes memory) {
        RestingOrder memory resting =
            RestingOrder(uuid(placedAt), grantId(), 0, ETH, 1e18, 0, ALL, false, 0, 0);
        bytes32 id = Grants.orderId(resting, address(account));
        bytes memory receipt;
        if (vouched) receipt = keys.sign(Grants.receipt(id, address(account)), list(operations));
        bytes memory proof = Signing.body(delegate, id);
        return abi.encodeCall(IDelegation.triggerOrder, (resting, proof, grant(), grantSignature(), receipt));
    }

    function revocation() internal view returns (Call memory) {
        return own(abi.encodeCall(IDelegation.revokeDelegatedKey, (grantId())));
    }

    function invalidation(uint256 time) internal view returns (Call memory) {
        return own(abi.encodeCall(IDelegation.invalidateNonces, (uuid(time))));
    }

    function grantedBy(Key memory key) internal {
        delete grantors;
        grantors.push(key);
    }
}
