//! The var method.
