use alloy_primitives::B256;
use aws_lc_rs::encoding::AsDer;
use aws_lc_rs::rsa::{KeyPair, KeySize};
use holdfast_keys::{AttestationKey, Claims, Credentials, FactorGuard, Guard, User, unix_time};
use holdfast_policy::{Action, Factor};
use jsonwebtoken::{Algorithm, EncodingKey, Header};
use serde_json::{Value, json};
use time::OffsetDateTime;
use time::format_description::well_known::Rfc3339;

use crate::world::*;

fn good() -> Claims {
    claims(Action::Sign, transfer().digest(ACCOUNT), LOGIN)
}

fn bare(token: String) -> Credentials {
    Credentials::Attestation { token, device: None }
}

#[tokio::test]
async fn a_signature_takes_the_enrolled_factors_and_a_refusal_names_the_missing_ones() {
    let world = World::start().await;
    let enrolment = world.enrol(&[Password, Email, Totp, Signer]).await;
    assert_eq!(world.sign(&enrolment, &[Password, Email, Totp]).await, Ok(()));
    assert_eq!(world.sign(&enrolment, &[Password, Signer]).await, Ok(()));

    let signer_or_totp = Err(needs(&[&[Factor::Signer], &[Factor::Totp]]));
    assert_eq!(world.sign(&enrolment, &[Password, Email, Email, Password]).await, signer_or_totp);
    assert_eq!(world.sign(&enrolment, &[Password, Email, Sms]).await, signer_or_totp);
    let mut replaced = claims(Action::Sign, good().digest, &[Password, Email, Totp]);
    replaced.factors[2].id = "another secret".into();
    assert_eq!(world.sign_with(&enrolment, &world.token(&replaced)).await, signer_or_totp);
}

#[tokio::test]
async fn an_attestation_holds_for_one_user_action_and_digest_and_five_minutes() {
    let world = World::start().await;
    let (enrolment, now) = (world.enrol(LOGIN).await, unix_time());
    let cases = [
        (Claims { digest: B256::ZERO, ..good() }, "another request"),
        (Claims { action: Action::LogIn, ..good() }, "another request"),
        (Claims { sub: "eve".into(), ..good() }, "another user"),
        (Claims { iss: STYTCH.into(), ..good() }, "another user"),
        (Claims { aud: "the app".into(), ..good() }, "another audience"),
        (Claims { iat: now - 300, exp: now, ..good() }, "expired"),
        (Claims { iat: now, exp: now + 301, ..good() }, "longer than 5 minutes"),
        (Claims { iat: now + 3600, exp: now + 3660, ..good() }, "longer than 5 minutes"),
    ];
    for (claims, cause) in cases {
        assert_refused(world.sign_with(&enrolment, &world.token(&claims)).await, cause);
    }
    for claim in ["iss", "sub", "aud", "iat", "exp", "action", "digest"] {
        let mut claims = json!(good());
        claims.as_object_mut().unwrap().remove(claim);
        assert_refused(world.sign_with(&enrolment, &world.token(&claims)).await, claim);
    }
    assert_eq!(world.sign_with(&enrolment, &world.token(&good())).await, Ok(()));
}

#[tokio::test]
async fn only_the_issuers_own_signature_counts() {
    let world = World::start().await;
    let (enrolment, stranger) = (world.enrol(LOGIN).await, AttestationKey::generate().unwrap());
    let kid = world.issuer_key.public().common.key_id.clone();
    let under_its_key_id = |algorithm, key: EncodingKey| {
        let mut header = Header::new(algorithm);
        header.kid.clone_from(&kid);
        jsonwebtoken::encode(&header, &good(), &key).unwrap()
    };
    let cases = [
        (stranger.sign(&good()).unwrap(), "not in the issuer's set"),
        (under_its_key_id(Algorithm::ES256, EncodingKey::from_ec_der(stranger.pkcs8())), "did not sign it"),
        (under_its_key_id(Algorithm::HS256, EncodingKey::from_secret(&[7; 32]).unwrap()), "its algorithm"),
        ("eyJhbGciOiJub25lIn0.e30.".into(), "not a JWT"),
        (String::new(), "not a JWT"),
    ];
    for (token, cause) in cases {
        assert_refused(world.sign_with(&enrolment, &bare(token)).await, cause);
    }
}

#[tokio::test]
async fn nodes_follow_the_issuers_key_rotation() {
    let mut world = World::start().await;
    let enrolment = world.enrol(LOGIN).await;
    // So that the same two nodes see every token.
    world.stop(3).await;
    let old = world.token(&good());
    assert_eq!(world.sign_with(&enrolment, &old).await, Ok(()));

    world.rotate_issuer_key();
    assert_eq!(world.sign(&enrolment, LOGIN).await, Ok(()));
    assert_refused(world.sign_with(&enrolment, &old).await, "not in the issuer's set");
}

