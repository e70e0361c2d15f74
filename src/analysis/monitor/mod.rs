//! The monitor method.
