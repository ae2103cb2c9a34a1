use holdfast_protocol::KeyError;

use crate::email::{CODES_PER_HOUR, TRIES_PER_CODE};
use crate::{Refusal, UsernameError};

#[derive(Debug, thiserror::Error)]
pub enum AuthError {
    #[error(transparent)]
    Username(#[from] UsernameError),
    #[error("That username, or one that looks like it, is taken.")]
    UsernameTaken,
    #[error("Nobody has that username.")]
    UnknownUser,
    #[error("The ceremony is unknown, has expired or was used already. Start again.")]
    UnknownCeremony,
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error("The account's first keys are not valid: {0}.")]
    Keys(#[from] KeyError),
    #[error("The recovery address cannot be {0}. Give an address of a wallet that you hold.")]
    RecoveryAddress(&'static str),
    #[error("That passkey is registered already.")]
    AlreadyRegistered,
    #[error("That passkey is not registered here.")]
    UnknownPasskey,
    #[error("That passkey is not a Sudo key of the account: it was removed, or has not been added yet.")]
    PasskeyNotActive,
    #[error("There is no session, or it has ended. Sign in.")]
    NotSignedIn,
    #[error("That is not one email address, such as ada@example.com.")]
    InvalidEmail,
    #[error("An account gets at most {CODES_PER_HOUR} codes an hour. Try again later.")]
    TooManyCodes,
    #[error("The code is wrong. Tries left: {tries_left}.")]
    WrongCode { tries_left: u64 },
    #[error(
        "No code is waiting: it has expired, was used, or was tried {TRIES_PER_CODE} times. Ask for another."
    )]
    NoPendingEmail,
    #[error(transparent)]
    Store(#[from] holdfast_store::Error),
    #[error("the account's keys cannot be read: {0}")]
    KeysUnreadable(holdfast_api::Failure),
    #[error("the system gave no randomness: {0}")]
    Randomness(getrandom::Error),
}
