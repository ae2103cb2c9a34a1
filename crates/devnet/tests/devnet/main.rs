#![cfg(test)]

mod chains;
mod deployment;
mod iris;
mod restart;
mod stand_ins;
