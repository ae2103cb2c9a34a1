//! The built program, and whether a cluster holds exactly that for good.

use holdfast_protocol::SolanaAddress;

use crate::FormatError;
use crate::addresses::{derive, known};

pub const CODE: &[u8] = include_bytes!("../../../solana/vault.so");
pub const LOADER: SolanaAddress = known("BPFLoaderUpgradeab1e11111111111111111111111");

const PROGRAM_DATA: [u8; 4] = 3_u32.to_le_bytes();
/// After the account's kind and the slot of the deployment.
const HAS_AUTHORITY_AT: usize = 12;
const CODE_AT: usize = 45;

/// Where the loader keeps a program's code.
pub fn data_address(program: SolanaAddress) -> SolanaAddress {
    derive(&[&program.0], LOADER)
}

/// `owner` is that of the program's own account, and `data` is what lies at its [`data_address`].
pub fn check(owner: SolanaAddress, data: &[u8]) -> Result<(), FormatError> {
    let (header, code) = (data.split_at_checked(CODE_AT))
        .filter(|(header, _)| owner == LOADER && header.starts_with(&PROGRAM_DATA))
        .ok_or(FormatError::NoProgram)?;
    // A deployment may reserve more room than the code takes.
    if !code.strip_prefix(CODE).is_some_and(|room| room.iter().all(|byte| *byte == 0)) {
        return Err(FormatError::OtherCode);
    }
    if header[HAS_AUTHORITY_AT] == 0 { Ok(()) } else { Err(FormatError::Upgradeable) }
}
