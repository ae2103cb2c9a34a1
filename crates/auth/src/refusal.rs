use webauthn_rs_core::error::WebauthnError;

/// Why a passkey's answer to a ceremony does not count.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("The {0} is malformed.")]
    Malformed(&'static str),
    #[error("The passkey is not an ES256 key (ECDSA on P-256).")]
    UnsupportedKey,
    #[error("The client data is of another type of ceremony.")]
    WrongType,
    #[error("The passkey answered another challenge.")]
    WrongChallenge,
    #[error("The passkey was used on another origin.")]
    WrongOrigin,
    #[error("The passkey was used in a cross-origin frame. Use a top-level page or a pop-up.")]
    CrossOrigin,
    #[error("The passkey belongs to another relying party: the RP ID's hash differs.")]
    WrongRelyingParty,
    #[error("The authenticator did not test that the user is present.")]
    UserNotPresent,
    #[error("User verification is required: the authenticator must ask for a PIN, a fingerprint or a face.")]
    UserNotVerified,
    #[error("The authenticator says that the passkey is backed up, and also that it cannot be.")]
    InconsistentBackupFlags,
    #[error("The signature is not the passkey's signature of this data.")]
    WrongSignature,
    #[error("The signature counter did not rise, so the passkey may have been copied.")]
    CounterDidNotRise,
    #[error("The credential is not valid: {0}.")]
    Other(String),
}

impl From<WebauthnError> for Refusal {
    fn from(error: WebauthnError) -> Self {
        use WebauthnError::*;
        match error {
            ParseJSONFailure(_) => Self::Malformed("clientDataJSON"),
            ParseNOMFailure => Self::Malformed("authenticator data"),
            ParseCBORFailure(_) => Self::Malformed("attestation object"),
            SignatureInvalid => Self::Malformed("signature"),
            CredentialAlteredAlgFromRequest | COSEKeyInvalidAlgorithm => Self::UnsupportedKey,
            InvalidClientDataType => Self::WrongType,
            MismatchedChallenge => Self::WrongChallenge,
            InvalidRPOrigin => Self::WrongOrigin,
            InvalidRPIDHash => Self::WrongRelyingParty,
            UserNotPresent => Self::UserNotPresent,
            UserNotVerified => Self::UserNotVerified,
            CredentialMayNotBeHardwareBound => Self::InconsistentBackupFlags,
            AuthenticationFailure => Self::WrongSignature,
            other => Self::Other(other.to_string()),
        }
    }
}
