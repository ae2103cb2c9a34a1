//! The record of the operator's co-signing key, which can rotate without moving any vault: `tag ‖ key`.

use pinocchio::{AccountView, Address};

use crate::accounts::{self, Tag};
use crate::image::KeyId;
use crate::reader::{Reader, write};
use crate::refusal::{Refusal, Result, require};
use crate::state::Header;

pub const SEED: &[u8] = b"cosigner";
const SIZE: usize = 21;

pub fn set(program: &Address, accounts: &mut [AccountView], mut data: Reader) -> Result<()> {
    let [payer, admin, record, ..] = accounts else { return Err(Refusal::WrongAccount.into()) };
    let key: &KeyId = data.array()?;
    data.end()?;
    require(admin.is_signer(), Refusal::NotPermitted)?;
    accounts::claim(record, [SEED, admin.address().as_array(), &[]], program)?;
    accounts::resize(record, SIZE, payer)?;
    write(&mut record.try_borrow_mut()?, &[&[Tag::CoSigner as u8], key])
}

/// The key that signs for the vault's co-signer now. A vault without one does not look at `record`.
pub fn key(program: &Address, header: &Header, record: &AccountView) -> Result<Option<KeyId>> {
    if header.co_signer == [0; 20] {
        return Ok(None);
    }
    require(*record.address().as_array() == header.co_signer_record, Refusal::WrongAccount)?;
    if !accounts::is_tagged(record, Tag::CoSigner, program)? {
        return Ok(None);
    }
    Ok(record.try_borrow()?.last_chunk().copied())
}
