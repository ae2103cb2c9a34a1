//! An account that pays others.

use alloy::primitives::{Address, B256, U256};
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use anyhow::Result;
use holdfast_api::{SequenceQuery, SubmitOperation};
use holdfast_client::Client;
use holdfast_devnet::Chain;
use holdfast_protocol::{Authority, Call, Key, KeyImage, Operation, Proof, Role, Signature};

/// 10,000 USDC.
pub const FIRST_BALANCE: u64 = 10_000_000_000;

pub struct Customer {
    pub address: Address,
    pub keys: KeyImage,
    owner: PrivateKeySigner,
}

#[derive(Clone)]
pub struct Payment {
    pub id: B256,
    pub request: SubmitOperation,
    pub to: Address,
    pub amount: u64,
    /// The signature's `r`, by which the payment is found in a transaction's calldata.
    pub mark: B256,
}

impl Customer {
    /// Registered, and given its first balance.
    pub async fn join(client: &Client, chain: &Chain) -> Result<Self> {
        let owner = PrivateKeySigner::random();
        let keys = KeyImage::new(1, [Key::address(Role::Sudo, owner.address())])?;
        let address = client.register_account(keys.clone()).await?.address;
        chain.faucet(address, U256::from(FIRST_BALANCE)).await?;
        Ok(Self { address, keys, owner })
    }

    pub fn payment(
        &self,
        chain: &Chain,
        (to, amount): (Address, u64),
        sequence: u64,
        deadline: u64,
    ) -> Result<Payment> {
        let transfer = Call::transfer(chain.usdc(), to, U256::from(amount));
        let operation = Operation::by_owner(vec![transfer], sequence, deadline);
        let id = operation.digest(self.address, chain.id());
        let signed = self.owner.sign_hash_sync(&id)?;
        let signature = Signature::new(&self.keys, [(self.owner.address(), Proof::ecdsa(&signed))])?.pack();
        let request = SubmitOperation { chain_id: chain.id(), account: self.address, operation, signature };
        Ok(Payment { id, request, to, amount, mark: signed.r().into() })
    }
}

pub fn owners_lane(chain: &Chain) -> SequenceQuery {
    SequenceQuery { chain_id: chain.id(), authority: Authority::Owner, actor: Address::ZERO, lane: 0 }
}
