//! Checks, queues and sends signed operations.
