//! An SMTP server on loopback that keeps what it receives, and shows it. Nobody has a mailbox under `.invalid`.

mod page;
mod sms;
mod smtp;

use std::collections::VecDeque;
use std::io;
use std::net::{Ipv4Addr, SocketAddr};

use axum::routing::get;
use axum::{Json, Router};
use serde::Serialize;
use serde_json::json;
pub use sms::SmsGateway;
use tokio::net::TcpListener;
use tokio::sync::watch;
use tokio::task::JoinHandle;

const MAX_KEPT: usize = 500;
/// In its greeting.
pub(crate) const HOST_NAME: &str = "mailbox.holdfast.invalid";

#[derive(Clone, Debug, Default, Serialize)]
pub struct Mail {
    pub from: String,
    /// The envelope's recipients.
    pub to: Vec<String>,
    pub subject: String,
    pub text: String,
    /// As they came, under a `Received` line that names the client.
    #[serde(skip)]
    pub headers: String,
}

/// Newest first.
type Inbox = watch::Sender<VecDeque<Mail>>;

fn keep(inbox: &Inbox, mail: Mail) {
    inbox.send_modify(|kept| {
        kept.push_front(mail);
        kept.truncate(MAX_KEPT);
    });
}

/// Stops listening when dropped.
pub struct Mailbox {
    address: SocketAddr,
    inbox: Inbox,
    server: JoinHandle<()>,
}

impl Mailbox {
    pub async fn start() -> io::Result<Self> {
        Self::listen_on(TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?)
    }

    pub fn listen_on(listener: TcpListener) -> io::Result<Self> {
        let inbox = Inbox::default();
        let address = listener.local_addr()?;
        Ok(Self { address, server: tokio::spawn(smtp::serve(listener, inbox.clone())), inbox })
    }

    pub fn smtp_url(&self) -> String {
        format!("smtp://{}", self.address)
    }

    /// Newest first.
    pub fn mail(&self) -> Vec<Mail> {
        self.inbox.borrow().iter().cloned().collect()
    }

    /// `GET /v1/dev/mailbox`, and the page `/dev/mailbox`.
    pub fn routes(&self) -> Router {
        let (for_api, for_page) = (self.inbox.clone(), self.inbox.clone());
        Router::new()
            .route("/v1/dev/mailbox", get(async move || Json(json!({ "items": *for_api.borrow() }))))
            .route("/dev/mailbox", get(async move || page::render(&for_page.borrow())))
    }
}

impl Drop for Mailbox {
    fn drop(&mut self) {
        self.server.abort();
    }
}
