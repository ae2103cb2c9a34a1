//! Whether a client of a released OpenAPI document still works.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use super::{copy, facts, read_json, releases, root};

const FILE: &str = "openapi.json";
/// Any keyword of a schema that is in neither list may not change at all.
const FOR_PEOPLE: [&str; 5] = ["description", "title", "example", "examples", "deprecated"];
const COMPARED: [&str; 9] = [
    "type",
    "enum",
    "properties",
    "required",
    "items",
    "additionalProperties",
    "minimum",
    "maximum",
    "maxLength",
];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Way {
    Request,
    Response,
}

struct Comparison<'a> {
    released: &'a Value,
    today: &'a Value,
    /// The pairs of named schemas that have been compared.
    seen: BTreeSet<(Way, String)>,
    breaks: Vec<String>,
}

pub fn pin(release: &Path) {
    copy(FILE, root(), release);
}

fn breaks(released: &Value, today: &Value) -> Vec<String> {
    let mut comparison = Comparison { released, today, seen: BTreeSet::new(), breaks: Vec::new() };
    for (path, methods) in fields(&released["paths"]) {
        for (method, old) in fields(methods) {
            comparison.route(&format!("{method} {path}"), old, &today["paths"][path][method]);
        }
    }
    let [old, new] = [released, today].map(|it| facts::of_json(&it["components"]["securitySchemes"]));
    let lost = facts::lost(&old, &new).into_iter().filter(|fact| !fact.contains("/description = "));
    comparison.breaks.into_iter().chain(lost).collect()
}

impl Comparison<'_> {
    fn expect(&mut self, holds: bool, place: &str, otherwise: &str) -> bool {
        if !holds {
            self.breaks.push(format!("{place}: {otherwise}"));
        }
        holds
    }

    fn route(&mut self, place: &str, old: &Value, new: &Value) {
        if !self.expect(!new.is_null(), place, "it is gone") {
            return;
        }
        self.expect(old["operationId"] == new["operationId"], place, "it has another operationId");
        let (before, now) = (items(&old["security"]), items(&new["security"]));
        let admits = now.is_empty() || !before.is_empty() && before.iter().all(|it| now.contains(it));
        self.expect(admits, place, "it needs other credentials");
        self.schema(Way::Request, &format!("{place} parameters"), &parameters(old), &parameters(new));

        let (before, now) = (&old["requestBody"], &new["requestBody"]);
        self.expect(now["required"] != true || before["required"] == true, place, "it needs a body");
        self.content(Way::Request, &format!("{place} body"), before, now);
        for (status, before) in fields(&old["responses"]) {
            let (place, now) = (format!("{place} {status}"), &new["responses"][status]);
            if self.expect(!now.is_null(), &place, "it is gone") {
                self.content(Way::Response, &place, before, now);
            }
        }
    }

    fn content(&mut self, way: Way, place: &str, old: &Value, new: &Value) {
        for (media, before) in fields(&old["content"]) {
            self.schema(way, place, &before["schema"], &new["content"][media]["schema"]);
        }
    }

    fn schema(&mut self, way: Way, place: &str, old: &Value, new: &Value) {
        let is_named = old["$ref"].is_string() && new["$ref"].is_string();
        if old.is_null()
            || !self.expect(!new.is_null(), place, "it is gone")
            || is_named && !self.seen.insert((way, format!("{} {}", old["$ref"], new["$ref"])))
        {
            return;
        }
        let (before, now) = (forms(self.released, old), forms(self.today, new));
        for form in &before {
            let (label, may_go) = (label(form), way == Way::Response && form["type"] == "null");
            match now.iter().find(|it| it["type"] == form["type"] && has_tags(it, form, before.len() > 1)) {
                Some(same) => self.form(way, place, form, same),
                None => drop(self.expect(may_go, place, &format!("it is no longer {label}"))),
            }
        }
        for form in now.iter().filter(|_| way == Way::Response) {
            let is_known = before.iter().any(|it| it["type"] == form["type"]);
            self.expect(is_known, place, &format!("it may now be {}", label(form)));
        }
    }

    fn form(&mut self, way: Way, place: &str, old: &Value, new: &Value) {
        let keywords: BTreeSet<_> = fields(old).chain(fields(new)).map(|(key, _)| key.as_str()).collect();
        for key in keywords.into_iter().filter(|key| !FOR_PEOPLE.contains(key) && !COMPARED.contains(key)) {
            self.expect(old[key] == new[key], place, &format!("it has another {key}"));
        }
        for value in items(&old["enum"]).iter().filter(|_| new["enum"].is_array()) {
            self.expect(items(&new["enum"]).contains(value), place, &format!("{value} is gone"));
        }
        for (name, before) in fields(&old["properties"]) {
            self.schema(way, &format!("{place}.{name}"), before, &new["properties"][name]);
        }
        for key in ["items", "additionalProperties"].into_iter().filter(|key| old[key].is_object()) {
            self.schema(way, &format!("{place}[]"), &old[key], &new[key]);
        }

        let (fewer, more, now) = match way {
            Way::Request => (new, old, "required"),
            Way::Response => (old, new, "optional"),
        };
        for name in items(&fewer["required"]) {
            self.expect(items(&more["required"]).contains(name), place, &format!("{name} is now {now}"));
        }
        if way == Way::Request {
            self.expect(!is_narrower(old, new), place, "it takes less than it did");
        }
    }
}

