//! Most pins are lines of text. A later release may add to them, and may take none away.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use super::{read, write};

pub type Facts = BTreeSet<String>;

pub fn of_lines(text: &str) -> Facts {
    text.lines().map(String::from).collect()
}

/// Each value with its JSON pointer. An item of a list keeps its place, so a list may grow only at its end.
pub fn of_json(document: &Value) -> Facts {
    fn at(place: &str, value: &Value) -> Facts {
        let inner = |key: String, value| at(&format!("{place}/{key}"), value);
        match value {
            Value::Object(fields) => fields.iter().flat_map(|(key, it)| inner(key.clone(), it)).collect(),
            Value::Array(items) => (0..).zip(items).flat_map(|(at, it)| inner(at.to_string(), it)).collect(),
            Value::Null => Facts::new(),
            leaf => [format!("{place} = {leaf}")].into(),
        }
    }
    at("", document)
}

pub fn save(file: &Path, facts: &Facts) {
    write(file, facts.iter().flat_map(|fact| [fact, "\n"]).collect::<String>());
}

pub fn load(file: &Path) -> Facts {
    let facts = of_lines(&read(file));
    assert!(!facts.is_empty(), "{} is empty", file.display());
    facts
}

pub fn lost(released: &Facts, today: &Facts) -> Vec<String> {
    released.difference(today).map(|fact| format!("no longer holds: {fact}")).collect()
}

#[track_caller]
pub fn assert_unbroken(file: &Path, breaks: &[String]) {
    assert!(breaks.is_empty(), "{} is a promise, and this breaks it:\n{}", file.display(), breaks.join("\n"));
}

#[track_caller]
pub fn assert_kept(file: &Path, today: &Facts) {
    assert_unbroken(file, &lost(&load(file), today));
}

#[test]
fn a_document_may_gain_values_and_may_not_lose_change_or_move_one() {
    let released = of_json(&json!({"list": [1, 2], "inner": {"text": "a", "none": null}}));
    let count = |today| lost(&released, &of_json(&today)).len();
    assert_eq!(count(json!({"list": [1, 2, 3], "inner": {"text": "a", "more": 1}})), 0);
    assert_eq!(count(json!({"list": [1], "inner": {"text": "a"}})), 1);
    assert_eq!(count(json!({"list": [1, 2], "inner": {"text": "b"}})), 1);
    assert_eq!(count(json!({"list": [2, 1], "inner": {"text": "a"}})), 2);
}
