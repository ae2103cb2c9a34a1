//! Withdrawals, the recovery address, and funds recovery.

use pinocchio::{AccountView, Address};

use crate::image::role;
use crate::reader::Reader;
use crate::refusal::{Refusal, Result, require};
use crate::state::{Header, Lane, State};
use crate::syscalls::Hash;
use crate::{accounts, approvals, digests, transfers};

/// As a mint it means SOL, and as a recovery address that none is set.
pub const NONE: [u8; 32] = [0; 32];

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Withdraw = 0,
    SetRecoveryAddress = 1,
    Recover = 2,
}

pub struct Operation<'a> {
    pub action: Action,
    pub mint: &'a [u8; 32],
    pub to: &'a [u8; 32],
    pub amount: u64,
    pub nonce: u64,
    pub deadline: u64,
}

pub fn execute(program: &Address, accounts: &mut [AccountView], data: Reader) -> Result<()> {
    let operation = Operation::read(data)?;
    let (mut header, digest) = authorize(program, accounts, &operation)?;
    let [_, _, state, _, transfer_accounts @ ..] = accounts else { return Err(Refusal::WrongAccount.into()) };

    let lane =
        if operation.action == Action::Recover { &mut header.rescue_lane } else { &mut header.owner_lane };
    require(operation.nonce == lane.nonce, Refusal::WrongNonce)?;
    *lane = Lane { nonce: lane.nonce + 1, last: digest };
    require(accounts::now()? <= operation.deadline, Refusal::Expired)?;
    let to = operation.to;
    require(
        *to != NONE && *to != header.vault && to != state.address().as_array(),
        Refusal::InvalidRecipient,
    )?;

    match operation.action {
        Action::SetRecoveryAddress => {
            require(header.recovery_address == NONE, Refusal::RecoveryAddressIsSetOnce)?;
            header.recovery_address = *to;
        }
        Action::Recover => require(*to == header.recovery_address, Refusal::NotTheRecoveryAddress)?,
        Action::Withdraw => {}
    }
    header.save(state)?;
    if operation.action != Action::SetRecoveryAddress {
        transfers::send(&header, &operation, transfer_accounts)?;
    }
    approvals::discard(program, accounts)
}

fn authorize(program: &Address, accounts: &[AccountView], operation: &Operation) -> Result<(Header, Hash)> {
    let [_, _, account, ..] = accounts else { return Err(Refusal::WrongAccount.into()) };
    let data = account.try_borrow()?;
    let state = State::read(account, &data, program)?;
    let digest = digests::operation(program, &state.header, operation);
    let signers = approvals::signers(program, accounts, &state, &digest)?;
    let is_rescue = operation.action == Action::Recover && signers.has(role::RESCUE);
    require(signers.is_owner || is_rescue, Refusal::NotPermitted).map(|()| (state.header, digest))
}

impl<'a> Operation<'a> {
    fn read(mut data: Reader<'a>) -> Result<Self> {
        let action = match data.byte()? {
            0 => Action::Withdraw,
            1 => Action::SetRecoveryAddress,
            2 => Action::Recover,
            _ => return Err(Refusal::Malformed.into()),
        };
        let (mint, to) = (data.array()?, data.array()?);
        let (amount, nonce, deadline) = (data.uint::<8>()?, data.uint::<8>()?, data.uint::<6>()?);
        data.end()?;
        // A field that had no effect could mislead whoever signs.
        require(action == Action::Withdraw || amount == 0, Refusal::Malformed)?;
        require(action != Action::SetRecoveryAddress || *mint == NONE, Refusal::Malformed)?;
        Ok(Self { action, mint, to, amount, nonce, deadline })
    }
}
