use std::sync::{Arc, Mutex};

use super::*;
use crate::analysis::var::tests::returns;
use crate::analysis::var::{self, Coverage, Forecast, Method};
use crate::data::{Panel, Prepared, SeriesId, Step, ValueKind};
use crate::pages::{Context, Figure, Verdict, with_panel};
use crate::session::{Defaults, Settings};
use crate::setting::{Setting, named_in};

fn panel(rows: usize) -> Panel {
    Panel::from_columns(returns(3, rows, 1.0)).unwrap()
}

fn few_draws() -> Settings {
    let mut settings = Settings::default();
    (settings.var.draws, settings.lcp.options.paths) = (1_000, 200);
    settings
}

#[test]
fn the_finding_gives_the_next_day_and_says_who_held_the_level() {
    let panel = panel(1_250);
    let backtest =
        with_panel(&panel, &few_draws(), |context| var::run(&panel, &options(context)?, context.progress)).unwrap();
    let text = |counts: [usize; 4]| {
        let mut backtest = backtest.clone();
        (backtest.next[6].var, backtest.next[6].shortfall) = (-0.0123, -0.02);
        for (place, count) in [6, 0, 1, 2].into_iter().zip(counts) {
            let forecast = &mut backtest.results[place];
            forecast.exceeded = (0..1_000).map(|day| day < count).collect();
            forecast.coverage = Coverage::of(&forecast.exceeded, 0.05);
        }
        let forecasts: Vec<&Forecast> = [6, 0, 1, 2].map(|place| &backtest.results[place]).into();
        finding::figure(&backtest, &forecasts, Step::Day).finding.text()
    };
    assert_eq!(
        text([50, 48, 55, 52]),
        "The next day has a 5% chance of a loss above 1.2%. By historical simulation after row 1250; such losses average \
         2.0%. It was exceeded in 5.0% of 1,000 days, within chance of its level. The other methods held too."
    );
    assert!(text([50, 48, 50, 90]).ends_with("RiskMetrics missed the level (9.0%)."));
    assert!(text([63, 63, 63, 66]).ends_with("(6.6%), though the data cannot tell the methods apart."));
    assert!(text([90, 0, 90, 90]).starts_with("The next day may have more than the forecast 5% chance"));
    assert!(text([20, 0, 50, 90]).ends_with("too seldom. The moving window held the level (5.0%)."));
}

#[test]
fn a_short_backtest_says_that_it_cannot_tell() {
    for page in [backtest::page, portfolios::page] {
        let finding = with_panel(&panel(60), &few_draws(), page).unwrap().finding;
        assert!(
            finding.text().contains("A backtest of 30 rows is too short to tell") && finding.verdict != Verdict::Found
        );
    }
}

#[test]
fn the_papers_window_stays_wherever_it_runs_unless_it_is_to_be_fitted() {
    let window = |defaults, rows| sizes(&Settings { defaults, ..Settings::default() }, rows).window;
    assert_eq!([250, 251].map(|rows| window(Defaults::Paper, rows)), [125, 250]);
    assert_eq!([251, 500].map(|rows| window(Defaults::Fitted, rows)), [125, 250]);
}

#[test]
fn the_backtest_follows_the_weights_the_level_and_the_methods_drawn() {
    let (panel, mut settings) = (panel(520).select(&[2, 0]).unwrap(), few_draws());
    settings.var.weights.insert(SeriesId(2), -1.0);
    (settings.var.level, settings.var.drawn) = (0.025, [Method::RiskMetrics].into());
    let figure = with_panel(&panel, &settings, backtest::page).unwrap();
    let chart = figure.charts().next().unwrap();
    let legend: Vec<&str> = chart.layers.iter().filter(|layer| layer.in_legend).map(|layer| &*layer.name).collect();
    assert_eq!(legend, ["P&L", "RiskMetrics", "Exceeded"]);
    assert!(chart.title.contains("2.5%") && figure.finding.evidence.contains("of the gross value"));
    assert_eq!(figure.tables().map(|table| table.rows.count()).collect::<Vec<_>>(), [4, 12, 12]);
}

