//! What a webhook says.

use alloy::primitives::{hex, keccak256};
use holdfast_api::OperationStatus;
use holdfast_store::{News, NewsItem};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use time::OffsetDateTime;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum EventType {
    #[serde(rename = "operation.executed")]
    OperationExecuted,
    #[serde(rename = "operation.failed")]
    OperationFailed,
    #[serde(rename = "account.activity")]
    Activity,
    #[serde(rename = "account.notification")]
    Notification,
}

impl EventType {
    pub const ALL: [Self; 4] =
        [Self::OperationExecuted, Self::OperationFailed, Self::Activity, Self::Notification];
}

pub struct Event {
    pub kind: EventType,
    /// It follows from the content, so an event that is announced again after a restore has the same.
    pub id: String,
    pub body: String,
}

impl Event {
    pub fn of(News { account, item }: &News, now: u64) -> Option<Self> {
        let (kind, time, mut data) = match item {
            NewsItem::Outcome { is_operation: false, .. } => return None,
            NewsItem::Outcome { chain_id, state, .. } => {
                let has_run = state.status == OperationStatus::Executed;
                let kind = if has_run { EventType::OperationExecuted } else { EventType::OperationFailed };
                let mut data = json!(state);
                data["chainId"] = json!(chain_id);
                (kind, now, data)
            }
            NewsItem::Activity { activity, .. } => (EventType::Activity, activity.time, json!(activity)),
            NewsItem::Notification { notification, .. } => {
                (EventType::Notification, notification.time, json!(notification))
            }
        };
        data["account"] = Value::String(account.to_string());
        let id = format!("msg_{}", hex::encode(&keccak256(json!([kind, data]).to_string())[..16]));
        Some(Self {
            kind,
            id,
            body: json!({"type": kind, "timestamp": iso_8601(time), "data": data}).to_string(),
        })
    }
}

fn iso_8601(seconds: u64) -> String {
    let time =
        OffsetDateTime::from_unix_timestamp(seconds.cast_signed()).unwrap_or(OffsetDateTime::UNIX_EPOCH);
    let (hour, minute, second) = time.to_hms();
    format!("{}T{hour:02}:{minute:02}:{second:02}Z", time.date())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_time_is_written_as_iso_8601() {
        assert_eq!(super::iso_8601(1_709_168_705), "2024-02-29T01:05:05Z");
    }
}
