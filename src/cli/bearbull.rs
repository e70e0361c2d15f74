//! `comove bearbull`.

use serde::Serialize;

use super::option::name_of;
use super::{Analysis, Output, set};
use crate::Result;
use crate::analysis::bearbull::{
    self, AllPairs, Alternative, Asymmetry, Options, Pair, Portfolio, smallest_sound_share,
};
use crate::data::Panel;
use crate::pages::Context;
use crate::pages::bearbull::{self as pages, PairValue};
use crate::session::Settings;

#[derive(clap::Args)]
pub struct Args {
    #[arg(long, value_name = "SHARES", value_delimiter = ',', allow_negative_numbers = true)]
    #[arg(help = format!("The share of each series' lowest values that makes a bear market; several, such as 0.1,0.2, are compared [default: {}]", Options::default().p))]
    p: Option<Vec<f64>>,
    /// The share of the highest values that makes a bull market; p + q is at most 1 [default: p]
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true)]
    q: Option<f64>,
    #[arg(long, allow_negative_numbers = true)]
    #[arg(help = format!("The level of the tests [default: {}]", pages::Settings::default().alpha))]
    alpha: Option<f64>,
    #[arg(long, value_name = "N")]
    #[arg(help = format!("The number of bootstrap resamples [default: {}]", Options::default().resamples))]
    resamples: Option<usize>,
    #[arg(long, value_enum, value_name = "VALUE")]
    #[arg(help = format!("What the table of pairs is ranked by [default: {}]", name_of(PairValue::default())))]
    rank_by: Option<PairValue>,
}

#[derive(Serialize)]
struct Fields<'a> {
    alpha: f64,
    smallest_sound_p: f64,
    portfolio_columns: Vec<&'a str>,
    tail: Tail,
    levels: Vec<Level<'a>>,
}

/// Portfolio ρ(p) at the smallest sound p, beside C(p, p)/p.
#[derive(Serialize)]
struct Tail {
    lower: Option<f64>,
    upper: Option<f64>,
    lower_joint_share: f64,
    upper_joint_share: f64,
}

#[derive(Serialize)]
struct Level<'a> {
    p: f64,
    q: f64,
    thin: bool,
    lower: Option<f64>,
    upper: Option<f64>,
    gap: Option<f64>,
    gap_error: Option<f64>,
    gap_p: Option<f64>,
    asymmetry: Asymmetry,
    absolute_gap: Option<f64>,
    tested: usize,
    rejected: usize,
    rejected_bear: usize,
    rejected_bull: usize,
    portfolio_lower: Option<f64>,
    portfolio_upper: Option<f64>,
    portfolio_lower_error: Option<f64>,
    portfolio_upper_error: Option<f64>,
    portfolio_p_value: Option<f64>,
    pairs: Vec<PairFields<'a>>,
}

#[derive(Serialize)]
struct PairFields<'a> {
    columns: [&'a str; 2],
    lower: Option<f64>,
    upper: Option<f64>,
    n_lower: usize,
    n_upper: usize,
    lower_error: Option<f64>,
    upper_error: Option<f64>,
    statistic: Option<f64>,
    p_value: Option<f64>,
    p_value_bear: Option<f64>,
    p_value_bull: Option<f64>,
}

impl Analysis for Args {
    fn configure(&self, settings: &mut Settings) -> Result<()> {
        let own = &mut settings.bearbull;
        set(&mut own.p, self.p.as_ref().map(|shares| shares.first().copied()));
        set(&mut own.levels, self.p.clone());
        set(&mut own.q, self.q.map(Some));
        set(&mut own.resamples, self.resamples);
        set(&mut own.alpha, self.alpha);
        set(&mut own.pair_value, self.rank_by);
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        let first = pages::options(context)?;
        let shares = self.p.clone().unwrap_or_else(|| vec![first.p]);
        let levels: Vec<Options> = shares.into_iter().map(|p| Options { p, ..first.clone() }).collect();
        bearbull::require_runs(context.panel()?, &levels, context.progress)?;
        if output.wants_json() { json(context, &levels, output) } else { text(context, &levels, output) }
    }
}

