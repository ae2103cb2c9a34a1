//! The two sites that browsers reach, and which of them a request is for or from.

use axum::http::{HeaderMap, HeaderValue, Uri, header};
use holdfast_api::{ErrorCode, Failure};
use url::{Host, Url};

#[derive(Debug, thiserror::Error)]
#[error("the origin {0} cannot be used: {1}")]
pub struct OriginError(String, &'static str);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    App,
    Signer,
}

/// Where browsers reach the app and the signer. A relayer alone has the default, which matches no request.
#[derive(Clone, Debug, Default)]
pub struct Origins {
    pub app: String,
    pub signer: String,
    /// The signer's host, so that no script on the app's origin can ask for a passkey.
    pub rp_id: String,
}

impl Origins {
    pub fn new(app: &Url, signer: &Url) -> Result<Self, OriginError> {
        let (app_host, rp_id) = (host_of(app)?, host_of(signer)?);
        // WebAuthn lets a page use the RP ID of any parent domain.
        if format!(".{app_host}").ends_with(&format!(".{rp_id}")) {
            return Err(OriginError(app.to_string(), "the app cannot be on or under the signer's host"));
        }
        if app.scheme() != signer.scheme() {
            return Err(OriginError(signer.to_string(), "the app and the signer need the same scheme"));
        }
        Ok(Self {
            app: app.origin().ascii_serialization(),
            signer: signer.origin().ascii_serialization(),
            rp_id: rp_id.to_owned(),
        })
    }

    pub fn are_https(&self) -> bool {
        self.app.starts_with("https:")
    }

    /// The site that a request is addressed to, if any.
    pub fn site(&self, uri: &Uri, headers: &HeaderMap) -> Option<Site> {
        let host = match uri.authority() {
            Some(authority) => authority.as_str(),
            None => headers.get(header::HOST)?.to_str().ok()?,
        };
        let is_at =
            |origin: &str| origin.split_once("://").is_some_and(|(_, at)| at.eq_ignore_ascii_case(host));
        [(&self.app, Site::App), (&self.signer, Site::Signer)]
            .into_iter()
            .find_map(|(origin, site)| is_at(origin).then_some(site))
    }

    /// Refuses a request that another site's page made. A browser names the origin of every request that
    /// writes, so one without the header is a program's, which has no ambient cookie to abuse.
    pub fn refuse_foreign(&self, headers: &HeaderMap) -> Result<(), Failure> {
        let is_ours = |origin: &HeaderValue| *origin == self.app || *origin == self.signer;
        // A link or an image names no origin, and from a sibling domain it brings the cookie.
        let is_unnamed_stranger = !headers.contains_key(header::ORIGIN)
            && headers.get("sec-fetch-site").is_some_and(|site| site == "cross-site" || site == "same-site");
        if headers.get_all(header::ORIGIN).iter().all(is_ours) && !is_unnamed_stranger {
            return Ok(());
        }
        let message = format!("Only pages of {} and {} may use a session.", self.app, self.signer);
        Err(Failure::new(ErrorCode::WrongOrigin, message))
    }
}

fn host_of(origin: &Url) -> Result<&str, OriginError> {
    let refuse = |reason| Err(OriginError(origin.to_string(), reason));
    let Some(Host::Domain(host)) = origin.host() else {
        return refuse("passkeys need a host name, not an IP address");
    };
    let is_local = host == "localhost" || host.ends_with(".localhost");
    if origin.scheme() != "https" && !(origin.scheme() == "http" && is_local) {
        return refuse("passkeys need https, except on localhost");
    }
    if origin.as_str() != format!("{}/", origin.origin().ascii_serialization()) {
        return refuse("an origin has only a scheme, a host and a port");
    }
    Ok(host)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn origins(app: &str, signer: &str) -> Result<Origins, OriginError> {
        Origins::new(&app.parse().unwrap(), &signer.parse().unwrap())
    }

    #[test]
    fn the_relying_party_is_the_signers_host() {
        let origins = origins("https://Example.com:443/", "https://sign.example.com").unwrap();
        assert_eq!((&*origins.app, &*origins.rp_id), ("https://example.com", "sign.example.com"));
    }

    #[test]
    fn origins_that_would_expose_or_break_passkeys_are_refused() {
        for (app, signer, cause) in [
            ("https://app.example.com", "https://example.com", "under the signer's host"),
            ("http://localhost:1", "http://localhost:2", "under the signer's host"),
            ("http://example.com", "http://sign.example.com", "https"),
            ("http://localhost", "https://sign.example.com", "same scheme"),
            ("http://localhost", "http://127.0.0.1", "IP address"),
            ("https://example.com/app", "https://sign.example.com", "only a scheme"),
        ] {
            let error = origins(app, signer).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }
}
