//! All pairs: their matrix, how many differ between falls and rises, and how many chance would give.

use std::sync::Arc;

use super::curves::{self, Point};
use super::{FEW_ROWS, NAME_LENGTH, PairValue, pair_tables, share_notes, shares_clause, without_resamples};
use crate::Result;
use crate::analysis::bearbull::{self, AllPairs, Alternative, Options, Pair};
use crate::data::Panel;
use crate::figure::{
    Axis, Block, Chart, Context, Figure, Grid, Ink, Layer, Link, Mark, Page, Prominence, Ramp, Verdict, format,
};

/// Always the whole panel: a click on a cell selects a pair, and the matrix must still be there afterwards.
pub fn pairs(context: &Context) -> Result<Figure> {
    let (panel, options) = (context.panel()?, super::options(context)?);
    let compared = |&p: &f64| Options { p, q: None, ..options.clone() };
    let mut others: Vec<Options> = context.settings.bearbull.levels.iter().map(compared).collect();
    others.retain(|other| other.p <= 0.5 && (other.p, other.p) != (options.p, options.upper_share()));
    others.sort_by(|a, b| a.p.total_cmp(&b.p));
    others.dedup();
    let left_out = !bearbull::affordable(panel, &others);
    if left_out {
        others.clear();
    }

    // Each result that is not in the cache first shows all there is so far.
    let run = |options: &Options, meanwhile: &dyn Fn() -> Result<()>| {
        let bytes = |found: &AllPairs| size_of_val(found.pairs.as_slice());
        context.cached_sized(&(panel.digest(), options), bytes, || {
            meanwhile()?;
            bearbull::run(panel, options, context.progress)
        })
    };
    let chosen = run(&options, &|| {
        if context.early.is_some() && bearbull::affordable(panel, std::slice::from_ref(&options)) {
            let bare = run(&without_resamples(&options), &|| Ok(()))?;
            context.show_early(|| figure(context, panel, &without_resamples(&options), &[bare]));
        }
        Ok(())
    })?;
    let mut levels = vec![chosen];
    for other in &others {
        let found = run(other, &|| {
            context.show_early(|| figure(context, panel, &options, &levels));
            Ok(())
        })?;
        levels.push(found);
    }
    let note = left_out.then_some("Other values of p are left out: they would take too long for this many pairs.");
    Ok(figure(context, panel, &options, &levels).notes(note))
}

/// The chosen level is the first.
fn figure(context: &Context, panel: &Panel, options: &Options, levels: &[Arc<AllPairs>]) -> Figure {
    let (settings, chosen) = (&context.settings.bearbull, &levels[0]);
    let mut rising: Vec<&AllPairs> = levels.iter().map(Arc::as_ref).collect();
    rising.sort_by(|a, b| a.p.total_cmp(&b.p));
    let value = match settings.pair_value {
        PairValue::Statistic if options.resamples == 0 => PairValue::Gap,
        value => value,
    };
    let untested = chosen.count(|pair| pair.gap().is_none() || options.resamples > 0 && pair.statistic().is_none());
    let untested = (untested > 0).then(|| {
        format!(
            "There is no test for {}: a corner has under 3 rows, is constant, or does not vary when resampled.",
            format::counted(untested, "pair")
        )
    });
    let charts = [matrix(panel, chosen, value), means(panel, options, chosen, &rising, settings.alpha)];
    let headline = if options.resamples == 0 { before_tests(chosen) } else { finding(panel, chosen, settings.alpha) };
    headline
        .lead("See the portfolio as a whole", Link::to(Page::CornerPortfolio).of([]))
        .row(Prominence::Main, charts.map(Block::from))
        .row(Prominence::Detail, [pair_tables::means(&rising, chosen).into()])
        .row(Prominence::Detail, [pair_tables::rejections(&rising, chosen, settings.alpha).into()])
        .row(Prominence::Detail, [pair_tables::pairs(panel, chosen, value, settings.alpha).into()])
        .notes(share_notes(panel, options).chain(untested))
        .notes(["Pairs share series and rows, so chance rejections come in clusters: a count can be far from its \
                 average with nothing behind it."])
}

fn mean_rhos(found: &AllPairs) -> String {
    let means = found.means();
    let [lower, upper] = [means.lower, means.upper].map(|mean| format::fixed(mean.unwrap_or(f64::NAN), 2));
    format!("At {}, mean rho is {lower} in falls and {upper} in rises", shares_clause(found.p, found.q))
}

fn before_tests(found: &AllPairs) -> Figure {
    Figure::new(Verdict::Described, format!("{}. The tests are still running.", mean_rhos(found)))
}

