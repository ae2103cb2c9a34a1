//! A notification as a letter.

use std::time::{Duration, UNIX_EPOCH};

use alloy::primitives::Address;
use holdfast_api::{Notification, NotificationKind};
use holdfast_protocol::RECOVERY_DELAY;
use holdfast_store::Letter;
use url::Url;

/// The end of the year 9999, past which `httpdate` panics.
const LAST_DATE: u64 = 253_402_300_799;

pub fn compose(app: &Url, recipient: String, account: Address, notification: &Notification) -> Letter {
    let (subject, advice) = wording(notification.kind);
    let chain = match notification.chain_id {
        holdfast_api::SOLANA_CHAIN_ID => "Solana".into(),
        id => id.to_string(),
    };
    let mut body = format!("{subject}.\n\nAccount: {account}\nChain: {chain}\n");
    if let Some(ready_at) = notification.ready_at {
        let date = httpdate::fmt_http_date(UNIX_EPOCH + Duration::from_secs(ready_at.min(LAST_DATE)));
        body += &format!("Takes effect: {date}\n");
    }
    body += &format!("\n{advice}\n\n{app}\n");
    Letter { recipient, subject: subject.into(), body, expires_at: notification.time + RECOVERY_DELAY }
}

fn wording(kind: NotificationKind) -> (&'static str, &'static str) {
    const CHECK_KEYS: &str = "If that was not you, check the account's keys now. If you cannot sign in,\n\
        use your recovery kit to move the funds to your recovery address.";
    match kind {
        NotificationKind::RecoveryStarted => (
            "A recovery of your Holdfast account has started",
            "If you did not ask for it, sign in and reject it before it takes effect.\n\
             Otherwise its new key will have a say over your funds.",
        ),
        NotificationKind::RecoveryRejected => {
            ("A recovery of your Holdfast account was rejected", "It will not take effect.")
        }
        NotificationKind::RecoveryCompleted => {
            ("A recovery of your Holdfast account took effect", CHECK_KEYS)
        }
        NotificationKind::KeysChanged => ("The keys of your Holdfast account have changed", CHECK_KEYS),
        NotificationKind::AddressAllowlisted => (
            "An address was added to your Holdfast account's allowlist",
            "It can be paid after 24 hours. If you did not add it, sign in and remove it.",
        ),
        NotificationKind::KeysDiverged => (
            "Your Holdfast account has different keys on two chains",
            "Deposit nothing on that chain until you have signed in and repaired it.",
        ),
    }
}
