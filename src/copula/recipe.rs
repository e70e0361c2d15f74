//! A copula named by its family and Kendall's τ, the one scale of strength that all families share.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::Copula;
use super::clayton::Clayton;
use super::elliptical::Correlations;
use super::fgm::Fgm;
use super::frank::Frank;
use super::gumbel::Gumbel;
use crate::error::require_within;
use crate::setting::Setting::{self, Group, Series, Tau};
use crate::{Error, Result};

/// Every family reaches this τ, FGM apart, within its range of θ.
const MOST_TAU: f64 = 0.9;

/// A family of copulas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Family {
    /// Correlation alone: extremes do not come together.
    #[default]
    Gaussian,
    /// Extremes come together, in falls and rises alike.
    #[serde(rename = "t")]
    #[cfg_attr(feature = "cli", value(name = "t"))]
    Student,
    /// Falls come together.
    Clayton,
    /// Rises come together.
    Gumbel,
    /// Dependence in the middle and none in the tails; pairs only.
    Frank,
    /// A slight tilt of independence; pairs only.
    Fgm,
    /// Clayton turned over: rises come together.
    SurvivalClayton,
    /// Gumbel turned over: falls come together.
    SurvivalGumbel,
    /// Some rows from Clayton, the rest from the Gaussian.
    ClaytonGaussian,
    /// Some rows from Gumbel, the rest from the Gaussian.
    GumbelGaussian,
    /// Two Gumbel pairs, more loosely joined to each other; four series only.
    NestedGumbel,
}

impl Family {
    /// Every family.
    #[cfg(any(feature = "gui", test))]
    pub(crate) const ALL: &[Self] = &[
        Self::Gaussian,
        Self::Student,
        Self::Clayton,
        Self::Gumbel,
        Self::Frank,
        Self::Fgm,
        Self::SurvivalClayton,
        Self::SurvivalGumbel,
        Self::ClaytonGaussian,
        Self::GumbelGaussian,
        Self::NestedGumbel,
    ];

    /// The name that people read.
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Gaussian => "Gaussian",
            Self::Student => "Student t",
            Self::Clayton => "Clayton",
            Self::Gumbel => "Gumbel",
            Self::Frank => "Frank",
            Self::Fgm => "FGM",
            Self::SurvivalClayton => "Survival Clayton",
            Self::SurvivalGumbel => "Survival Gumbel",
            Self::ClaytonGaussian => "Clayton–Gaussian",
            Self::GumbelGaussian => "Gumbel–Gaussian",
            Self::NestedGumbel => "Nested Gumbel",
        }
    }

    /// The values of Kendall's τ that a [`Recipe`] takes for a pair.
    pub fn taus(self) -> RangeInclusive<f64> {
        match self {
            Self::Gaussian | Self::Student | Self::Frank => -MOST_TAU..=MOST_TAU,
            Self::Fgm => -Fgm::MOST_TAU..=Fgm::MOST_TAU,
            _ => 0.0..=MOST_TAU,
        }
    }

    /// The number of series, if the family takes only one.
    pub fn fixed_dimension(self) -> Option<usize> {
        match self {
            Self::Frank | Self::Fgm => Some(2),
            Self::NestedGumbel => Some(4),
            _ => None,
        }
    }

    /// Whether [`Recipe::weight`] applies.
    #[cfg(feature = "cli")]
    pub(crate) fn is_mixture(self) -> bool {
        matches!(self, Self::ClaytonGaussian | Self::GumbelGaussian)
    }
}

/// A family and its strength. Fields that the family does not use are ignored.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Recipe {
    /// The family.
    pub family: Family,
    /// Kendall's τ of every pair, within [`Family::taus`]; for the nested Gumbel, of its two inner pairs.
    pub tau: f64,
    /// The t copula's degrees of freedom, from 2 to 10⁵.
    pub nu: f64,
    /// A mixture's share of rows from Clayton or Gumbel, from 0 to 1.
    pub weight: f64,
    /// The nested Gumbel's τ across its two pairs, as a share of `tau`, from 0 to 1.
    pub across: f64,
}

impl Default for Recipe {
    fn default() -> Self {
        Self::new(Family::default(), 0.5)
    }
}

impl Recipe {
    /// With ν = 4, and with `weight` and `across` at one half.
    pub fn new(family: Family, tau: f64) -> Self {
        Self { family, tau, nu: 4.0, weight: 0.5, across: 0.5 }
    }

    /// The copula of this many series.
    ///
    /// # Errors
    /// If a field is outside its range, or the family cannot join this many series at this τ.
    pub fn copula(&self, dimension: usize) -> Result<Copula> {
        let Self { family, tau, .. } = *self;
        let name = family.label();
        require_within(&format!("Kendall's τ {Tau} of the {name} copula"), tau, family.taus())?;
        if let Some(fixed) = family.fixed_dimension().filter(|&fixed| fixed != dimension) {
            return Err(Error::InvalidOption(format!(
                "The {name} copula joins exactly {fixed} series, not {dimension}. Choose another family {}, or \
                 {fixed} series {Series} {Group}.",
                Setting::Family
            )));
        }
        if tau < 0.0 && dimension > 2 && Correlations::of_tau(tau) <= Correlations::floor(dimension) {
            return Err(Error::InvalidOption(format!(
                "{dimension} series cannot all move against each other as strongly as τ = {tau}. Raise τ {Tau}, or take \
                 fewer series {Series} {Group}."
            )));
        }
        let clayton = |tau| Copula::clayton(dimension, Clayton::theta_of_tau(tau));
        let gumbel = |tau| Copula::gumbel(dimension, Gumbel::theta_of_tau(tau));
        match family {
            Family::Gaussian => Copula::gaussian(dimension, Correlations::of_tau(tau)),
            Family::Student => Copula::student(dimension, Correlations::of_tau(tau), self.nu),
            Family::Clayton => clayton(tau),
            Family::Gumbel => gumbel(tau),
            Family::Frank => Copula::frank(Frank::theta_of_tau(tau)),
            Family::Fgm => Copula::fgm(tau / Fgm::MOST_TAU),
            Family::SurvivalClayton => clayton(tau).map(Copula::survival),
            Family::SurvivalGumbel => gumbel(tau).map(Copula::survival),
            Family::ClaytonGaussian => self.mixture(clayton),
            Family::GumbelGaussian => self.mixture(gumbel),
            Family::NestedGumbel => {
                require_within("The share of τ across the pairs", self.across, 0.0..=1.0)?;
                let inner = Gumbel::theta_of_tau(tau);
                Copula::nested_gumbel(inner, inner, Gumbel::theta_of_tau(tau * self.across))
            }
        }
    }

    /// A mixture's τ stays so close to that of its asymmetric part that correcting one by the other converges fast.
    fn mixture(&self, asymmetric: impl Fn(f64) -> Result<Copula>) -> Result<Copula> {
        let mixed = |tau: f64| asymmetric(tau.max(0.0))?.mixed_with_gaussian(self.weight);
        let mut part_tau = self.tau;
        for _ in 0..20 {
            let copula = mixed(part_tau)?;
            let miss = self.tau - copula.kendall_tau();
            if miss.abs() < 1e-7 {
                return Ok(copula);
            }
            part_tau += miss;
        }
        mixed(part_tau)
    }
}
