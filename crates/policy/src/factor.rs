//! What a user can prove.

use std::fmt;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// What the rules give points for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum Factor {
    /// An active Browser key.
    Device,
    /// A password or a social sign-in.
    Credentials,
    Email,
    /// An Ethereum signer.
    Signer,
    Sms,
    Totp,
    Passkey,
}

impl Factor {
    pub const ALL: [Self; 7] =
        [Self::Device, Self::Credentials, Self::Email, Self::Signer, Self::Sms, Self::Totp, Self::Passkey];
}

impl fmt::Display for Factor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Device => "an active device",
            Self::Credentials => "the password or social sign-in",
            Self::Email => "an email code",
            Self::Signer => "the Ethereum signer",
            Self::Sms => "an SMS code",
            Self::Totp => "an authenticator code",
            Self::Passkey => "the passkey",
        })
    }
}

/// What an authenticator checks. A user enrols at most one of each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum FactorKind {
    Password,
    Social,
    Email,
    Signer,
    Sms,
    Totp,
    Passkey,
}

impl FactorKind {
    pub fn factor(self) -> Factor {
        match self {
            Self::Password | Self::Social => Factor::Credentials,
            Self::Email => Factor::Email,
            Self::Signer => Factor::Signer,
            Self::Sms => Factor::Sms,
            Self::Totp => Factor::Totp,
            Self::Passkey => Factor::Passkey,
        }
    }
}

/// As in JSON.
impl fmt::Display for FactorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// A set, so a factor that is sent twice counts once. In JSON it is a list.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "Vec<Factor>", into = "Vec<Factor>")]
pub struct Factors(u8);

impl Factors {
    /// What every user has.
    pub const BASIC: Self = Self::of(&[Factor::Device, Factor::Credentials, Factor::Email]);
    /// XIP-2's "MFA methods".
    pub const MFA_METHODS: Self = Self::of(&[Factor::Sms, Factor::Totp, Factor::Passkey]);
    /// XIP-2's "security methods".
    pub const METHODS: Self = Self::MFA_METHODS.with(Factor::Signer);

    pub const fn of(factors: &[Factor]) -> Self {
        match factors {
            [] => Self(0),
            [first, rest @ ..] => Self::of(rest).with(*first),
        }
    }

    pub const fn with(self, factor: Factor) -> Self {
        Self(self.0 | 1 << factor as u8)
    }

    pub fn without(self, factor: Factor) -> Self {
        self.minus(Self::of(&[factor]))
    }

    pub fn has(self, factor: Factor) -> bool {
        self.with(factor) == self
    }

    pub fn plus(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn minus(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn within(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The security level, from 0 to 4, of a user who has enrolled these.
    pub fn level(self) -> usize {
        self.within(Self::METHODS).count()
    }

    pub fn iter(self) -> impl Iterator<Item = Factor> {
        Factor::ALL.into_iter().filter(move |factor| self.has(*factor))
    }

    pub fn subsets(self) -> impl Iterator<Item = Self> {
        (0..=self.0).map(Self).filter(move |subset| subset.within(self) == *subset)
    }

    /// The subsets that pass `test` and have no smaller one inside them that does, the smallest first.
    pub(crate) fn minimal_subsets(self, test: impl Fn(Self) -> bool) -> Vec<Self> {
        let mut subsets: Vec<Self> = self.subsets().collect();
        subsets.sort_by_key(|subset| subset.count());
        let mut minimal: Vec<Self> = Vec::new();
        for subset in subsets {
            if !minimal.iter().any(|smaller| smaller.within(subset) == *smaller) && test(subset) {
                minimal.push(subset);
            }
        }
        minimal
    }
}

impl FromIterator<Factor> for Factors {
    fn from_iter<I: IntoIterator<Item = Factor>>(factors: I) -> Self {
        factors.into_iter().fold(Self::default(), Self::with)
    }
}

impl From<Vec<Factor>> for Factors {
    fn from(factors: Vec<Factor>) -> Self {
        factors.into_iter().collect()
    }
}

impl From<Factors> for Vec<Factor> {
    fn from(factors: Factors) -> Self {
        factors.iter().collect()
    }
}

impl fmt::Debug for Factors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
