//! Background work that follows the chains and keeps accounts in step.
