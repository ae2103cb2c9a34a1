//! A vault's state account: `header ‖ image ‖ proposal …`.

use pinocchio::{AccountView, Address};

use crate::accounts::{self, Tag};
use crate::image::{Image, KeyId};
use crate::reader::{Reader, write};
use crate::refusal::{Refusal, Result, require};
use crate::syscalls::{Hash, derive, keccak256};
use crate::{co_signer, key_rules};

pub const VAULT_SEED: &[u8] = b"vault";
const STATE_SEED: &[u8] = b"state";
const HEADER_SIZE: usize = 286;
const PROPOSAL_SIZE: usize = 100;

pub struct Header {
    /// With `origin`, it derives the vault.
    pub bump: u8,
    pub origin: Hash,
    pub vault: [u8; 32],
    pub cluster: Hash,
    /// The account's address on the EVM chains.
    pub account: KeyId,
    /// The Sudo key that `co_signer_record` speaks for, or zero.
    pub co_signer: KeyId,
    pub co_signer_record: [u8; 32],
    pub version: u32,
    pub owner_lane: Lane,
    /// For `recover`, so that a Rescue key cannot outdate what an Owner has signed.
    pub rescue_lane: Lane,
    /// Zero until it is set.
    pub recovery_address: [u8; 32],
}

#[derive(Default)]
pub struct Lane {
    pub nonce: u64,
    /// The digest of the operation that took the nonce before. It tells a relayer what ran.
    pub last: Hash,
}

/// A Recovery key's latest proposal since the keys last changed.
pub struct Proposal {
    pub proposer: KeyId,
    pub number: u64,
    /// Zero once it is rejected.
    pub ready_at: u64,
    pub id: Hash,
    pub image_hash: Hash,
}

pub struct State<'a> {
    pub header: Header,
    pub keys: Image<'a>,
    proposals: &'a [[u8; PROPOSAL_SIZE]],
}

/// Makes a vault's state. It needs no signature, since the address commits to all that it is given.
pub fn open(program: &Address, accounts: &mut [AccountView], mut data: Reader) -> Result<()> {
    let [payer, state, ..] = accounts else { return Err(Refusal::WrongAccount.into()) };
    let (cluster, account) = (*data.array()?, *data.array()?);
    let (co_signer, admin) = (*data.array()?, data.array::<32>()?);
    let keys = Image::read_last(data)?;
    key_rules::check_image(&keys, &account)?;

    let origin = keccak256(&[&cluster, &account, &keys.hash(), &co_signer, admin]);
    let (vault, bump) = derive(&[VAULT_SEED, &origin], program)?;
    if !accounts::claim(state, [STATE_SEED, vault.as_array(), &[]], program)? {
        return Ok(());
    }
    let header = Header {
        bump,
        origin,
        vault: vault.to_bytes(),
        cluster,
        account,
        co_signer,
        co_signer_record: derive(&[co_signer::SEED, admin], program)?.0.to_bytes(),
        version: 0,
        owner_lane: Lane::default(),
        rescue_lane: Lane::default(),
        recovery_address: [0; 32],
    };
    header.save_with_keys(&keys, state, payer)
}

impl<'a> State<'a> {
    /// `data` is that of `account`.
    pub fn read(account: &AccountView, data: &'a [u8], program: &Address) -> Result<Self> {
        let mut data = Reader(data);
        require(account.owned_by(program) && data.byte() == Ok(Tag::State as u8), Refusal::WrongAccount)?;
        let header = Header {
            bump: data.byte()?,
            origin: *data.array()?,
            vault: *data.array()?,
            cluster: *data.array()?,
            account: *data.array()?,
            co_signer: *data.array()?,
            co_signer_record: *data.array()?,
            version: u32::from_be_bytes(*data.array()?),
            owner_lane: Lane { nonce: data.uint::<8>()?, last: *data.array()? },
            rescue_lane: Lane { nonce: data.uint::<8>()?, last: *data.array()? },
            recovery_address: *data.array()?,
        };
        Ok(Self { header, keys: Image::read(&mut data)?, proposals: data.0.as_chunks().0 })
    }

    /// The first proposal that is `wanted`, and where in the account it lies. If none is, where one more would.
    #[inline(always)]
    pub fn find_proposal(&self, wanted: impl Fn(&Proposal) -> bool) -> Result<(usize, Option<Proposal>)> {
        let mut offset = HEADER_SIZE + self.keys.bytes().len();
        for bytes in self.proposals {
            let mut data = Reader(bytes);
            let proposal = Proposal {
                proposer: *data.array()?,
                number: data.uint::<8>()?,
                ready_at: data.uint::<8>()?,
                id: *data.array()?,
                image_hash: *data.array()?,
            };
            if wanted(&proposal) {
                return Ok((offset, Some(proposal)));
            }
            offset += PROPOSAL_SIZE;
        }
        Ok((offset, None))
    }
}

impl Header {
    pub fn save(&self, state: &mut AccountView) -> Result<()> {
        let fields: [&[u8]; _] = [
            &[Tag::State as u8, self.bump],
            &self.origin,
            &self.vault,
            &self.cluster,
            &self.account,
            &self.co_signer,
            &self.co_signer_record,
            &self.version.to_be_bytes(),
            &self.owner_lane.nonce.to_be_bytes(),
            &self.owner_lane.last,
            &self.rescue_lane.nonce.to_be_bytes(),
            &self.rescue_lane.last,
            &self.recovery_address,
        ];
        write(&mut state.try_borrow_mut()?, &fields)
    }

    /// The account ends with the keys, so every proposal goes.
    pub fn save_with_keys(&self, keys: &Image, state: &mut AccountView, payer: &AccountView) -> Result<()> {
        accounts::resize(state, HEADER_SIZE + keys.bytes().len(), payer)?;
        self.save(state)?;
        write(&mut state.try_borrow_mut()?[HEADER_SIZE..], &[keys.bytes()])
    }
}

impl Proposal {
    pub fn save(&self, offset: usize, state: &mut AccountView, payer: &AccountView) -> Result<()> {
        accounts::resize(state, state.data_len().max(offset + PROPOSAL_SIZE), payer)?;
        let (number, ready_at) = (self.number.to_be_bytes(), self.ready_at.to_be_bytes());
        let fields: [&[u8]; _] = [&self.proposer, &number, &ready_at, &self.id, &self.image_hash];
        write(&mut state.try_borrow_mut()?[offset..], &fields)
    }
}
