// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Acting} from "../account/Acting.sol";
import {IAccount} from "../account/IAccount.sol";
import {Action} from "../account/Permissions.sol";
import {BridgeSettings, Settings} from "../account/Settings.sol";
import {FeeCaps} from "../governance/FeeCaps.sol";
import {ITokenMessengerV2} from "../interfaces/ITokenMessengerV2.sol";
import {WithdrawalRules} from "./WithdrawalRules.sol";

/// Moves USDC between chains over CCTP V2. No burn has a hook or a destination caller, so anyone can mint it.
contract Bridging {
    event DepositForwarded(uint32 destinationDomain, uint256 amount);
    /// @param amount What was burned, after `fee`.
    event WithdrawnAcrossBridge(uint32 destinationDomain, bytes32 recipient, uint256 amount, uint256 fee);

    error NoBridge();
    error DepositsStayOnThisChain();
    error BridgeFeeAboveCap(uint256 cap);
    error OtherDestinationNeedsOwner();

    /// Sends USDC from L1 to the account's own address on L2.
    function forwardDeposit(uint256 amount, uint256 maxBridgeFee, uint32 minFinality) external {
        Acting.enforce(Action.ForwardDeposit);
        Settings memory settings = _settings();
        if (!settings.forwardsDeposits) revert DepositsStayOnThisChain();
        uint32 domain = settings.bridging.destinationDomain;
        emit DepositForwarded(domain, amount);
        _burn(
            settings.bridging,
            domain,
            bytes32(uint256(uint160(address(this)))),
            amount,
            maxBridgeFee,
            minFinality
        );
    }

    /// @param amount `type(uint256).max` for the whole balance. The withdrawal fee comes out of it.
    function withdrawAcrossBridge(
        uint32 destinationDomain,
        bytes32 recipient,
        uint256 amount,
        uint256 maxBridgeFee,
        uint32 minFinality
    ) external {
        address to = address(uint160(uint256(recipient)));
        WithdrawalRules.enforceRecipient(to);
        Settings memory settings = _settings();
        // On another kind of chain, an approved address's bytes could belong to anyone or no one.
        bool isUsualRoute =
            destinationDomain == settings.bridging.destinationDomain && uint256(recipient) == uint160(to);
        if (!isUsualRoute && !Acting.may(Action.WithdrawAnywhere)) revert OtherDestinationNeedsOwner();

        if (amount == WithdrawalRules.ALL) amount = IERC20(settings.bridging.usdc).balanceOf(address(this));
        uint256 fee = WithdrawalRules.payFeeOutOf(settings, amount);
        emit WithdrawnAcrossBridge(destinationDomain, recipient, amount - fee, fee);
        _burn(settings.bridging, destinationDomain, recipient, amount - fee, maxBridgeFee, minFinality);
    }

    function _settings() private view returns (Settings memory settings) {
        settings = IAccount(address(this)).settings();
        if (settings.bridging.bridge == address(0)) revert NoBridge();
    }

    function _burn(
        BridgeSettings memory route,
        uint32 domain,
        bytes32 recipient,
        uint256 amount,
        uint256 maxBridgeFee,
        uint32 minFinality
    ) private {
        uint256 cap = amount * FeeCaps.BRIDGE_BPS / FeeCaps.BPS;
        if (maxBridgeFee > cap) revert BridgeFeeAboveCap(cap);
        SafeERC20.forceApprove(IERC20(route.usdc), route.bridge, amount);
        ITokenMessengerV2(route.bridge)
            .depositForBurn(amount, domain, recipient, route.usdc, 0, maxBridgeFee, minFinality);
    }
}
