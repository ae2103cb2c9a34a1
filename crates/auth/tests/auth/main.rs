#![cfg(test)]

mod assertions;
mod cosigned;
mod flows;
mod lifetimes;
mod w3c;

const RP_ID: &str = "sign.example.com";
const ORIGIN: &str = "https://sign.example.com";

fn new_passkey() -> holdfast_client::SoftwarePasskey {
    holdfast_client::SoftwarePasskey::new(RP_ID, ORIGIN).unwrap()
}
