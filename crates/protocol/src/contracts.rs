//! Bindings for our contracts, from the committed artifacts. Each deployable one has `BYTECODE`.
#![allow(clippy::too_many_arguments, reason = "generated constructors follow the ABI")]

use alloy_sol_types::sol;

/// One module a contract, since artifacts repeat each other's type names.
macro_rules! bind {
    ($($module:ident: $name:ident = $path:literal;)*) => {$(
        mod $module {
            alloy_sol_types::sol!($name, $path);
        }
        pub use $module::$name;
    )*};
}

bind! {
    account: Account = "../../contracts/artifacts/Account.json";
    interface: AccountInterface = "../../contracts/artifacts/AccountInterface.json";
    batcher: Batcher = "../../contracts/artifacts/Batcher.json";
    beacon: Beacon = "../../contracts/artifacts/Beacon.json";
    bridging: Bridging = "../../contracts/artifacts/Bridging.json";
    co_signer: CoSigner = "../../contracts/artifacts/CoSigner.json";
    consent: Consent = "../../contracts/artifacts/Consent.json";
    delegation: Delegation = "../../contracts/artifacts/Delegation.json";
    factory: Factory = "../../contracts/artifacts/Factory.json";
    forwarder: Forwarder = "../../contracts/artifacts/Forwarder.json";
    key_changes: KeyChanges = "../../contracts/artifacts/KeyChanges.json";
    messages: Messages = "../../contracts/artifacts/Messages.json";
    multi_call_deploy: MultiCallDeploy = "../../contracts/artifacts/MultiCallDeploy.json";
    resting_orders: RestingOrders = "../../contracts/artifacts/RestingOrders.json";
    sequence_v1: SequenceV1 = "../../contracts/artifacts/SequenceV1.json";
    trading: Trading = "../../contracts/artifacts/Trading.json";
    user_operations: UserOperations = "../../contracts/artifacts/UserOperations.json";
    proxy: WalletProxy = "../../contracts/artifacts/WalletProxy.json";
    withdrawals: Withdrawals = "../../contracts/artifacts/Withdrawals.json";
}

sol! {
    /// What an account's proxy answers by itself.
    interface Proxy {
        function PROXY_getImplementation() external view returns (address);
    }

    interface Erc20 {
        event Transfer(address indexed from, address indexed to, uint256 value);
        error ERC20InsufficientBalance(address sender, uint256 balance, uint256 needed);
        function balanceOf(address owner) external view returns (uint256);
        function decimals() external view returns (uint8);
        function transfer(address to, uint256 amount) external returns (bool);
    }
}
