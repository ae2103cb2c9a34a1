//! A stand-in for Twilio's Messages API, with its checks and error codes. What it takes goes to the mailbox.

use std::io;
use std::net::Ipv4Addr;

use axum::extract::{Path, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::routing::post;
use axum::{Form, Json, Router};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::net::TcpListener;
use tokio::task::JoinSet;
use url::Url;

use super::{Inbox, Mail, Mailbox, keep};

const MAX_BODY_LENGTH: usize = 1600;

/// Stops listening when dropped.
pub struct SmsGateway {
    pub url: Url,
    _server: JoinSet<io::Result<()>>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "PascalCase")]
struct Message {
    to: String,
    from: String,
    body: String,
}

impl SmsGateway {
    pub const ACCOUNT_SID: &str = "ACholdfastdevnet";
    pub const AUTH_TOKEN: &str = "holdfast-dev";
    /// The account's one number.
    pub const NUMBER: &str = "+15005550006";
    /// Twilio's test number for a landline.
    pub const LANDLINE: &str = "+15005550009";

    pub async fn start(mailbox: &Mailbox) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
        let url = Url::parse(&format!("http://{}", listener.local_addr()?)).map_err(io::Error::other)?;
        let routes = Router::new().route("/2010-04-01/Accounts/{sid}/Messages.json", post(create));
        let mut server = JoinSet::new();
        server.spawn(axum::serve(listener, routes.with_state(mailbox.inbox.clone())).into_future());
        Ok(Self { url, _server: server })
    }
}

async fn create(
    State(inbox): State<Inbox>,
    Path(sid): Path<String>,
    headers: HeaderMap,
    Form(message): Form<Message>,
) -> (StatusCode, Json<Value>) {
    let refuse = |status: StatusCode, code: u32, text: &str| {
        (status, Json(json!({"code": code, "message": text, "status": status.as_u16()})))
    };
    let login = BASE64_STANDARD.encode(format!("{}:{}", SmsGateway::ACCOUNT_SID, SmsGateway::AUTH_TOKEN));
    let is_known = headers.get(header::AUTHORIZATION).is_some_and(|given| *given == format!("Basic {login}"));
    if !is_known || sid != SmsGateway::ACCOUNT_SID {
        return refuse(StatusCode::UNAUTHORIZED, 20003, "Authenticate");
    }
    if let Some((code, text)) = fault(&message) {
        return refuse(StatusCode::BAD_REQUEST, code, text);
    }
    let Message { to, from, body } = message;
    let created = json!({"account_sid": sid, "to": to, "from": from, "body": body, "status": "queued"});
    keep(&inbox, Mail { from, to: vec![to], subject: "SMS".into(), text: body, ..Mail::default() });
    (StatusCode::CREATED, Json(created))
}

fn fault(Message { to, from, body }: &Message) -> Option<(u32, &'static str)> {
    let digits = to.strip_prefix('+').unwrap_or_default();
    let is_e164 = (2..=15).contains(&digits.len())
        && !digits.starts_with('0')
        && digits.bytes().all(|digit| digit.is_ascii_digit());
    let rules = [
        (to.is_empty(), 21604, "A 'To' phone number is required."),
        (from.is_empty(), 21603, "A 'From' phone number is required."),
        (body.is_empty(), 21602, "Message body is required."),
        (!is_e164, 21211, "Invalid 'To' phone number."),
        (from != SmsGateway::NUMBER, 21606, "The 'From' number is not one of this account's."),
        (to == from, 21266, "The 'To' and 'From' numbers cannot be the same."),
        (to == SmsGateway::LANDLINE, 21614, "The 'To' number is not a mobile number."),
        (body.chars().count() > MAX_BODY_LENGTH, 21617, "The message body exceeds 1600 characters."),
    ];
    rules.into_iter().find(|(is_broken, ..)| *is_broken).map(|(_, code, text)| (code, text))
}
