//! Where typed errors become the API's codes.

use axum::http::Method;
use axum::response::{IntoResponse, Response};
use holdfast_api::http::Json;
use holdfast_api::{ErrorCode, Failure};
use holdfast_auth::{AuthError, Refusal};

pub type Reply<T> = Result<Json<T>, ApiError>;

pub struct ApiError(Failure);

impl ApiError {
    /// The cause goes only to the log.
    pub fn internal(error: impl std::fmt::Display) -> Self {
        tracing::error!(%error, "a request failed");
        Self(Failure::new(ErrorCode::Internal, "The server failed. Try again later."))
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        self.0.into_response()
    }
}

impl From<Failure> for ApiError {
    fn from(failure: Failure) -> Self {
        Self(failure)
    }
}

impl From<holdfast_store::Error> for ApiError {
    fn from(error: holdfast_store::Error) -> Self {
        Self(Failure::from(&error))
    }
}

impl From<holdfast_keepers::Error> for ApiError {
    fn from(error: holdfast_keepers::Error) -> Self {
        Self(error.into())
    }
}

impl From<AuthError> for ApiError {
    fn from(error: AuthError) -> Self {
        let code = match error {
            AuthError::Username(_) => ErrorCode::InvalidUsername,
            AuthError::UsernameTaken => ErrorCode::UsernameTaken,
            AuthError::UnknownUser => ErrorCode::UnknownUser,
            AuthError::UnknownCeremony => ErrorCode::UnknownCeremony,
            AuthError::Refused(Refusal::UserNotVerified) => ErrorCode::UserNotVerified,
            AuthError::Refused(_) => ErrorCode::InvalidPasskey,
            AuthError::Keys(_) | AuthError::RecoveryAddress(_) => ErrorCode::InvalidKeys,
            AuthError::AlreadyRegistered => ErrorCode::AlreadyRegistered,
            AuthError::UnknownPasskey => ErrorCode::UnknownPasskey,
            AuthError::PasskeyNotActive => ErrorCode::PasskeyNotActive,
            AuthError::NotSignedIn => ErrorCode::NotSignedIn,
            AuthError::InvalidEmail => ErrorCode::InvalidEmail,
            AuthError::TooManyCodes => ErrorCode::RateLimited,
            AuthError::WrongCode { .. } => ErrorCode::WrongCode,
            AuthError::NoPendingEmail => ErrorCode::NoPendingEmail,
            AuthError::Store(error) => return error.into(),
            AuthError::KeysUnreadable(failure) => return failure.into(),
            AuthError::Randomness(_) => return Self::internal(error),
        };
        Self(Failure::new(code, error))
    }
}

pub async fn method_not_allowed(method: Method) -> Failure {
    Failure::new(ErrorCode::MethodNotAllowed, format!("This path does not take {method}."))
}
