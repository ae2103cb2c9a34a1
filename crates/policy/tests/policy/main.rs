#![cfg(test)]

mod decisions;
mod examples;
mod states;
