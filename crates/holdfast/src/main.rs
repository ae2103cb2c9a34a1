//! Self-custodial smart accounts that feel like an exchange account.

fn main() {}
