//! The t copula of one set of series, and the test of any ν₀ against it.

use std::sync::Arc;

use super::likelihood::Model;
use super::options::require_level;
use super::profile::{self, Profile, Tolerance};
use super::ranking::{Duplicate, METHOD, Ranking};
use super::{GAUSSIAN_NU, LEAST_NU, Scaling};
use crate::data::Panel;
use crate::error::require_within;
use crate::setting::Setting::Columns;
use crate::setting::naming;
use crate::stats::correlation::Correlation;
use crate::{Error, Progress, Result};

/// The repair of a larger matrix takes seconds.
pub(super) const MOST_SERIES: usize = 500;

/// A t copula fitted by pseudo-likelihood.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// The degrees of freedom that fit best. The fewer, the more often extremes come together.
    pub nu: f64,
    /// The log-likelihood at that ν.
    pub loglik: f64,
    /// The test of the Gaussian copula, which is ν₀ = 10⁵.
    pub gaussian: Test,
    /// How statistics become p-values.
    pub scaling: Scaling,
    /// The places in the panel of the series fitted: all but the later of any duplicates.
    pub series: Vec<usize>,
    /// The series left out because they copy another.
    pub duplicates: Vec<Duplicate>,
    /// If the correlation matrix was not positive definite, the most that its repair changed an entry.
    pub repair: Option<f64>,
    /// Whether the series are so many or so alike, for the rows, that noise alone can reject the Gaussian copula
    /// unless γ is simulated.
    pub fragile: bool,
    /// The series that have one value on more than a fifth of the rows. Shared ties pass for tail dependence.
    pub tied: Vec<usize>,
    #[serde(skip)]
    correlation: Correlation,
    #[serde(skip)]
    profile: Profile,
}

/// The pseudo-likelihood ratio test of one ν₀.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Test {
    /// ν₀.
    pub nu: f64,
    /// The log-likelihood at ν₀.
    pub loglik: f64,
    /// Λ: twice the log-likelihood that ν₀ gives up against the best ν.
    pub statistic: f64,
    /// The chance of so large a Λ if ν₀ is true.
    pub p_value: f64,
}

/// An end of the range of ν that is searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Boundary {
    /// ν = 2: extremes come together at least as often as the family allows.
    Lower,
    /// ν = 10⁵: no t copula fits better than the Gaussian.
    Upper,
}

impl Fit {
    /// Refuses at once what [`new`](Self::new) could not fit.
    pub(crate) fn require(panel: &Panel) -> Result<()> {
        if panel.width() > MOST_SERIES {
            return Err(Error::Limit(format!(
                "One t copula takes at most {MOST_SERIES} series, and the data has {}. Select fewer series {Columns}.",
                panel.width()
            )));
        }
        let advice = naming!("Widen the dates " Dates ", or select fewer series " Columns ".");
        panel.require(METHOD, super::ranking::LEAST_ROWS.max(panel.width() + 1), advice)
    }

    /// With the default γ.
    pub(crate) fn of_panel(panel: &Panel, progress: &Progress) -> Result<Arc<Self>> {
        Self::require(panel)?;
        let bytes = |_: &Self| 2 * panel.width().pow(2) * size_of::<f64>();
        progress.kept(panel, (), bytes, |panel, (), progress| {
            Self::new(&*Ranking::of_panel(panel, progress)?, Tolerance::FINE, progress)
        })
    }

    fn new(ranking: &Ranking, tolerance: Tolerance, progress: &Progress) -> Result<Self> {
        progress.begin("Fitting the t copula", profile::STEPS)?;
        let series = ranking.distinct();
        let (correlation, repair) = ranking.matrix(&series, progress)?;
        let model = Model::new(series.clone(), &correlation);
        let fragile = model.is_fragile(ranking.rows());
        let profile = Profile::of(&ranking.scores, model, tolerance, progress)?;
        Ok(Self {
            nu: profile.nu(),
            loglik: profile.maximum(),
            gaussian: test(&profile, GAUSSIAN_NU, Scaling::default()),
            scaling: Scaling::default(),
            series,
            duplicates: ranking.duplicates.clone(),
            repair,
            fragile,
            tied: ranking.tied.clone(),
            correlation,
            profile,
        })
    }

    /// For simulated columns, which need no checks.
    pub(crate) fn of_sample(columns: &[Vec<f64>], progress: &Progress) -> Result<Self> {
        Self::new(&Ranking::of_columns(columns, progress)?, Tolerance::FINE, progress)
    }

    /// Λ of the Gaussian copula on simulated columns, to about two decimals.
    pub(super) fn rough_statistic(columns: &[Vec<f64>], progress: &Progress) -> Result<f64> {
        Ok(Self::new(&Ranking::of_columns(columns, progress)?, Tolerance::ROUGH, progress)?.gaussian.statistic)
    }

    pub(crate) fn scaled(self, scaling: Scaling) -> Self {
        Self { gaussian: test(&self.profile, GAUSSIAN_NU, scaling), scaling, ..self }
    }

    /// Tests the hypothesis ν = `nu`.
    ///
    /// # Errors
    /// If `nu` is not from 2 to 10⁵.
    pub fn test(&self, nu: f64) -> Result<Test> {
        require_within(naming!("The ν₀ to test " Nu " " Nu0 ""), nu, LEAST_NU..=GAUSSIAN_NU)?;
        Ok(test(&self.profile, nu, self.scaling))
    }

    /// The range of ν₀ that the test does not reject at level `alpha`.
    ///
    /// # Errors
    /// If `alpha` is not from 10⁻¹² to 0.5.
    pub fn not_rejected(&self, alpha: f64) -> Result<std::ops::RangeInclusive<f64>> {
        require_level(alpha)?;
        let [low, high] = self.profile.within(self.scaling.critical(alpha));
        Ok(low..=high)
    }

    /// The end of the range at which the likelihood is largest, if it has no maximum inside.
    pub fn boundary(&self) -> Option<Boundary> {
        match self.nu {
            ..=LEAST_NU => Some(Boundary::Lower),
            GAUSSIAN_NU.. => Some(Boundary::Upper),
            _ => None,
        }
    }

    /// The correlation matrix of the [`series`](Self::series) fitted, after any repair.
    pub fn correlations(&self) -> Vec<Vec<f64>> {
        let places = 0..self.correlation.size();
        places.clone().map(|i| places.clone().map(|j| self.correlation.get(i, j)).collect()).collect()
    }

    /// The mean correlation over all pairs.
    pub fn mean_correlation(&self) -> f64 {
        let size = self.correlation.size();
        let sum: f64 = (0..size).flat_map(|i| (0..i).map(move |j| self.correlation.get(i, j))).sum();
        sum / (size * (size - 1) / 2) as f64
    }
}

fn test(profile: &Profile, nu: f64, scaling: Scaling) -> Test {
    let statistic = profile.statistic(nu);
    Test { nu, loglik: profile.at(nu), statistic, p_value: scaling.p_value(statistic) }
}
