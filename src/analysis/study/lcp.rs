//! Studies of lcp.
