//! Keeps every chain's keys in step with an account's main history.

mod jobs;
mod notices;
mod picture;
mod submit;
mod sync;
mod timeline;
mod view;

pub(crate) use picture::{OnChain, Picture};
