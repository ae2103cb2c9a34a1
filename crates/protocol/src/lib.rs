//! Keys, addresses, operations, typed data and contract bindings, with no I/O.
