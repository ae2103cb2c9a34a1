//! The session cookie, and the extractors that guard it.

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderName, header};
use axum_extra::extract::CookieJar;
use holdfast_api::Session;
use holdfast_auth::{AuthError, SESSION_LIFETIME, SessionToken};

use crate::error::ApiError;
use crate::state::{App, now};

pub const NAME: &str = "holdfast_session";
/// Browsers let no other host, not even a sibling under the same domain, set a cookie with this prefix.
const SECURE_PREFIX: &str = "__Host-";

pub type SetCookie = [(HeaderName, String); 1];

/// The cookie of a request that no foreign page made. Every route that reads or sets it takes this.
pub struct SessionCookie {
    pub token: Option<SessionToken>,
    is_secure: bool,
}

impl SessionCookie {
    pub fn set(&self, token: &SessionToken) -> SetCookie {
        self.header(&token.0, SESSION_LIFETIME)
    }

    pub fn clear(&self) -> SetCookie {
        self.header("", 0)
    }

    fn header(&self, value: &str, max_age: u32) -> SetCookie {
        let (name, secure) = (name(self.is_secure), if self.is_secure { "; Secure" } else { "" });
        let cookie = format!("{name}={value}; Max-Age={max_age}; Path=/; HttpOnly; SameSite=Strict{secure}");
        [(header::SET_COOKIE, cookie)]
    }
}

fn name(is_secure: bool) -> String {
    format!("{}{NAME}", if is_secure { SECURE_PREFIX } else { "" })
}

impl FromRequestParts<App> for SessionCookie {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, ApiError> {
        app.origins.refuse_foreign(&parts.headers)?;
        let is_secure = app.origins.are_https();
        let jar = CookieJar::from_headers(&parts.headers);
        let token = jar.get(&name(is_secure)).map(|cookie| SessionToken(cookie.value().to_owned()));
        Ok(Self { token, is_secure })
    }
}

/// A live session.
pub struct SignedIn(pub Session);

impl FromRequestParts<App> for SignedIn {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, ApiError> {
        let token =
            SessionCookie::from_request_parts(parts, app).await?.token.ok_or(AuthError::NotSignedIn)?;
        Ok(Self(app.auth.session(&token, now()).await?))
    }
}
