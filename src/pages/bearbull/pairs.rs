//! All pairs: their mean rho against p, the verdict on its gap, and each pair by itself.

use std::sync::Arc;

use super::curves::{self, Point};
use super::words::share_notes;
use super::{PairValue, inputs, pair_finding, pair_tables};
use crate::Result;
use crate::analysis::bearbull::{self, AllPairs, MeanCurve, MeanGap, Options};
use crate::chart::{Chart, Dash, Ink, Layer, Link, Ramp, format};
use crate::data::Panel;
use crate::pages::charts::{Shading, pair_matrix};
use crate::pages::{Block, Context, Figure, Prominence, Verdict};
use crate::session::Page;
use crate::stats::pair_count;

/// The curves and the verdict, without the tests of single pairs.
pub fn card(context: &Context) -> Result<Figure> {
    let (panel, options, alpha) = (context.panel()?, inputs::options(context)?, context.settings.bearbull.alpha);
    let curve = bearbull::mean_curve(panel, &options, context.progress)?;
    let drawn =
        |finding: Figure, chosen| finding.row(Prominence::Main, [means(panel, &options, &curve, chosen).into()]);
    let tested = |context: &Context| match bearbull::mean_gap(panel, &options, context.progress) {
        Ok(found) => Ok(drawn(pair_finding::of(panel, &options, &found, alpha), Some(found))),
        Err(error) if error.is_heavy_work() => {
            let finding = Figure::new(Verdict::Described, "Too many pairs to test falls against rises at a glance");
            Ok(drawn(finding.notes([error.to_string()]), None))
        }
        Err(error) => Err(error),
    };
    context.in_stages(&[&|_| Ok(drawn(pair_finding::before_test(), None))], &tested)
}

/// The finding and the notes of [`pairs`].
pub fn verdict(context: &Context, options: &Options, found: &AllPairs) -> Result<Figure> {
    let (panel, alpha) = (context.panel()?, context.settings.bearbull.alpha);
    let untested = found.pairs.len() - found.tested();
    let untested = (untested > 0).then(|| {
        format!(
            "There is no test for {}: a corner has under 3 rows, is constant, or does not vary when resampled.",
            format::counted(untested, "pair")
        )
    });
    let finding = pair_finding::of(panel, options, &found.mean_gap, alpha);
    Ok(pair_finding::with_single_pairs(finding, panel, found, alpha).notes(share_notes(panel, options).chain(untested)))
}

/// Always the whole panel: a click on a cell selects a pair, and the matrix must still be there afterwards.
pub fn pairs(context: &Context) -> Result<Figure> {
    let (panel, options, progress) = (context.panel()?, inputs::options(context)?, context.progress);
    let settings = &context.settings.bearbull;
    bearbull::require_runs(panel, std::slice::from_ref(&options), progress)?;
    let curve = bearbull::mean_curve(panel, &options, progress)?;
    let drawn = |finding: Figure, found: &AllPairs, value: PairValue| {
        let charts = [means(panel, &options, &curve, Some(found.mean_gap)), matrix(panel, found, value)];
        finding.row(Prominence::Main, charts.map(Block::from))
    };
    let (alpha, value) = (settings.alpha, settings.pair_value);
    let estimated = |context: &Context, finding: Figure| -> Result<Figure> {
        let bare = bearbull::run(panel, &options.without_resamples(), context.progress)?;
        Ok(drawn(finding, &bare, if value == PairValue::Statistic { PairValue::Gap } else { value }))
    };
    let with_verdict = |context: &Context| {
        let found = bearbull::mean_gap(panel, &options, context.progress)?;
        estimated(context, pair_finding::of(panel, &options, &found, alpha))
    };
    let tested = |context: &Context, others: &[AllPairs]| -> Result<Figure> {
        let chosen = Arc::new(bearbull::run(panel, &options, context.progress)?);
        let mut rising: Vec<&AllPairs> = others.iter().chain([&*chosen]).collect();
        rising.sort_by(|a, b| a.p.total_cmp(&b.p));
        Ok(drawn(verdict(context, &options, &chosen)?, &chosen, value)
            .lead("See the portfolio as a whole", Link::to(Page::CornerPortfolio).of([]))
            .row(Prominence::Detail, [pair_tables::means(&rising, &chosen).into()])
            .row(Prominence::Detail, [pair_tables::rejections(&rising, &chosen, alpha).into()])
            .row(Prominence::Detail, [pair_tables::pairs(panel, &chosen, value, alpha).into()]))
    };
    let compared = |context: &Context| match other_levels(context, &options) {
        Err(error) if error.is_heavy_work() => {
            Ok(tested(context, &[])?.notes([format!("Other values of p are left out. {error}")]))
        }
        others => tested(context, &others?),
    };
    let untested = |context: &Context| estimated(context, pair_finding::before_test());
    context.in_stages(&[&untested, &with_verdict, &|context| tested(context, &[])], &compared)
}

/// All pairs at the values of p that the tables compare with the chosen one.
fn other_levels(context: &Context, chosen: &Options) -> Result<Vec<AllPairs>> {
    let compared = |&p: &f64| Options { p, q: None, ..chosen.clone() };
    let mut others: Vec<Options> = context.settings.bearbull.levels.iter().map(compared).collect();
    others.retain(|other| other.p <= 0.5 && (other.p, other.p) != (chosen.p, chosen.upper_share()));
    others.sort_by(|a, b| a.p.total_cmp(&b.p));
    others.dedup();
    bearbull::require_runs(context.panel()?, &others, &context.progress.for_extras())?;
    others.iter().map(|other| bearbull::run(context.panel()?, other, context.progress)).collect()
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

fn means(panel: &Panel, options: &Options, curve: &MeanCurve, chosen: Option<MeanGap>) -> Chart {
    let point = |share: f64, rho: Option<f64>| Point { share, rho, error: None };
    let points: Vec<[Point; 2]> =
        curve.points.iter().map(|&(share, at)| [point(share, at.lower), point(share, at.upper)]).collect();
    let (p, q) = (options.p, options.upper_share());
    let chosen = [point(p, chosen.and_then(|at| at.lower)), point(q, chosen.and_then(|at| at.upper))];
    let title = match pair_count(panel.width()) {
        all if all == curve.pairs => "Mean over all pairs".to_owned(),
        all => format!("Mean over {} of the {} pairs", format::count(curve.pairs), format::count(all)),
    };
    curves::frame(title, "Mean rho", panel.rows(), p.max(q).max(0.5), options)
        // With 0 in sight, a gap of a hundredth does not fill the chart.
        .layer(Layer::line("Independence", Ink::Muted, Dash::Thin, [[0.0, 0.0], [0.5, 0.0]]).unlisted())
        .layers(curves::bear_and_bull(&points, chosen, None))
}
