#![cfg(test)]

mod accounts;
mod attestations;
mod changes;
mod grant_dates;
mod hostile_coordinator;
mod hostile_node;
mod outages;
mod purposes;
mod turnkey;
mod wallets;
mod world;
