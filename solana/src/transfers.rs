//! Moves SOL or a token out of the vault. Every account is checked against what was signed.

use pinocchio::cpi::{Seed, Signer, invoke_signed};
use pinocchio::instruction::{InstructionAccount, InstructionView};
use pinocchio::{AccountView, Address};
use pinocchio_system::instructions::Transfer;

use crate::operations::{Action, NONE, Operation};
use crate::reader::{Reader, write};
use crate::refusal::{Refusal, Result, require};
use crate::state::{Header, VAULT_SEED};
use crate::syscalls::derive;

const TOKEN: Address = Address::from_str_const("TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA");
const TOKEN_2022: Address = Address::from_str_const("TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb");
const ASSOCIATED_TOKEN: Address = Address::from_str_const("ATokenGPvbdGVxr1b2hvZbsiqW5xWH25efTNsLJA8knL");

const TRANSFER_CHECKED: u8 = 12;
const DECIMALS_AT: usize = 44;

pub fn send(header: &Header, operation: &Operation, accounts: &[AccountView]) -> Result<()> {
    let [vault, ..] = accounts else { return Err(Refusal::WrongAccount.into()) };
    require(*vault.address().as_array() == header.vault, Refusal::WrongAccount)?;
    let bump = [header.bump];
    let seeds = [VAULT_SEED, &header.origin, &bump].map(Seed::from);
    let signer = [Signer::from(&seeds)];
    match *operation.mint {
        NONE => send_sol(operation, accounts, &signer),
        _ => send_token(operation, accounts, &signer),
    }
}

fn send_sol(operation: &Operation, accounts: &[AccountView], signer: &[Signer; 1]) -> Result<()> {
    let [vault, to, ..] = accounts else { return Err(Refusal::WrongAccount.into()) };
    require(to.address().as_array() == operation.to, Refusal::WrongAccount)?;
    Transfer { from: vault, to, lamports: amount(operation, vault.lamports())? }.invoke_signed(signer)
}

fn send_token(operation: &Operation, accounts: &[AccountView], signer: &[Signer; 1]) -> Result<()> {
    let [vault, source, mint, destination, program, ..] = accounts else {
        return Err(Refusal::WrongAccount.into());
    };
    // Whichever program is called gets the vault's signature.
    let program_id = program.address();
    require(*program_id == TOKEN || *program_id == TOKEN_2022, Refusal::WrongAccount)?;
    require(mint.address().as_array() == operation.mint && mint.owned_by(program_id), Refusal::WrongAccount)?;
    let balance = associated_balance(source, vault.address().as_array(), mint)?;
    associated_balance(destination, operation.to, mint)?;

    let decimals = *mint.try_borrow()?.get(DECIMALS_AT).ok_or(Refusal::WrongAccount)?;
    let mut data = [0; 10];
    write(&mut data, &[&[TRANSFER_CHECKED], &amount(operation, balance)?.to_le_bytes(), &[decimals]])?;
    let metas = [
        InstructionAccount::writable(source.address()),
        InstructionAccount::readonly(mint.address()),
        InstructionAccount::writable(destination.address()),
        InstructionAccount::readonly_signer(vault.address()),
    ];
    let instruction = InstructionView { program_id, data: &data, accounts: &metas };
    invoke_signed(&instruction, &[source, mint, destination, vault], signer)
}

/// Takes only `owner`'s associated token account, or a relayer could "recover" from a dust account of its
/// own making. The Token program lets such an account change hands, so its owner is checked too.
fn associated_balance(account: &AccountView, owner: &[u8; 32], mint: &AccountView) -> Result<u64> {
    let program = mint.owner();
    let (address, _) = derive(&[owner, program.as_array(), mint.address().as_array()], &ASSOCIATED_TOKEN)?;
    require(*account.address() == address, Refusal::WrongAccount)?;
    if !account.owned_by(&program) {
        return Ok(0);
    }
    let data = account.try_borrow()?;
    let mut fields = Reader(&data);
    let (_mint, holder) = (fields.array::<32>()?, fields.array()?);
    require(holder == owner, Refusal::WrongAccount)?;
    Ok(u64::from_le_bytes(*fields.array()?))
}

fn amount(operation: &Operation, balance: u64) -> Result<u64> {
    let amount = if operation.action == Action::Recover { balance } else { operation.amount };
    require(amount > 0, Refusal::NothingToSend)?;
    require(amount <= balance, Refusal::InsufficientFunds).map(|()| amount)
}
