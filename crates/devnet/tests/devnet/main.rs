#![cfg(test)]

mod chains;
mod iris;
mod restart;
mod stand_ins;
