//! The route for Prometheus. Gauges are read from the database and the nodes at each scrape, and one that
//! cannot be read is left out.

use std::fmt;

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
use prometheus_client::registry::Registry;

use crate::error::ApiError;
use crate::health::promptly;
use crate::metrics::{Labels, PREFIX};
use crate::state::{App, Shared};

const CONTENT_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";
const WEI_PER_GWEI: u128 = 1_000_000_000;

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
