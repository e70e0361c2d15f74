//! Seven copula families fitted to a pair by pseudo-likelihood, and ranked by Akaike's criterion.

mod likelihood;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(crate) use self::likelihood::MOST_CORRELATION;
use self::likelihood::RankedPair;
use crate::copula::{Copula, Family};
use crate::data::Panel;
use crate::setting::WIDEN_DATES;
use crate::stats::summary::variance;
use crate::{Progress, Result};

/// Fewer rows than this cannot tell one shape from another.
const FEWEST_ROWS: usize = 10;
/// A smaller lead in AIC is weak evidence, however steady it is from row to row.
#[cfg(any(feature = "cli", test))]
const LEAST_CLEAR_GAP: f64 = 4.0;

/// Which pair to fit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The places of the two series in the panel; the first two by default.
    pub series: [usize; 2],
}

impl Default for Options {
    fn default() -> Self {
        Self { series: [0, 1] }
    }
}

/// One family at its best parameters.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// The family.
    pub family: Family,
    /// The correlation of the Gaussian and t copulas, or else θ.
    pub parameter: f64,
    /// The t copula's degrees of freedom.
    pub nu: Option<f64>,
    /// The pseudo-log-likelihood.
    pub loglik: f64,
    /// Twice the number of parameters less twice `loglik`. Lower is better, and independence has 0.
    pub aic: f64,
    /// The AIC less that of the best family.
    pub gap: f64,
    /// The standard error of `gap`, from how the two log-densities differ row by row (Vuong 1989).
    pub gap_error: f64,
    /// Kendall's τ of the fitted copula.
    pub tau: f64,
    /// Its lower tail coefficient λ.
    pub lower_tail: f64,
    /// Its upper tail coefficient λ.
    pub upper_tail: f64,
}

impl Fit {
    /// Whether the best family leads this one by 4 or more in AIC, and by two standard errors or more.
    #[cfg(any(feature = "cli", test))]
    pub(crate) fn is_clearly_behind(&self) -> bool {
        self.gap >= LEAST_CLEAR_GAP.max(2.0 * self.gap_error)
    }

    /// Whether this family leads independence by 4 or more in AIC.
    #[cfg(feature = "cli")]
    pub(crate) fn beats_independence(&self) -> bool {
        self.aic <= -LEAST_CLEAR_GAP
    }
}

/// Fits the Gaussian, t, Clayton, Gumbel, Frank, survival Clayton and survival Gumbel copulas; the best comes first.
///
/// # Errors
/// If the panel lacks the two series, has under 10 rows, or one of the two is constant.
pub fn run(panel: &Panel, options: &Options, progress: &Progress) -> Result<Vec<Fit>> {
    let pair = if panel.width() < 2 { panel.clone() } else { panel.select(&options.series)? };
    pair.require("Ranking the families", FEWEST_ROWS, WIDEN_DATES)?;
    progress
        .kept(&pair, (), |fits: &Vec<Fit>| size_of_val(fits.as_slice()), |pair, (), progress| rank(pair, progress))
        .map(Arc::unwrap_or_clone)
}

fn rank(pair: &Panel, progress: &Progress) -> Result<Vec<Fit>> {
    let ranked = RankedPair::new(pair, progress);

    type Build = fn(f64) -> Result<Copula>;
    let most = Copula::MOST_THETA;
    let simple: [(Family, Build, [f64; 2]); 6] = [
        (Family::Gaussian, |correlation| Copula::gaussian(2, correlation), [-MOST_CORRELATION, MOST_CORRELATION]),
        (Family::Clayton, |theta| Copula::clayton(2, theta), [0.0, most]),
        (Family::Gumbel, |theta| Copula::gumbel(2, theta), [1.0, most]),
        (Family::Frank, Copula::frank, [-most, most]),
        (Family::SurvivalClayton, |theta| Copula::clayton(2, theta).map(Copula::survival), [0.0, most]),
        (Family::SurvivalGumbel, |theta| Copula::gumbel(2, theta).map(Copula::survival), [1.0, most]),
    ];
    progress.begin("Fitting families", simple.len() + 1)?;
    let mut fitted = Vec::new();
    for (family, build, range) in simple {
        fitted.push(describe(&ranked, family, &ranked.best(build, range)?.copula, None)?);
        progress.advance(1)?;
    }
    let at_nu = |nu| ranked.best(|r| Copula::student(2, r, nu), [-MOST_CORRELATION, MOST_CORRELATION]);
    let nu = likelihood::best_nu(|nu| Ok(at_nu(nu)?.loglik))?;
    fitted.push(describe(&ranked, Family::Student, &at_nu(nu)?.copula, Some(nu))?);

    fitted.sort_by(|a, b| a.fit.aic.total_cmp(&b.fit.aic));
    Ok(fitted.iter().map(|each| each.behind(&fitted[0])).collect())
}

struct Fitted {
    fit: Fit,
    log_densities: Vec<f64>,
}

impl Fitted {
    fn behind(&self, best: &Self) -> Fit {
        let differences: Vec<f64> = best.log_densities.iter().zip(&self.log_densities).map(|(a, b)| a - b).collect();
        let gap_error = 2.0 * (differences.len() as f64 * variance(&differences)).sqrt();
        Fit { gap: self.fit.aic - best.fit.aic, gap_error, ..self.fit.clone() }
    }
}

fn describe(ranked: &RankedPair, family: Family, copula: &Copula, nu: Option<f64>) -> Result<Fitted> {
    let log_densities = ranked.log_densities(copula)?;
    let loglik: f64 = log_densities.iter().sum();
    let parameters = if nu.is_some() { 2.0 } else { 1.0 };
    let fit = Fit {
        family,
        parameter: copula.parameter(),
        nu,
        loglik,
        aic: 2.0 * (parameters - loglik),
        gap: 0.0,
        gap_error: 0.0,
        tau: copula.kendall_tau(),
        lower_tail: copula.lower_tail(),
        upper_tail: copula.upper_tail(),
    };
    Ok(Fitted { fit, log_densities })
}
