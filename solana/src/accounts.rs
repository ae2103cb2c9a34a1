//! Makes, grows and recognises the program's own accounts.

use pinocchio::cpi::{Seed, Signer};
use pinocchio::sysvars::Sysvar;
use pinocchio::sysvars::clock::Clock;
use pinocchio::sysvars::rent::Rent;
use pinocchio::{AccountView, Address, Resize};
use pinocchio_system::instructions::{Assign, Transfer};

use crate::refusal::{Refusal, Result, require};
use crate::syscalls::derive;

/// An account's first byte. Each kind is only ever made at the address that its contents derive.
#[derive(Clone, Copy)]
pub enum Tag {
    State = 1,
    Approvals = 2,
    CoSigner = 3,
}

pub fn is_tagged(account: &AccountView, tag: Tag, program: &Address) -> Result<bool> {
    Ok(account.owned_by(program) && account.try_borrow()?.first() == Some(&(tag as u8)))
}

/// Takes over the account that `seeds` derive, and says whether it is new. Unlike the System program's
/// `CreateAccount`, this is not blocked by lamports that someone has sent there.
pub fn claim(account: &AccountView, seeds: [&[u8]; 3], program: &Address) -> Result<bool> {
    let (address, bump) = derive(&seeds, program)?;
    require(*account.address() == address, Refusal::WrongAccount)?;
    if account.owned_by(program) {
        return Ok(false);
    }
    let bump = [bump];
    let seeds = [seeds[0], seeds[1], seeds[2], &bump].map(Seed::from);
    Assign { account, owner: program }.invoke_signed(&[Signer::from(&seeds)])?;
    Ok(true)
}

/// The payer adds whatever rent the new size lacks.
pub fn resize(account: &mut AccountView, size: usize, payer: &AccountView) -> Result<()> {
    let lamports = Rent::get()?.try_minimum_balance(size)?.saturating_sub(account.lamports());
    if lamports > 0 {
        Transfer { from: payer, to: account, lamports }.invoke()?;
    }
    account.resize(size)
}

pub fn now() -> Result<u64> {
    Ok(Clock::get()?.unix_timestamp.max(0).unsigned_abs())
}
