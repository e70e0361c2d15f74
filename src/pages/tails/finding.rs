//! The verdict on joint extremes in words, and why the paper's test can say otherwise.

use super::inputs::chance_options;
use super::notes::fit_notes;
use super::scales::nu_text;
use crate::analysis::tails::{self, Chance, Extremes, Fit, GAUSSIAN_NU};
use crate::chart::format;
use crate::data::Panel;
use crate::pages::words::subject;
use crate::pages::{Context, Figure, Verdict};
use crate::{Error, Result};

/// A Λ below this is too small for anyone to ask what explains it.
const NOTABLE_STATISTIC: f64 = 10.0;

/// How far the simulation behind the verdict has come.
pub enum Outcome {
    Running,
    /// The settings ask for no samples.
    LeftOut,
    Refused(Error),
    Done(Chance),
}

impl Outcome {
    pub fn new(context: &Context, focus: &Panel) -> Result<Self> {
        let options = chance_options(context)?;
        if options.samples == 0 {
            return Ok(Self::LeftOut);
        }
        match tails::test_chance(focus, &options, context.progress) {
            Err(error) if error.is_heavy_work() => Ok(Self::Refused(error)),
            chance => chance.map(Self::Done),
        }
    }

    pub fn chance(&self) -> Option<&Chance> {
        if let Self::Done(chance) = self { Some(chance) } else { None }
    }

    /// The finding that needs no fit of the whole panel.
    pub fn figure(&self, context: &Context, focus: &Panel) -> Figure {
        let untested = |headline: &str| Figure::new(Verdict::Described, headline);
        match self {
            Self::Running => untested("Testing whether correlation explains their joint extremes"),
            Self::LeftOut => untested("Their joint extremes have not been tested against chance")
                .remedy("Simulate chance", |settings| settings.tails.samples = super::Settings::default().samples),
            Self::Refused(error) => {
                untested("Too much data to test their joint extremes at a glance").notes([error.to_string()])
            }
            Self::Done(chance) => tested(context, focus, chance),
        }
    }
}

/// The finding and the notes of the test's page. `fit` is that of `fitted`: the focus, or a part of one too wide.
pub fn verdict(context: &Context, focus: &Panel, fitted: &Panel, fit: &Fit, outcome: &Outcome) -> Result<Figure> {
    let settings = &context.settings.tails;
    let (low, high) = fit.not_rejected(settings.alpha)?.into_inner();
    let paper = format!(
        "The paper's test {} the Gaussian copula at {} ({}); best ν = {} ({} to {}).",
        if fit.gaussian.p_value < settings.alpha { "rejects" } else { "does not reject" },
        format::level(settings.alpha),
        format::p_clause(fit.gaussian.p_value),
        nu_text(fit.nu),
        nu_text(low),
        nu_text(high)
    );
    let why = "It takes shifts in correlation and errors of volatility for joint extremes";
    let mut figure = match outcome.chance() {
        None => {
            outcome.figure(context, focus).evidence(paper).notes([format!("The paper's p-value is no verdict. {why}.")])
        }
        Some(_) => outcome
            .figure(context, focus)
            .notes([format!("{paper} {why}; the verdict comes from simulated Gaussian panels that have both.")]),
    };
    let chosen = fit.test(settings.nu0)?;
    if chosen.nu != GAUSSIAN_NU {
        let verdict = if chosen.p_value < settings.alpha { "rejected" } else { "not rejected" };
        let (nu, p) = (nu_text(chosen.nu), format::p_clause(chosen.p_value));
        figure.finding.evidence += &format!(" The chosen ν₀ = {nu} is {verdict} ({p}).");
    }
    Ok(figure.notes(fit_notes(focus, fitted, fit)))
}

fn tested(context: &Context, focus: &Panel, chance: &Chance) -> Figure {
    let alpha = context.settings.tails.alpha;
    let (extremes, is_part) = (chance.extremes(alpha), tails::tested_series(focus).len() < focus.width());
    let has_shifts = chance.regimes > 1 && chance.statistic >= NOTABLE_STATISTIC;
    let headline = match extremes {
        Extremes::Found => "Their extremes come together more often than correlation explains",
        Extremes::InDoubt => "Too few simulated panels to test their joint extremes at this level",
        Extremes::NotShown if has_shifts && chance.shift_share() >= 0.5 => {
            "Shifts in their correlation can explain their joint extremes"
        }
        Extremes::NotShown => "No clear sign of more joint extremes than correlation explains",
    };
    let shown = |statistic: f64| format::fixed(statistic, usize::from(statistic < 9.95));
    let shifts = format!("; shifts in correlation explain {} of it", format::percent(chance.shift_share(), 0));
    let evidence = format!(
        "Λ = {} for {}{}, where chance usually gives {} ({}){}.",
        shown(chance.statistic),
        if is_part { format!("{} of ", chance.series.len()) } else { String::new() },
        subject(context, focus),
        if chance.median < 0.05 { "next to 0".to_owned() } else { format!("about {}", shown(chance.median)) },
        format::p_clause(chance.chance_p),
        if has_shifts { &shifts } else { "" }
    );
    let part = is_part.then(|| {
        format!(
            "The verdict tests {} series spread evenly over the panel. Joint extremes among them are joint extremes of \
             the whole, but any confined to the others would be missed.",
            chance.series.len()
        )
    });
    let figure = Figure::new(Verdict::of_test(extremes == Extremes::Found), headline).evidence(evidence).notes(part);
    match (2.0 / alpha).ceil() as usize - 1 {
        samples @ ..=99_999 if extremes == Extremes::InDoubt => figure
            .remedy(format!("Simulate {}", format::counted(samples, "panel")), move |settings| {
                settings.tails.samples = samples
            }),
        _ => figure,
    }
}
