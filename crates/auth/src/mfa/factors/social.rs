//! OpenID Connect's code flow, with PKCE, state and nonce.

use std::io;
use std::pin::Pin;
use std::time::Duration;

use holdfast_keys::http;
use openidconnect::core::{CoreAuthenticationFlow, CoreClient, CoreClientAuthMethod, CoreProviderMetadata};
use openidconnect::{
    AsyncHttpClient, AuthType, AuthorizationCode, ClientId, ClientSecret, CsrfToken, EndpointMaybeSet,
    EndpointNotSet, EndpointSet, HttpRequest, HttpResponse, IssuerUrl, Nonce, PkceCodeChallenge,
    PkceCodeVerifier, RedirectUrl, RequestTokenError, Scope, TokenResponse,
};
use serde::{Deserialize, Serialize};

use crate::mfa::{MfaError, Result};

const TIMEOUT: Duration = Duration::from_secs(10);
const PROVIDER: &str = "the sign-in provider";
/// It asks for a second scope beside `openid`. With one, Apple would answer only by a form post.
const GOOGLE: &str = "https://accounts.google.com";

type Client = CoreClient<
    EndpointSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointMaybeSet,
    EndpointMaybeSet,
>;

#[derive(Clone)]
pub struct SocialConfig {
    /// What users choose it by. Their factors name it, so it can never change.
    pub name: String,
    /// Exactly as the provider's `iss` spells it.
    pub issuer: String,
    pub client_id: String,
    pub client_secret: String,
}

pub struct Provider {
    config: SocialConfig,
    issuer: IssuerUrl,
    redirect: RedirectUrl,
    http: Http,
}

/// What ties the provider's answer to one flow.
#[derive(Serialize, Deserialize)]
pub struct Started {
    state: String,
    nonce: String,
    verifier: String,
}

impl Provider {
    pub fn new(config: SocialConfig, redirect: &str) -> Result<Self> {
        let issuer = IssuerUrl::new(config.issuer.clone()).map_err(|cause| {
            MfaError::internal(format_args!("the issuer of provider {} is not a URL: {cause}", config.name))
        })?;
        let redirect = RedirectUrl::new(redirect.into()).map_err(MfaError::internal)?;
        Ok(Self { http: Http(http::client(issuer.url(), TIMEOUT)?), config, issuer, redirect })
    }

    /// Gives where to send the browser.
    pub async fn start(&self) -> Result<(String, Started)> {
        let (challenge, verifier) = PkceCodeChallenge::new_random_sha256();
        let client = self.client().await?;
        let (url, state, nonce) = client
            .authorize_url(
                CoreAuthenticationFlow::AuthorizationCode,
                CsrfToken::new_random,
                Nonce::new_random,
            )
            .add_scopes((self.config.issuer == GOOGLE).then(|| Scope::new("email".into())))
            .set_pkce_challenge(challenge)
            .url();
        let (state, nonce, verifier) =
            (state.secret().clone(), nonce.secret().clone(), verifier.secret().clone());
        Ok((url.into(), Started { state, nonce, verifier }))
    }

    /// Gives the issuer and its subject. The provider's word on an email is never used.
    pub async fn finish(&self, started: Started, code: String, state: &str) -> Result<(String, String)> {
        if state != started.state {
            return Err(MfaError::WrongFactor);
        }
        let client = self.client().await?;
        let exchange = client.exchange_code(AuthorizationCode::new(code)).map_err(unavailable)?;
        let exchange = exchange.set_pkce_verifier(PkceCodeVerifier::new(started.verifier));
        let tokens = exchange.request_async(&self.http).await.map_err(|error| match error {
            RequestTokenError::ServerResponse(reply) if reply.error().as_ref() == "invalid_grant" => {
                MfaError::WrongFactor
            }
            other => unavailable(other),
        })?;
        let token = tokens.id_token().ok_or_else(|| unavailable("it gave no ID token"))?;
        let claims =
            token.claims(&client.id_token_verifier(), &Nonce::new(started.nonce)).map_err(|cause| {
                tracing::warn!("an ID token of {} is refused: {cause}", self.config.name);
                MfaError::WrongFactor
            })?;
        Ok((claims.issuer().to_string(), claims.subject().to_string()))
    }

    /// Asks each time, so it follows the provider's keys, and the service starts while a provider is down.
    async fn client(&self) -> Result<Client> {
        let metadata = CoreProviderMetadata::discover_async(self.issuer.clone(), &self.http).await;
        let metadata = metadata.map_err(unavailable)?;
        let auth_type = auth_type(&metadata);
        let id = ClientId::new(self.config.client_id.clone());
        let secret = ClientSecret::new(self.config.client_secret.clone());
        let client = CoreClient::from_provider_metadata(metadata, id, Some(secret));
        Ok(client.set_auth_type(auth_type).set_redirect_uri(self.redirect.clone()))
    }
}

/// The library always sends the secret in a header, and Apple reads it only from the body.
fn auth_type(metadata: &CoreProviderMetadata) -> AuthType {
    match metadata.token_endpoint_auth_methods_supported() {
        Some(methods) if !methods.contains(&CoreClientAuthMethod::ClientSecretBasic) => AuthType::RequestBody,
        _ => AuthType::BasicAuth,
    }
}

fn unavailable(cause: impl std::fmt::Display) -> MfaError {
    MfaError::unavailable(PROVIDER, cause)
}

/// It follows no redirect, and bounds each reply.
struct Http(reqwest::Client);

impl<'c> AsyncHttpClient<'c> for Http {
    type Error = io::Error;
    type Future = Pin<Box<dyn Future<Output = io::Result<HttpResponse>> + Send + 'c>>;

    fn call(&'c self, request: HttpRequest) -> Self::Future {
        Box::pin(async move {
            let request = reqwest::Request::try_from(request).map_err(io::Error::other)?;
            let response = self.0.execute(request).await.map_err(io::Error::other)?;
            let mut reply = HttpResponse::default();
            (*reply.status_mut(), *reply.headers_mut()) = (response.status(), response.headers().clone());
            *reply.body_mut() = http::body(response).await.map_err(io::Error::other)?;
            Ok(reply)
        })
    }
}
