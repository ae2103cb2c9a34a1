//! Calls to nodes and to issuers.

use std::time::Duration;

use reqwest::redirect::Policy;
use reqwest::{Client, Response};
use url::{Host, Url};

use crate::Error;
use crate::wire::MAX_BODY_BYTES;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(1);

pub(crate) fn client(url: &Url, timeout: Duration) -> Result<Client, Error> {
    let is_loopback = match url.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    };
    let builder =
        Client::builder().timeout(timeout).connect_timeout(CONNECT_TIMEOUT).redirect(Policy::none());
    let builder = match url.scheme() {
        "https" => builder,
        "http" if is_loopback => builder.no_proxy().tls_certs_only([]),
        _ => {
            let host = url.host_str().unwrap_or_default();
            return Err(Error::Setup(format!(
                "the URL of {host} must use https: plain http is only for loopback"
            )));
        }
    };
    builder.build().map_err(Error::setup)
}

/// A reply's body, unless it is too large.
pub(crate) async fn body(mut response: Response) -> Result<Vec<u8>, String> {
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(|error| error.to_string())? {
        body.extend(&chunk);
        if body.len() > MAX_BODY_BYTES {
            return Err("the reply is too large".into());
        }
    }
    Ok(body)
}
