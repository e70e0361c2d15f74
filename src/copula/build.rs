//! The checked constructors of [`Copula`].

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::Copula;
use super::clayton::Clayton;
use super::elliptical::Correlations;
use super::fgm::Fgm;
use super::frank::Frank;
use super::gaussian::Gaussian;
use super::gumbel::Gumbel;
use super::law::{Law, solve};
use super::mixture::Mixture;
use super::nested::NestedGumbel;
use super::student::Student;
use super::survival::Survival;
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::correlation::Correlation;
use crate::{Error, Result};

/// Each constructor fails with [`Error::InvalidOption`] outside the ranges that it states, or of 2 to 1,000 series.
impl Copula {
    /// The numbers of series that a copula can join.
    pub(crate) const DIMENSIONS: RangeInclusive<usize> = 2..=1000;
    /// The degrees of freedom of the t copula. At the top it is the Gaussian for every practical purpose.
    pub(crate) const NU: RangeInclusive<f64> = 2.0..=1e5;
    /// The largest θ of the Clayton, Gumbel and Frank copulas.
    pub(crate) const MOST_THETA: f64 = 50.0;

    /// The Gaussian copula with one correlation for all pairs, above −1/(d − 1) and below 1.
    pub fn gaussian(dimension: usize, correlation: f64) -> Result<Self> {
        Self::of(dimension, Gaussian(equal(dimension, correlation)?))
    }

    /// The Gaussian copula of a positive definite correlation matrix, given as its rows.
    pub fn gaussian_with_matrix(correlations: &[Vec<f64>]) -> Result<Self> {
        Self::of(correlations.len(), Gaussian(matrix(correlations)?))
    }

    /// The t copula with one correlation, as in [`gaussian`](Self::gaussian), and ν from 2 to 10⁵.
    pub fn student(dimension: usize, correlation: f64, nu: f64) -> Result<Self> {
        Self::of(dimension, student(equal(dimension, correlation)?, nu)?)
    }

    /// The t copula of a positive definite correlation matrix, given as its rows.
    pub fn student_with_matrix(correlations: &[Vec<f64>], nu: f64) -> Result<Self> {
        Self::of(correlations.len(), student(matrix(correlations)?, nu)?)
    }

    /// Clayton's copula, with θ from 0 (independence) to 50. Its series fall together.
    pub fn clayton(dimension: usize, theta: f64) -> Result<Self> {
        require_within("Clayton's θ", theta, 0.0..=Self::MOST_THETA)?;
        Self::of(dimension, Clayton::new(theta))
    }

    /// Gumbel's copula, with θ from 1 (independence) to 50. Its series rise together.
    pub fn gumbel(dimension: usize, theta: f64) -> Result<Self> {
        Self::of(dimension, gumbel(theta)?)
    }

    /// Frank's copula of a pair, with θ from −50 to 50; 0 is independence.
    pub fn frank(theta: f64) -> Result<Self> {
        require_within("Frank's θ", theta, -Self::MOST_THETA..=Self::MOST_THETA)?;
        Self::of(2, Frank::new(theta))
    }

    /// The Farlie-Gumbel-Morgenstern copula of a pair, with θ from −1 to 1.
    pub fn fgm(theta: f64) -> Result<Self> {
        require_within("The FGM copula's θ", theta, -1.0..=1.0)?;
        Self::of(2, Fgm { theta })
    }

    /// Four series: two Gumbel pairs with θ `first` and `second`, joined by a θ `across` no larger than either.
    pub fn nested_gumbel(first: f64, second: f64, across: f64) -> Result<Self> {
        let pairs = [gumbel(first)?, gumbel(second)?];
        require_within("The θ across the two pairs", across, 1.0..=first.min(second))?;
        Self::of(4, NestedGumbel { pairs, across: Gumbel { theta: across } })
    }

    /// A share `weight` of rows from Clayton's copula and the rest from the Gaussian, both with Spearman's `rho`,
    /// from 0 to 0.99.
    pub fn clayton_gaussian(dimension: usize, weight: f64, rho: f64) -> Result<Self> {
        Self::clayton(dimension, theta_of_rho(rho, 0.0, Clayton::new)?)?.mixed_with_gaussian(weight)
    }

    /// As [`clayton_gaussian`](Self::clayton_gaussian), with Gumbel's copula.
    pub fn gumbel_gaussian(dimension: usize, weight: f64, rho: f64) -> Result<Self> {
        Self::gumbel(dimension, theta_of_rho(rho, 1.0, |theta| Gumbel { theta })?)?.mixed_with_gaussian(weight)
    }

    /// The copula of 1 − U, which swaps falls and rises: the survival Clayton from Clayton's, and so on.
    #[must_use]
    pub fn survival(self) -> Self {
        Self { law: Arc::new(Survival(self.law)), ..self }
    }

    pub(super) fn mixed_with_gaussian(self, weight: f64) -> Result<Self> {
        require_within(naming!("The mixture's weight " Weight ""), weight, 0.0..=1.0)?;
        Self::of(self.dimension, Mixture::new(self.law, weight))
    }

    fn of(dimension: usize, law: impl Law + 'static) -> Result<Self> {
        require_dimension(dimension)?;
        Ok(Self { dimension, law: Arc::new(law) })
    }
}

fn require_dimension(dimension: usize) -> Result<()> {
    require_within("The number of series", dimension, Copula::DIMENSIONS)
}

fn equal(dimension: usize, correlation: f64) -> Result<Correlations> {
    require_dimension(dimension)?;
    let least = Correlations::floor(dimension);
    if correlation > least && correlation < 1.0 {
        return Ok(Correlations::Equal(correlation));
    }
    Err(Error::InvalidOption(format!(
        "A correlation shared by {dimension} series must be above {least:.3} and below 1, not {correlation:.3}."
    )))
}

fn matrix(correlations: &[Vec<f64>]) -> Result<Correlations> {
    require_dimension(correlations.len())?;
    if correlations.iter().any(|row| row.len() != correlations.len()) {
        return Err(Error::InvalidOption("A correlation matrix must be square.".into()));
    }
    Correlation::new(correlations.len(), correlations.concat()).map(Correlations::Matrix)
}

fn student(correlations: Correlations, nu: f64) -> Result<Student> {
    require_within(naming!("The degrees of freedom ν " Nu ""), nu, Copula::NU)?;
    Student::new(correlations, nu)
}

fn gumbel(theta: f64) -> Result<Gumbel> {
    require_within("Gumbel's θ", theta, 1.0..=Copula::MOST_THETA)?;
    Ok(Gumbel { theta })
}

fn theta_of_rho<L: Law>(rho: f64, independence: f64, law: impl Fn(f64) -> L) -> Result<f64> {
    require_within("Spearman's rho", rho, 0.0..=0.99)?;
    Ok(solve(|theta| law(theta).rho(), rho, independence, Copula::MOST_THETA))
}
