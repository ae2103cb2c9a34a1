use std::collections::BTreeSet;

use serde_json::Value;

use crate::world::{World, succeeds};

const COMMITTED: &str = include_str!("../../../../openapi.json");

#[test]
fn the_committed_document_is_current() {
    let is_current = holdfast_server::openapi_json().unwrap() == COMMITTED;
    assert!(is_current, "openapi.json is stale: run `cargo xtask generate`");
}

#[test]
fn the_manual_lists_every_route_and_error_code() {
    let manual = include_str!("../../../../docs/api.md");
    let quoted: BTreeSet<&str> = manual.split(['`', ' ']).collect();
    let document: Value = serde_json::from_str(COMMITTED).unwrap();
    let codes = document["components"]["schemas"]["ErrorCode"]["enum"].as_array().unwrap();
    let paths = document["paths"].as_object().unwrap().keys().map(String::as_str);
    for name in codes.iter().map(|code| code.as_str().unwrap()).chain(paths) {
        assert!(quoted.contains(name), "docs/api.md lacks {name}");
    }
}

#[tokio::test]
async fn the_service_serves_its_document() {
    let world = World::start().await;
    let served = succeeds(world.get("/v1/openapi.json")).await.text().await.unwrap();
    assert!(served == holdfast_server::openapi_json().unwrap());
}
