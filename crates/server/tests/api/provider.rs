//! `oidc-provider` from npm, and the part of a browser that signs in there.

use std::collections::BTreeMap;
use std::process::Stdio;

use holdfast_server::SocialConfig;
use reqwest::header::{COOKIE, LOCATION, SET_COOKIE};
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::process::{Child, Command};
use url::Url;

use crate::world::SIGNER;

pub const NAME: &str = "dev";

pub struct Provider {
    pub config: SocialConfig,
    _process: Child,
}

impl Provider {
    pub async fn start() -> Self {
        Self::with_flags(&[]).await
    }

    pub async fn with_flags(flags: &[&str]) -> Self {
        let mut command = Command::new("node");
        command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../devnet/oidc-provider.mjs")).args(flags);
        let mut process =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).kill_on_drop(true).spawn().unwrap();
        let redirect = format!("{SIGNER}/social.html\n");
        process.stdin.as_mut().unwrap().write_all(redirect.as_bytes()).await.unwrap();
        let line = BufReader::new(process.stdout.as_mut().unwrap()).lines().next_line().await.unwrap();
        let (issuer, client) = (line.expect("the provider did not start: run `npm ci`"), "holdfast-dev");
        let config = SocialConfig {
            name: NAME.into(),
            issuer,
            client_id: client.into(),
            client_secret: client.into(),
        };
        Self { config, _process: process }
    }
}

/// Follows `url` and signs in as `login`. Gives the `code` and the `state` that come back to the signer.
pub async fn visit(url: &str, login: &str) -> (String, String) {
    let http =
        reqwest::Client::builder().no_proxy().redirect(reqwest::redirect::Policy::none()).build().unwrap();
    let (mut url, mut cookies) = (Url::parse(url).unwrap(), BTreeMap::new());
    while !url.as_str().starts_with(SIGNER) {
        if url.path().starts_with("/interaction/") {
            url.query_pairs_mut().append_pair("login", login);
        }
        let jar: Vec<String> = cookies.iter().map(|(name, value)| format!("{name}={value}")).collect();
        let response = http.get(url.clone()).header(COOKIE, jar.join("; ")).send().await.unwrap();
        for cookie in response.headers().get_all(SET_COOKIE) {
            let (name, value) = cookie.to_str().unwrap().split(';').next().unwrap().split_once('=').unwrap();
            cookies.insert(name.to_owned(), value.to_owned());
        }
        url = url.join(response.headers()[LOCATION].to_str().unwrap()).unwrap();
    }
    let query: BTreeMap<_, _> = url.query_pairs().into_owned().collect();
    (query["code"].clone(), query["state"].clone())
}
