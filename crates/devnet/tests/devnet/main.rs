#![cfg(test)]

mod chains;
mod deployment;
mod restart;
mod stand_ins;
