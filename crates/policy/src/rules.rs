//! The rules, as data. Users pin a policy by its hash, so a released one is never edited: add another.

use std::fmt;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use utoipa::ToSchema;

/// One value for each security level, from 0 to 4.
pub type ByLevel<T> = [T; 5];

/// More points than anyone can have.
pub const NEVER: u32 = 9_999_990;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum Action {
    LogIn,
    /// Any change to the password or the social sign-in.
    ResetPassword,
    ChangeEmail,
    /// Adds SMS, TOTP, a passkey or the Ethereum signer.
    AddMethod,
    /// Replaces the SMS number, the TOTP secret or the passkey.
    ReplaceMethod,
    RemoveMethod,
    ChangeSigner,
    /// Pins another policy, or moves to another issuer of attestations.
    ChangePolicy,
    /// Gets a signature from the MFA or the Recovery key.
    Sign,
}

/// As in JSON.
impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// XIP-2's general ruleset: what an action needs beside its points.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Quorum {
    None,
    /// Email, and all security methods but one.
    Reset,
    /// The signer, or email and all MFA methods.
    Strict,
    /// The signer, or email and all security methods but one.
    RelaxedOne,
    /// The signer, or email and all MFA methods but one.
    RelaxedTwo,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Rule {
    /// In tenths.
    pub points: ByLevel<u32>,
    pub needs_login: bool,
    pub quorum: ByLevel<Quorum>,
}

/// Each factor's points, in tenths.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Worth {
    pub device: ByLevel<u32>,
    pub email: ByLevel<u32>,
    pub credentials: ByLevel<u32>,
    pub mfa_method: ByLevel<u32>,
    pub signer: ByLevel<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Rules {
    pub worth: Worth,
    /// The points that email, MFA methods and the signer must add to the credentials.
    pub log_in: ByLevel<u32>,
    pub reset_password: Rule,
    pub change_email: Rule,
    pub add_method: Rule,
    pub replace_method: Rule,
    pub remove_method: Rule,
    pub change_signer: Rule,
    pub change_policy: Rule,
    pub sign: Rule,
    /// Whether email with "all MFA methods" passes for a user whose only method is the signer.
    pub email_bypasses_lone_signer: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Policy {
    pub name: &'static str,
    pub rules: Rules,
}

const POINTS_ALONE: ByLevel<Quorum> = [Quorum::None; 5];
const SIGNATURE: ByLevel<Quorum> =
    [Quorum::Strict, Quorum::Strict, Quorum::Strict, Quorum::RelaxedOne, Quorum::RelaxedTwo];
/// XIP-2 has no row for these changes. They take all that a signature takes, and a new email's points.
const WEAKENING: Rule = Rule { points: [260, 300, 310, 320, 320], needs_login: true, quorum: SIGNATURE };

#[rustfmt::skip]
const PUBLISHED: Rules = Rules {
    worth: Worth {
        device:      [200, 200, 200, 150, 150],
        email:       [ 50,  50,  60,  10,   5],
        credentials: [ 10,  10,  10,  10,  10],
        mfa_method:  [  0, 100, 100, 115, 100],
        signer:      [  0, 100,  90, 100,  90],
    },
    log_in:                        [   50,  50,  60,  90, 100],
    reset_password: Rule { points: [   50, 150, 150, 150, 240], needs_login: false, quorum: [Quorum::Reset; 5] },
    change_email:   Rule { points: [  260, 300, 310, 320, 320], needs_login: false, quorum: POINTS_ALONE },
    add_method:     Rule { points: [  260, 300, 300, 300,   0], needs_login: true,  quorum: [Quorum::Strict; 5] },
    replace_method: Rule { points: [NEVER, 260, 280, 250, 270], needs_login: true,  quorum: POINTS_ALONE },
    sign:           Rule { points: [   60,  70,  90,  90,  60], needs_login: true,  quorum: SIGNATURE },
    remove_method: WEAKENING,
    change_signer: WEAKENING,
    change_policy: WEAKENING,
    email_bypasses_lone_signer: true,
};

impl Policy {
    /// XIP-2's rules with their two holes closed.
    pub const DEFAULT: Self = Self {
        name: "default",
        rules: Rules {
            replace_method: Rule { points: [NEVER, 260, 280, 280, 270], ..PUBLISHED.replace_method },
            email_bypasses_lone_signer: false,
            ..PUBLISHED
        },
    };
    pub const XIP_2: Self = Self { name: "xip-2", rules: PUBLISHED };
    pub const ALL: &[Self] = &[Self::DEFAULT, Self::XIP_2];

    pub fn named(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|policy| policy.name.eq_ignore_ascii_case(name.trim()))
    }

    pub fn with_hash(hash: &[u8; 32]) -> Option<&'static Self> {
        Self::ALL.iter().find(|policy| policy.hash() == *hash)
    }

    /// The SHA-256 of the rules as compact JSON. The name is no part of it.
    pub fn hash(&self) -> [u8; 32] {
        // Numbers, flags and names always serialise.
        Sha256::digest(serde_json::to_vec(&self.rules).unwrap_or_default()).into()
    }
}
