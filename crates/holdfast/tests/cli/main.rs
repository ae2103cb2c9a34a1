#![cfg(test)]

mod account;
mod address;
mod bridge;
mod council;
mod demo;
mod deploy;
mod dev;
mod exit;
mod holder;
mod inspect;
mod keynode;
mod mfa;
mod operator;
mod policy;
mod trading;
mod user;
