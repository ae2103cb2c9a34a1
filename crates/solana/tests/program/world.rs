//! A cluster, and vaults on it that a relayer acts for.

use alloy_primitives::{Address, B256, keccak256};
use holdfast_devnet::{Cluster, Error, solana_address, solana_key};
use holdfast_protocol::{
    Key, KeyImage, Message, Role, Signature, SolanaAction, SolanaAddress, SolanaOperation,
};
use holdfast_solana::token::{self, TOKEN_PROGRAM};
use holdfast_solana::{Instruction, Refusal, Step, Vault, VaultState, pack};
use serde_json::Value;

use crate::signers::Signer::{self, Passkey, Wallet};

pub const SOL: SolanaAddress = SolanaAddress::ZERO;
pub const LAMPORTS: u64 = 1_000_000_000;
pub const USDC: u64 = 100_000_000;
/// Enough SOL to pay a new account's rent.
pub const AMOUNT: u64 = 1_000_000;
pub const OWNER: Signer = Passkey(1);
pub const RESCUE: Signer = Wallet(2);

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Ran,
    Refused(Refusal),
    /// By the runtime, a precompile or another program.
    Failed(Value),
}

pub fn payer() -> SolanaAddress {
    solana_address("relayer")
}

pub fn friend() -> SolanaAddress {
    solana_address("friend")
}

pub fn image(threshold: u16, keys: &[(Signer, Role)]) -> KeyImage {
    KeyImage::new(threshold, keys.iter().map(|(signer, role)| signer.key(*role))).unwrap()
}

pub fn usual_keys() -> KeyImage {
    image(1, &[(OWNER, Role::Sudo), (RESCUE, Role::Rescue)])
}

/// The signers need not be the vault's: the program never sees this image.
pub fn sign(signers: &[Signer], digest: B256) -> Signature {
    sign_under(&KeyImage { threshold: 1, keys: signers.iter().map(as_sudo).collect() }, signers, digest)
}

pub fn sign_under(keys: &KeyImage, signers: &[Signer], digest: B256) -> Signature {
    Signature::new(keys, signers.iter().map(|signer| (signer.id(), signer.prove(digest)))).unwrap()
}

fn as_sudo(signer: &Signer) -> Key {
    signer.key(Role::Sudo)
}

/// The vault's own instruction, which ends the last step.
pub fn action(steps: &mut [Step]) -> &mut Instruction {
    steps.last_mut().unwrap().last_mut().unwrap()
}

pub struct World {
    pub cluster: Cluster,
}

impl World {
    pub async fn start() -> Self {
        Self { cluster: Cluster::start(None).await.unwrap() }
    }

    pub fn vault(&self, keys: &KeyImage) -> Vault {
        Vault::new(self.cluster.site, Address::from_word(keccak256(keys.pack())), keys)
    }

    /// An open vault that holds [`LAMPORTS`] and [`USDC`].
    pub async fn funded(&self, keys: &KeyImage) -> Vault {
        self.fund(self.vault(keys)).await
    }

    pub async fn fund(&self, vault: Vault) -> Vault {
        self.cluster.faucet(vault.address, LAMPORTS, USDC).await.unwrap();
        assert_eq!(self.run(vec![vault.open(payer())]).await, Outcome::Ran);
        vault
    }

    pub async fn run(&self, steps: Vec<Step>) -> Outcome {
        self.run_as("relayer", steps).await
    }

    /// Each transaction is in a new block, so a repeat reaches the program.
    pub async fn run_as(&self, name: &str, steps: Vec<Step>) -> Outcome {
        for transaction in pack(solana_address(name), &[], steps).unwrap() {
            self.cluster.skip_blocks(1).await.unwrap();
            let error = match self.cluster.send(&transaction, &[&solana_key(name)]).await {
                Ok(_) => continue,
                Err(Error::Node(error)) => error,
                Err(other) => panic!("{other}"),
            };
            let data = error.as_error_resp().and_then(|reply| reply.data.as_ref());
            let data: Value = serde_json::from_str(data.unwrap_or_else(|| panic!("{error}")).get()).unwrap();
            let code = data["err"]["InstructionError"][1]["Custom"].as_u64();
            let refusal = code.and_then(|code| Refusal::from_code(code.try_into().unwrap()));
            return refusal.map_or(Outcome::Failed(data["err"].clone()), Outcome::Refused);
        }
        Outcome::Ran
    }

    pub async fn state(&self, vault: &Vault) -> VaultState {
        VaultState::parse(&self.cluster.account(vault.state_address).await.unwrap().unwrap().1).unwrap()
    }

    pub async fn balance(&self, owner: SolanaAddress, mint: SolanaAddress) -> u64 {
        let address = if mint == SOL { owner } else { token::associated_account(owner, mint, TOKEN_PROGRAM) };
        let account = self.cluster.account(address).await.unwrap();
        account
            .map_or(0, |(lamports, data)| if mint == SOL { lamports } else { token::balance(&data).unwrap() })
    }

    /// With the vault's next nonce, to [`friend`], and far from its deadline.
    pub async fn operation(
        &self,
        vault: &Vault,
        action: SolanaAction,
        mint: SolanaAddress,
    ) -> SolanaOperation {
        let amount = if action == SolanaAction::Withdraw { AMOUNT } else { 0 };
        vault.operation(action, mint, friend(), amount, self.state(vault).await.nonce_for(action), 1 << 40)
    }

    pub fn steps(&self, vault: &Vault, operation: &SolanaOperation, signers: &[Signer]) -> Vec<Step> {
        let signature = sign(signers, Message::SolanaOperation(operation).digest(vault.account));
        vault.execute(payer(), operation, &signature, Some(TOKEN_PROGRAM)).unwrap()
    }

    pub async fn execute(&self, vault: &Vault, operation: &SolanaOperation, signers: &[Signer]) -> Outcome {
        self.run(self.steps(vault, operation, signers)).await
    }

    pub async fn act(&self, vault: &Vault, action: SolanaAction, signers: &[Signer]) -> Outcome {
        self.execute(vault, &self.operation(vault, action, SOL).await, signers).await
    }

    pub async fn withdraw(&self, vault: &Vault, signers: &[Signer]) -> Outcome {
        self.act(vault, SolanaAction::Withdraw, signers).await
    }
}
