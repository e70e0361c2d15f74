//! All pairs: their matrix, how many differ between falls and rises, and how many chance would give.

use std::sync::Arc;

use super::curves::{self, Point};
use super::{PairValue, pair_finding, pair_tables, share_notes, without_resamples};
use crate::Result;
use crate::analysis::bearbull::{self, AllPairs, Options, Pair};
use crate::chart::{Chart, Ink, Link, Ramp, format};
use crate::data::Panel;
use crate::pages::charts::{Shading, pair_matrix};
use crate::pages::{Block, Context, Figure, Prominence};
use crate::session::Page;

/// Always the whole panel: a click on a cell selects a pair, and the matrix must still be there afterwards.
pub fn pairs(context: &Context) -> Result<Figure> {
    let (panel, options) = (context.panel()?, super::options(context)?);
    let compared = |&p: &f64| Options { p, q: None, ..options.clone() };
    let mut others: Vec<Options> = context.settings.bearbull.levels.iter().map(compared).collect();
    others.retain(|other| other.p <= 0.5 && (other.p, other.p) != (options.p, options.upper_share()));
    others.sort_by(|a, b| a.p.total_cmp(&b.p));
    others.dedup();
    let left_out = !bearbull::affordable_as_extras(panel, &others);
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
    let headline = if options.resamples == 0 {
        pair_finding::before_tests(chosen)
    } else {
        pair_finding::of(panel, chosen, settings.alpha)
    };
    headline
        .lead("See the portfolio as a whole", Link::to(Page::CornerPortfolio).of([]))
        .row(Prominence::Main, charts.map(Block::from))
        .row(Prominence::Detail, [pair_tables::means(&rising, chosen).into()])
        .row(Prominence::Detail, [pair_tables::rejections(&rising, chosen, settings.alpha).into()])
        .row(Prominence::Detail, [pair_tables::pairs(panel, chosen, value, settings.alpha).into()])
        .notes(share_notes(panel, options).chain(untested))
        .notes((chosen.pairs.len() > 1).then_some(
            "Pairs share series and rows, so chance rejections come in clusters: a count can be far from its average \
             with nothing behind it.",
        ))
}

fn matrix(panel: &Panel, found: &AllPairs, value: PairValue) -> Chart {
    // The ends are fixed, so that a panel with nothing in it looks faint.
    let rho = |ink| Shading { ink, ramp: Ramp::Sequential, ends: [0.0, 1.0], label: |rho| format::fixed(rho, 2) };
    let gap = Shading { ramp: Ramp::Diverging, ends: [-0.4, 0.4], ..rho(Ink::Bear) };
    let (title, shading) = match value {
        PairValue::Statistic => {
            ("Bear less bull, in standard errors", Shading { ends: [-4.0, 4.0], label: |z| format::fixed(z, 1), ..gap })
        }
        PairValue::Gap => ("Bear rho less bull rho", gap),
        PairValue::Lower => ("Bear rho", rho(Ink::Bear)),
        PairValue::Upper => ("Bull rho", rho(Ink::Bull)),
    };
    pair_matrix(title, panel, found.pairs.iter().map(|pair| (pair.series, value.of(pair))), shading, Page::Corners)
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