/// The first level in full, and the findings of the others.
fn text(context: &Context, levels: &[Options], output: &mut Output) -> Result<()> {
    let of_one_pair = (context.panel()?.width() == 2).then_some(pages::corners as fn(&Context) -> _);
    for (place, level) in levels.iter().enumerate() {
        let mut settings = context.settings.clone();
        settings.bearbull.p = Some(level.p);
        for page in [Some(pages::pairs as fn(&Context) -> _), of_one_pair, Some(pages::portfolio)].into_iter().flatten()
        {
            let mut figure = page(&Context { settings: &settings, ..*context })?;
            figure.rows.retain(|_| place == 0);
            output.figure(&figure);
        }
    }
    Ok(())
}

fn json(context: &Context, levels: &[Options], output: &mut Output) -> Result<()> {
    let (panel, focus, alpha) = (context.panel()?, context.focus()?, context.settings.bearbull.alpha);
    let sound = smallest_sound_share(panel.rows());
    let at_sound = Options { p: sound, q: None, ..levels[0].without_resamples() };
    let Portfolio { lower, upper, .. } = bearbull::portfolio(&focus, &at_sound, context.progress)?;
    let level = |options: &Options| {
        let portfolio = bearbull::portfolio(&focus, options, context.progress)?;
        Ok(Level::new(panel, &bearbull::run(panel, options, context.progress)?, &portfolio, alpha))
    };
    let fields = Fields {
        alpha,
        smallest_sound_p: sound,
        portfolio_columns: focus.names().collect(),
        tail: Tail {
            lower: lower.rho,
            upper: upper.rho,
            lower_joint_share: lower.joint_share,
            upper_joint_share: upper.joint_share,
        },
        levels: levels.iter().map(level).collect::<Result<_>>()?,
    };
    let mut figure = pages::verdict(context, &levels[0], &bearbull::run(panel, &levels[0], context.progress)?)?;
    for note in levels.iter().flat_map(|options| pages::share_notes(panel, options)) {
        if !figure.notes.contains(&note) {
            figure.notes.push(note);
        }
    }
    output.analysis(&fields, &figure)
}

impl<'a> Level<'a> {
    fn new(panel: &'a Panel, found: &AllPairs, portfolio: &Portfolio, alpha: f64) -> Self {
        let means = found.means();
        Self {
            p: found.p,
            q: found.q,
            thin: found.p.min(found.q) < smallest_sound_share(panel.rows()),
            lower: means.lower,
            upper: means.upper,
            gap: means.gap,
            gap_error: found.mean_gap.error,
            gap_p: found.mean_gap.p_value(),
            asymmetry: found.mean_gap.asymmetry(alpha),
            absolute_gap: means.absolute_gap,
            tested: found.tested(),
            rejected: found.rejections(Alternative::Different, alpha),
            rejected_bear: found.rejections(Alternative::BearTighter, alpha),
            rejected_bull: found.rejections(Alternative::BullTighter, alpha),
            portfolio_lower: portfolio.lower.rho,
            portfolio_upper: portfolio.upper.rho,
            portfolio_lower_error: portfolio.lower.error,
            portfolio_upper_error: portfolio.upper.error,
            portfolio_p_value: portfolio.p_value(),
            pairs: found.pairs.iter().map(|pair| PairFields::new(panel, pair)).collect(),
        }
    }
}

impl<'a> PairFields<'a> {
    fn new(panel: &'a Panel, pair: &Pair) -> Self {
        Self {
            columns: pair.series.map(|series| panel.name(series)),
            lower: pair.lower.rho,
            upper: pair.upper.rho,
            n_lower: pair.lower.rows,
            n_upper: pair.upper.rows,
            lower_error: pair.lower.error,
            upper_error: pair.upper.error,
            statistic: pair.statistic(),
            p_value: pair.p_value(Alternative::Different),
            p_value_bear: pair.p_value(Alternative::BearTighter),
            p_value_bull: pair.p_value(Alternative::BullTighter),
        }
    }
}