#[tokio::test]
async fn a_stytch_session_counts_its_recent_factors_for_the_request_that_it_names() {
    let world = World::start().await;
    let user = User { issuer: STYTCH.into(), subject: "user-1".into() };
    let factors =
        [(Password, "user-1"), (Social, "oauth-1"), (Email, "email-1"), (Totp, "totp-1"), (Sms, "phone-1")];
    let guard = FactorGuard::new(user, factors.map(|(kind, id)| (kind, id.into())));
    let enrolment = world.coordinator.create(&new_enrolment(Guard::Factors(guard))).await.unwrap();

    // In PKCS #8, a 2048-bit key's PKCS #1 form follows a header of 26 bytes.
    let key = EncodingKey::from_rsa_der(
        &KeyPair::generate(KeySize::Rsa2048).unwrap().as_der().unwrap().as_ref()[26..],
    );
    let (mut header, mut public) = (
        Header::new(Algorithm::RS256),
        json!(jsonwebtoken::jwk::Jwk::from_encoding_key(&key, Algorithm::RS256).unwrap()),
    );
    (header.kid, public["kid"]) = (Some("jwk-test".into()), "jwk-test".into());
    world.published.lock().unwrap().push(public);

    let now = unix_time();
    let ago = |seconds| {
        OffsetDateTime::from_unix_timestamp((now - seconds) as i64).unwrap().format(&Rfc3339).unwrap()
    };
    let session = |totp_age, digest: B256| -> Value {
        json!({
            "iss": STYTCH, "sub": "user-1", "aud": ["project-test"], "iat": now, "nbf": now, "exp": now + 300,
            "action": "sign", "digest": digest,
            "https://stytch.com/session": {"id": "session-1", "roles": [], "authentication_factors": [
                {"type": "password", "delivery_method": "knowledge", "last_authenticated_at": ago(20)},
                {"type": "otp", "delivery_method": "email", "last_authenticated_at": ago(10), "email_factor": {"email_id": "email-1"}},
                {"type": "otp", "delivery_method": "sms", "last_authenticated_at": ago(10), "phone_number_factor": {"phone_id": "phone-1"}},
                {"type": "totp", "delivery_method": "authenticator_app", "last_authenticated_at": ago(totp_age), "authenticator_app_factor": {"totp_id": "totp-1"}},
                {"type": "something new"},
            ]},
        })
    };
    let sign = async |claims: Value| {
        world.sign_with(&enrolment, &bare(jsonwebtoken::encode(&header, &claims, &key).unwrap())).await
    };
    assert_eq!(sign(session(0, good().digest)).await, Ok(()));
    assert_eq!(sign(session(3600, good().digest)).await, Err(needs(&[&[Factor::Totp]])));
    assert_refused(sign(session(0, B256::ZERO)).await, "another request");

    for (method, member) in
        [("oauth_google", "google_oauth_factor"), ("oauth_gitlab", "git_lab_oauth_factor")]
    {
        let mut claims = session(0, good().digest);
        claims["https://stytch.com/session"]["authentication_factors"][0] = json!({
            "type": "oauth", "delivery_method": method, "last_authenticated_at": ago(20), member: {"id": "oauth-1"},
        });
        assert_eq!(sign(claims).await, Ok(()), "{method}");
    }
}

#[tokio::test]
async fn nobody_is_enrolled_under_a_guard_that_could_never_be_passed() {
    let world = World::start().await;
    let Guard::Factors(good) = guard(LOGIN) else { panic!() };
    let stranger = User { issuer: "theirs".into(), ..user() };
    let cases = [
        (guard(&[Password]), "must have an email"),
        (guard(&[Email, Totp]), "a password or a social sign-in"),
        (Guard::Factors(FactorGuard { user: stranger, ..good.clone() }), "do not trust"),
        (
            Guard::Factors(FactorGuard { user: User { subject: "a".repeat(257), ..user() }, ..good.clone() }),
            "256 bytes",
        ),
        (Guard::Factors(FactorGuard { policy: B256::ZERO, ..good }), "do not know that policy"),
    ];
    for (guard, cause) in cases {
        assert_refused(world.coordinator.create(&new_enrolment(guard)).await, cause);
    }
    assert_refused(world.coordinator.enrolment(B256::repeat_byte(1)).await, "no such enrolment");
}
