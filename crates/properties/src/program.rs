//! The Solana program's reader, key image and key rules, compiled for this machine from its own files.
//! The modules below them stand for those that need the runtime.
#![allow(dead_code, reason = "the rest of the program uses the rest")]

#[path = "../../../solana/src/image.rs"]
pub mod image;
#[path = "../../../solana/src/key_rules.rs"]
pub mod key_rules;
#[path = "../../../solana/src/reader.rs"]
pub mod reader;

pub mod refusal {
    pub use holdfast_solana::Refusal;

    pub type Result<T> = std::result::Result<T, Refusal>;

    pub fn require(holds: bool, refusal: Refusal) -> Result<()> {
        holds.then_some(()).ok_or(refusal)
    }
}

pub mod syscalls {
    pub type Hash = [u8; 32];

    pub fn keccak256(parts: &[&[u8]]) -> Hash {
        alloy_primitives::keccak256(parts.concat()).0
    }
}

pub mod approvals {
    /// An Owner, or nobody.
    pub struct Signers {
        pub is_owner: bool,
    }

    impl Signers {
        pub fn has(&self, _role: u8) -> bool {
            false
        }
    }
}
