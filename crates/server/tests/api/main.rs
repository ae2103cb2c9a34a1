//! The API through real HTTP, against SQLite, anvil and an SMTP server.
#![cfg(test)]

mod accounts;
mod http;
mod mail;
mod openapi;
mod operations;
mod pages;
mod sessions;
mod sign_up;
mod user;
mod world;
