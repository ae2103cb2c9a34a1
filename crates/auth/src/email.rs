//! The address to which an account's notifications are mailed. It is no way to sign in.

use alloy_primitives::Address;
use holdfast_api::NotificationEmail;
use holdfast_protocol::{RECOVERY_DELAY, input};
use holdfast_store::{EmailCode, Letter, Write};

use crate::{AuthError, Authenticator, random};

/// In seconds.
pub const CODE_LIFETIME: u64 = 15 * 60;
pub const TRIES_PER_CODE: u64 = 5;
pub(crate) const CODES_PER_HOUR: u64 = 5;
/// RFC 5321, section 4.5.3.1.3.
const MAX_ADDRESS_LENGTH: usize = 254;

impl Authenticator {
    pub async fn email(&self, account: Address, now: u64) -> Result<NotificationEmail, AuthError> {
        let (email, pending) =
            (self.store.email(account).await?, self.store.pending_email(account, now).await?);
        Ok(NotificationEmail { email, pending })
    }

    /// Mails a code to `address`. The confirmed address stays in force meanwhile.
    pub async fn request_email(&self, account: Address, address: &str, now: u64) -> Result<(), AuthError> {
        let address = parse_address(address).ok_or(AuthError::InvalidEmail)?;
        let code = new_code()?;
        let (minutes, expires_at) = (CODE_LIFETIME / 60, now + CODE_LIFETIME);
        let letter = Letter {
            recipient: address.clone(),
            subject: "Confirm your address for Holdfast".into(),
            body: format!(
                "Your code is {code}. It works for {minutes} minutes.\n\n\
                 Enter it to get notices about this account:\n{account}\n\n\
                 If you did not ask for it, ignore this mail.\n"
            ),
            expires_at,
        };
        let code = EmailCode { address, code, tries_left: TRIES_PER_CODE, expires_at };
        let mut write = self.store.write().await?;
        if write.put_email_code(account, &code, now).await? > CODES_PER_HOUR {
            return Err(AuthError::TooManyCodes);
        }
        write.queue_letter(&letter).await?;
        Ok(write.commit().await?)
    }

    pub async fn confirm_email(&self, account: Address, code: &str, now: u64) -> Result<(), AuthError> {
        let typed = typed_code(code);
        let mut write = self.store.write().await?;
        let pending = write.try_email_code(account, now).await?.ok_or(AuthError::NoPendingEmail)?;
        if typed != pending.code {
            write.commit().await?;
            return Err(AuthError::WrongCode { tries_left: pending.tries_left });
        }
        replace(write, account, Some(&pending.address), now).await
    }

    pub async fn remove_email(&self, account: Address, now: u64) -> Result<(), AuthError> {
        replace(self.store.write().await?, account, None, now).await
    }
}

/// Tells the earlier address, or someone with a stolen session could silence a recovery's notice unseen.
async fn replace(
    mut write: Write,
    account: Address,
    address: Option<&str>,
    now: u64,
) -> Result<(), AuthError> {
    let earlier = write.replace_email(account, address).await?;
    if let Some(recipient) = earlier.filter(|earlier| Some(earlier.as_str()) != address) {
        let how = if address.is_some() { "replaced" } else { "removed" };
        let letter = Letter {
            recipient,
            subject: format!("Your address for Holdfast notices was {how}"),
            body: format!(
                "This address no longer gets notices about this account:\n{account}\n\n\
                 If that was not you, sign in now, check the account's keys and any\n\
                 recovery in progress, and set the address again.\n"
            ),
            expires_at: now + RECOVERY_DELAY,
        };
        write.queue_letter(&letter).await?;
    }
    Ok(write.commit().await?)
}

pub(crate) fn new_code() -> Result<String, AuthError> {
    Ok(format!("{:06}", u64::from_be_bytes(random()?) % 1_000_000))
}

pub(crate) fn typed_code(text: &str) -> String {
    input::trim(text).replace(|c: char| c.is_whitespace() || c == '-', "")
}

/// One plain address that any SMTP server takes, with its domain in lower-case ASCII.
pub(crate) fn parse_address(text: &str) -> Option<String> {
    let (user, domain) = input::trim(text).split_once('@')?;
    let url::Host::Domain(domain) = url::Host::parse(domain).ok()? else { return None };
    let address = lettre::Address::new(user, &domain).ok()?.to_string();
    let is_plain = user.is_ascii() && !user.contains('"') && domain.contains('.');
    (is_plain && address.len() <= MAX_ADDRESS_LENGTH).then_some(address)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_is_taken_as_typed() {
        assert_eq!(parse_address(" Ada+x@Example.COM\r\n").unwrap(), "Ada+x@example.com");
        assert_eq!(parse_address("ada@bücher.example").unwrap(), "ada@xn--bcher-kva.example");
    }

    #[test]
    fn anything_but_one_plain_address_is_refused() {
        for text in [
            "",
            "ada",
            "ada@example",
            "ada@[192.0.2.1]",
            "Ada <ada@example.com>",
            "\"a b\"@example.com",
            "ada@example.com,bob@example.com",
            "ada\r\nBcc: bob@example.com",
            &format!("{}@example.com", "a".repeat(250)),
        ] {
            assert_eq!(parse_address(text), None, "{text}");
        }
    }

    #[test]
    fn any_address_that_is_taken_reads_back_and_can_end_no_header() {
        holdfast_properties::holds_for_text(&[" Ada+x@Example.COM\r\n", "a.b@bücher.example"], |text| {
            let address = parse_address(text)?;
            assert!(address.bytes().all(|byte| byte.is_ascii_graphic() && !b"<>,;:\"".contains(&byte)));
            assert_eq!(parse_address(&address), Some(address));
            Some(())
        });
    }
}