fn is_narrower(old: &Value, new: &Value) -> bool {
    let bound = |schema: &Value, key: &str, none: i128| schema[key].as_i64().map_or(none, i128::from);
    bound(new, "minimum", i128::MIN) > bound(old, "minimum", i128::MIN)
        || ["maximum", "maxLength"].iter().any(|key| bound(new, key, i128::MAX) < bound(old, key, i128::MAX))
        || new["enum"].is_array() && old["enum"].is_null()
        || new["additionalProperties"] == false && old["additionalProperties"] != false
}

/// What a value may be, each with one `type`.
fn forms(document: &Value, schema: &Value) -> Vec<Value> {
    if let Some(reference) = schema["$ref"].as_str() {
        return forms(document, document.pointer(reference.trim_start_matches('#')).unwrap());
    }
    let with_type = |name: &Value| {
        let mut form = if name == "null" { json!({}) } else { schema.clone() };
        form["type"] = name.clone();
        form
    };
    match (schema["oneOf"].as_array(), schema["type"].as_array()) {
        (Some(choices), _) => choices.iter().flat_map(|choice| forms(document, choice)).collect(),
        (None, Some(types)) => types.iter().map(with_type).collect(),
        (None, None) => vec![schema.clone()],
    }
}

/// The fields with one possible value, which tell a union's members apart.
fn tags(form: &Value) -> impl Iterator<Item = (&String, &Value)> {
    let values = fields(&form["properties"]).map(|(name, field)| (name, items(&field["enum"])));
    values.filter(|(_, values)| values.len() == 1).map(|(name, values)| (name, &values[0]))
}

fn has_tags(form: &Value, of: &Value, is_union: bool) -> bool {
    !is_union || tags(of).all(|(name, value)| items(&form["properties"][name]["enum"]).contains(value))
}

fn label(form: &Value) -> String {
    tags(form).fold(form["type"].to_string(), |label, (name, value)| format!("{label} with {name} {value}"))
}

/// As one object's schema.
fn parameters(route: &Value) -> Value {
    let name = |it: &Value| format!("{} {}", it["in"].as_str().unwrap(), it["name"].as_str().unwrap());
    let all = items(&route["parameters"]);
    json!({
        "type": "object",
        "properties": all.iter().map(|it| (name(it), it["schema"].clone())).collect::<Value>(),
        "required": all.iter().filter(|it| it["required"] == true).map(name).collect::<Value>(),
    })
}

fn fields(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

#[test]
fn a_client_of_each_released_api_still_works() {
    let today = read_json(&root().join(FILE));
    for file in releases().iter().map(|release| release.join(FILE)) {
        facts::assert_unbroken(&file, &breaks(&read_json(&file), &today));
    }
}

#[test]
fn an_api_may_gain_and_may_not_lose_change_or_demand() {
    let released: Value = read_json(&releases()[0].join(FILE));
    let after = |pointer: &str, change: &dyn Fn(&mut Value)| {
        let mut today = released.clone();
        let pointer = pointer.replace('#', "/components/schemas/").replace('@', "/paths/~1v1~1");
        change(today.pointer_mut(&pointer).unwrap());
        breaks(&released, &today).join("\n")
    };
    let set = |pointer, key: &str, value: Value| after(pointer, &|it| it[key] = value.clone());
    let push = |pointer, value: Value| after(pointer, &|it| it.as_array_mut().unwrap().push(value.clone()));
    let pop = |pointer| after(pointer, &|it| drop(it.as_array_mut().unwrap().pop()));
    let remove = |pointer, key: &str| after(pointer, &|it| drop(it.as_object_mut().unwrap().remove(key)));
    let (text, query) = (json!({"type": "string"}), |it| json!({"in": "query", "name": "x", "required": it}));

    for found in [
        set("/paths", "/v1/new", json!({"get": {}})),
        set("#Activity/properties", "new", text.clone()),
        set("#FinishSignUp/properties", "new", text.clone()),
        set("#Activity", "description", json!("Other words")),
        push("#Activity/required", json!("transfer")),
        pop("#FinishSignUp/required"),
        push("#ErrorCode/enum", json!("new")),
        push("#Answer/oneOf", json!({"type": "object"})),
        push("@activity/get/parameters", query(false)),
        remove("@activity/get", "security"),
    ] {
        assert_eq!(found, "");
    }
    for (found, cause) in [
        (remove("/paths", "/v1/activity"), "get /v1/activity: it is gone"),
        (remove("#Activity/properties", "txHash"), ".txHash: it is gone"),
        (remove("#FinishSignUp/properties", "rescueKey"), ".rescueKey: it is gone"),
        (pop("#ErrorCode/enum"), "\" is gone"),
        (pop("#Answer/oneOf"), "it is no longer \"object\" with kind"),
        (set("#Activity/properties", "time", text.clone()), "it is no longer \"integer\""),
        (set("#Activity/properties/id", "type", json!(["string", "null"])), "it may now be \"null\""),
        (set("#Activity/properties/time", "format", json!("int32")), "another format"),
        (pop("#Activity/required"), "is now optional"),
        (push("#FinishSignUp/required", json!("rescueKey")), "\"rescueKey\" is now required"),
        (push("@activity/get/parameters", query(true)), "\"query x\" is now required"),
        (set("@activity/get/parameters/1/schema", "maximum", json!(10)), "takes less"),
        (set("@config/get", "security", json!([{"session": []}])), "other credentials"),
        (set("/components/securitySchemes/session", "name", json!("other")), "/session/name"),
    ] {
        assert!(found.contains(cause), "expected {cause:?}, got {found:?}");
    }
}
