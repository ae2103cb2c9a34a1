//! Safe forms of the runtime's calls. This is the program's only unsafe code.
//!
//! A list of byte slices is passed as it lies in memory, which is the form that the runtime reads.
//! Every result goes into an array of the size that its call writes.

#![allow(unsafe_code)]

use pinocchio::Address;
use solana_define_syscall::definitions as runtime;

use crate::refusal::{Refusal, Result, require};

pub type Hash = [u8; 32];

pub fn keccak256(parts: &[&[u8]]) -> Hash {
    let mut hash = [0; 32];
    unsafe { runtime::sol_keccak256(parts.as_ptr().cast(), parts.len() as u64, hash.as_mut_ptr()) };
    hash
}

pub fn sha256(parts: &[&[u8]]) -> Hash {
    let mut hash = [0; 32];
    unsafe { runtime::sol_sha256(parts.as_ptr().cast(), parts.len() as u64, hash.as_mut_ptr()) };
    hash
}

/// The point `x ‖ y` of the key that made the signature `r ‖ s`.
pub fn secp256k1_recover(hash: &Hash, is_odd: bool, signature: &[u8; 64]) -> Result<[u8; 64]> {
    let mut point = [0; 64];
    let failure = unsafe {
        runtime::sol_secp256k1_recover(hash.as_ptr(), is_odd.into(), signature.as_ptr(), point.as_mut_ptr())
    };
    require(failure == 0, Refusal::InvalidProof).map(|()| point)
}

/// The canonical program-derived address, with its bump.
pub fn derive(seeds: &[&[u8]], program: &Address) -> Result<(Address, u8)> {
    let (mut address, mut bump) = ([0; 32], 0_u8);
    let failure = unsafe {
        runtime::sol_try_find_program_address(
            seeds.as_ptr().cast(),
            seeds.len() as u64,
            program.as_array().as_ptr(),
            address.as_mut_ptr(),
            &raw mut bump,
        )
    };
    require(failure == 0, Refusal::WrongAccount).map(|()| (Address::new_from_array(address), bump))
}

/// It reports no place, so that no path of the machine that built it is in the binary.
#[cfg(target_arch = "bpf")]
#[panic_handler]
fn abort(_: &core::panic::PanicInfo) -> ! {
    unsafe { runtime::abort() }
}
