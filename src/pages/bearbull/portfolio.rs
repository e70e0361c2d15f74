//! Portfolio ρ(p) of the focus, and the tail coefficient that it estimates.

use super::curves::{self, Point};
use super::{FEW_ROWS, p_value_clause, share_notes, shares_clause, without_resamples};
use crate::Result;
use crate::analysis::bearbull::{self, LEAST_SHARE, Options, Portfolio, smallest_sound_share};
use crate::chart::{Cell, Column, Link, Table, format};
use crate::data::Panel;
use crate::pages::words::subject;
use crate::pages::{Block, Context, Figure, Prominence, Verdict};
use crate::session::Page;

pub fn portfolio(context: &Context) -> Result<Figure> {
    let (panel, options, progress) = (context.focus()?, super::options(context)?, context.progress);
    let mut shares = curves::shares(1.0);
    shares.push(smallest_sound_share(panel.rows()).max(LEAST_SHARE));
    let curve = |options: &Options| bearbull::portfolio_curve(&panel, &shares, options, progress);
    let show = |chosen: &Portfolio, curve: &[Portfolio]| figure(context, &panel, &options, chosen, curve);
    let estimate = || bearbull::portfolio(&panel, &without_resamples(&options), progress);

    let banded = curves::band_options(&options);
    let curve = context.cached(&panel, &banded, || {
        if context.early.is_some() {
            let (chosen, bare) = (estimate()?, curve(&without_resamples(&banded))?);
            context.show_early(|| show(&chosen, &bare));
        }
        curve(&banded)
    })?;
    let chosen = context.cached(&panel, &options, || {
        if context.early.is_some() {
            let chosen = estimate()?;
            context.show_early(|| show(&chosen, &curve));
        }
        bearbull::portfolio(&panel, &options, progress)
    })?;
    Ok(show(&chosen, &curve))
}

/// After its evenly spaced points, `curve` has one at the smallest sound share.
fn figure(context: &Context, panel: &Panel, options: &Options, chosen: &Portfolio, curve: &[Portfolio]) -> Figure {
    let alpha = context.settings.bearbull.alpha;
    let (curve, tail) = (&curve[..curves::POINTS], &curve[curves::POINTS]);
    let both =
        |at: &Portfolio| [at.lower, at.upper].map(|end| Point { share: end.share, rho: end.rho, error: end.error });
    let points: Vec<[Point; 2]> = curve.iter().map(both).collect();
    let names = subject(context, panel);
    let chart = curves::frame(format!("ρ(p) of {names}"), "Portfolio ρ(p)", panel.rows(), 1.0, options)
        .layers(curves::bear_and_bull(&points, both(chosen), alpha));

    let fewest = tail.lower.rows.min(tail.upper.rows);
    let sparse = (fewest < FEW_ROWS).then(|| {
        format!(
            "At the smallest sound p, one tail holds every series on {}, so single rows rule the tail coefficient and \
             its error is unsure. Fewer series, or the pairs, say more.",
            format::counted(fewest, "row")
        )
    });
    let (verdict, text) = finding(&names, chosen, alpha);
    let tail_title = format!("Tail coefficients, at the smallest sound p of {}", format::percent(tail.lower.share, 1));
    let chosen_title = format!("At {}", shares_clause(options.p, options.upper_share()));
    let lead =
        if panel.width() == 2 { ("See its corners", Page::Corners) } else { ("Compare all pairs", Page::CornerPairs) };
    Figure::new(verdict, text)
        .lead(lead.0, Link::to(lead.1))
        .row(Prominence::Main, [Block::from(chart)])
        .row(Prominence::Detail, [table(chosen_title, chosen).into()])
        .row(Prominence::Detail, [table(tail_title, tail).into()])
        .notes(share_notes(panel, options).chain(sparse))
}

fn finding(names: &str, chosen: &Portfolio, alpha: f64) -> (Verdict, String) {
    let Portfolio { lower, upper, .. } = *chosen;
    let (Some(bear), Some(bull)) = (lower.rho, upper.rho) else {
        let shares = shares_clause(lower.share, upper.share);
        return (
            Verdict::NothingFound,
            format!("At {shares}, a tail is too small to hold a row, so ρ(p) has no value."),
        );
    };
    let rhos = format!(
        "For {names}, ρ(p), the closeness with which all share a tail, is {} in the lowest {} and {} in the highest {}",
        format::fixed(bear, 2),
        format::level(lower.share),
        format::fixed(bull, 2),
        format::level(upper.share)
    );
    // If the two ends are alike, the mean of their rows is what each can expect. Going by the smaller would
    // dismiss the very gap that the test looks for.
    if lower.rows + upper.rows < 2 * FEW_ROWS {
        let (falls, rises) = (format::counted(lower.rows, "row"), format::count(upper.rows));
        let text = format!("{rhos}. All are low together on {falls} and high on {rises}: too few to compare.");
        return (Verdict::NothingFound, text);
    }
    let Some(p_value) = chosen.p_value() else {
        return (Verdict::Described, format!("{rhos}."));
    };
    let reading = match (p_value <= alpha, bear > bull) {
        (false, _) => "Chance can explain that gap",
        (true, true) => "They fall together more than they rise together",
        (true, false) => "They rise together more than they fall together",
    };
    (Verdict::of_test(p_value <= alpha), format!("{rhos}. {reading} ({}).", p_value_clause(p_value)))
}

fn table(title: String, at: &Portfolio) -> Table {
    let columns = vec![
        Column::new("Tail", "Bear: the lowest ranks. Bull: the highest"),
        Column::new("ρ(p)", "How closely all series share that tail: 0 if independent, 1 if identical"),
        Column::new("± error", "Its standard error, from resampling whole rows"),
        Column::new("C(p,p)/p", "Of the rows with one series in its tail, the share with all of them there"),
        Column::new("Rows", "The rows on which every series is in its tail"),
    ];
    let records = [("Bear", at.lower), ("Bull", at.upper)].map(|(name, end)| {
        let [rho, error, share] = [end.rho, end.error, Some(end.joint_share)].map(|value| Cell::number(value, 3));
        vec![Cell::text(name), rho, error, share, Cell::Count(end.rows)]
    });
    Table::new(title, columns, records)
}
