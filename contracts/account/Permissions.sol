// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

/// Who has signed. A set of signatures holds one bit for each authority that it amounts to.
enum Authority {
    /// Sudo keys whose weights reach the threshold, or an active Browser key with an MFA key.
    Owner,
    Browser,
    /// A Browser key that a pending proposal would add.
    InactiveBrowser,
    Operations,
    Rescue,
    Emergency,
    Recovery,
    BrowserAndRecovery,
    /// Any one Sudo key that is not a contract, so that a co-signer cannot veto a recovery.
    PersonalSudoKey,
    /// A key that acts under a signed grant.
    Delegated
}

enum Action {
    CallAnything,
    WithdrawAnywhere,
    ChangeOwnerKeys,
    SetRecoveryAddress,
    ChangeMfaOrRecoveryKeys,
    AddBrowserKey,
    ProposeRecovery,
    ActivateBrowserKey,
    RemoveBrowserKey,
    ProposeKeyService,
    RejectProposal,
    AcceptFromBeacon,
    WithdrawToAllowlist,
    WithdrawToSelf,
    RecoverFunds,
    Trade,
    LimitInactiveKeys,
    Unwind,
    ForwardDeposit,
    SignMessage,
    AddMargin,
    ManageDelegatedKeys,
    GrantCalls,
    CancelOrders,
    VouchForOrder
}

/// The permission table. Every entry point ends here.
library Permissions {
    uint256 internal constant OWNER = 1 << uint8(Authority.Owner);
    uint256 internal constant BROWSER = 1 << uint8(Authority.Browser);
    uint256 internal constant INACTIVE_BROWSER = 1 << uint8(Authority.InactiveBrowser);
    uint256 internal constant OPERATIONS = 1 << uint8(Authority.Operations);
    uint256 internal constant RESCUE = 1 << uint8(Authority.Rescue);
    uint256 internal constant EMERGENCY = 1 << uint8(Authority.Emergency);
    uint256 internal constant RECOVERY = 1 << uint8(Authority.Recovery);
    uint256 internal constant BROWSER_AND_RECOVERY = 1 << uint8(Authority.BrowserAndRecovery);
    uint256 internal constant PERSONAL_SUDO_KEY = 1 << uint8(Authority.PersonalSudoKey);
    uint256 internal constant DELEGATED = 1 << uint8(Authority.Delegated);

    error NotPermitted(Action action);

    // forgefmt: disable-next-item
    function whoMay(Action action) internal pure returns (uint256 authorities) {
        if (action == Action.CallAnything)            return OWNER;
        if (action == Action.WithdrawAnywhere)        return OWNER;
        if (action == Action.ChangeOwnerKeys)         return OWNER;
        if (action == Action.SetRecoveryAddress)      return OWNER;
        if (action == Action.ChangeMfaOrRecoveryKeys) return OWNER | BROWSER_AND_RECOVERY;
        if (action == Action.AddBrowserKey)           return OWNER | BROWSER_AND_RECOVERY;
        if (action == Action.ProposeRecovery)         return RECOVERY;
        if (action == Action.ActivateBrowserKey)      return OWNER | BROWSER;
        if (action == Action.RemoveBrowserKey)        return OWNER | BROWSER;
        if (action == Action.ProposeKeyService)       return BROWSER;
        if (action == Action.RejectProposal)          return OWNER | BROWSER | PERSONAL_SUDO_KEY;
        if (action == Action.AcceptFromBeacon)        return OWNER | BROWSER;
        if (action == Action.WithdrawToAllowlist)     return OWNER | BROWSER;
        if (action == Action.WithdrawToSelf)          return EMERGENCY;
        if (action == Action.RecoverFunds)            return OWNER | RESCUE;
        if (action == Action.Trade)                   return OWNER | BROWSER | INACTIVE_BROWSER | DELEGATED;
        if (action == Action.AddMargin)               return OWNER | BROWSER | INACTIVE_BROWSER;
        if (action == Action.LimitInactiveKeys)       return OWNER;
        if (action == Action.Unwind)                  return OWNER | BROWSER | INACTIVE_BROWSER | RESCUE | EMERGENCY;
        if (action == Action.ForwardDeposit)          return OPERATIONS;
        if (action == Action.SignMessage)             return OWNER;
        if (action == Action.ManageDelegatedKeys)     return OWNER | BROWSER;
        if (action == Action.GrantCalls)              return OWNER;
        if (action == Action.CancelOrders)            return OWNER | BROWSER | DELEGATED;
        if (action == Action.VouchForOrder)           return OPERATIONS;
    }

    function allows(uint256 held, Action action) internal pure returns (bool) {
        return held & whoMay(action) != 0;
    }

    function enforce(uint256 held, Action action) internal pure {
        if (!allows(held, action)) revert NotPermitted(action);
    }

    function only(Authority authority) internal pure returns (uint256 held) {
        return OWNER << uint8(authority);
    }
}
