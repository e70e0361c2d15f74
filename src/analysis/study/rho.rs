//! Studies of rho.
