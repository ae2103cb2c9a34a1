//! Writes this version's folder in `released/`.

use super::{addresses, commands, database, interfaces, key_files, key_nodes, openapi, root, users};
use crate::dev::Dev;
use crate::user::User;

#[tokio::test(flavor = "multi_thread")]
#[ignore = "it writes to the repository: `cargo xtask pin` runs it"]
async fn this_version() {
    let folder = root().join("released").join(env!("CARGO_PKG_VERSION"));
    assert!(!folder.exists(), "{} is pinned already", folder.display());
    // The folder appears whole or not at all.
    let scratch = tempfile::tempdir_in(folder.parent().unwrap()).unwrap();
    let draft = scratch.path().join("draft");
    interfaces::pin(&draft);
    openapi::pin(&draft);
    commands::pin(&draft);
    addresses::pin(&draft);

    let data = tempfile::tempdir().unwrap();
    let dev = Dev::start(data.path());
    users::pin(&draft, &dev.client).await;
    key_files::pin(&draft, &dev).await;
    for journey in ["solana", "trade"] {
        User::new().ok(&format!("demo {journey} --api {}", dev.ready["api"].as_str().unwrap()));
    }
    assert!(dev.stop("TERM"));
    database::pin(&draft, &data.path().join("holdfast.sqlite")).await;
    key_nodes::pin(&draft, data.path()).await;
    std::fs::rename(draft, folder).unwrap();
}
