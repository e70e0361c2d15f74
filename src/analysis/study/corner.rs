//! Studies of corner.
