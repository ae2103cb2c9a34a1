use std::os::unix::fs::PermissionsExt;

use crate::user::User;

#[test]
fn a_secret_is_made_once_and_only_its_owner_can_read_it() {
    let user = User::new();
    let first = user.ok("keynode identity secret");
    assert_eq!(user.path("secret").metadata().unwrap().permissions().mode() & 0o777, 0o600);

    let secret = std::fs::read_to_string(user.path("secret")).unwrap();
    user.write("pasted", format!("\u{feff} 0x{}\r\n", secret.trim().to_uppercase()));
    assert_eq!(
        (user.ok("keynode identity secret"), user.ok("keynode identity pasted")),
        (first.clone(), first)
    );

    user.write("notes", "not a secret");
    user.fails("keynode identity notes", "64 hexadecimal digits");
    assert_eq!(std::fs::read(user.path("notes")).unwrap(), b"not a secret");
}

#[test]
fn a_mistake_in_the_file_is_named() {
    let user = User::new();
    let [one, two, three] =
        [1, 2, 3].map(|n| user.ok(&format!("keynode identity {n}"))["identity"].to_string());
    let stranger = user.ok("keynode identity 4")["identity"].to_string();
    let file = format!(
        r#"listen = "127.0.0.1:0"
database = "store"
secret_file = "1"
roster = {{ threshold = 2, nodes = [{one}, {two}, {three}] }}
issuers = [{{ name = "ours", key_set = "https://issuer.example/v1/jwks.json" }}]
chains = [{{ chain_id = 1, rpc = "https://node.example" }}]
"#
    );
    let cases = [
        ("database", "databse", "line 2: unknown field `databse`"),
        ("\"1\"", "\"5\"", "cannot read"),
        ("\"store\"", "\"none/store\"", "none/store"),
        ("threshold = 2", "threshold = 1", "the threshold must be at least 2"),
        ("threshold = 2", "threshold = 4", "within reach"),
        (&one, &stranger, "identity is not in the roster"),
        (&three, &two, "in the roster twice"),
        ("https://issuer", "http://issuer", "must use https"),
        ("chains = [{ chain_id = 1, rpc = \"https://node.example\" }]", "chains = []", "no [[chains]]"),
        ("database", "access_token = \"\"\ndatabase", "`access_token`"),
    ];
    for (good, bad, cause) in cases {
        user.write("keynode.toml", file.replacen(good, bad, 1));
        user.fails("keynode", cause);
    }
}
