//! Bounds how much of the service one client can take. Each instance counts for itself.

use std::collections::HashMap;
use std::net::{IpAddr, Ipv6Addr, SocketAddr};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use axum::extract::{ConnectInfo, Request, State};
use axum::http::{HeaderMap, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use holdfast_api::{ErrorCode, Failure};

const WINDOW: Duration = Duration::from_secs(60);

/// A client is an IPv4 address or an IPv6 /64.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// For each client: `GET` and `HEAD`. Zero lifts the limit.
    pub reads_per_minute: u32,
    /// For each client: all other requests. Zero lifts the limit.
    pub writes_per_minute: u32,
    /// For all clients together.
    pub connections: u32,
    /// Whether one reverse proxy stands in front, and appends each client's address to `X-Forwarded-For`.
    pub behind_proxy: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self { reads_per_minute: 3000, writes_per_minute: 300, connections: 10_000, behind_proxy: false }
    }
}

impl Limits {
    pub fn without_rates() -> Self {
        Self { reads_per_minute: 0, writes_per_minute: 0, ..Self::default() }
    }
}

pub struct RateLimits {
    reads: RateLimit,
    writes: RateLimit,
    behind_proxy: bool,
}

impl RateLimits {
    pub fn new(limits: Limits) -> Self {
        Self {
            reads: RateLimit::new(limits.reads_per_minute),
            writes: RateLimit::new(limits.writes_per_minute),
            behind_proxy: limits.behind_proxy,
        }
    }
}

/// Counts requests by client in fixed windows. Each new window frees the memory of the last.
struct RateLimit {
    per_minute: u32,
    window: Mutex<Window>,
}

struct Window {
    end: Instant,
    counts: HashMap<IpAddr, u32>,
}

impl Window {
    fn starting(now: Instant) -> Self {
        Self { end: now + WINDOW, counts: HashMap::new() }
    }
}

impl RateLimit {
    fn new(per_minute: u32) -> Self {
        Self { per_minute, window: Mutex::new(Window::starting(Instant::now())) }
    }

    /// Gives the time to wait if the client is over its limit.
    fn count(&self, client: IpAddr, now: Instant) -> Result<(), Duration> {
        if self.per_minute == 0 {
            return Ok(());
        }
        let mut window = self.window.lock().unwrap_or_else(PoisonError::into_inner);
        if now >= window.end {
            *window = Window::starting(now);
        }
        let count = window.counts.entry(client).or_default();
        *count = count.saturating_add(1);
        if *count > self.per_minute { Err(window.end - now) } else { Ok(()) }
    }
}

fn client_of(peer: IpAddr, headers: &HeaderMap, behind_proxy: bool) -> IpAddr {
    let forwarded = if behind_proxy { last_forwarded_for(headers) } else { None };
    match forwarded.unwrap_or(peer).to_canonical() {
        // One subscriber has a whole /64.
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        address => address,
    }
}

/// The proxy appends the address that it saw. Earlier entries are the client's own word.
fn last_forwarded_for(headers: &HeaderMap) -> Option<IpAddr> {
    let list = headers.get_all("x-forwarded-for").iter().next_back()?.to_str().ok()?;
    list.rsplit(',').next()?.trim().parse().ok()
}

/// An extension of every request: an IPv4 address or an IPv6 /64.
#[derive(Clone, Copy)]
pub struct ClientAddress(pub IpAddr);

pub async fn enforce(
    State(limits): State<Arc<RateLimits>>,
    ConnectInfo(peer): ConnectInfo<SocketAddr>,
    mut request: Request,
    next: Next,
) -> Response {
    let RateLimits { reads, writes, behind_proxy } = &*limits;
    let client = client_of(peer.ip(), request.headers(), *behind_proxy);
    request.extensions_mut().insert(ClientAddress(client));
    let (limit, kind) = if request.method().is_safe() { (reads, "reads") } else { (writes, "writes") };
    if let Err(wait) = limit.count(client, Instant::now()) {
        let seconds = wait.as_secs() + 1;
        let message = format!("The limit is {} {kind} a minute. Wait {seconds} seconds.", limit.per_minute);
        return ([(header::RETRY_AFTER, seconds)], Failure::new(ErrorCode::RateLimited, message))
            .into_response();
    }
    next.run(request).await
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ip(text: &str) -> IpAddr {
        text.parse().unwrap()
    }

    #[test]
    fn a_client_over_its_limit_waits_for_the_next_window_and_others_do_not() {
        let limit = RateLimit::new(2);
        let start = Instant::now() + WINDOW;
        let results = [0, 1, 45, 60].map(|at| limit.count(ip("192.0.2.1"), start + Duration::from_secs(at)));
        assert_eq!(results, [Ok(()), Ok(()), Err(Duration::from_secs(15)), Ok(())]);
        let results = ["192.0.2.1", "192.0.2.1", "192.0.2.2"].map(|at| limit.count(ip(at), start + WINDOW));
        assert_eq!(results, [Ok(()), Err(WINDOW), Ok(())]);
    }

    #[test]
    fn only_a_configured_proxy_is_believed() {
        let mut headers = HeaderMap::new();
        headers.insert("x-forwarded-for", "192.0.2.1, 192.0.2.2".parse().unwrap());
        assert_eq!(client_of(ip("192.0.2.3"), &headers, false), ip("192.0.2.3"));
        assert_eq!(client_of(ip("192.0.2.3"), &headers, true), ip("192.0.2.2"));
    }

    #[test]
    fn an_ipv6_network_is_one_client_but_mapped_ipv4_addresses_are_not() {
        let client = |address| client_of(ip(address), &HeaderMap::new(), false);
        assert_eq!(client("2001:db8::1"), client("2001:db8::2"));
        assert_ne!(client("::ffff:192.0.2.1"), client("::ffff:192.0.2.2"));
    }
}
