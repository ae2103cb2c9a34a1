//! An account's vault: its addresses, and the instructions that act on it.

use alloy_primitives::{Address, B256, keccak256};
use holdfast_protocol::{
    Key, KeyImage, KeyUpdate, Message, Proof, Role, Signature, SolanaAction, SolanaAddress, SolanaCoSigner,
    SolanaOperation, SolanaSite,
};
use solana_instruction::{AccountMeta, Instruction};

use crate::addresses::{SYSTEM_PROGRAM, derive, instruction, paying, read_only, writable};
use crate::approvals::{approvals_address, approve};
use crate::token::{self, TOKEN_PROGRAMS};
use crate::{FormatError, Step, co_signer_record};

/// An instruction's first byte.
pub(crate) enum Verb {
    Open,
    Approve,
    Discard,
    Execute,
    Change,
    Propose,
    Reject,
    Activate,
    Complete,
    SetCoSigner,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Vault {
    pub site: SolanaSite,
    pub account: Address,
    /// It holds the SOL and owns the token accounts.
    pub address: SolanaAddress,
    pub state_address: SolanaAddress,
    /// The site's, if the first keys hold it.
    pub co_signer: Option<SolanaCoSigner>,
    first_keys: KeyImage,
}

impl Vault {
    pub fn new(site: SolanaSite, account: Address, first_keys: &KeyImage) -> Self {
        let co_signer = site.co_signer.filter(|co_signer| {
            first_keys
                .find(Role::Sudo, co_signer.id)
                .is_some_and(|key| u16::from(key.weight) < first_keys.threshold)
        });
        let hash = first_keys.hash();
        let origin = keccak256([&site.cluster.0[..], &account[..], &hash[..], &packed(co_signer)].concat());
        let address = derive(&[b"vault", origin.as_slice()], site.program);
        let state_address = derive(&[b"state", &address.0], site.program);
        Self { site, account, address, state_address, co_signer, first_keys: first_keys.clone() }
    }

    pub fn operation(
        &self,
        action: SolanaAction,
        mint: SolanaAddress,
        to: SolanaAddress,
        amount: u64,
        nonce: u64,
        deadline: u64,
    ) -> SolanaOperation {
        let SolanaSite { program, cluster, .. } = self.site;
        SolanaOperation { program, cluster, vault: self.address, action, mint, to, amount, nonce, deadline }
    }

    /// Makes the state account, unless it is there.
    pub fn open(&self, payer: SolanaAddress) -> Step {
        let accounts = vec![paying(payer), writable(self.state_address), read_only(SYSTEM_PROGRAM)];
        let (co_signer, keys) = (packed(self.co_signer), self.first_keys.pack());
        let data = [&[Verb::Open as u8], &self.site.cluster.0[..], &self.account[..], &co_signer, &keys];
        vec![instruction(self.site.program, accounts, &data)]
    }

    /// `token_program` owns the operation's mint, if it has one. The last step then starts by making the
    /// recipient's token account.
    pub fn execute(
        &self,
        payer: SolanaAddress,
        operation: &SolanaOperation,
        signature: &Signature,
        token_program: Option<SolanaAddress>,
    ) -> Result<Vec<Step>, FormatError> {
        let SolanaOperation { action, mint, to, amount, nonce, deadline, .. } = *operation;
        if *operation != self.operation(action, mint, to, amount, nonce, deadline) {
            return Err(FormatError::WrongVault(self.address));
        }
        let [0, 0, deadline @ ..] = deadline.to_be_bytes() else { return Err(FormatError::DeadlineTooLate) };

        let mut last = Vec::new();
        let accounts = if action == SolanaAction::SetRecoveryAddress {
            Vec::new()
        } else if mint == SolanaAddress::ZERO {
            vec![writable(self.address), writable(to), read_only(SYSTEM_PROGRAM)]
        } else {
            let program = (token_program.filter(|program| TOKEN_PROGRAMS.contains(program)))
                .ok_or(FormatError::NotAMint(mint))?;
            last.push(token::create_account(payer, to, mint, program));
            let of = |owner| writable(token::associated_account(owner, mint, program));
            vec![read_only(self.address), of(self.address), read_only(mint), of(to), read_only(program)]
        };
        let digest = Message::SolanaOperation(operation).digest(self.account);
        let (amount, nonce) = (amount.to_be_bytes(), nonce.to_be_bytes());
        let data = [&[Verb::Execute as u8, action as u8][..], &mint.0, &to.0, &amount, &nonce, &deadline];
        last.push(self.action(payer, digest, accounts, &data));
        Ok([self.approvals(payer, digest, signature)?, vec![last]].concat())
    }

