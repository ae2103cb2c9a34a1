//! The small formats in headers, queries and settings, on seeded mutations.

use alloy::primitives::{Address, bytes};
use holdfast_api::OrderAccess;
use holdfast_properties::holds_for_text;
use holdfast_protocol::delegation::Nonce;
use holdfast_server::{Database, WebhookSecret};
use holdfast_store::ActivityPlace;

#[test]
fn any_delegated_authorization_that_is_taken_reads_back() {
    let (key, nonce) = (Address::repeat_byte(0xab), Nonce::new(1_999_000_000_123, [7; 8]));
    holds_for_text(&[OrderAccess { key, nonce, proof: bytes!("0102") }.to_string()], |header| {
        let access: OrderAccess = header.parse().ok()?;
        assert!(access.to_string().parse::<OrderAccess>().unwrap() == access);
        Some(())
    });
}

#[test]
fn any_cursor_that_is_taken_reads_back() {
    holds_for_text(&["1999000000-8453-12-0"], |cursor| {
        let place: ActivityPlace = cursor.parse().ok()?;
        assert_eq!(place.to_string().parse(), Ok(place));
        Some(())
    });
}

#[test]
fn any_webhook_secret_that_is_taken_suits_the_receivers_library() {
    holds_for_text(&[WebhookSecret::text_of([7; 32])], |text| {
        text.parse::<WebhookSecret>().ok()?;
        standardwebhooks::Webhook::new(holdfast_protocol::input::trim(text)).unwrap();
        Some(())
    });
}

#[test]
fn a_mistyped_database_url_is_refused_before_its_password_becomes_a_name() {
    for url in
        ["postgres://postgres://ada:secret@db", "postgres//ada:secret@db", "postgres://ada:12/secret@db"]
    {
        assert!(url.parse::<Database>().is_err(), "{url}");
    }
}

#[test]
fn no_database_url_shows_its_password() {
    holds_for_text(&["postgres://holdfast:hunter2@db.example:5432/main?sslmode=verify-full"], |text| {
        let read = text.parse::<Database>();
        let shown = read.as_ref().map_or_else(ToString::to_string, ToString::to_string);
        // A slip anywhere around a whole `user:password@` must not turn it into a name.
        assert!(!text.contains("holdfast:hunter2@") || !shown.contains("hunter2"), "{shown}");
        read.ok().map(drop)
    });
}
