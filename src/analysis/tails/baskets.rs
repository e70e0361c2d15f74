//! The test of the Gaussian copula on every basket of one size.

use std::sync::Arc;

use rayon::prelude::*;

use super::fit::MOST_SERIES;
use super::likelihood::Model;
use super::profile::{self, Profile, Tolerance};
use super::ranking::{Duplicate, Ranking};
use super::{Extremes, GAUSSIAN_NU, Options, Scaling, gamma};
use crate::analysis::MOST_SUBSETS;
use crate::copula::Copula;
use crate::data::Panel;
use crate::error::require_within;
use crate::setting::Setting::{self, Columns};
use crate::setting::naming;
#[cfg(feature = "cli")]
use crate::stats::summary;
use crate::work::Work;
use crate::{Error, Progress, Result};

/// What one term of one row's quadratic form costs, over all the ν of a profile.
pub const NANOSECONDS_A_TERM: f64 = 1.2;

/// The t copula of one basket of series.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Basket {
    /// The places of its series in the panel, ascending.
    pub series: Vec<usize>,
    /// The degrees of freedom that fit best.
    pub nu: f64,
    /// Λ of the Gaussian copula. [`Scaling::p_value`] gives its p-value.
    pub gaussian_statistic: f64,
    /// Whether its correlation matrix had to be repaired.
    pub repaired: bool,
    /// As [`Fit::fragile`](super::Fit::fragile).
    pub fragile: bool,
    /// For a pair, its correlation sin(πτ/2).
    pub correlation: Option<f64>,
}

impl Basket {
    /// For a pair, its tail dependence λ: the limit of the chance that one is at an extreme given that the other is.
    pub fn tail_dependence(&self) -> Option<f64> {
        // Rounding can make the correlation of two all but equal series ±1, which no copula here takes.
        let correlation = self.correlation?.clamp(-1.0 + 1e-12, 1.0 - 1e-12);
        Some(Copula::student(2, correlation, self.nu).ok()?.lower_tail())
    }
}

/// Every basket of one size.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Baskets {
    /// From the largest Λ to the smallest; never empty.
    pub baskets: Arc<[Basket]>,
    /// How statistics become p-values.
    pub scaling: Scaling,
    /// The series that are in no basket because they copy another.
    pub duplicates: Vec<Duplicate>,
    /// The series that have one value on more than a fifth of the rows. Shared ties pass for tail dependence.
    pub tied: Vec<usize>,
}

/// Fits a t copula to every basket of `size` series, and tests the Gaussian copula on each.
///
/// # Errors
/// As [`run`](super::run) does for a basket, and if the baskets are too many for the memory or the budget.
pub fn run_baskets(panel: &Panel, size: usize, options: &Options, progress: &Progress) -> Result<Baskets> {
    let baskets = Baskets::of_panel(panel, size, progress)?;
    let typical = || Ok(gamma::typical_basket(&*Ranking::of_panel(panel, progress)?, size));
    Ok(baskets.scaled(gamma::scaling(options, panel.rows(), typical, progress)?))
}

impl Baskets {
    /// With the default γ.
    pub(super) fn of_panel(panel: &Panel, size: usize, progress: &Progress) -> Result<Self> {
        Self::require(panel, size)?;
        let bytes = |all: &Self| all.baskets.len() * (size_of::<Basket>() + size * size_of::<usize>());
        let baskets = progress.kept(panel, size, bytes, |panel, &size, progress| {
            let advice = naming!("Choose another basket size " Baskets ", or select fewer series " Columns "");
            progress.afford(work(panel.width(), size, panel.rows()), "Fitting every basket", advice)?;
            Self::new(&*Ranking::of_panel(panel, progress)?, size, progress)
        });
        baskets.map(Arc::unwrap_or_clone)
    }

    /// Refuses at once a size that the panel does not have, or that has too many baskets.
    pub(crate) fn require(panel: &Panel, size: usize) -> Result<()> {
        let width = panel.width();
        if width < 2 {
            return Err(Error::TooFewSeries { method: super::ranking::METHOD, found: width });
        }
        require_within(naming!("The basket size " Baskets ""), size, 2..=width.min(MOST_SERIES))?;
        let advice = naming!("Widen the dates " Dates ", or choose a smaller basket size " Baskets ".");
        panel.require(super::ranking::METHOD, super::ranking::LEAST_ROWS.max(size + 1), advice)?;
        let count = count(width, size);
        if count > MOST_SUBSETS as f64 {
            let count = if count < 1e12 { format!("{count:.0}") } else { format!("{count:.1e}") };
            return Err(Error::Limit(format!(
                "{width} series have {count} baskets of {size}, too many to keep in memory. Choose another basket size {}, or select fewer series {Columns}.",
                Setting::Baskets
            )));
        }
        Ok(())
    }

