//! Creation code from compilers' JSON artifacts.

use alloy::hex;
use alloy::primitives::Address;
use serde::Deserialize;

use crate::error::{Error, Result};

/// The artifact of a contract in `contracts/devnet`.
macro_rules! stand_in {
    ($contract:literal) => {
        include_str!(concat!("../../../contracts/artifacts/devnet/", $contract, ".json"))
    };
}
pub(crate) use stand_in;

/// A contract that the key of its name creates.
pub(crate) struct Creation {
    pub name: String,
    pub init_code: Vec<u8>,
}

impl Creation {
    pub fn new(name: &str, artifact: &str, arguments: Vec<u8>) -> Result<Self> {
        Self::linked(name, artifact, Address::ZERO, arguments)
    }

    /// Each `__$…$__` placeholder in the code is replaced by the address of its one library.
    pub fn linked(name: &str, artifact: &str, library: Address, arguments: Vec<u8>) -> Result<Self> {
        #[derive(Deserialize)]
        struct Artifact<'a> {
            bytecode: &'a str,
        }
        let damaged = || Error::DamagedArtifact(name.to_owned());
        let Artifact { bytecode } = serde_json::from_str(artifact).map_err(|_| damaged())?;
        let library = hex::encode(library);
        let parts = bytecode.split("__").map(|part| if part.starts_with('$') { &library } else { part });
        let code = hex::decode(parts.collect::<String>()).map_err(|_| damaged())?;
        Ok(Self { name: name.to_owned(), init_code: [code, arguments].concat() })
    }
}
