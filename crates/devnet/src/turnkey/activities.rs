//! Equal bodies are one activity, which runs once, when enough of the root quorum have stamped it.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::organization::Organization;
use super::{ORGANIZATION_ID, Refusal, Reply, Service, invalid, list, new_id, text};

const MAX_AGE: u64 = 60 * 60;
const MAX_SECONDS_AHEAD: u64 = 5 * 60;

/// Each route, with its activity's type and the name of its result.
const ACTIVITIES: [(&str, &str, &str); 5] = [
    ("create_sub_organization", "ACTIVITY_TYPE_CREATE_SUB_ORGANIZATION_V8", "createSubOrganizationResultV8"),
    ("create_wallet", "ACTIVITY_TYPE_CREATE_WALLET", "createWalletResult"),
    ("create_api_keys", "ACTIVITY_TYPE_CREATE_API_KEYS_V2", "createApiKeysResult"),
    ("update_root_quorum", "ACTIVITY_TYPE_UPDATE_ROOT_QUORUM", "updateRootQuorumResult"),
    ("sign_raw_payload", "ACTIVITY_TYPE_SIGN_RAW_PAYLOAD_V2", "signRawPayloadResult"),
];

#[derive(Default)]
pub(super) struct Activity {
    voters: HashSet<String>,
    result: Option<Value>,
}

impl Service {
    pub(super) fn vote(&mut self, name: &str, request: &Value, fingerprint: &str, user: String) -> Reply {
        let made = text(&request["timestampMs"])?.parse::<u64>().unwrap_or_default() / 1000;
        if !(self.now() - MAX_AGE..=self.now() + MAX_SECONDS_AHEAD).contains(&made) {
            return Err(invalid("the timestamp is not current"));
        }
        if kind(request)?.0 != name {
            return Err(invalid("the activity's type is not the route's"));
        }
        let id = text(&request["organizationId"])?;
        let organization = self.organization(id)?;
        let (root_users, threshold) = (organization.root_users.clone(), organization.threshold);
        // With no policy, any user may still change its own credentials.
        let is_own_affair = name == "create_api_keys" && request["parameters"]["userId"] == user;
        if !root_users.contains(&user) && !is_own_affair {
            return Err(Refusal(403, "REQUEST_NOT_AUTHORIZED", "no policy lets this user do this"));
        }
        let activity = self.activities.entry(fingerprint.into()).or_default();
        activity.voters.insert(user);
        let votes = root_users.iter().filter(|user| activity.voters.contains(*user)).count();
        let result = match activity.result.clone() {
            Some(result) => result,
            None if votes < threshold && !is_own_affair => {
                return describe(request, fingerprint, "CONSENSUS_NEEDED", &Value::Null);
            }
            None => self.run(name, id, &request["parameters"])?,
        };
        self.activities.entry(fingerprint.into()).or_default().result = Some(result.clone());
        describe(request, fingerprint, "COMPLETED", &result)
    }

    fn run(&mut self, name: &str, id: &str, parameters: &Value) -> Reply {
        let now = self.now();
        let organization = self.organization(id)?;
        match name {
            "create_wallet" => organization.create_wallet(parameters),
            "create_api_keys" => organization.create_api_keys(parameters, now),
            "sign_raw_payload" => organization.sign_raw_payload(parameters),
            "update_root_quorum" => {
                let ids = list(&parameters["userIds"])?.iter().map(|id| text(id).map(str::to_owned));
                organization.set_quorum(&parameters["threshold"], ids.collect::<Reply<_>>()?)?;
                Ok(json!({}))
            }
            _ if id != ORGANIZATION_ID => Err(invalid("a sub-organization can have none of its own")),
            _ => {
                let (id, created) = (new_id(), Organization::new(parameters, now)?);
                let result = json!({ "subOrganizationId": id, "rootUserIds": created.root_users });
                self.organizations.insert(id, created);
                Ok(result)
            }
        }
    }
}

pub(super) fn describe(request: &Value, fingerprint: &str, status: &str, result: &Value) -> Reply {
    let mut activity = json!({
        "id": fingerprint,
        "fingerprint": fingerprint,
        "organizationId": request["organizationId"],
        "type": request["type"],
        "status": format!("ACTIVITY_STATUS_{status}"),
    });
    match status {
        "COMPLETED" => activity["result"][kind(request)?.2] = result.clone(),
        "FAILED" => activity["failure"] = json!({ "code": 13, "message": "internal error" }),
        _ => {}
    }
    Ok(json!({ "activity": activity }))
}

fn kind(request: &Value) -> Reply<(&'static str, &'static str, &'static str)> {
    ACTIVITIES.into_iter().find(|kind| request["type"] == kind.1).ok_or(invalid("unknown type of activity"))
}
