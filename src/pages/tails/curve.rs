//! Λ against ν₀ for the series in focus.

use super::{LEAST_STATISTIC, STRICT_LEVEL, Settings, critical_lines, fit_notes, nu_decimals, nu_text, results};
use crate::Result;
use crate::analysis::tails::{Fit, GAUSSIAN_NU, Gamma, LEAST_NU, Test};
use crate::chart::{
    Axis, Cell, Chart, Column, Dash, Gesture, Ink, Layer, Link, Mark, Record, Scale, Shape, Table, format,
};
use crate::copula::Copula;
use crate::data::Panel;
use crate::pages::charts::{padded, steady_truth};
use crate::pages::words::subject;
use crate::pages::{Context, Figure, Prominence, Verdict};
use crate::session::Page;

const DRAG: Gesture = Gesture::Drag { hint: "Drag to set ν₀" };

pub fn drag(settings: &mut crate::session::Settings, nu: f64) {
    let rounded = if nu < 100.0 { (10.0 * nu).round() / 10.0 } else { nu.round() };
    settings.tails.nu0 = rounded.clamp(LEAST_NU, GAUSSIAN_NU);
}

pub fn curve(context: &Context) -> Result<Figure> {
    let panel = context.focus()?;
    if context.settings.tails.gamma == Gamma::Simulated && context.early.is_some() {
        let early = figure(context, &panel, &*results::unscaled_fit(context, &panel)?)?;
        context.show_early(|| early.notes(["These p-values use γ = 1 until the simulation of γ ends."]));
    }
    figure(context, &panel, &results::fit(context, &panel)?)
}

/// The tests of the table: the ν₀ asked for, or else whole numbers near the estimate and a ladder to the Gaussian.
pub fn tested_points(fit: &Fit, settings: &Settings) -> Result<Vec<Test>> {
    let mut nus = settings.table_nus.clone();
    if nus.is_empty() {
        let near = (-2..=2).map(|step| fit.nu.round() + f64::from(step)).filter(|nu| (3.0..50.0).contains(nu));
        nus.extend(near.chain([3.0, 5.0, 10.0, 20.0, 50.0, 100.0, GAUSSIAN_NU, fit.nu, settings.nu0]));
        nus.sort_by(f64::total_cmp);
        nus.dedup();
    }
    nus.into_iter().map(|nu| fit.test(nu)).collect()
}

fn figure(context: &Context, panel: &Panel, fit: &Fit) -> Result<Figure> {
    let settings = &context.settings.tails;
    let (alpha, chosen) = (settings.alpha, fit.test(settings.nu0)?);
    let (low, high) = fit.not_rejected(alpha)?.into_inner();
    let whole = panel.width() == context.panel()?.width();
    let truth = steady_truth(context, panel, |law| law.nu);

    let chart = |title: &str, x: [f64; 2], y: Axis, floor: f64| -> Result<Chart> {
        let shown = |nu: &f64| (x[0]..=x[1]).contains(nu);
        let point = |nu: f64| Ok([nu, fit.test(nu)?.statistic.max(floor)]);
        let line: Vec<[f64; 2]> = grid(x, fit.nu).into_iter().map(point).collect::<Result<_>>()?;
        let marked = Some([chosen.nu, chosen.statistic.max(floor)]).filter(|point| shown(&point[0]));
        Ok(Chart::new(title, padded(Axis::new("Degrees of freedom ν₀", Scale::Log), x), y)
            .layer(Layer::new("Not rejected", Ink::Primary, Mark::Spans(vec![[low, high]])))
            .layers(critical_lines(fit.scaling, alpha))
            .layer(Layer::line("Λ", Ink::Primary, Dash::Solid, line))
            .layer(Layer::verticals("True ν", Ink::Strong, Dash::Dashed, truth.filter(shown)))
            .layer(Layer::dots("Chosen ν₀", Ink::Strong, Shape::Diamond, 5.0, marked))
            .gesture(DRAG))
    };
    // The close view ends where Λ is well above both lines.
    let close_level = (alpha.min(STRICT_LEVEL) / 1000.0).max(1e-12);
    let close = <[f64; 2]>::from(fit.not_rejected(close_level)?.into_inner());
    let close_axis = padded(Axis::linear("Statistic Λ"), [0.0, fit.scaling.critical(close_level)]);
    let charts = [
        chart("Out to the Gaussian", [LEAST_NU, GAUSSIAN_NU], Axis::new("Statistic Λ", Scale::Log), LEAST_STATISTIC)?,
        chart("Near the best ν", close, close_axis, 0.0)?,
    ];

    let found = fit.gaussian.p_value < alpha && !in_doubt(fit);
    let finding = finding(&subject(context, panel), fit, [low, high], chosen, alpha);
    let mut figure = Figure::new(Verdict::of_test(found), finding)
        .row(Prominence::Main, charts.map(Into::into))
        .row(Prominence::Detail, [table(fit, settings)?.into()])
        .row(Prominence::Detail, [summary(fit, [low, high])?.into()])
        .notes(fit_notes(panel, fit))
        .notes(found.then_some(
            "The smaller ν, the more often extremes come together. A correlation that changes over time lowers ν too; \
             the Monitor looks for one.",
        ));
    if context.panel()?.width() > 2 {
        figure = figure.lead("See which pairs", Link::to(Page::TailPairs));
    }
    if panel.width() == 2 {
        figure = figure.lead("See the scatter", Link::to(Page::Scatter));
    }
    Ok(match (whole, found) {
        (false, _) => figure.lead("Test all series", Link::to(Page::TailCurve).of([])),
        (true, true) => figure.lead("See what it costs", Link::to(Page::JointFalls)),
        (true, false) => figure,
    })
}

