#![cfg(test)]

mod account;
mod address;
mod backup;
mod bridge;
mod cosigned;
mod council;
mod delegated;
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
mod reject;
mod released;
mod serve;
mod solana;
mod trading;
mod user;
