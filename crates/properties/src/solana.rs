//! Solana's formats, on both sides of the program.

use std::sync::LazyLock;

use alloy_primitives::B256;
use holdfast_protocol::{KeyImage, KeyUpdate, MAX_KEYS, Signature, SolanaAddress};
use holdfast_solana::program::{self, CODE, LOADER};
use holdfast_solana::{Vault, VaultState, pack};

use crate::packed::{key_images, signatures};
use crate::program::approvals::Signers;
use crate::program::image::Image;
use crate::program::key_rules;
use crate::program::reader::Reader;
use crate::vectors::{ACCOUNT, SOLANA, each, read, updates};

/// The tag and the vault's origin, which a client already knows.
const UNREAD_STATE_SIZE: usize = 170;
const LOADER_HEADER_SIZE: usize = 45;

/// With no proposal, with one and with two.
pub fn vault_states() -> Vec<Vec<u8>> {
    let header: Vec<u8> = (1..=u8::MAX).cycle().take(286).collect();
    let state = |(proposals, keys): (usize, Vec<u8>)| [header.clone(), keys, header[..100].repeat(proposals)];
    key_images().into_iter().enumerate().map(|parts| state(parts).concat()).collect()
}

pub fn vault_state(input: &[u8]) -> Option<()> {
    let state = VaultState::parse(input).ok()?;
    let mut written = [
        &state.version.to_be_bytes()[..],
        &state.nonce.to_be_bytes(),
        &state.last_operation[..],
        &state.rescue_nonce.to_be_bytes(),
        &state.last_rescue[..],
        &state.recovery_address.unwrap_or(SolanaAddress::ZERO).0,
        &state.keys.pack(),
    ]
    .concat();
    for it in &state.proposals {
        let (number, ready_at) = (it.number.to_be_bytes(), it.ready_at.to_be_bytes());
        written.extend([&it.proposer[..], &number, &ready_at, &it.id[..], &it.image_hash[..]].concat());
    }
    assert_eq!(written, input[UNREAD_STATE_SIZE..]);
    Some(())
}

/// The current keys, and then the next.
pub fn image_pairs() -> Vec<Vec<u8>> {
    let changed = updates().filter_map(|update| {
        Some([update.signature()?.keys().pack(), update.adopted_keys()?.pack()].concat())
    });
    let on_solana = each(&SOLANA["vaults"], "firstKeys").map(|keys| read::<KeyImage>(keys).pack().to_vec());
    changed.chain(on_solana.chain(key_images()).map(|keys| keys.repeat(2))).collect()
}

/// The program takes the same keys, and the same changes of them, as the service does.
pub fn vault_keys(input: &[u8]) -> Option<()> {
    let mut reader = Reader(input);
    let current = Image::read(&mut reader).ok()?;
    let (our_current, rest) = (valid_keys(&current)?, reader.0);
    let Ok(next) = Image::read_last(reader) else {
        assert!(KeyImage::unpack(rest).is_err());
        return None;
    };
    let our_next = valid_keys(&next)?;
    let follows = our_current.validate_successor(&our_next, *ACCOUNT).is_ok();
    let may_follow = key_rules::check_successor(&current, &next, &ACCOUNT.0).is_ok();
    let is_change = key_rules::check_change(&current, &next, &Signers { is_owner: true }).is_ok();
    if is_change || key_rules::proposed_role(&current, &next).is_ok() {
        assert_eq!(may_follow, follows);
    } else {
        assert!(next.count() > MAX_KEYS);
    }
    Some(())
}

fn valid_keys(image: &Image) -> Option<KeyImage> {
    let is_valid =
        |keys: &KeyImage| keys.validate().is_ok() && keys.keys.iter().all(|key| key.id != *ACCOUNT);
    let keys = KeyImage::unpack(image.bytes()).ok().filter(is_valid);
    assert_eq!(key_rules::check_image(image, &ACCOUNT.0).is_ok(), keys.is_some());
    keys.inspect(|keys| assert_eq!(keys.hash(), image.hash()))
}

pub fn approval_signatures() -> Vec<Vec<u8>> {
    signatures().into_iter().filter(|signature| vault_approvals(signature).is_some()).collect()
}

/// Any signature that gives instructions gives transactions that hold them all in order, or none.
pub fn vault_approvals(input: &[u8]) -> Option<()> {
    static VAULT: LazyLock<Vault> = LazyLock::new(|| {
        Vault::new(read(&SOLANA["site"]), *ACCOUNT, &read(&SOLANA["vaults"][1]["firstKeys"]))
    });
    let signature = Signature::unpack(input).ok()?;
    let payer = SolanaAddress([1; 32]);
    let steps =
        VAULT.update(payer, &KeyUpdate::Rejection { version: 0, proposal: B256::ZERO, signature }).ok()?;
    assert_eq!(pack(payer, &[], steps.clone()).ok()?.concat(), steps.concat());
    Some(())
}

/// The loader's header, and then what follows the code.
pub fn program_accounts() -> Vec<Vec<u8>> {
    [LOADER_HEADER_SIZE, 64].map(|size| [vec![3], vec![0; size - 1]].concat()).into()
}

/// Only the slot and the place of a former authority are free.
pub fn program_account(input: &[u8]) -> Option<()> {
    let (header, room) = input.split_at(input.len().min(LOADER_HEADER_SIZE));
    program::check(LOADER, &[header, CODE, room].concat()).ok()?;
    assert!(
        matches!(header, [3, 0, 0, 0, _, _, _, _, _, _, _, _, 0, ..]) && header.len() == LOADER_HEADER_SIZE
    );
    assert!(room.iter().all(|byte| *byte == 0));
    Some(())
}
