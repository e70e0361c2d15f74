//! The ν and correlation of the calculators: the user's where given, and otherwise those fitted to the data.

use crate::Result;
use crate::analysis::stress::Dependence;
use crate::analysis::tails::GAUSSIAN_NU;
use crate::chart::{Link, format};
use crate::pages::tails;
use crate::pages::{Context, Figure, Verdict};
use crate::session::Page;

/// The t copula of the whole panel, moved into the ranges that the calculators take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fitted {
    pub nu: f64,
    /// The mean over all pairs.
    pub correlation: f64,
}

pub fn fitted(context: &Context) -> Result<Fitted> {
    let fit = tails::unscaled_fit(context, context.panel()?)?;
    let (least, most) = Dependence::CORRELATION.into_inner();
    Ok(Fitted { nu: fit.nu.max(*Dependence::NU.start()), correlation: fit.mean_correlation().clamp(least, most) })
}

pub struct Inputs {
    pub dependence: Dependence,
    pub notes: Vec<String>,
    is_nu_fitted: bool,
    is_correlation_fitted: bool,
}

impl Inputs {
    /// For a calculator of `series` series. It needs data only if the settings leave ν or the correlation open.
    pub fn new(context: &Context, series: usize) -> Result<Self> {
        let settings = &context.settings.stress;
        if let (Some(nu), Some(correlation)) = (settings.nu, settings.correlation) {
            let dependence = Dependence::new(nu, correlation);
            return Ok(Self { dependence, notes: Vec::new(), is_nu_fitted: false, is_correlation_fitted: false });
        }
        let (mut start, panel) = (fitted(context)?, context.panel()?);
        let fit = tails::unscaled_fit(context, panel)?;
        let mut notes = tails::fit_notes(panel, &fit);
        if settings.nu.is_none() && fit.nu < GAUSSIAN_NU && fit.gaussian.p_value >= context.settings.tails.alpha {
            notes.push(format!(
                "The data does not reject the Gaussian copula ({}), so the differences shown may be chance.",
                format::p_clause(fit.gaussian.p_value)
            ));
        }
        let mut is_correlation_fitted = settings.correlation.is_none();
        if is_correlation_fitted && start.correlation <= Dependence::correlation_floor(series) {
            notes.push(format!(
                "{series} series cannot all have the fitted correlation of {}, so 0 is used.",
                format::fixed(start.correlation, 2)
            ));
            (start.correlation, is_correlation_fitted) = (0.0, false);
        }
        let dependence =
            Dependence::new(settings.nu.unwrap_or(start.nu), settings.correlation.unwrap_or(start.correlation));
        Ok(Self { dependence, notes, is_nu_fitted: settings.nu.is_none(), is_correlation_fitted })
    }

    /// A figure whose finding is `claim`, after the inputs that it rests on.
    pub(super) fn figure(&self, claim: &str) -> Figure {
        let Dependence { nu, correlation, .. } = self.dependence;
        let (nu, correlation) = (tails::nu_text(nu), format::fixed(correlation, 2));
        let inputs = match (self.is_nu_fitted, self.is_correlation_fitted) {
            (true, true) => format!("the fitted ν = {nu} and correlation {correlation}"),
            (true, false) => format!("correlation {correlation} and the fitted ν = {nu}"),
            (false, true) => format!("ν = {nu} and the fitted correlation {correlation}"),
            (false, false) => format!("ν = {nu} and correlation {correlation}"),
        };
        let text = format!("With {inputs}, {claim}.");
        let figure = Figure::new(Verdict::Described, text).notes(&self.notes);
        if self.is_nu_fitted { figure.lead("See the fit of ν", Link::to(Page::TailCurve).of([])) } else { figure }
    }
}
