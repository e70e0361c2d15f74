//! The drill method.
