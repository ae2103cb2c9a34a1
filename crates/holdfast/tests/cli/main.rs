#![cfg(test)]

mod account;
mod address;
mod bridge;
mod council;
mod demo;
mod dev;
mod exit;
mod holder;
mod inspect;
mod keynode;
mod operator;
mod policy;
mod user;
