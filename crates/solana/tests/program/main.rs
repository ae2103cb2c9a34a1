//! The committed program, run in the stand-in cluster on the instructions that this crate builds.

#![cfg(test)]

mod accounts;
mod cluster;
mod key_updates;
mod operations;
mod proofs;
mod signers;
mod vectors;
mod world;
