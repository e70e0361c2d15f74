//! One pair: rho in its two corners against p, the corners in a scatter, and the test.

use super::curves::{self, Point};
use super::words::{NAME_LENGTH, share_notes, shares_clause};
use super::{corner_finding, inputs};
use crate::Result;
use crate::analysis::Estimator;
use crate::analysis::bearbull::{self, Alternative, CornerRho, METHOD, Options, Pair, reference};
use crate::chart::{Axis, Cell, Chart, Column, Dash, Dot, Ink, Layer, Link, Record, Scale, Shape, Table, format};
use crate::data::Panel;
use crate::pages::charts::steady_truth;
use crate::pages::{Block, Context, Figure, Prominence};
use crate::session::{Defaults, Page};
use crate::stats::pair_count;

/// More dots than this only blacken the scatter.
const MOST_DOTS: usize = 20_000;

/// All of the page but its curves.
struct Chosen<'a> {
    panel: &'a Panel,
    options: &'a Options,
    alpha: f64,
    pair: Pair,
    /// The number of pairs from which it was picked, if the user did not select it.
    picked_from: Option<usize>,
}

pub fn corners(context: &Context) -> Result<Figure> {
    let (options, progress, alpha) = (inputs::options(context)?, context.progress, context.settings.bearbull.alpha);
    let (picked, width) = (picked_pair(context, &options)?, context.panel()?.width());
    let picked_from = picked.is_some().then(|| pair_count(width));
    let panel = picked.map_or_else(|| context.pair(METHOD), Ok)?;
    let pair = bearbull::run(&panel, &options, progress)?.pairs[0];
    let chosen = Chosen { panel: &panel, options: &options, alpha, pair, picked_from };

    let last = if options.p.max(options.upper_share()) > 0.5 { 1.0 } else { 0.5 };
    let shares = curves::shares(last);
    let gaussian = reference::gaussian_curve(&panel, &shares, progress)?;
    let gaussian = shares.iter().zip(gaussian.iter()).map(|(&share, rho)| [share, rho.unwrap_or(f64::NAN)]);
    let ranks = [0, 1].map(|series| panel.pseudo_observations(series));
    // Clayton's copula has the same rho in every lower corner.
    let true_lower_rho = steady_truth(context, &panel, |law| law.clayton_theta.map(|_| law.rho));
    let figure = |context: &Context, of_curve: &Options| -> Result<Figure> {
        let curve = bearbull::curve(&panel, &shares, of_curve, context.progress)?;
        let points: Vec<[Point; 2]> = shares.iter().zip(&curve).map(|(&p, pair)| points(pair, p, p)).collect();
        let chart = curves::frame("Rho inside each corner", "Spearman's rho", panel.rows(), last, &options)
            .layer(Layer::line("Gaussian", Ink::Muted, Dash::Thin, gaussian.clone()))
            .layer(Layer::horizontals("True bear rho", Ink::Strong, Dash::Dashed, true_lower_rho))
            .layers(curves::bear_and_bull(&points, chosen.points(), Some(alpha)));
        let figure = chosen.figure(chart, &ranks);
        Ok(if width > 2 { figure.lead("Compare all pairs", Link::to(Page::CornerPairs)) } else { figure })
    };
    let (bare, banded) = (options.without_resamples(), curves::band_options(&options));
    context.in_stages(&[&|context| figure(context, &bare)], &|context| figure(context, &banded))
}

/// Where no pair is selected, the one that shows the most. Older workspaces keep their first two series.
fn picked_pair(context: &Context, options: &Options) -> Result<Option<Panel>> {
    let panel = context.panel()?;
    if context.selected()?.len() >= 2 || panel.width() <= 2 || context.settings.defaults == Defaults::Paper {
        return Ok(None);
    }
    // It is picked at the default share, so that it stays while p is dragged.
    let at_default = Options { estimator: options.estimator, seed: options.seed, ..Options::fitted(panel.rows()) };
    bearbull::clearest_pair(panel, &at_default, context.progress)?.map(|series| panel.select(&series)).transpose()
}

fn points(pair: &Pair, p: f64, q: f64) -> [Point; 2] {
    [(pair.lower, p), (pair.upper, q)].map(|(CornerRho { rho, error, .. }, share)| Point { share, rho, error })
}

