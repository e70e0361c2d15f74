//! The lcp method.
