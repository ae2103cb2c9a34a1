//! The committed program, run in the stand-in cluster on the instructions that this crate builds.

#![cfg(test)]

mod accounts;
mod cluster;
mod combinations;
mod key_updates;
mod mutations;
mod node;
mod operations;
mod proofs;
mod signers;
mod vectors;
mod world;
