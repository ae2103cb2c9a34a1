use std::fs;

use holdfast_api::ErrorCode::NotFound;
use holdfast_server::Bundle;
use reqwest::RequestBuilder;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

use crate::world::{APP, SIGNER, World, refused, succeeds};

const PAGES: Bundle = Bundle::Memory(&[
    ("app/index.html", b"the app"),
    ("app/main.js", b"the app's script"),
    ("signer/index.html", b"the signer"),
]);

fn on(world: &World, origin: &str, path: &str) -> RequestBuilder {
    world.get(path).header("host", origin.trim_start_matches("http://"))
}

#[tokio::test]
async fn each_host_gets_its_own_pages_and_the_api() {
    let world = World::configured(|config| config.web = PAGES).await;
    for (origin, path, content_type, content) in [
        (APP, "/", "text/html", "the app"),
        (APP, "/send/review", "text/html", "the app"),
        (APP, "/main.js?v=2", "text/javascript", "the app's script"),
        (SIGNER, "/", "text/html", "the signer"),
        (SIGNER, "/v1/config", "application/json", "rpId"),
    ] {
        let response = succeeds(on(&world, origin, path)).await;
        assert!(response.headers()["content-type"].to_str().unwrap().starts_with(content_type));
        assert!(response.text().await.unwrap().contains(content));
    }
    for (origin, path) in [(SIGNER, "/main.js"), (APP, "/signer/index.html"), (APP, "/v1/nothing")] {
        refused(on(&world, origin, path), 404, NotFound, "").await;
    }
    refused(world.get("/main.js"), 404, NotFound, "").await;
    assert_eq!(world.get("/").send().await.unwrap().headers()["location"], APP);
}

#[tokio::test]
async fn no_visible_page_can_be_framed_and_the_signer_keeps_its_opener() {
    let world = World::configured(|config| config.web = PAGES).await;
    for (origin, opener_policy) in [(APP, Some("same-origin-allow-popups")), (SIGNER, None)] {
        let response = succeeds(on(&world, origin, "/")).await;
        let header = |name| response.headers().get(name).map(|value| value.to_str().unwrap());
        assert_eq!(header("cross-origin-opener-policy"), opener_policy);
        let policy = header("content-security-policy").unwrap();
        assert!(policy.contains("frame-ancestors 'none'") && policy.contains("default-src 'none'"));
        assert!(!policy.contains("unsafe"));
        assert_eq!(header("x-content-type-options"), Some("nosniff"));
    }
}

#[tokio::test]
async fn no_path_leaves_the_sites_folder() {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir(root.path().join("app")).unwrap();
    for file in ["app/main.js", "app/.hidden", "outside.txt"] {
        fs::write(root.path().join(file), "content").unwrap();
    }
    let world = World::configured(|config| config.web = Bundle::Folder(root.path().into())).await;

    let absolute = format!("/{}/outside.txt", root.path().display());
    let outside = ["/../outside.txt", "/%2e%2e/outside.txt", "/..%2foutside.txt", "/.hidden", &absolute];
    for (path, status) in outside.map(|path| (path, 404)).into_iter().chain([("/main.js", 200)]) {
        // An HTTP client would tidy the path before sending it.
        let mut stream = TcpStream::connect(world.url().authority()).await.unwrap();
        let request = format!("GET {path} HTTP/1.1\r\nHost: localhost:8080\r\nConnection: close\r\n\r\n");
        stream.write_all(request.as_bytes()).await.unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).await.unwrap();
        assert!(reply.starts_with(&format!("HTTP/1.1 {status}")), "{path}: {reply}");
    }
}

#[tokio::test]
async fn a_file_is_sent_compressed_to_those_who_take_that_and_not_again_while_it_is_the_same() {
    let pages = Bundle::Memory(&[("app/main.js", b"plain"), ("app/main.js.gz", b"packed")]);
    let world = World::configured(|config| config.web = pages).await;
    let fetch = |encodings| on(&world, APP, "/main.js").header("accept-encoding", encodings);
    let mut tags = Vec::new();
    for (encodings, content) in [("br, GZIP;q=0.5", "packed"), ("gzip;q=0.0, br", "plain")] {
        let response = succeeds(fetch(encodings)).await;
        assert_eq!(response.headers().contains_key("content-encoding"), content == "packed");
        tags.push(response.headers()["etag"].clone());
        assert_eq!(response.text().await.unwrap(), content);
    }
    for (tag, status) in tags.into_iter().zip([304, 200]) {
        assert_eq!(fetch("gzip").header("if-none-match", tag).send().await.unwrap().status(), status);
    }
    assert_eq!(succeeds(world.get("/v1/config")).await.headers()["cache-control"], "no-store");
}
