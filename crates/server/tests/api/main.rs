//! The API through real HTTP, against SQLite, anvil and an SMTP server.
#![cfg(test)]

mod accounts;
mod grant_dates;
mod guards;
mod http;
mod live;
mod mail;
mod mfa;
mod openapi;
mod operations;
mod pages;
mod parsers;
mod provider;
mod rescue_keys;
mod sessions;
mod sign_up;
mod solana;
mod user;
mod wallets;
mod world;
