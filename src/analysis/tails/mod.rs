//! The tails method.