/// The verdict rests on Bonferroni's bound, which holds however the pairs depend on each other.
fn finding(panel: &Panel, found: &AllPairs, alpha: f64) -> Figure {
    let tested = found.tested();
    if tested == 0 {
        let text = format!("At {}, no pair has two corners that can be compared.", shares_clause(found.p, found.q));
        return Figure::new(Verdict::NothingFound, text);
    }
    let differ = |pair: &Pair| pair.shows(Alternative::Different, alpha);
    let (differing, bear) = (found.count(differ), found.count(|pair| differ(pair) && pair.gap() > Some(0.0)));
    let enough_rows = |pair: &Pair| pair.fewest_rows() >= FEW_ROWS;
    let beyond = found.count(|pair| enough_rows(pair) && pair.stands_out(tested, alpha));
    let split = if differing == 0 { String::new() } else { format!(" ({} tighter in falls)", format::count(bear)) };
    let standing = match beyond {
        0 => "none stands".to_owned(),
        1 => "1 still stands".to_owned(),
        _ => format!("{} still stand", format::count(beyond)),
    };
    let expected = alpha * tested as f64;
    let text = format!(
        "{}. At the {} level the corners differ in {} of {}{split}, where chance gives about {}; {standing} out after \
         allowing for the number of tests.",
        mean_rhos(found),
        format::level(alpha),
        format::count(differing),
        format::counted(tested, "pair"),
        if expected < 10.0 { format::significant(expected, 1) } else { format::fixed(expected, 0) },
    );
    let text = match (found.pairs.len(), beyond) {
        (1, 0) => format!("{}; chance can explain that gap.", mean_rhos(found)),
        (1, _) => format!("{}, a gap beyond chance at the {} level.", mean_rhos(found), format::level(alpha)),
        _ => text,
    };
    let figure = Figure::new(Verdict::of_test(beyond > 0), text);
    let size = |pair: &Pair| pair.statistic().map_or(0.0, f64::abs);
    let clearest = found.pairs.iter().filter(|pair| enough_rows(pair)).max_by(|a, b| size(a).total_cmp(&size(b)));
    match clearest {
        Some(pair) if differ(pair) => {
            let label = format!("Open {}", pair_tables::names(panel, pair, NAME_LENGTH));
            figure.lead(label, pair_tables::link(panel, pair))
        }
        _ => figure,
    }
}

fn matrix(panel: &Panel, found: &AllPairs, value: PairValue) -> Chart {
    let width = panel.width();
    let mut values = vec![f64::NAN; width * width];
    for pair in &found.pairs {
        let ([a, b], figure) = (pair.series, value.of(pair).unwrap_or(f64::NAN));
        (values[a * width + b], values[b * width + a]) = (figure, figure);
    }
    // The ends are fixed, so that a panel with nothing in it looks faint.
    let (title, ink, ramp, ends) = match value {
        PairValue::Statistic => ("Bear less bull, in standard errors", Ink::Bear, Ramp::Diverging, [-4.0, 4.0]),
        PairValue::Gap => ("Bear rho less bull rho", Ink::Bear, Ramp::Diverging, [-0.4, 0.4]),
        PairValue::Lower => ("Bear rho", Ink::Bear, Ramp::Sequential, [0.0, 1.0]),
        PairValue::Upper => ("Bull rho", Ink::Bull, Ramp::Sequential, [0.0, 1.0]),
    };
    let label: fn(f64) -> String = match value {
        PairValue::Statistic => |z| format::fixed(z, 1),
        _ => |rho| format::fixed(rho, 2),
    };
    let pairs = Some(((0..width).map(|series| panel.id(series)).collect(), Page::Corners));
    let axis = || Axis::categories("Series", panel.names().map(|name| format::shortened(name, NAME_LENGTH)));
    let grid = Grid { columns: width, values, ramp, ends, label, pairs };
    Chart::new(title, axis(), axis()).square().layer(Layer::new(title, ink, Mark::Grid(grid)))
}

fn means(panel: &Panel, options: &Options, chosen: &AllPairs, rising: &[&AllPairs], alpha: f64) -> Chart {
    let points = |found: &AllPairs| {
        let means = found.means();
        [(found.p, means.lower), (found.q, means.upper)].map(|(share, rho)| Point { share, rho, error: None })
    };
    let curve: Vec<[Point; 2]> = rising.iter().filter(|found| found.p == found.q).map(|found| points(found)).collect();
    let last = chosen.p.max(chosen.q).max(0.5);
    curves::frame("Mean over all pairs", "Rho inside the corner", panel.rows(), last, options)
        .layers(curves::bear_and_bull(&curve, points(chosen), alpha))
}

impl PairValue {
    pub(super) fn of(self, pair: &Pair) -> Option<f64> {
        match self {
            Self::Statistic => pair.statistic(),
            Self::Gap => pair.gap(),
            Self::Lower => pair.lower.rho,
            Self::Upper => pair.upper.rho,
        }
    }
}
