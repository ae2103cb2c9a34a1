#![cfg(test)]

mod cctp;
mod delegation;
mod frost;
mod history;
mod images;
mod input;
mod operations;
mod properties;
mod refusals;
mod signables;
mod signatures;
mod signers;
mod trading;
mod vectors;
