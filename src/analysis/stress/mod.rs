//! The stress method.
