use std::os::unix::fs::PermissionsExt;

use holdfast_store::Store;

use crate::user::User;

#[tokio::test]
async fn a_database_in_use_is_copied_for_its_owner_alone() {
    let user = User::new();
    let store = Store::open(user.path("live")).await.unwrap();
    let mut write = store.write().await.unwrap();
    write.set_mailed_through(1).await.unwrap();
    write.commit().await.unwrap();
    let mut unfinished = store.write().await.unwrap();
    unfinished.set_mailed_through(2).await.unwrap();

    assert_eq!(user.ok("backup live copy")["bytes"], user.path("copy").metadata().unwrap().len());
    assert_eq!(user.path("copy").metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(Store::open(user.path("copy")).await.unwrap().mailed_through().await.unwrap(), 1);
    user.fails("backup live copy", "exists already");
    user.fails("backup live none/copy", "cannot write none/copy");
}

#[test]
fn what_is_no_sqlite_file_leaves_no_backup() {
    let user = User::new();
    user.write("notes", "These are somebody's notes.");
    user.write("empty", "");
    user.fails("backup missing copy", "cannot read missing");
    user.fails("backup notes copy", "not a database");
    user.fails("backup empty copy", "it is empty");
    let refusal = user.fails("backup postgres://ada:secret@127.0.0.1/holdfast copy", "pg_dump");
    assert!(!refusal.to_string().contains("secret"));
    assert_eq!(std::fs::read_dir(user.path("")).unwrap().count(), 2);
}
