//! Requests, replies and the session cookie.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use holdfast_api::ErrorBody;
use reqwest::header::{COOKIE, SET_COOKIE};
use reqwest::redirect::Policy;
use reqwest::{Method, RequestBuilder};
use serde::Serialize;
use serde::de::DeserializeOwned;
use url::Url;

use crate::Error;

const REQUEST_TIMEOUT: Duration = Duration::from_secs(60);
pub(crate) const POLL_INTERVAL: Duration = Duration::from_millis(250);
const MAX_REPLY_SIZE: usize = 16 << 20;

/// One user's connection to the API. Like a browser, it keeps the session's cookie.
pub struct Client {
    http: reqwest::Client,
    api: Url,
    cookie: Mutex<Option<String>>,
}

impl Client {
    /// `api` is the server's address, with or without `/v1`.
    pub fn new(api: Url) -> Result<Self, Error> {
        let mut builder = reqwest::Client::builder().timeout(REQUEST_TIMEOUT).redirect(Policy::none());
        if api.scheme() == "http" {
            // Plain HTTP is for this machine, where a proxy cannot reach and no certificate is needed.
            builder = builder.no_proxy().tls_certs_only([]);
        }
        let http = builder.build().map_err(Error::Setup)?;
        Ok(Self { http, api, cookie: Mutex::default() })
    }

    /// Any route, by its path after `/v1/`.
    pub async fn get<R: DeserializeOwned>(&self, path: &str) -> Result<R, Error> {
        self.send(Method::GET, path, |request| request).await
    }

    /// Any route, by its path after `/v1/`.
    pub async fn post<R: DeserializeOwned>(
        &self,
        path: &str,
        body: &(impl Serialize + Sync),
    ) -> Result<R, Error> {
        self.send(Method::POST, path, |request| request.json(body)).await
    }

    pub(crate) async fn send<R: DeserializeOwned>(
        &self,
        method: Method,
        path: &str,
        complete: impl FnOnce(RequestBuilder) -> RequestBuilder,
    ) -> Result<R, Error> {
        let (url, request) = (self.url(path), complete(self.request(method, path)));
        let unreachable = |source: reqwest::Error| Error::Unreachable {
            url: Box::new(self.api.clone()),
            source: source.without_url(),
        };
        let mut response = request.send().await.map_err(unreachable)?;
        if let Some(header) = response.headers().get(SET_COOKIE).and_then(|header| header.to_str().ok()) {
            *self.cookie() = header.split(';').next().map(str::to_owned);
        }

        let status = response.status();
        let unexpected = |reason: String| Error::UnexpectedReply {
            url: Box::new(url.clone()),
            status: status.as_u16(),
            reason,
        };
        let mut body = Vec::new();
        while let Some(chunk) = response.chunk().await.map_err(unreachable)? {
            body.extend(chunk);
            if body.len() > MAX_REPLY_SIZE {
                return Err(unexpected("the reply is larger than 16 MiB".into()));
            }
        }
        let body = if body.is_empty() { b"null" } else { &body[..] };
        if status.is_success() {
            return serde_json::from_slice(body).map_err(|error| unexpected(error.to_string()));
        }
        Err(match serde_json::from_slice::<ErrorBody>(body) {
            Ok(body) => body.error.into(),
            Err(error) => unexpected(error.to_string()),
        })
    }

    pub(crate) fn request(&self, method: Method, path: &str) -> RequestBuilder {
        let request = self.http.request(method, self.url(path));
        match self.cookie().as_deref() {
            Some(cookie) => request.header(COOKIE, cookie),
            None => request,
        }
    }

    fn url(&self, path: &str) -> Url {
        let mut url = self.api.clone();
        url.set_path(&format!("{}/v1/{path}", self.api.path().trim_end_matches('/').trim_end_matches("/v1")));
        url
    }

    fn cookie(&self) -> MutexGuard<'_, Option<String>> {
        self.cookie.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
