//! Each fault is planted, found, and mended by each of its remedies.
