//! What this instance counts for Prometheus.

use std::time::Duration;

use alloy::primitives::Address;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::histogram::Histogram;
use prometheus_client::registry::Registry;

pub const PREFIX: &str = "holdfast";
const SECONDS: [f64; 10] = [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1.0, 5.0, 30.0];

pub type Labels = Vec<(&'static str, String)>;

pub struct Metrics {
    pub registry: Registry,
    requests: Family<Labels, Counter>,
    durations: Family<Labels, Histogram>,
    webhook_attempts: Family<Labels, Counter>,
    /// Whose ether to show.
    pub senders: Vec<Address>,
}

impl Metrics {
    pub fn new(senders: Vec<Address>) -> Self {
        let (requests, webhook_attempts) = (Family::default(), Family::default());
        let durations: Family<Labels, Histogram> = Family::new_with_constructor(|| Histogram::new(SECONDS));
        let mut registry = Registry::with_prefix(PREFIX);
        registry.register("http_requests", "Requests that were answered", requests.clone());
        registry.register("http_request_duration_seconds", "Time until a reply began", durations.clone());
        registry.register("webhook_attempts", "Attempts to deliver a webhook", webhook_attempts.clone());
        Self { registry, requests, durations, webhook_attempts, senders }
    }

    pub fn count_request(
        &self,
        method: &str,
        route: &str,
        status: u16,
        code: Option<String>,
        taken: Duration,
    ) {
        let mut labels = vec![("method", method.to_owned()), ("route", route.to_owned())];
        self.durations.get_or_create(&labels).observe(taken.as_secs_f64());
        labels.push(("status", status.to_string()));
        labels.extend(code.map(|code| ("code", code)));
        self.requests.get_or_create(&labels).inc();
    }

    pub fn count_webhook(&self, endpoint: &str, result: &str) {
        self.webhook_attempts
            .get_or_create(&vec![("endpoint", endpoint.into()), ("result", result.into())])
            .inc();
    }
}
