//! Calls to nodes and to issuers.

use std::time::Duration;

use reqwest::redirect::Policy;
use reqwest::{Client, Response};
use url::{Host, Url};

use crate::Error;
use crate::wire::MAX_BODY_BYTES;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(1);

/// It follows no redirect, and takes plain HTTP only for loopback.
pub fn client(url: &Url, timeout: Duration) -> Result<Client, Error> {
    let builder =
        Client::builder().timeout(timeout).connect_timeout(CONNECT_TIMEOUT).redirect(Policy::none());
    let builder = if is_plain(url)? { builder.no_proxy().tls_certs_only([]) } else { builder };
    builder.build().map_err(Error::setup)
}

/// Whether it is plain HTTP, which it may be only on loopback.
pub(crate) fn is_plain(url: &Url) -> Result<bool, Error> {
    let is_loopback = match url.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    };
    match url.scheme() {
        "https" => Ok(false),
        "http" if is_loopback => Ok(true),
        _ => {
            let host = url.host_str().unwrap_or_default();
            Err(Error::Setup(format!("the URL of {host} must use https: plain http is only for loopback")))
        }
    }
}

/// A reply's body, unless it is too large.
pub async fn body(mut response: Response) -> Result<Vec<u8>, String> {
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(|error| error.to_string())? {
        body.extend(&chunk);
        if body.len() > MAX_BODY_BYTES {
            return Err("the reply is too large".into());
        }
    }
    Ok(body)
}