    /// Any update but a completion must have been signed on the state that the vault is in.
    pub fn update(&self, payer: SolanaAddress, update: &KeyUpdate) -> Result<Vec<Step>, FormatError> {
        let (verb, data) = match update {
            KeyUpdate::Change { keys, .. } => (Verb::Change, keys.pack().into()),
            KeyUpdate::Proposal { keys, proposer, number, .. } => {
                (Verb::Propose, [&proposer[..], &number.to_be_bytes(), &keys.pack()].concat())
            }
            KeyUpdate::Rejection { proposal, .. } => (Verb::Reject, proposal.to_vec()),
            KeyUpdate::Activation { keys, proposer, .. } => {
                (Verb::Activate, [&proposer[..], &keys.pack()].concat())
            }
            KeyUpdate::Completion { keys, proposer, .. } => {
                (Verb::Complete, [&proposer[..], &keys.pack()].concat())
            }
        };
        let digest = update.digest(self.account).unwrap_or_default();
        let approvals =
            update.signature().map(|signature| self.approvals(payer, digest, signature)).transpose()?;
        let action = self.action(payer, digest, vec![read_only(SYSTEM_PROGRAM)], &[&[verb as u8], &data]);
        Ok([approvals.unwrap_or_default(), vec![vec![action]]].concat())
    }

    /// Whether the program can check this proof: it can ask no contract but the co-signer, and knows no caller.
    pub fn takes(&self, key: &Key, proof: &Proof) -> bool {
        match proof {
            Proof::Signature(_) => true,
            Proof::Contract(_) => self.co_signer.is_some_and(|co_signer| co_signer.id == key.id),
            Proof::Caller => false,
        }
    }

    fn approvals(
        &self,
        payer: SolanaAddress,
        digest: B256,
        signature: &Signature,
    ) -> Result<Vec<Step>, FormatError> {
        let mut steps = Vec::new();
        for (key, proof) in signature.proofs().filter(|(key, proof)| self.takes(key, proof)) {
            let step = approve(self.site.program, payer, digest, key.kind, proof)?;
            // A key with two roles gives its proof twice.
            if !steps.contains(&step) {
                steps.push(step);
            }
        }
        if steps.is_empty() { Err(FormatError::NoUsableProof) } else { Ok(steps) }
    }

    fn action(
        &self,
        payer: SolanaAddress,
        digest: B256,
        more: Vec<AccountMeta>,
        data: &[&[u8]],
    ) -> Instruction {
        let program = self.site.program;
        // Without a co-signer the program ignores the record's place, and its own address takes no room.
        let record = self.co_signer.map_or(program, |co_signer| co_signer_record(program, co_signer.admin));
        let approvals = approvals_address(program, payer, digest);
        let accounts =
            vec![paying(payer), writable(approvals), writable(self.state_address), read_only(record)];
        instruction(program, [accounts, more].concat(), data)
    }
}

fn packed(co_signer: Option<SolanaCoSigner>) -> Vec<u8> {
    co_signer.map_or(vec![0; 52], |SolanaCoSigner { id, admin }| [&id[..], &admin.0].concat())
}
