use alloy::primitives::{Address, TxHash, U256};
use holdfast_protocol::deployment::CREATE2_DEPLOYER;
use holdfast_protocol::input::format_amount;
use holdfast_protocol::{ETHER_DECIMALS, Refusal};

use crate::NodeError;

#[derive(Debug, thiserror::Error)]
pub enum DeployError {
    #[error("the settings have no chain {0}")]
    UnknownChain(u64),
    #[error("this chain lacks Cancun's opcodes, or derives addresses otherwise than Ethereum")]
    OtherMachine,
    #[error("this chain has no code at {address}, which the settings give as {name}")]
    MissingContract { name: &'static str, address: Address },
    #[error("the bridge knows no domain {0}, which the settings give as its destination")]
    NoRoute(u32),
    #[error("this chain does not have the CREATE2 deployer at {CREATE2_DEPLOYER}")]
    NoDeployer,
    #[error("this chain's CREATE2 deployer is not the usual one: it would not put {name} at {expected}")]
    OtherDeployer { name: &'static str, expected: Address },
    #[error("the code at {address} is not this release's {name} with these settings")]
    OtherCode { name: &'static str, address: Address },
    #[error("nonce {nonce} of {deployer} is spent, so {name} can never be at {address} on this chain")]
    NonceSpent { name: &'static str, address: Address, deployer: Address, nonce: u64 },
    #[error("{deployer} is at nonce {current}, too far below the reserved {nonce} to skip those between")]
    NonceTooFar { deployer: Address, current: u64, nonce: u64 },
    #[error("the key of {0} is needed, and none of those given is it")]
    NoKey(Address),
    #[error("no key was given to pay for the contracts")]
    NoPayer,
    #[error("{address} needs {} ether more for gas", format_amount(*.missing, ETHER_DECIMALS))]
    TooLittleEther { address: Address, missing: U256 },
    #[error("\"{description}\" would fail: {refusal}")]
    WouldFail { description: String, refusal: Refusal },
    #[error("a transaction of {0} is still pending")]
    Pending(Address),
    #[error("another transaction of {from} took nonce {nonce}: run this again")]
    Displaced { from: Address, nonce: u64 },
    #[error("\"{description}\" failed in transaction {transaction}")]
    Failed { description: String, transaction: TxHash },
    #[error("cannot sign a transaction: {0}")]
    Signing(String),
    #[error(transparent)]
    Node(#[from] NodeError),
}
