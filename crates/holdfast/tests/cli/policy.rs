use serde_json::{Value, json};

use crate::user::User;

fn hack_states(analysis: &Value, mfa_methods: u8, signer: bool) -> &Vec<Value> {
    let mut entries = analysis.as_array().unwrap().iter();
    let entry = entries.find(|entry| entry["mfaMethods"] == mfa_methods && entry["signer"] == signer);
    entry.unwrap()["hackStates"].as_array().unwrap()
}

#[test]
fn the_analysis_lists_states_and_paths_for_each_set_of_methods() {
    let analysis = User::new().ok("policy analyze");
    let level_0 = json!({
        "mfaMethods": 0, "signer": false, "hackStates": [["email"]], "lossStates": [["email"]],
        "hackPaths": [{"steps": ["resetPassword", "logIn", "sign"], "immediate": false}],
        "lossPaths": [{"steps": [], "holds": ["device", "credentials"]}],
    });
    assert_eq!(analysis[0], level_0);
    assert_eq!(analysis.as_array().unwrap().len(), 8);
    assert!(hack_states(&analysis, 3, false).contains(&json!(["mfa", "mfa", "mfa"])));
}

#[test]
fn the_holes_show_only_under_the_published_rules() {
    let user = User::new();
    for (line, is_open) in [("policy analyze", false), ("policy analyze --policy XIP-2", true)] {
        let analysis = user.ok(line);
        assert_eq!(
            hack_states(&analysis, 3, false).contains(&json!(["device", "credentials", "mfa"])),
            is_open
        );
        assert_eq!(
            hack_states(&analysis, 0, true).contains(&json!(["device", "credentials", "email"])),
            is_open
        );
    }
    user.fails("policy analyze --policy lax", "choose default or xip-2");
}
