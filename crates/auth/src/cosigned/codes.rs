//! A mailed code approves one thing, once, and its mail says what.

use alloy_primitives::{Address, B256, keccak256};
use holdfast_api::{CodeAnswer, CodeRequest};
use holdfast_store::{Letter, Write};
use serde::{Deserialize, Serialize};

use super::CosignedError;
use crate::email::{TRIES_PER_CODE, new_code, typed_code};
use crate::{AuthError, Authenticator, random};

/// In seconds.
pub const APPROVAL_LIFETIME: u64 = 10 * 60;
pub(super) const UNANSWERED_PER_HOUR: u64 = 10;
/// Across all of an account's codes, so that a year of guessing wins less than once in a hundred.
pub(super) const WRONG_PER_DAY: u64 = 15;
pub(super) const MAX_DESCRIPTION: usize = 16 * 1024;
const HOUR: u64 = 60 * 60;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Purpose {
    SignUp { username: String, email: String, key: Address, first_change: Option<B256> },
    Sign { digest: B256, chain_id: Option<u64> },
    Email { email: String },
}

#[derive(Serialize, Deserialize)]
struct Content {
    purpose: Purpose,
    description: String,
}

/// Whose allowance a request uses. A stranger's sign-ups must not use up an account's.
fn allowance(kind: &str, account: Address, purpose: &Purpose) -> B256 {
    keccak256(match purpose {
        Purpose::SignUp { email, .. } => format!("cosigned {kind} for {}", email.to_lowercase()),
        _ => format!("cosigned {kind} of {account}"),
    })
}

impl Authenticator {
    /// Each recipient gets a code, and the answer is all of them in order.
    pub(super) async fn mail_codes(
        &self,
        account: Address,
        recipients: &[&str],
        purpose: Purpose,
        description: String,
        now: u64,
    ) -> Result<CodeRequest, CosignedError> {
        if description.len() > MAX_DESCRIPTION {
            return Err(CosignedError::TooLong);
        }
        let (id, expires_at) = (B256::from(random::<32>()?), now + APPROVAL_LIFETIME);
        let mut write = self.store.write().await?;
        if write.spend_attempt(allowance("codes", account, &purpose), now, HOUR).await?.0
            > UNANSWERED_PER_HOUR
        {
            return Err(CosignedError::TooManyCodes);
        }
        let mut codes = String::new();
        for recipient in recipients {
            let (code, minutes) = (new_code()?, APPROVAL_LIFETIME / 60);
            let body = format!(
                "Your Holdfast code is {code}. It works once, for {minutes} minutes, and only for this:\n\n\
                 {description}\n\nAccount: {account}\n\n\
                 If you did not ask for exactly this, give the code to nobody. If the account is yours,\n\
                 someone may have your key: replace it.\n"
            );
            let (recipient, subject) = ((*recipient).into(), "Approve a request to Holdfast".into());
            write.queue_letter(&Letter { recipient, subject, body, expires_at }).await?;
            codes += &code;
        }
        let content = Content { purpose, description: description.clone() };
        let request = holdfast_store::CodeRequest {
            account,
            content,
            code: codes,
            tries_left: TRIES_PER_CODE,
            expires_at,
        };
        write.put_code_request(id, &request, now).await?;
        write.commit().await?;
        Ok(CodeRequest { id, description, expires_at })
    }

    /// Its id is as secret as a session, so it needs none.
    pub async fn code_request(&self, id: B256, now: u64) -> Result<CodeRequest, CosignedError> {
        let request = self.store.code_request::<Content>(id, now).await?.ok_or(AuthError::NoPendingEmail)?;
        Ok(CodeRequest { id, description: request.content.description, expires_at: request.expires_at })
    }

    /// A right code is spent when the caller commits the write.
    pub(super) async fn check_code(
        &self,
        answer: &CodeAnswer,
        now: u64,
    ) -> Result<(Write, Address, Purpose), CosignedError> {
        let mut write = self.store.write().await?;
        let request =
            write.try_code_request::<Content>(answer.id, now).await?.ok_or(AuthError::NoPendingEmail)?;
        let (account, purpose) = (request.account, request.content.purpose);
        let guesses = allowance("guesses", account, &purpose);
        if write.spend_attempt(guesses, now, 24 * HOUR).await?.0 > WRONG_PER_DAY {
            return Err(CosignedError::TooManyGuesses);
        }
        if typed_code(&answer.code) != request.code {
            write.commit().await?;
            return Err(AuthError::WrongCode { tries_left: request.tries_left }.into());
        }
        write.refund_attempt(guesses).await?;
        write.refund_attempt(allowance("codes", account, &purpose)).await?;
        write.end_code_request(answer.id).await?;
        Ok((write, account, purpose))
    }
}
