//! The Solana vault: its formats, and a client for a cluster.
