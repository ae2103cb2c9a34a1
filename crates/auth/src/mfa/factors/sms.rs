//! A client for Twilio's Messages API, and for gateways that copy it.

use std::time::Duration;

use holdfast_keys::http;
use holdfast_protocol::input;
use reqwest::header::CONTENT_TYPE;
use serde_json::Value;
use url::{Url, form_urlencoded};

use crate::mfa::{MfaError, Result};

const TIMEOUT: Duration = Duration::from_secs(10);
const GATEWAY: &str = "the SMS gateway";
/// Twilio's codes for a number that is invalid, a short code, the sender's own, in a barred region,
/// unsubscribed, unreachable, not mobile, or a landline.
const BAD_NUMBER: [u64; 8] = [21211, 21265, 21266, 21408, 21610, 21612, 21614, 21635];

#[derive(Clone)]
pub struct SmsConfig {
    /// Such as `https://api.twilio.com`.
    pub url: Url,
    pub account_sid: String,
    pub auth_token: String,
    pub from: String,
}

#[derive(Clone)]
pub struct Sms {
    config: SmsConfig,
    http: reqwest::Client,
}

impl Sms {
    pub fn new(config: SmsConfig) -> Result<Self> {
        Ok(Self { http: http::client(&config.url, TIMEOUT)?, config })
    }

    pub async fn send(&self, to: &str, text: &str) -> Result<()> {
        let SmsConfig { url, account_sid, auth_token, from } = &self.config;
        let url =
            format!("{}/2010-04-01/Accounts/{account_sid}/Messages.json", url.as_str().trim_end_matches('/'));
        let fields = [("To", to), ("From", from), ("Body", text)];
        let form = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
        let request = self.http.post(url).basic_auth(account_sid, Some(auth_token));
        let response =
            request.header(CONTENT_TYPE, "application/x-www-form-urlencoded").body(form).send().await;
        let response = response.map_err(|error| MfaError::unavailable(GATEWAY, error.without_url()))?;
        let status = response.status();
        if status.is_success() {
            return Ok(());
        }
        // Its message quotes the number, so only its code is logged.
        let reply: Value =
            serde_json::from_slice(&http::body(response).await.unwrap_or_default()).unwrap_or_default();
        Err(match reply["code"].as_u64() {
            Some(code) if BAD_NUMBER.contains(&code) => {
                MfaError::InvalidFactor("that number cannot be sent an SMS")
            }
            code => MfaError::unavailable(GATEWAY, format_args!("HTTP {status}, code {code:?}")),
        })
    }
}

/// To E.164.
pub fn parse_number(typed: &str) -> Result<String> {
    // In "+44 (0)20 …" the zero is only for calls within the country.
    let number =
        input::trim(typed).replace("(0)", "").replace(|c: char| c.is_whitespace() || "-.()".contains(c), "");
    (number.strip_prefix('+').or_else(|| number.strip_prefix("00")))
        .filter(|digits| (7..=15).contains(&digits.len()) && !digits.starts_with('0'))
        .filter(|digits| digits.bytes().all(|digit| digit.is_ascii_digit()))
        .map(|digits| format!("+{digits}"))
        .ok_or(MfaError::InvalidFactor(
            "give the phone number with its country code, such as +1 202 555 0123",
        ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_taken_as_typed_if_it_has_its_country_code() {
        for typed in ["+44 7700 900123", " +44 (0)7700-900.123\r\n", "00447700900123"] {
            assert_eq!(parse_number(typed).unwrap(), "+447700900123");
        }
        for typed in ["", "07700 900123", "+0123456789", "+12345", "+12025550123&Body=x", "+1234567890123456"]
        {
            assert!(parse_number(typed).is_err(), "{typed}");
        }
    }

    #[test]
    fn any_number_that_is_taken_reads_back_and_has_the_typed_digits() {
        holdfast_properties::holds_for_text(&["+1 (202) 555-0123", "0044 (0)20 7946.0000"], |typed| {
            let number = parse_number(typed).ok()?;
            assert!(
                typed.replace("(0)", "").replace(|c: char| !c.is_ascii_digit(), "").ends_with(&number[1..])
            );
            assert_eq!(parse_number(&number).unwrap(), number);
            Some(())
        });
    }
}
