//! The batch file that the Transaction Builder of Safe{Wallet} imports.

use std::time::{SystemTime, UNIX_EPOCH};

use alloy::primitives::keccak256;
use serde_json::{Value, json};

use super::Transaction;

pub fn of(transaction: &Transaction) -> Value {
    let Transaction { chain_id, to, value, data, description, .. } = transaction;
    let created_at = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() * 1000;
    let mut file = json!({
        "version": "1.0",
        "chainId": chain_id.to_string(),
        "createdAt": created_at,
        "meta": {"name": null, "description": description},
        "transactions": [{"to": to.to_string(), "value": value.to_string(), "data": data}],
    });
    // The Builder warns of a file whose checksum is missing. The name is left out of it.
    file["meta"]["checksum"] = json!(keccak256(checksummed_form(&file)));
    file["meta"]["name"] = json!("Holdfast council");
    file
}

/// An object is its sorted names as a JSON array, then each value and a comma, in braces.
fn checksummed_form(value: &Value) -> String {
    match value {
        Value::Array(items) => {
            format!("[{}]", items.iter().map(checksummed_form).collect::<Vec<_>>().join(","))
        }
        Value::Object(members) => {
            let mut names: Vec<&String> = members.keys().collect();
            names.sort();
            let values: String = names.iter().map(|name| checksummed_form(&members[*name]) + ",").collect();
            format!("{{{}{values}}}", json!(names))
        }
        scalar => scalar.to_string(),
    }
}