/// Whether a rejection could come from noise that the p-values do not allow for.
fn in_doubt(fit: &Fit) -> bool {
    fit.fragile && fit.scaling.simulated.is_none()
}

/// Points even on a log axis, with more around the estimate, where the curve is sharp.
fn grid([low, high]: [f64; 2], estimate: f64) -> Vec<f64> {
    let even = (1..200).map(|step| low * (high / low).powf(f64::from(step) / 200.0));
    let near = (-30..=30).map(|step| estimate * 1.004_f64.powi(step));
    let mut nus: Vec<f64> = even.chain(near).filter(|nu| (low..high).contains(nu)).chain([low, high]).collect();
    nus.sort_by(f64::total_cmp);
    nus
}

fn finding(subject: &str, fit: &Fit, [low, high]: [f64; 2], chosen: Test, alpha: f64) -> String {
    let (p, level) = (format::p_clause(fit.gaussian.p_value), format::level(alpha));
    let text = if fit.gaussian.p_value < alpha && in_doubt(fit) {
        format!(
            "The test cannot tell whether extremes of {subject} come together more than correlation says: it rejects the Gaussian copula ({p}, best ν = {}), but on so few rows of such alike series noise can do that too.",
            nu_text(fit.nu)
        )
    } else if fit.gaussian.p_value < alpha {
        format!(
            "Extremes of {subject} come together more than correlation says: the Gaussian copula is rejected ({p}), and a t copula fits best with ν = {} degrees of freedom ({} to {} not rejected at {level}).",
            nu_text(fit.nu),
            nu_text(low),
            nu_text(high)
        )
    } else {
        format!(
            "No evidence that extremes of {subject} come together more than correlation says: the Gaussian copula is not rejected at {level} ({p}), nor is any ν from {} up.",
            nu_text(low)
        )
    };
    if chosen.nu == GAUSSIAN_NU {
        return text;
    }
    let verdict = if chosen.p_value < alpha { "rejected" } else { "not rejected" };
    format!("{text} The chosen ν₀ = {} is {verdict} ({}).", nu_text(chosen.nu), format::p_clause(chosen.p_value))
}

fn table(fit: &Fit, settings: &Settings) -> Result<Table> {
    let columns = vec![
        Column::new("ν₀", "The degrees of freedom under test; 100,000 stands for the Gaussian copula"),
        Column::new("Log-likelihood", "How well the t copula with this ν₀ fits the ranks"),
        Column::new("Λ", "Twice the log-likelihood given up against the best ν"),
        Column::new("p-value", "The chance of so large a Λ if ν₀ is true"),
        Column::new("Verdict", "At the chosen level"),
    ];
    let record = |test: Test| {
        let kept = test.p_value >= settings.alpha;
        let verdict = match (test.nu == fit.nu, kept) {
            (true, _) => "Best fit",
            (false, true) => "Not rejected",
            (false, false) => "Rejected",
        };
        let cells = vec![
            Cell::Number(test.nu, 2 * nu_decimals(test.nu)),
            Cell::Number(test.loglik, 2),
            Cell::Number(test.statistic, 2),
            Cell::PValue(test.p_value),
            Cell::text(verdict),
        ];
        Record { cells, link: None, stands_out: kept }
    };
    Ok(Table::new("Tests of ν₀", columns, tested_points(fit, settings)?.into_iter().map(record)))
}

fn summary(fit: &Fit, [low, high]: [f64; 2]) -> Result<Table> {
    let columns = vec![
        Column::new("Best ν", "The degrees of freedom with the largest likelihood"),
        Column::new("Lowest ν", "The lowest ν₀ that is not rejected"),
        Column::new("Highest ν", "The highest ν₀ that is not rejected"),
        Column::new("Mean ρ", "The mean over the pairs of the correlation sin(πτ/2)"),
        Column::new(
            "λ at that ρ",
            "Tail dependence: the chance that one series is at an extreme given that another is",
        ),
        Column::new("1 + γ", "Λ is divided by this before it is compared with χ²"),
    ];
    let correlation = fit.mean_correlation();
    let lambda = Copula::student(2, correlation, fit.nu)?.lower_tail();
    let nus = [fit.nu, low, high].map(|nu| Cell::Number(nu, 2 * nu_decimals(nu)));
    let rest = [Cell::Number(correlation, 3), Cell::Number(lambda, 3), Cell::Number(1.0 + fit.scaling.gamma, 2)];
    Ok(Table::new("The fitted t copula", columns, [[nus, rest].concat()]))
}
