//! Numerical building blocks that know nothing of panels or copulas.

pub mod normal;
pub mod optimise;
pub mod random;
pub mod ranks;
pub mod summary;
pub mod vector;
