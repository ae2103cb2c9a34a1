//! Where an account is, before it has code.

use alloy_primitives::{Address, B256, Bytes};
use alloy_sol_types::SolCall;

use crate::KeyImage;
use crate::contracts::{Factory, WalletProxy};

/// The same on every chain. `image_hash` is that of the account's first keys.
pub fn account_address(factory: Address, startup: Address, image_hash: B256) -> Address {
    factory.create2_from_code(image_hash, [&WalletProxy::BYTECODE[..], &startup.into_word()[..]].concat())
}

/// All that an account's address commits to, and so all that deploying it takes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct AccountOrigin {
    pub factory: Address,
    pub startup: Address,
    pub first_keys: KeyImage,
}

impl AccountOrigin {
    pub fn address(&self) -> Address {
        account_address(self.factory, self.startup, self.first_keys.hash())
    }

    /// The target and calldata that make a signed call to the account, deploying it first if need be.
    pub fn route(&self, call: Bytes, is_deployed: bool) -> (Address, Bytes) {
        if is_deployed {
            return (self.address(), call);
        }
        let salt = self.first_keys.hash();
        let through_factory = Factory::deployAndCallCall { mainModule: self.startup, salt, data: call };
        (self.factory, through_factory.abi_encode().into())
    }
}