#[test]
fn the_portfolios_page_lists_the_equal_one_and_a_hundred_more() {
    let figure = with_panel(&panel(500), &few_draws(), portfolios::page).unwrap();
    assert!(figure.finding.headline.ends_with("over 101 portfolios") && figure.finding.evidence.contains("±54%"));
    assert_eq!(figure.tables().map(|table| table.rows.count()).collect::<Vec<_>>(), [8, 101]);
}

#[test]
fn an_error_near_the_margin_of_chance_gets_a_decimal() {
    let panel = panel(500);
    let run = |context: &Context| var::portfolios(&panel, &inputs::historical(&options(context)?), context.progress);
    let all = with_panel(&panel, &few_draws(), run).unwrap();
    let text = |average| {
        let mut errors = all.results[0].clone();
        (errors.average, errors.chance_margin) = (average, 0.308);
        portfolios::finding(&[&errors], &all, Step::Day).finding.text()
    };
    assert!(text(0.313).contains("+31.3%") && text(0.313).contains("±30.8%") && text(0.1).ends_with("±31%."));
}

#[test]
fn historical_simulation_comes_first_once_and_alone_serves_the_card() {
    let methods = |figure: &Figure| figure.tables().next().unwrap().rows.count();
    let shown = Mutex::new(Vec::new());
    let show = |figure: Figure| shown.lock().unwrap().push(methods(&figure));
    with_panel(&panel(500), &few_draws(), |context| {
        let watched = Context { early: Some(&show), ..*context };
        let figures = [backtest::card, backtest::page, backtest::page].map(|build| build(&watched).unwrap());
        assert_eq!(figures.each_ref().map(methods), [1, 4, 4]);
        assert_eq!(figures[0].finding.headline, figures[1].finding.headline);
    });
    assert_eq!(*shown.lock().unwrap(), [1]);
}

#[test]
fn profit_and_loss_is_replayed_as_amounts_and_not_simulated() {
    let amounts: Vec<Vec<f64>> = panel(300).columns().map(|column| column.iter().map(|x| 1e6 * x).collect()).collect();
    let (books, mut settings) = (Panel::from_columns(amounts.clone()).unwrap(), few_draws());
    settings.var.window = Some(199);
    settings.var.weights.insert(SeriesId(1), -2.0);
    // With 199 scenarios, the 5% VaR is the tenth worst.
    let variances: Vec<_> = amounts.iter().map(|x| crate::stats::ewma::variances(&[x, &[0.0][..]].concat())).collect();
    let rescaled = |book: usize, row: usize| amounts[book][row] * (variances[book][300] / variances[book][row]).sqrt();
    let mut scenarios: Vec<f64> =
        (101..300).map(|row| rescaled(0, row) - 2.0 * rescaled(1, row) + rescaled(2, row)).collect();
    scenarios.sort_by(f64::total_cmp);

    let prepared = Ok(Arc::new(Prepared { kind: ValueKind::Pnl, ..Prepared::of_returns(books.clone()) }));
    with_panel(&books, &settings, |context| {
        let context = &Context { prepared: &prepared, ..*context };
        let options = options(context).unwrap();
        let found = var::run(&books, &options, context.progress).unwrap();
        assert!((found.next[0].var / scenarios[9] - 1.0).abs() < 1e-9);
        assert_eq!(found.pnl[0], amounts[0][199] - 2.0 * amounts[1][199] + amounts[2][199]);
        for page in [backtest::page, backtest::card] {
            let headline = page(context).unwrap().finding.headline.replace(',', "");
            let loss: f64 = headline.split_once("a loss above ").unwrap().1.parse().unwrap();
            assert!((loss / scenarios[9] + 1.0).abs() < 0.005 && loss % 10.0 == 0.0, "{headline}");
        }
        assert!(portfolios::page(context).unwrap().charts().next().is_some());
        let refusal = var::run(&books, &var::Options { methods: Method::ALL.into(), ..options }, context.progress);
        assert_eq!(named_in(&refusal.unwrap_err().to_string()), [Setting::Methods]);
    });
}
