//! Checks an operation's recipient and amount, which the program would honour even if the funds were lost.

use holdfast_protocol::{Signature, SolanaAction, SolanaAddress, SolanaOperation};

use super::{Account, Result, Rpc, SOL_DECIMALS, Snapshot, Unfit};
use crate::addresses::{SYSTEM_PROGRAM, derive};
use crate::token::{self, ASSOCIATED_TOKEN_PROGRAM, TOKEN_PROGRAM, TOKEN_PROGRAMS};
use crate::{Step, Vault};

const MINT_SIZE: usize = 82;
const TOKEN_ACCOUNT_SIZE: usize = 165;
/// With every extension that a mint can ask of its accounts.
const TOKEN_2022_ACCOUNT_SIZE: usize = 200;
/// In an account with extensions, the byte after a plain token account's size says what it is.
const KIND_MINT: u8 = 1;

/// What an operation would move, as the cluster stands.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Payment {
    pub amount: u64,
    pub decimals: u8,
    /// The most that the payer gives for the recipient's token account, or zero if that exists.
    pub rent: u64,
    token_program: Option<SolanaAddress>,
}

impl Rpc {
    pub async fn payment(
        &self,
        vault: &Vault,
        operation: &SolanaOperation,
        now: &Snapshot,
    ) -> Result<Payment> {
        let SolanaOperation { action, mint, to, .. } = *operation;
        // If `to` is another vault, this is its state.
        let state = derive(&[b"state", &to.0], vault.site.program);
        let found = self.heads(&[to, state, mint], now.slot).await?;
        let at = |index: usize| found.get(index).and_then(Option::as_ref);
        // The recovery address was checked when it was set, and there is no other to choose.
        if action != SolanaAction::Recover {
            let is_vault = at(1).is_some_and(|state| state.owner == vault.site.program);
            check_wallet(vault, to, at(0), is_vault)?;
        }
        if action == SolanaAction::SetRecoveryAddress {
            return Ok(Payment::default());
        }
        if mint != SolanaAddress::ZERO {
            let mint = at(2).filter(|account| is_mint(account)).ok_or(Unfit::NotAMint(mint))?;
            return self.token_payment(vault, operation, mint, now.slot).await;
        }

        let (amount, least) = (amount(operation, now.lamports)?, self.rent(0).await?);
        if at(0).map_or(0, |account| account.lamports).saturating_add(amount) < least {
            return Err(Unfit::RecipientBelowRent(least).into());
        }
        if (1..least).contains(&(now.lamports - amount)) {
            return Err(Unfit::RemainderBelowRent(least).into());
        }
        Ok(Payment { amount, decimals: SOL_DECIMALS, ..Payment::default() })
    }

    async fn token_payment(
        &self,
        vault: &Vault,
        operation: &SolanaOperation,
        mint: &Account,
        slot: u64,
    ) -> Result<Payment> {
        let program = mint.owner;
        let ends =
            [vault.address, operation.to].map(|of| token::associated_account(of, operation.mint, program));
        let found = self.heads(&ends, slot).await?;
        let balance_at = |index: usize| {
            let account = found.get(index)?.as_ref().filter(|account| account.owner == program)?;
            token::balance(&account.data)
        };
        let size = if program == TOKEN_PROGRAM { TOKEN_ACCOUNT_SIZE } else { TOKEN_2022_ACCOUNT_SIZE };
        Ok(Payment {
            amount: amount(operation, balance_at(0).unwrap_or(0))?,
            decimals: token::decimals(&mint.data).unwrap_or(0),
            rent: if balance_at(1).is_some() { 0 } else { self.rent(size).await? },
            token_program: Some(program),
        })
    }
}

impl Payment {
    /// They make the recipient's token account only if its rent is counted. Otherwise the recipient could
    /// close the account just before, and keep the rent of the new one.
    pub fn steps(
        &self,
        vault: &Vault,
        payer: SolanaAddress,
        operation: &SolanaOperation,
        signature: &Signature,
    ) -> Result<Vec<Step>> {
        let mut steps = vault.execute(payer, operation, signature, self.token_program)?;
        if let Some(last) = steps.last_mut().filter(|_| self.rent == 0) {
            last.retain(|instruction| instruction.program_id.to_bytes() != ASSOCIATED_TOKEN_PROGRAM.0);
        }
        Ok(steps)
    }
}

fn check_wallet(
    vault: &Vault,
    to: SolanaAddress,
    account: Option<&Account>,
    is_vault: bool,
) -> Result<(), Unfit> {
    match account {
        _ if to == vault.address || to == vault.state_address => Err(Unfit::OwnVault(to)),
        Some(account) if TOKEN_PROGRAMS.contains(&account.owner) => Err(Unfit::TokenAccount(to)),
        Some(account) if account.owner != SYSTEM_PROGRAM || !account.data.is_empty() => {
            Err(Unfit::ProgramAccount(to))
        }
        // Such as a token account that has yet to be made.
        None if !is_vault && !solana_address::bytes_are_curve_point(to.0) => Err(Unfit::Keyless(to)),
        _ => Ok(()),
    }
}

fn is_mint(account: &Account) -> bool {
    TOKEN_PROGRAMS.contains(&account.owner)
        && (account.data.len() == MINT_SIZE || account.data.get(TOKEN_ACCOUNT_SIZE) == Some(&KIND_MINT))
}

fn amount(operation: &SolanaOperation, balance: u64) -> Result<u64, Unfit> {
    match if operation.action == SolanaAction::Recover { balance } else { operation.amount } {
        0 if operation.action == SolanaAction::Recover => Err(Unfit::Balance(0)),
        0 => Err(Unfit::NothingToSend),
        amount if amount > balance => Err(Unfit::Balance(balance)),
        amount => Ok(amount),
    }
}
