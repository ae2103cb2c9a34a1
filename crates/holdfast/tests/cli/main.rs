#![cfg(test)]

mod account;
mod address;
mod council;
mod demo;
mod dev;
mod exit;
mod holder;
mod inspect;
mod operator;
mod user;
