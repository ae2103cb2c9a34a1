//! Node access, error classes, log following and deployment.

pub mod deploy;
