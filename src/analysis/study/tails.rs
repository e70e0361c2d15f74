//! Studies of tails.
