//! RFC 6238 with SHA-1, six digits and 30 seconds: some apps use those whatever they are asked for.

use std::ops::RangeInclusive;

use totp_rs::{Builder, Secret};
use url::form_urlencoded::byte_serialize;

use crate::email::typed_code;
use crate::mfa::{MfaError, Result};
use crate::random;

/// In bytes. RFC 4226 asks for at least 16.
const SECRET_SIZE: RangeInclusive<usize> = 16..=64;

/// Twenty bytes need no padding in base32, which some apps refuse.
pub fn new_secret() -> Result<String> {
    Ok(Secret::new_stack(random()?).to_base32())
}

pub fn parse_secret(typed: &str) -> Result<String> {
    let secret = Secret::try_from_base32(typed_code(typed).trim_end_matches('=').to_ascii_uppercase()).ok();
    (secret.filter(|secret| SECRET_SIZE.contains(&secret.as_bytes().len())))
        .map(|secret| secret.to_base32())
        .ok_or(MfaError::InvalidFactor("an authenticator's secret is 16 to 64 bytes in base32"))
}

pub fn uri(secret: &str, label: &str) -> String {
    let label: String = byte_serialize(label.as_bytes()).collect();
    format!(
        "otpauth://totp/Holdfast:{label}?secret={secret}&issuer=Holdfast&algorithm=SHA1&digits=6&period=30"
    )
}

/// The step that the code belongs to, if it is this one or a neighbour.
pub fn step(secret: &str, typed: &str, now: u64) -> Option<u64> {
    let totp = Builder::new().with_secret(Secret::try_from_base32(secret).ok()?).with_skew(1).build().ok()?;
    let code = typed_code(typed);
    code.bytes().all(|digit| digit.is_ascii_digit()).then(|| totp.check(&code, now))?
}

#[cfg(test)]
mod tests {
    use super::*;

    /// RFC 6238's secret for SHA-1.
    const SECRET: &str = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ";

    #[test]
    fn an_issued_secret_is_20_bytes_in_unpadded_upper_case() {
        let secret = new_secret().unwrap();
        assert_eq!(secret.len(), 32);
        assert!(secret.bytes().all(|letter| matches!(letter, b'A'..=b'Z' | b'2'..=b'7')), "{secret}");
    }

    #[test]
    fn a_typed_secret_may_have_padding_spaces_and_lower_case() {
        assert_eq!(
            parse_secret(" gezd gnbv gy3t qojq gezd gnbv gy======\r\n").unwrap(),
            "GEZDGNBVGY3TQOJQGEZDGNBVGY"
        );
        assert!(parse_secret("GEZDGNBV").is_err());
        assert!(parse_secret(&"1".repeat(32)).is_err());
    }

    #[test]
    fn codes_are_the_rfcs_for_sha_1_as_the_uri_says() {
        assert!(uri(SECRET, "a&b@example.com").ends_with(&format!(
            "Holdfast:a%26b%40example.com?secret={SECRET}&issuer=Holdfast&algorithm=SHA1&digits=6&period=30"
        )));
        let steps = [29, 59, 89, 90].map(|now| step(SECRET, "287 082", now));
        assert_eq!(steps, [Some(1), Some(1), Some(1), None]);
    }

    #[test]
    fn a_code_keeps_its_leading_zeros() {
        let now = 1_234_567_890;
        assert_eq!(
            ["005924", "5924", "+05924"].map(|code| step(SECRET, code, now)),
            [Some(now / 30), None, None]
        );
    }

    #[test]
    fn any_secret_that_is_taken_reads_back() {
        holdfast_properties::holds_for_text(
            &["abcd efgh-2345 ".repeat(4), "A".repeat(26) + "======"],
            |typed| {
                let secret = parse_secret(typed).ok()?;
                assert_eq!(parse_secret(&secret).unwrap(), secret);
                Some(())
            },
        );
    }
}
