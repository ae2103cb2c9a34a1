//! Stands in front of a real node, and misbehaves as hosted nodes do.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::extract::State;
use axum::routing::post;
use axum::{Json, Router};
use serde_json::{Value, json};
use tokio::net::TcpListener;
use url::Url;

pub enum Answer {
    Forward,
    ForwardAfter(Duration),
    /// The node never sees the request.
    Refuse(&'static str),
    /// The node acts on the request, but its reply is lost.
    ForwardAndRefuse(&'static str),
    With(Value),
}

type Rule = Box<dyn FnMut(&str, &Value) -> Answer + Send>;

#[derive(Clone)]
pub struct Gateway {
    pub url: Url,
    node: Url,
    http: reqwest::Client,
    rule: Arc<Mutex<Rule>>,
}

impl Gateway {
    pub async fn start(node: Url) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap()).parse().unwrap();
        let http = reqwest::Client::builder().no_proxy().tls_certs_only([]).build().unwrap();
        let gateway = Self { url, node, http, rule: Arc::new(Mutex::new(Box::new(|_, _| Answer::Forward))) };
        let router = Router::new().route("/", post(answer)).with_state(gateway.clone());
        tokio::spawn(axum::serve(listener, router).into_future());
        gateway
    }

    /// The rule gets each request's method and parameters.
    pub fn behave(&self, rule: impl FnMut(&str, &Value) -> Answer + Send + 'static) {
        *self.rule.lock().unwrap() = Box::new(rule);
    }

    /// For one method, whose parameters the rule gets.
    pub fn on(&self, only: &'static str, mut rule: impl FnMut(&Value) -> Answer + Send + 'static) {
        self.behave(move |method, params| if method == only { rule(params) } else { Answer::Forward });
    }

    pub fn heal(&self) {
        self.behave(|_, _| Answer::Forward);
    }

    async fn forward(&self, request: &Value) -> Value {
        let reply = async { self.http.post(self.node.clone()).json(request).send().await?.json().await };
        reply.await.unwrap_or_default()
    }
}

async fn answer(State(gateway): State<Gateway>, Json(request): Json<Value>) -> Json<Value> {
    let answer = gateway.rule.lock().unwrap()(request["method"].as_str().unwrap(), &request["params"]);
    let error =
        |text| json!({"jsonrpc": "2.0", "id": request["id"], "error": {"code": -32603, "message": text}});
    Json(match answer {
        Answer::Forward => gateway.forward(&request).await,
        Answer::ForwardAfter(delay) => {
            tokio::time::sleep(delay).await;
            gateway.forward(&request).await
        }
        Answer::Refuse(text) => error(text),
        Answer::ForwardAndRefuse(text) => {
            gateway.forward(&request).await;
            error(text)
        }
        Answer::With(result) => json!({"jsonrpc": "2.0", "id": request["id"], "result": result}),
    })
}
