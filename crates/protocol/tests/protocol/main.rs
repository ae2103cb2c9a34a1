#![cfg(test)]

mod cctp;
mod frost;
mod history;
mod images;
mod input;
mod operations;
mod refusals;
mod signatures;
mod signers;
mod trading;
mod vectors;
