//! `holdfast inspect`: why something passes or fails the server's own rules.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Context, Result};
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use holdfast_api::AssertionCredential;
use holdfast_auth::{Expected, check_assertion};
use serde::{Deserialize, Serialize};

use crate::{files, output};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Say why a passkey's assertion passes or fails the rules of signing in
    #[command(
        after_help = "FILE is JSON: {rpId, origin, challenge, publicKey, credential}. `challenge` and the COSE
`publicKey` are in base64url, and `credential` is what `navigator.credentials.get` gave.
The exit status is 0 only if the assertion is valid.

Example:
  holdfast inspect passkey assertion.json"
    )]
    Passkey {
        /// The assertion, and what it should match
        file: PathBuf,
    },
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Case {
    rp_id: String,
    origin: String,
    challenge: String,
    public_key: String,
    credential: AssertionCredential,
}

#[derive(Serialize)]
struct Verdict {
    valid: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

pub fn run(Command::Passkey { file }: Command, json: bool) -> Result<()> {
    let case: Case = files::read_json(&file)?;
    let decode = |field: &str, text: &str| {
        let bytes = BASE64_URL_SAFE_NO_PAD.decode(text.trim().trim_end_matches('=')).ok();
        bytes.with_context(|| format!("cannot read {}: `{field}` is not base64url", file.display()))
    };
    let expected = Expected {
        rp_id: case.rp_id.trim(),
        origin: case.origin.trim(),
        challenge: &decode("challenge", &case.challenge)?,
        public_key: &decode("publicKey", &case.public_key)?,
    };
    let reason = check_assertion(&expected, &case.credential).err().map(|refusal| refusal.to_string());
    output::print(&Verdict { valid: reason.is_none(), reason: reason.clone() }, json)?;
    reason.map_or(Ok(()), |reason| Err(output::Reported(reason).into()))
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.valid {
            true => "Valid: the origin, RP ID, challenge and signature match, and the user was verified.",
            false => "Not valid.",
        })
    }
}
