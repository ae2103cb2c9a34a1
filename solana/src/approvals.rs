//! Who has signed a digest: `tag ‖ payer ‖ digest ‖ (kind ‖ id) …`.
//!
//! Two passkeys' proofs can outgrow a transaction. So each proof is checked by an instruction of its own
//! and noted here, and the action reads the notes. Only their payer can add to them, use them or close them.

use pinocchio::{AccountView, Address};

use crate::accounts::{self, Tag};
use crate::image::{KeyId, kind, role};
use crate::reader::{Reader, write};
use crate::refusal::{Refusal, Result, require};
use crate::state::State;
use crate::syscalls::Hash;
use crate::{co_signer, proofs};

const SEED: &[u8] = b"approvals";
const DIGEST_AT: usize = 33;
const HEADER_SIZE: usize = 65;
const NOTE_SIZE: usize = 21;

/// What the keys that signed amount to.
#[derive(Default)]
pub struct Signers {
    /// Sudo keys whose weights reach the threshold, or a Browser key with an MFA key.
    pub is_owner: bool,
    /// The co-signer is not one, so it cannot veto a recovery.
    pub has_personal_sudo_key: bool,
    roles: u64,
    /// One bit for the place of each in the image.
    places: u64,
}

impl Signers {
    pub fn has(&self, role: u8) -> bool {
        self.roles >> role & 1 == 1
    }

    pub fn include(&self, place: usize) -> bool {
        place < 64 && self.places >> place & 1 == 1
    }
}

pub fn approve(program: &Address, accounts: &mut [AccountView], mut data: Reader) -> Result<()> {
    let [payer, approvals, _system, instructions, ..] = accounts else {
        return Err(Refusal::WrongAccount.into());
    };
    require(payer.is_signer(), Refusal::NotPermitted)?;
    let (digest, kind) = (data.array()?, data.byte()?);
    let id = proofs::signer(kind, digest, &mut data, instructions)?;
    data.end()?;

    let payer_address = payer.address().as_array();
    if accounts::claim(approvals, [SEED, payer_address, digest], program)? {
        accounts::resize(approvals, HEADER_SIZE, payer)?;
        write(&mut approvals.try_borrow_mut()?, &[&[Tag::Approvals as u8], payer_address, digest])?;
    }
    if is_noted(&approvals.try_borrow()?, kind, &id) {
        return Ok(());
    }
    let end = approvals.data_len();
    accounts::resize(approvals, end + NOTE_SIZE, payer)?;
    write(&mut approvals.try_borrow_mut()?[end..], &[&[kind], &id])
}

/// Closes the notes and gives their rent back. Every action ends with it.
pub fn discard(program: &Address, accounts: &mut [AccountView]) -> Result<()> {
    let [payer, approvals, ..] = accounts else { return Err(Refusal::WrongAccount.into()) };
    require(accounts::is_tagged(approvals, Tag::Approvals, program)?, Refusal::NotApproved)?;
    let is_payer = approvals.try_borrow()?[1..DIGEST_AT] == *payer.address().as_array();
    require(payer.is_signer() && is_payer, Refusal::NotPermitted)?;
    payer.set_lamports(payer.lamports() + approvals.lamports());
    approvals.close()
}

/// The vault's current keys that have signed `digest`. `accounts` start as every action's do.
#[inline(always)]
pub fn signers(program: &Address, accounts: &[AccountView], state: &State, digest: &Hash) -> Result<Signers> {
    let [_payer, approvals, _state, record, ..] = accounts else { return Err(Refusal::WrongAccount.into()) };
    require(accounts::is_tagged(approvals, Tag::Approvals, program)?, Refusal::NotApproved)?;
    let notes = approvals.try_borrow()?;
    require(notes[DIGEST_AT..HEADER_SIZE] == *digest, Refusal::NotApproved)?;
    let co_signer_key = co_signer::key(program, &state.header, record)?;
    let has_co_signed = co_signer_key.is_some_and(|key| is_noted(&notes, kind::ADDRESS, &key));

    let (mut signers, mut sudo_weight) = (Signers::default(), 0);
    for (place, key) in state.keys.keys().enumerate().take(64) {
        let is_personal = is_noted(&notes, key.kind(), key.id());
        let is_co_signer = key.role() == role::SUDO && *key.id() == state.header.co_signer;
        if is_personal || is_co_signer && has_co_signed {
            signers.places |= 1 << place;
            signers.roles |= 1 << key.role();
            signers.has_personal_sudo_key |= key.role() == role::SUDO && is_personal;
            sudo_weight += key.weight();
        }
    }
    // The operator says which key is the co-signer, so that key never makes an Owner by itself.
    let by_sudo_keys = signers.has_personal_sudo_key && sudo_weight >= state.keys.threshold();
    signers.is_owner = by_sudo_keys || signers.has(role::BROWSER) && signers.has(role::MFA);
    Ok(signers)
}

fn is_noted(approvals: &[u8], kind: u8, id: &KeyId) -> bool {
    let notes = approvals[HEADER_SIZE..].as_chunks::<NOTE_SIZE>().0;
    notes.iter().any(|[noted_kind, noted_id @ ..]| *noted_kind == kind && noted_id == id)
}