    fn new(ranking: &Ranking, size: usize, progress: &Progress) -> Result<Self> {
        let distinct = ranking.distinct();
        require_within(naming!("Without the duplicates, the basket size " Baskets ""), size, 2..=distinct.len())?;
        // Enough baskets to share the cost of the quantiles, and few enough to stop soon when cancelled.
        let batch_size = (200_000 / (size * size)).clamp(1, 5000);
        let total = count(distinct.len(), size) as usize;
        progress.begin("Fitting the baskets", total.div_ceil(batch_size) * profile::STEPS)?;

        let mut remaining = combinations(&distinct, size);
        let mut baskets = Vec::with_capacity(total);
        while baskets.len() < total {
            let batch: Vec<Vec<usize>> = remaining.by_ref().take(batch_size).collect();
            let model = |series: &Vec<usize>| {
                progress.check()?;
                let (matrix, repair) = ranking.matrix(series, progress)?;
                Ok((Model::new(series.clone(), &matrix), repair.is_some()))
            };
            let (models, repairs): (Vec<Model>, Vec<bool>) = batch.par_iter().map(model).collect::<Result<_>>()?;
            let profiles = Profile::of_each(&ranking.scores, &models, Tolerance::FINE, progress)?;
            for (((series, repaired), profile), model) in batch.into_iter().zip(repairs).zip(profiles).zip(&models) {
                let fragile = model.is_fragile(ranking.rows());
                let gaussian_statistic = profile.statistic(GAUSSIAN_NU);
                let correlation = (size == 2).then(|| ranking.correlation(series[0], series[1]));
                baskets.push(Basket { series, nu: profile.nu(), gaussian_statistic, repaired, fragile, correlation });
            }
        }
        baskets.par_sort_by(|a, b| b.gaussian_statistic.total_cmp(&a.gaussian_statistic));
        Ok(Self {
            baskets: baskets.into(),
            scaling: Scaling::default(),
            duplicates: ranking.duplicates.clone(),
            tied: ranking.tied.clone(),
        })
    }

    pub(crate) fn scaled(self, scaling: Scaling) -> Self {
        Self { scaling, ..self }
    }

    /// The number of series in each basket.
    #[cfg(feature = "cli")]
    pub(crate) fn size(&self) -> usize {
        self.baskets.first().map_or(0, |basket| basket.series.len())
    }

    /// The number of baskets that reject the Gaussian copula at level `alpha`.
    pub fn rejected(&self, alpha: f64) -> usize {
        self.baskets.partition_point(|basket| self.scaling.p_value(basket.gaussian_statistic) < alpha)
    }

    /// Whether some basket rejects it at level `alpha` even after Bonferroni's allowance for their number.
    pub fn beats_chance(&self, alpha: f64) -> bool {
        self.rejected(alpha / self.baskets.len() as f64) > 0
    }

    /// The verdict of the paper's test at level `alpha`. It makes no allowance for shifts in correlation or errors of
    /// volatility, and is in doubt where only [fragile](Basket::fragile) baskets beat chance.
    pub fn extremes(&self, alpha: f64) -> Extremes {
        match &self.baskets[..self.rejected(alpha / self.baskets.len() as f64)] {
            [] => Extremes::NotShown,
            clear if self.scaling.simulated.is_none() && clear.iter().all(|basket| basket.fragile) => Extremes::InDoubt,
            _ => Extremes::Found,
        }
    }

    /// The smallest Λ of the Gaussian copula: the weakest evidence against it.
    #[cfg(feature = "cli")]
    pub(crate) fn smallest_statistic(&self) -> f64 {
        self.baskets.last().map_or(0.0, |basket| basket.gaussian_statistic)
    }

    /// The median of the fitted ν.
    #[cfg(feature = "cli")]
    pub(crate) fn median_nu(&self) -> f64 {
        summary::quantile(&summary::sorted(&self.baskets.iter().map(|basket| basket.nu).collect::<Vec<_>>()), 0.5)
    }
}

/// The number of baskets of `size` among `width` series.
fn count(width: usize, size: usize) -> f64 {
    (0..size.min(width - size)).fold(1.0, |count, k| count * (width - k) as f64 / (k + 1) as f64).round()
}

/// The cost of all baskets of one size.
pub fn work(width: usize, size: usize, rows: usize) -> Work {
    // A basket's matrix and search cost about as much as this many more rows.
    let overhead = 1000 + 10 * size;
    Work::steps([count(width, size) as usize, rows + overhead, size * (size + 1) / 2 + 2 * size], NANOSECONDS_A_TERM)
}

/// Every choice of `size` of the items, in dictionary order.
fn combinations(items: &[usize], size: usize) -> impl Iterator<Item = Vec<usize>> {
    let next = move |places: &Vec<usize>| {
        let moved = (0..size).rfind(|&slot| places[slot] < items.len() - size + slot)?;
        Some(places[..moved].iter().copied().chain(places[moved] + 1..).take(size).collect())
    };
    std::iter::successors(Some((0..size).collect()), next)
        .map(|places| places.iter().map(|&place| items[place]).collect())
}
