//! Turnkey's errors and activity statuses, and which of them pass by themselves.

use std::time::Duration;

use serde_json::Value;
use turnkey_client::TurnkeyClientError;

/// The slowest plan allows one request a second.
const PAUSES_MS: [u64; 3] = [250, 1000, 2000];

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum TurnkeyError {
    /// `code` is the `turnkeyErrorCode`, which some replies lack.
    #[error("Turnkey refused the request with HTTP {status}: {message}")]
    Refused { status: u16, code: Option<String>, message: String },
    #[error("Turnkey does not accept the passkey's assertion")]
    WrongPasskey,
    #[error("the Turnkey activity failed: {0}")]
    Failed(String),
    #[error("the Turnkey activity {0} waits for further approvals")]
    NeedsApproval(String),
    /// The same request may succeed later.
    #[error("Turnkey is unavailable: {0}")]
    Unavailable(String),
    #[error("Turnkey's reply cannot be used: {0}")]
    BadReply(String),
    #[error("Turnkey does not show the passkey alone in control of the wallets")]
    NotHandedOver,
}

impl TurnkeyError {
    pub(super) fn bad_reply(cause: impl ToString) -> Self {
        Self::BadReply(shorten(&cause.to_string()))
    }

    fn from_http(status: u16, body: &str) -> Self {
        let body: Value = serde_json::from_str(body).unwrap_or_default();
        let mut details = body["details"].as_array().into_iter().flatten();
        let code = details.find_map(|detail| detail["turnkeyErrorCode"].as_str());
        let message = shorten(body["message"].as_str().unwrap_or("no reason given"));
        match (status, code) {
            // The limit by the second promises no code. Another code is a spent quota, which waiting does not mend.
            (500.., _) | (429, None | Some("RATE_LIMIT_EXCEEDED")) => {
                Self::Unavailable(format!("HTTP {status}: {message}"))
            }
            _ => Self::Refused { status, code: code.map(shorten), message },
        }
    }
}

impl From<TurnkeyClientError> for TurnkeyError {
    fn from(error: TurnkeyClientError) -> Self {
        use TurnkeyClientError::*;
        match error {
            UnexpectedHttpStatus(status, body) => Self::from_http(status, &body),
            ActivityFailed(cause) => Self::Failed(shorten(&cause.unwrap_or_default().message)),
            ActivityRequiresApproval(id) => Self::NeedsApproval(shorten(&id)),
            UnexpectedActivityStatus(status) if status == "ACTIVITY_STATUS_REJECTED" => {
                Self::Failed("it was rejected".into())
            }
            // The library polls an activity that is pending, but not one that is only created.
            UnexpectedActivityStatus(status) if status == "ACTIVITY_STATUS_CREATED" => {
                Self::Unavailable("the activity has not started".into())
            }
            Http(_) | ExceededRetries(_) | MissingContentTypeHeader => Self::Unavailable(error.to_string()),
            _ => Self::bad_reply(error),
        }
    }
}

/// Each try must send the same body, its timestamp too: Turnkey then takes them all as one activity.
pub(super) async fn retrying<T, Try>(send: impl Fn() -> Try) -> Result<T, TurnkeyError>
where
    Try: Future<Output = Result<T, TurnkeyClientError>>,
{
    let mut pauses = PAUSES_MS.into_iter();
    loop {
        let outcome = send().await.map_err(TurnkeyError::from);
        match (outcome, pauses.next()) {
            (Err(TurnkeyError::Unavailable(_)), Some(pause)) => {
                tokio::time::sleep(Duration::from_millis(pause)).await;
            }
            (outcome, _) => return outcome,
        }
    }
}

fn shorten(text: &str) -> String {
    format!("{text:.400}")
}
