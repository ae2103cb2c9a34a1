//! Prometheus metrics. Counters are this instance's. Gauges are read from the database and the nodes at each
//! scrape, and one that cannot be read is left out.

use std::fmt;
use std::time::Duration;

use alloy::primitives::Address;
use axum::Router;
use axum::extract::State;
use axum::http::header;
use axum::response::IntoResponse;
use axum::routing::get;
use futures::future::join_all;
use holdfast_api::ChainReadiness;
use holdfast_keepers::RelayStats;
use prometheus_client::encoding::text::{encode, encode_registry};
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::Histogram;
use prometheus_client::registry::Registry;

use crate::error::ApiError;
use crate::health::promptly;
use crate::state::{App, Shared};

const PREFIX: &str = "holdfast";
const CONTENT_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";
const SECONDS: [f64; 10] = [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1.0, 5.0, 30.0];
const WEI_PER_GWEI: u128 = 1_000_000_000;

type Labels = Vec<(&'static str, String)>;

/// A name, its help, and where the value is.
type RelayMetric = (&'static str, &'static str, fn(&RelayStats) -> u64);

const RELAY_COUNTERS: [RelayMetric; 12] = [
    ("jobs_accepted", "Jobs that were queued", |it| it.accepted),
    ("jobs_refused", "Jobs that were refused", |it| it.refused),
    ("jobs_executed", "Jobs that ran", |it| it.executed),
    ("jobs_failed", "Jobs that failed after they were queued", |it| it.failed),
    ("transactions", "Transactions that were signed", |it| it.transactions),
    ("fee_bumps", "Transactions whose fee was raised", |it| it.fee_bumps),
    ("reorgs", "Reorgs that undid a transaction", |it| it.reorgs),
    ("top_ups", "Payments from the first sender to another", |it| it.top_ups),
    ("gas_used", "Gas that the senders' transactions used", |it| it.gas_used),
    ("node_requests", "Requests to the chain's nodes", |it| it.node_requests),
    ("node_failures", "Requests that a node failed", |it| it.node_failures),
    ("node_failovers", "Moves to another node", |it| it.node_failovers),
];

pub struct Metrics {
    registry: Registry,
    requests: Family<Labels, Counter>,
    durations: Family<Labels, Histogram>,
    webhook_attempts: Family<Labels, Counter>,
    /// Whose ether to show.
    senders: Vec<Address>,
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

pub fn routes() -> Router<App> {
    Router::new().route("/metrics", get(scrape))
}

async fn scrape(State(app): State<App>) -> Result<impl IntoResponse, ApiError> {
    let (gauges, mut text) = (app.gauges().await, String::new());
    encode_registry(&mut text, &app.metrics.registry).map_err(ApiError::internal)?;
    encode(&mut text, &gauges.registry).map_err(ApiError::internal)?;
    Ok(([(header::CONTENT_TYPE, CONTENT_TYPE)], text))
}

struct Gauges {
    registry: Registry,
}

impl Gauges {
    fn one(&mut self, name: &str, help: &str, value: Option<u64>) {
        if let Some(value) = value {
            let gauge = Gauge::<i64>::default();
            gauge.set(signed(value));
            self.registry.register(name, help, gauge);
        }
    }

    fn many(&mut self, name: &str, help: &str, values: impl Iterator<Item = (Labels, Option<u64>)>) {
        let family = Family::<Labels, Gauge>::default();
        for (labels, value) in values {
            if let Some(value) = value {
                family.get_or_create(&labels).set(signed(value));
            }
        }
        self.registry.register(name, help, family);
    }

    fn add_relayers(&mut self, relayers: &[RelayStats]) {
        let chain = |stats: &RelayStats| vec![label("chain", stats.chain_id)];
        let sponsored = relayers.iter().map(|stats| (chain(stats), Some(stats.sponsored_gas_today)));
        self.many("sponsored_gas_today", "What is given out of `total_gas` on this UTC day", sponsored);
        for (name, help, read) in RELAY_COUNTERS {
            let family = Family::<Labels, Counter>::default();
            for stats in relayers {
                family.get_or_create(&chain(stats)).inc_by(read(stats));
            }
            self.registry.register(name, help, family);
        }
    }
}

fn signed(value: u64) -> i64 {
    value.try_into().unwrap_or(i64::MAX)
}

fn label(name: &'static str, value: impl fmt::Display) -> (&'static str, String) {
    (name, value.to_string())
}

impl Shared {
    async fn gauges(&self) -> Gauges {
        let queues =
            join_all(self.nodes.iter().map(|node| promptly(self.store.chain_backlog(node.chain_id()))));
        let payer = async { promptly(self.vaults.as_ref()?.payer_lamports()).await };
        let (readiness, backlog, queues, relayers, balances, payer) = tokio::join!(
            self.readiness(),
            promptly(self.store.backlog()),
            queues,
            promptly(self.engine.relay_stats()),
            self.sender_balances(),
            payer
        );

        let mut gauges = Gauges { registry: Registry::with_prefix(PREFIX) };
        gauges.one("ready", "Whether /readyz passes", Some(readiness.ready.into()));
        gauges.one("database_up", "Whether the database answers", Some(readiness.database.into()));
        gauges.one("watched_operations", "Operations with a live stream here", Some(self.live.watched()));
        gauges.one("accounts", "Registered accounts", backlog.as_ref().map(|it| it.accounts));
        gauges.one("mail_waiting", "Letters in the outbox", backlog.as_ref().map(|it| it.letters));
        let waiting = self.webhooks.names().map(|name| {
            let count = |counts: &[(String, u64)]| counts.iter().find(|it| it.0 == name).map_or(0, |it| it.1);
            (vec![label("endpoint", name)], backlog.as_ref().map(|it| count(&it.webhooks)))
        });
        gauges.many("webhooks_waiting", "Messages that an endpoint has not taken", waiting);

        let chains = || {
            let labelled = |chain: &ChainReadiness| (vec![label("chain", chain.chain_id)], chain.block);
            readiness.chains.iter().map(labelled)
        };
        let up = chains().map(|(labels, block)| (labels, Some(block.is_some().into())));
        gauges.many("node_up", "Whether a node of the chain answers", up);
        gauges.many("head_block", "The chain's latest block", chains());
        let queues =
            || chains().zip(&queues).filter_map(|((labels, _), queue)| Some((labels, queue.as_ref()?)));
        let followed = queues().map(|(labels, it)| (labels, it.followed_block));
        gauges.many("followed_block", "The last block that the follower has read", followed);
        let queued = queues().map(|(labels, it)| (labels, Some(it.queued_jobs)));
        gauges.many("jobs_queued", "Jobs that no transaction carries yet", queued);
        let sent = queues().map(|(labels, it)| (labels, Some(it.sent_jobs)));
        gauges.many("jobs_sent", "Jobs in a transaction that is not mined", sent);
        gauges.add_relayers(&relayers.unwrap_or_default());
        gauges.many("sender_balance_gwei", "A sender's ether", balances.into_iter());
        gauges.one("solana_payer_lamports", "What the Solana payer holds", payer);
        gauges
    }

    async fn sender_balances(&self) -> Vec<(Labels, Option<u64>)> {
        let mut asking = Vec::new();
        for node in &self.nodes {
            for &sender in &self.metrics.senders {
                asking.push(async move {
                    let wei = promptly(node.ether_balance(sender)).await;
                    let gwei = wei.map(|wei| wei.saturating_to::<u128>() / WEI_PER_GWEI);
                    let labels = vec![label("chain", node.chain_id()), label("sender", sender)];
                    (labels, gwei.map(|gwei| gwei.try_into().unwrap_or(u64::MAX)))
                });
            }
        }
        join_all(asking).await
    }
}
