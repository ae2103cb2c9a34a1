//! The factors in a Stytch session JWT's `https://stytch.com/session` claim.

use holdfast_policy::FactorKind;
use serde::Deserialize;
use serde_json::Value;
use time::OffsetDateTime;
use time::format_description::well_known::Rfc3339;

use crate::PassedFactor;

#[derive(Default, Deserialize)]
pub struct Session {
    authentication_factors: Vec<Value>,
}

impl Session {
    /// A session's tokens can be refreshed for days, so each factor's own time decides. Unknown ones are left out.
    pub fn factors_since(&self, time: u64, subject: &str) -> Vec<PassedFactor> {
        let recent = self.authentication_factors.iter().filter(|factor| passed_at(factor) >= Some(time));
        recent.filter_map(|factor| identify(factor, subject)).collect()
    }
}

fn passed_at(factor: &Value) -> Option<u64> {
    let time = OffsetDateTime::parse(factor["last_authenticated_at"].as_str()?, &Rfc3339).ok()?;
    time.unix_timestamp().try_into().ok()
}

fn identify(factor: &Value, subject: &str) -> Option<PassedFactor> {
    let (kind, id) = match (factor["type"].as_str()?, factor["delivery_method"].as_str()?) {
        // Stytch gives a password no id, so the user's stands for it.
        ("password", _) => return Some(PassedFactor { kind: FactorKind::Password, id: subject.into() }),
        ("otp" | "email_otp" | "magic_link", "email") => {
            (FactorKind::Email, &factor["email_factor"]["email_id"])
        }
        ("otp", "sms") => (FactorKind::Sms, &factor["phone_number_factor"]["phone_id"]),
        ("totp", _) => (FactorKind::Totp, &factor["authenticator_app_factor"]["totp_id"]),
        ("webauthn", _) => (FactorKind::Passkey, &factor["webauthn_factor"]["webauthn_registration_id"]),
        ("crypto", _) => (FactorKind::Signer, &factor["crypto_wallet_factor"]["crypto_wallet_id"]),
        ("oauth", method) => {
            let provider = match method.strip_prefix("oauth_")? {
                "gitlab" => "git_lab",
                "linkedin" => "linked_in",
                "tiktok" => "tik_tok",
                spelt_alike => spelt_alike,
            };
            (FactorKind::Social, &factor[format!("{provider}_oauth_factor")]["id"])
        }
        _ => return None,
    };
    Some(PassedFactor { kind, id: id.as_str()?.into() })
}
