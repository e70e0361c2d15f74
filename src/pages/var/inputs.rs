//! The options of the backtest for the data at hand, and the order in which its methods are shown.

use crate::analysis::var::{Hold, Method, Options};
use crate::data::{Panel, Prepared, ValueKind};
use crate::pages::{Context, Figure};
use crate::session::Settings;
use crate::work::Work;
use crate::{Progress, Result};

/// The window and the adaptive copula's grid for a panel of `rows` rows. The other fields are the defaults.
pub fn sizes(settings: &Settings, rows: usize) -> Options {
    let (grid, seed, default) = (&settings.lcp.options, settings.seed, Options::default());
    let window = settings.var.window.unwrap_or(Options::fitted(rows).window);
    let lcp = if window < default.window { grid.over_fitted(2 * window, seed) } else { grid.over_paper(seed) };
    let fitted = Options { window, lcp, ..default.clone() };
    let paper =
        Options { window: settings.var.window.unwrap_or(default.window), lcp: grid.over_paper(seed), ..default };
    let holds_a_test = |paper: &Options| paper.lcp.lengths().is_ok_and(|lengths| lengths[2] <= paper.window);
    settings.defaults.choose(paper, fitted, |paper| paper.window < rows && holds_a_test(paper))
}

pub fn options(context: &Context) -> Result<Options> {
    let (data, settings) = (context.data()?, &context.settings.var);
    let returns = &data.returns;
    let mut options = Options {
        weights: Some((0..returns.width()).map(|place| settings.weight(returns.id(place))).collect()),
        hold: settings.hold,
        prices: first_prices(data, context.settings).filter(|_| settings.hold == Hold::Shares),
        draws: settings.draws,
        portfolios: settings.portfolios,
        seed: context.settings.seed,
        is_pnl: data.kind == ValueKind::Pnl,
        ..sizes(context.settings, returns.rows())
    };
    if !options.levels.contains(&settings.level) {
        options.levels.push(settings.level);
    }
    Ok(if options.is_pnl { historical(&options) } else { options })
}

/// Each series' price before its first return, if the data has prices.
fn first_prices(data: &Prepared, settings: &Settings) -> Option<Vec<f64>> {
    let prices = Some(&data.levels).filter(|_| data.kind == ValueKind::Prices)?;
    let eve = prices.row_from(*data.returns.stamps().first()?).checked_sub(1)?;
    let price = |place: usize| match prices.column(place)[eve] {
        quoted if settings.preparation.is_flipped(prices.id(place)) => quoted.recip(),
        quoted => quoted,
    };
    Some((0..prices.width()).map(price).collect())
}

pub fn historical(options: &Options) -> Options {
    Options { methods: vec![Method::Historical], ..options.clone() }
}

/// The figure of all methods, after that of historical simulation alone, which stays if the draws are too much work.
pub fn in_two_steps<T>(
    context: &Context,
    run: fn(&Panel, &Options, &Progress) -> Result<T>,
    draw: fn(&Context, &T) -> Result<Figure>,
) -> Result<Figure> {
    let (returns, options, progress) = (&context.data()?.returns, options(context)?, context.progress);
    // With no budget, only results that were computed before come back.
    if let Ok(known) = run(returns, &options, &progress.with_budget(Work::NONE)) {
        return draw(context, &known);
    }
    let first = draw(context, &run(returns, &historical(&options), progress)?)?;
    context.show_early(|| first.clone());
    match run(returns, &options, progress) {
        Err(refusal) if refusal.is_heavy_work() => Ok(first.notes([refusal.to_string()])),
        all => draw(context, &all?),
    }
}
