//! The ν and correlation of the calculators: the user's where given, and otherwise those fitted to the data.

use crate::Result;
use crate::analysis::stress::Dependence;
use crate::analysis::tails::{Fit, GAUSSIAN_NU};
use crate::chart::{Link, format};
use crate::pages::tails;
use crate::pages::{Context, Figure, Verdict};
use crate::session::Page;

/// The t copula of the whole panel, in the ranges that the calculators take.
pub type Fitted = Dependence;

pub fn fitted(context: &Context) -> Result<Fitted> {
    Ok(Dependence::of_fit(&*Fit::of_panel(&tails::fitted_panel(context, context.panel()?)?, context.progress)?))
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
        let (mut start, panel) = (fitted(context)?, tails::fitted_panel(context, context.panel()?)?);
        let fit = Fit::of_panel(&panel, context.progress)?;
        let mut notes = tails::fit_notes(context.panel()?, &panel, &fit);
        if settings.nu.is_none() && fit.nu < GAUSSIAN_NU {
            notes.push(
                "Chance, and shifts in correlation, lower the fitted ν too. The tail test says whether the joint \
                 extremes behind these differences are real."
                    .to_owned(),
            );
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

    /// A figure whose evidence is `claim`, after the inputs that it rests on.
    pub(super) fn figure(&self, headline: String, claim: &str) -> Figure {
        let Dependence { nu, correlation, .. } = self.dependence;
        let (nu, correlation) = (tails::nu_text(nu), format::fixed(correlation, 2));
        let inputs = match (self.is_nu_fitted, self.is_correlation_fitted) {
            (true, true) => format!("the fitted ν = {nu} and correlation {correlation}"),
            (true, false) => format!("correlation {correlation} and the fitted ν = {nu}"),
            (false, true) => format!("ν = {nu} and the fitted correlation {correlation}"),
            (false, false) => format!("ν = {nu} and correlation {correlation}"),
        };
        let figure =
            Figure::new(Verdict::Described, headline).evidence(format!("With {inputs}, {claim}.")).notes(&self.notes);
        if self.is_nu_fitted { figure.lead("See the fit of ν", Link::to(Page::TailCurve).of([])) } else { figure }
    }
}
