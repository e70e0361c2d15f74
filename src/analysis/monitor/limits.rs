//! The values of the control chart, and the limits that a pre-sample of them gives.

use std::ops::Range;

use rayon::prelude::*;
use serde::Serialize;

use super::options::{Options, Part};
use crate::analysis::rho::bootstrap::{NANOSECONDS_A_VALUE, Resamples, Window};
use crate::analysis::rho::{self, Formula};
use crate::data::Panel;
use crate::setting::naming;
use crate::stats::summary::{quantile, sorted};
use crate::work::Work;
use crate::{Progress, Result};

/// The paper's number of resamples for a quantile.
const DRAWS: usize = 2500;

/// The range of chart values that raises no alarm.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Limits {
    /// A value below it is an alarm.
    pub lower: f64,
    /// A value above it is an alarm.
    pub upper: f64,
}

impl Limits {
    /// The α/2 and 1 − α/2 quantiles.
    pub(crate) fn empirical(values: &[f64], alpha: f64) -> Self {
        let ascending = sorted(values);
        Self { lower: quantile(&ascending, alpha / 2.0), upper: quantile(&ascending, 1.0 - alpha / 2.0) }
    }

    fn median(daily: &[Self]) -> Self {
        let median = |limit: fn(&Self) -> f64| quantile(&sorted(&daily.iter().map(limit).collect::<Vec<_>>()), 0.5);
        Self { lower: median(|day| day.lower), upper: median(|day| day.upper) }
    }

    pub(super) fn contain(self, value: f64) -> bool {
        (self.lower..=self.upper).contains(&value)
    }
}

/// Y = n(ρ − ρ of s rows earlier), every s rows. The value at place i uses the n + s rows from i·s on.
pub(super) fn chart_values(panel: &Panel, options: &Options, progress: &Progress) -> Result<Vec<f64>> {
    let formula = Formula::new(options.estimator, options.window, panel.width());
    let curve = &rho::curves(panel, options.window, options.estimator, progress)?[options.measure];
    let steps = curve.iter().zip(curve.iter().skip(options.lag)).step_by(options.lag);
    Ok(steps.map(|(&earlier, &later)| options.window as f64 * formula.change(earlier, later)).collect())
}

/// Resamples the n + s rows behind a chart value, and compares the last n draws with the first n.
pub(super) struct Bootstrap<'a> {
    panel: &'a Panel,
    options: &'a Options,
    formula: Formula,
    first: Resamples,
    last: Resamples,
}

impl<'a> Bootstrap<'a> {
    /// Refuses if the limits of `values` chart values would take too long.
    pub fn new(panel: &'a Panel, options: &'a Options, values: usize, progress: &Progress) -> Result<Self> {
        let work = Work::steps([2 * DRAWS, values, panel.width(), options.window], NANOSECONDS_A_VALUE);
        progress.afford(
            work,
            "Bootstrap limits",
            naming!("Use empirical limits " Limits ", select fewer series " Columns ""),
        )?;
        let rows = options.window + options.lag;
        let part = |draws| Resamples::part(rows, draws, DRAWS, options.seed_of(Part::Limits));
        let (first, last) = rayon::join(|| part(0..options.window), || part(options.lag..rows));
        let formula = Formula::new(options.estimator, options.window, panel.width());
        Ok(Self { panel, options, formula, first, last })
    }

    /// The limits from the chart values at these places.
    pub fn limits(&self, places: Range<usize>, progress: &Progress) -> Result<Limits> {
        Ok(Limits::median(&self.daily(places, progress)?))
    }

    /// The bootstrap quantiles of each of these chart values, each one step of `progress`.
    fn daily(&self, places: Range<usize>, progress: &Progress) -> Result<Vec<Limits>> {
        let Options { window, lag, alpha, measure, .. } = *self.options;
        let day = |place: usize| {
            let rows = Window::new(self.panel, place * lag..place * lag + window + lag);
            let first = rows.resampled(&self.first, &self.formula, measure, progress)?;
            let last = rows.resampled(&self.last, &self.formula, measure, progress)?;
            let changes = first.into_iter().zip(last).map(|(first, last)| self.formula.change(first, last));
            let values: Vec<f64> = changes.map(|change| window as f64 * change).collect();
            progress.advance(1).map(|()| Limits::empirical(&values, alpha))
        };
        places.into_par_iter().map(day).collect()
    }
}

/// The first limits as the pre-sample grows.
#[cfg(feature = "cli")]
pub(crate) mod growth {
    use std::sync::Arc;

    use super::{Bootstrap, Limits, Options, Panel, Progress, Result, chart_values, naming};
    use crate::analysis::monitor::options::LimitSource;

    /// The limits from the first `size` values of the chart.
    #[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
    pub struct SizedLimits {
        pub size: usize,
        #[serde(flatten)]
        pub limits: Limits,
        /// The share of all later values that lie outside them; `None` if there is no later value.
        pub outside: Option<f64>,
    }

    /// For sizes from 10 to twice the pre-sample, as far as there are values.
    pub fn by_size(panel: &Panel, options: &Options, progress: &Progress) -> Result<Arc<Vec<SizedLimits>>> {
        options.validate(panel)?;
        let advice = naming!("Shorten the pre-sample " Presample ", the lag " Lag " or the window " Window ".");
        panel.require("The pre-sample", options.window + options.presample * options.lag, advice)?;
        progress.kept(panel, options.clone(), |sizes: &Vec<_>| size_of_val(sizes.as_slice()), compute)
    }

    fn compute(panel: &Panel, options: &Options, progress: &Progress) -> Result<Vec<SizedLimits>> {
        let values = chart_values(panel, options, progress)?;
        let largest = values.len().min(2 * options.presample);
        let daily = if options.limits == LimitSource::Bootstrap {
            progress.begin("Bootstrap limits", largest)?;
            Some(Bootstrap::new(panel, options, largest, progress)?.daily(0..largest, progress)?)
        } else {
            None
        };
        let stride = largest.div_ceil(300);
        let sized = |size: usize| {
            progress.check()?;
            let (presample, later) = values.split_at(size);
            let limits = match &daily {
                Some(daily) => Limits::median(&daily[..size]),
                None => Limits::empirical(presample, options.alpha),
            };
            let outside = later.iter().filter(|&&value| !limits.contain(value)).count();
            Ok(SizedLimits { size, limits, outside: (!later.is_empty()).then(|| outside as f64 / later.len() as f64) })
        };
        (10..=largest).filter(|size| size.abs_diff(options.presample) % stride == 0).map(sized).collect()
    }
}
