//! The key updates of `contracts/extensions/KeyChanges.sol`, under the same signatures.

use pinocchio::{AccountView, Address};

use crate::accounts::now;
use crate::image::{Image, KeyId, role};
use crate::reader::Reader;
use crate::refusal::{Refusal, Result, require};
use crate::state::{Header, Proposal, State};
use crate::{approvals, digests, key_rules};

const RECOVERY_DELAY: u64 = 7 * 24 * 60 * 60;

pub fn change(program: &Address, accounts: &mut [AccountView], data: Reader) -> Result<()> {
    let keys = Image::read_last(data)?;
    let header = with_state(program, accounts, |state| {
        let signers = approvals::signers(program, accounts, &state, &digests::change(&state, &keys)?)?;
        key_rules::check_successor(&state.keys, &keys, &state.header.account)?;
        key_rules::check_change(&state.keys, &keys, &signers).map(|()| state.header)
    })?;
    adopt(header, &keys, accounts)?;
    approvals::discard(program, accounts)
}

/// Starts the delay, in place of the proposer's earlier proposal.
pub fn propose(program: &Address, accounts: &mut [AccountView], mut data: Reader) -> Result<()> {
    let (proposer, number) = (*data.array()?, data.uint::<8>()?);
    let keys = Image::read_last(data)?;
    let (offset, id) = with_state(program, accounts, |state| {
        let id = digests::proposal(&state, &keys, &proposer, number)?;
        let signers = approvals::signers(program, accounts, &state, &id)?;
        let place = state.keys.keys().position(|key| key.role() == role::RECOVERY && *key.id() == proposer);
        require(place.is_some_and(|place| signers.include(place)), Refusal::NotPermitted)?;
        key_rules::check_successor(&state.keys, &keys, &state.header.account)?;
        key_rules::proposed_role(&state.keys, &keys)?;
        let (offset, earlier) = state.find_proposal(|proposal| proposal.proposer == proposer)?;
        require(number > earlier.map_or(0, |earlier| earlier.number), Refusal::ProposalNumberTooLow)?;
        Ok((offset, id))
    })?;
    let proposal =
        Proposal { proposer, number, ready_at: now()? + RECOVERY_DELAY, id, image_hash: keys.hash() };
    save(&proposal, offset, accounts)?;
    approvals::discard(program, accounts)
}

/// The proposal keeps its place and number, so it cannot be made again.
pub fn reject(program: &Address, accounts: &mut [AccountView], mut data: Reader) -> Result<()> {
    let id = data.array()?;
    data.end()?;
    let (offset, proposal) = with_state(program, accounts, |state| {
        let signers = approvals::signers(program, accounts, &state, &digests::rejection(&state.header, id))?;
        let may = signers.is_owner || signers.has(role::BROWSER) || signers.has_personal_sudo_key;
        require(may, Refusal::NotPermitted)?;
        state.find_proposal(|proposal| proposal.id == *id && proposal.ready_at != 0)
    })?;
    save(&Proposal { ready_at: 0, ..proposal.ok_or(Refusal::NoSuchProposal)? }, offset, accounts)?;
    approvals::discard(program, accounts)
}

/// Adopts a proposed Browser key without the wait.
pub fn activate(program: &Address, accounts: &mut [AccountView], mut data: Reader) -> Result<()> {
    let proposer = data.array()?;
    let keys = Image::read_last(data)?;
    let header = with_state(program, accounts, |state| {
        let digest = digests::activation(&state.header, &pending(&state, proposer, &keys)?.id);
        let signers = approvals::signers(program, accounts, &state, &digest)?;
        let is_browser_key = key_rules::proposed_role(&state.keys, &keys)? == role::BROWSER;
        require(is_browser_key && (signers.is_owner || signers.has(role::BROWSER)), Refusal::NotPermitted)?;
        Ok(state.header)
    })?;
    adopt(header, &keys, accounts)?;
    approvals::discard(program, accounts)
}

/// Anyone may finish a proposal that has waited out its delay.
pub fn complete(program: &Address, accounts: &mut [AccountView], mut data: Reader) -> Result<()> {
    let proposer = data.array()?;
    let keys = Image::read_last(data)?;
    let header = with_state(program, accounts, |state| {
        require(now()? >= pending(&state, proposer, &keys)?.ready_at, Refusal::ProposalNotReady)?;
        Ok(state.header)
    })?;
    adopt(header, &keys, accounts)
}

#[inline(always)]
fn with_state<T>(
    program: &Address,
    accounts: &[AccountView],
    read: impl FnOnce(State) -> Result<T>,
) -> Result<T> {
    let [_, _, state, ..] = accounts else { return Err(Refusal::WrongAccount.into()) };
    read(State::read(state, &state.try_borrow()?, program)?)
}

fn pending(state: &State, proposer: &KeyId, keys: &Image) -> Result<Proposal> {
    let (_, latest) = state.find_proposal(|proposal| proposal.proposer == *proposer)?;
    let pending = latest.filter(|proposal| proposal.ready_at != 0 && proposal.image_hash == keys.hash());
    Ok(pending.ok_or(Refusal::NoSuchProposal)?)
}

fn save(proposal: &Proposal, offset: usize, accounts: &mut [AccountView]) -> Result<()> {
    let [payer, _, state, ..] = accounts else { return Err(Refusal::WrongAccount.into()) };
    proposal.save(offset, state, payer)
}

fn adopt(mut header: Header, keys: &Image, accounts: &mut [AccountView]) -> Result<()> {
    let [payer, _, state, ..] = accounts else { return Err(Refusal::WrongAccount.into()) };
    header.version += 1;
    header.save_with_keys(keys, state, payer)
}
