//! The HTTP client for nodes and for Circle's service.

use std::time::Duration;

use alloy::transports::http::reqwest;
use url::{Host, Url};

const TIMEOUT: Duration = Duration::from_secs(15);

pub(crate) fn http_client(url: &Url) -> reqwest::Result<reqwest::Client> {
    let mut http = reqwest::Client::builder().timeout(TIMEOUT);
    if is_loopback(url) {
        http = http.no_proxy();
    }
    if url.scheme() == "http" {
        // Loading the system's certificates is slow, and fails where there are none.
        http = http.tls_certs_only([]);
    }
    http.build()
}

fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Ipv4(ip)) => ip.is_loopback(),
        Some(Host::Ipv6(ip)) => ip.is_loopback(),
        host => host == Some(Host::Domain("localhost")),
    }
}