impl Chosen<'_> {
    fn points(&self) -> [Point; 2] {
        points(&self.pair, self.options.p, self.options.upper_share())
    }

    fn figure(&self, curves: Chart, ranks: &[Vec<f64>; 2]) -> Figure {
        let [lower, upper] = bearbull::rows_in_corners(self.panel, self.options);
        let shared = lower.iter().filter(|row| upper.binary_search(row).is_ok()).count();
        let overlap = (shared > 0).then(|| {
            format!(
                "Both corners hold {} on their common edge. Lower p to part them.",
                self.panel.step().counted(shared)
            )
        });
        let bias = (self.options.estimator == Estimator::Paper).then_some(
            "The paper's formula is too high by about 6 over the rows in the corner, which alone lifts both curves \
             towards the left.",
        );
        corner_finding::of(self.panel, self.options, &self.pair, self.picked_from, self.alpha)
            .row(Prominence::Main, [Block::from(curves), self.scatter(ranks, &lower, &upper).into()])
            .row(Prominence::Detail, [self.tests().into()])
            .row(Prominence::Detail, [self.estimates().into()])
            .notes(share_notes(self.panel, self.options).chain(overlap))
            .notes(bias)
            .notes(["Choose p before looking at the curves: a p picked for its gap makes the p-value too small."])
    }

    fn scatter(&self, ranks: &[Vec<f64>; 2], lower: &[usize], upper: &[usize]) -> Chart {
        let stride = self.panel.rows().div_ceil(MOST_DOTS);
        let dots = |rows: &[usize]| -> Vec<Dot> {
            let stamps = self.panel.stamps();
            let dot = |&row: &usize| Dot { at: [ranks[0][row], ranks[1][row]], stamp: Some(stamps[row]), link: None };
            rows.iter().step_by(stride).map(dot).collect()
        };
        let outside = |row: &usize| lower.binary_search(row).is_err() && upper.binary_search(row).is_err();
        let others: Vec<usize> = (0..self.panel.rows()).filter(outside).collect();
        let [x, y] = [0, 1].map(|series| {
            let name = format::shortened(self.panel.name(series), NAME_LENGTH);
            Axis::new(format!("Rank of {name}"), Scale::Percent).range(0.0, 1.0)
        });
        let edge = |at: f64, end: f64| [[end, at], [at, at], [at, end]];
        let title = if stride == 1 { "The two corners".to_owned() } else { format!("The corners, 1 row in {stride}") };
        Chart::new(title, x, y).square().layers([
            Layer::dots("Other rows", Ink::Muted, Shape::Circle, 1.0, dots(&others)).unlisted(),
            Layer::dots("Bear", Ink::Bear, Shape::Down, 1.5, dots(lower)),
            Layer::dots("Bull", Ink::Bull, Shape::Up, 1.5, dots(upper)),
            Layer::line("Bear edge", Ink::Bear, Dash::Solid, edge(self.options.p, 0.0)).unlisted(),
            Layer::line("Bull edge", Ink::Bull, Dash::Dashed, edge(1.0 - self.options.upper_share(), 1.0)).unlisted(),
        ])
    }

    fn tests(&self) -> Table {
        let alone = if self.picked_from.is_some() { ", had it not been picked" } else { "" };
        let columns = vec![
            Column::new("Claim", "What the test sets out to show; the first is two-sided, the others one-sided"),
            Column::new("Gap", "Bear rho less bull rho"),
            Column::new("z", "The gap in bootstrap standard errors"),
            Column::new("p-value", "The chance of a z this far in the claim's direction, if the two rhos are equal"),
            Column::new(
                format!("At {}{alone}", format::level(self.alpha)),
                "Whether the test shows the claim at level α",
            ),
        ];
        let enough_rows = self.pair.has_enough_rows();
        let claims = [
            ("The corners differ", Alternative::Different),
            ("Bear rho is higher", Alternative::BearTighter),
            ("Bull rho is higher", Alternative::BullTighter),
        ];
        let records = claims.map(|(claim, alternative)| {
            let shown = enough_rows && self.pair.shows(alternative, self.alpha);
            let cells = vec![
                Cell::text(claim),
                Cell::number(self.pair.gap(), 3),
                Cell::number(self.pair.statistic(), 2),
                self.pair.p_value(alternative).map_or(Cell::Missing, Cell::PValue),
                Cell::text(match (enough_rows, shown) {
                    (false, _) => "Too few rows",
                    (true, false) => "Not significant",
                    (true, true) => "Significant",
                }),
            ];
            Record { cells, link: None, stands_out: shown }
        });
        Table::new(format!("Tests at {}", shares_clause(self.options.p, self.options.upper_share())), columns, records)
    }

    fn estimates(&self) -> Table {
        let columns = vec![
            Column::new("Corner", "Bear: both series low. Bull: both high"),
            Column::new("Share", "p or q: the part of each series' values that counts as low or high"),
            Column::new("Rows", "The rows on which both series are in that tail"),
            Column::new("Rho", "Spearman's rho over those rows"),
            Column::new("± error", "Its standard error, from resampling those rows"),
        ];
        let corners =
            [("Bear", self.options.p, self.pair.lower), ("Bull", self.options.upper_share(), self.pair.upper)];
        let records = corners.map(|(name, share, CornerRho { rows, rho, error })| {
            let (rho, error) = (Cell::number(rho, 3), Cell::number(error, 3));
            vec![Cell::text(name), Cell::Percent(share, 1), Cell::Count(rows), rho, error]
        });
        Table::new("The two corners", columns, records)
    }
}
