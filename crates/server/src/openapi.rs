//! The OpenAPI document, made from the routes themselves.

use holdfast_api::ErrorBody;
use utoipa::OpenApi;
use utoipa::openapi::security::{ApiKey, ApiKeyValue, SecurityScheme};
use utoipa::openapi::{Content, Ref, RefOr, ResponseBuilder};

use crate::{cookie, routes};

#[derive(OpenApi)]
#[openapi(
    info(
        title = "Holdfast",
        version = "1",
        description = "Times are Unix seconds, and amounts are decimal strings of base units."
    ),
    components(schemas(ErrorBody))
)]
struct Base;

/// The text of `openapi.json`.
pub fn openapi_json() -> Result<String, serde_json::Error> {
    let mut document = Base::openapi().merge_from(routes::api().into_openapi());

    let note = "Over https, the name has the prefix `__Host-`.";
    let session = SecurityScheme::ApiKey(ApiKey::Cookie(ApiKeyValue::with_description(cookie::NAME, note)));
    document.components.get_or_insert_default().add_security_scheme("session", session);
    let form =
        "`Delegated KEY.NONCE.PROOF`: a grant's id, a fresh nonce, and the key's signature of `OrderAccess`.";
    let key = SecurityScheme::ApiKey(ApiKey::Header(ApiKeyValue::with_description("Authorization", form)));
    document.components.get_or_insert_default().add_security_scheme("delegatedKey", key);

    let failure = ResponseBuilder::new()
        .description("A failure")
        .content("application/json", Content::new(Some(Ref::from_schema_name("ErrorBody"))))
        .build();
    for path in document.paths.paths.values_mut() {
        for operation in
            [&mut path.get, &mut path.post, &mut path.put, &mut path.delete].into_iter().flatten()
        {
            for response in operation.responses.responses.values_mut() {
                if let RefOr::T(response) = response {
                    // OpenAPI 3.1 requires one.
                    response.description = "Success".into();
                }
            }
            operation.responses.responses.insert("default".into(), failure.clone().into());
        }
    }
    Ok(document.to_pretty_json()? + "\n")
}
