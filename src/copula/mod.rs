//! Copula families: sampling, densities and their measures of dependence.
