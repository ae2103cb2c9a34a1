//! The three key nodes' secrets, stores and settings. `users.rs` has their shares sign.

use std::path::Path;

use holdfast_keys::{Node, NodeConfig};

use super::{copy, dump, read, releases, write};

const NODES: [&str; 3] = ["keynode-1", "keynode-2", "keynode-3"];
const STORE: &str = "keynode.sqlite";
const DUMP: &str = "keynode.sql";
const SECRET: &str = "secret";
const SETTINGS: &str = "keynode.toml";

/// `data` is the folder of a `holdfast dev` that has stopped.
pub async fn pin(release: &Path, data: &Path) {
    for node in NODES {
        let (from, to) = (data.join(node), release.join("data").join(node));
        write(&to.join(DUMP), dump::of(&from.join(STORE)).await);
        copy(SECRET, &from, &to);
        let settings = NodeConfig {
            database: STORE.into(),
            secret_file: SECRET.into(),
            access_token: Some("throwaway".into()),
            ..toml::from_str(&read(&from.join(SETTINGS))).unwrap()
        };
        write(&to.join(SETTINGS), toml::to_string(&settings).unwrap());
    }
}

pub async fn restore(release: &Path, data: &Path) {
    for node in NODES {
        let (from, to) = (release.join("data").join(node), data.join(node));
        dump::restore(&read(&from.join(DUMP)), &to.join(STORE)).await;
        copy(SECRET, &from, &to);
        copy(SETTINGS, &from, &to);
    }
}

#[tokio::test]
async fn a_released_node_opens_in_its_place_and_a_newer_store_is_refused() {
    for release in releases() {
        let data = tempfile::tempdir().unwrap();
        restore(&release, data.path()).await;
        for (id, folder) in (1..).zip(NODES.map(|node| data.path().join(node))) {
            let settings = NodeConfig {
                database: folder.join(STORE),
                secret_file: folder.join(SECRET),
                ..toml::from_str(&read(&folder.join(SETTINGS))).unwrap()
            };
            assert_eq!(Node::open(settings.clone()).await.unwrap().id(), id);

            dump::restore(dump::NEWER, &settings.database).await;
            let refusal = Node::open(settings).await.err().unwrap().to_string();
            assert!(refusal.contains("a newer release has used it"), "{refusal}");
        }
    }
}
