#![cfg(test)]

mod decisions;
mod states;
