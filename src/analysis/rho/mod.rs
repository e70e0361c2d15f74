//! The rho method.
