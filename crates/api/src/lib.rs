//! The wire types and error codes of the HTTP API.
