use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::clayton::{Clayton, Seeds};
use super::covariance::Factor;
use super::lanes::LANES;
use super::noise::Noise;
use super::*;
use crate::analysis::lcp::{self, tests::clayton_columns};
use crate::copula::Copula;
use crate::data::Stamp;
use crate::stats::random::stream;
use crate::stats::ranks::doubled_ranks;
use crate::stats::summary::{mean, sorted};
use crate::stats::{ewma, normal};

/// Normal returns of 1% a day, joined by a Clayton copula.
pub(crate) fn returns(width: usize, rows: usize, theta: f64) -> Vec<Vec<f64>> {
    let scaled = |column: Vec<f64>| column.into_iter().map(|u| 0.01 * normal::quantile(u)).collect();
    clayton_columns(width, &[(rows, theta)], 4).into_iter().map(scaled).collect()
}

fn backtest(columns: Vec<Vec<f64>>, options: &Options) -> Result<Backtest> {
    run(&Panel::from_columns(columns)?, options, &Progress::default())
}

fn factor_rows(factor: &Factor) -> Vec<Vec<f32>> {
    let apart = |rows: Vec<[f32; 4]>| [0, 1, 2, 3].map(|which| rows.iter().map(|four| four[which]).collect());
    factor.grouped_rows().into_iter().flat_map(apart).collect()
}

fn few_draws() -> Options {
    Options { draws: 1_000, ..Options::default() }
}

#[test]
fn a_crash_changes_no_forecast_up_to_its_first_day() {
    let calm = returns(4, 420, 0.8);
    let mut crashed = calm.clone();
    crashed.iter_mut().for_each(|column| column[370..].iter_mut().for_each(|value| *value = -0.08 - value.abs()));
    let [calm, crashed] = [calm, crashed].map(|columns| backtest(columns, &Options::default()).unwrap());
    let first_day = 370 - 250;
    assert_eq!((calm.dates[first_day], calm.results.len()), (Stamp::row(371), 8));
    let bits = |values: &[f64]| values[..=first_day].iter().map(|value| value.to_bits()).collect::<Vec<_>>();
    for (before, after) in calm.results.iter().zip(&crashed.results) {
        assert_eq!(bits(&before.var), bits(&after.var));
        assert_eq!(bits(&before.shortfall), bits(&after.shortfall));
        assert!(after.exceeded[first_day]);
        assert!(before.var.iter().zip(&after.var).skip(first_day + 1).all(|(before, after)| *after < 1.5 * before));
    }
}

#[test]
fn the_next_days_forecast_is_the_one_that_a_longer_panel_makes_for_that_day() {
    let long = returns(3, 300, 0.8);
    let short: Vec<Vec<f64>> = long.iter().map(|column| column[..282].to_vec()).collect();
    for (weights, hold) in [(vec![1.0, 2.0, 3.0], Hold::Shares), (vec![1.0, -2.0, 1.0], Hold::Value)] {
        let options = Options { weights: Some(weights), hold, ..few_draws() };
        let (next, later) =
            (backtest(short.clone(), &options).unwrap().next, backtest(long.clone(), &options).unwrap());
        let on_that_day = |forecast: &Forecast| {
            let (method, alpha) = (forecast.method, forecast.alpha);
            Outlook { method, alpha, var: forecast.var[32], shortfall: forecast.shortfall[32] }
        };
        assert_eq!(next, later.results.iter().map(on_that_day).collect::<Vec<_>>());
    }
}

#[test]
fn historical_simulation_matches_its_definition_for_a_market_neutral_portfolio() {
    let (columns, day) = (returns(2, 300, 1.0), 280);
    let options = Options { weights: Some(vec![3.0, -3.0]), methods: vec![Method::Historical], ..Options::default() };
    let found = backtest(columns.clone(), &options).unwrap();
    assert!(found.is_gross && found.weights == [0.5, -0.5] && found.lcp_theta.is_empty());
    let variances: Vec<Vec<f64>> = columns.iter().map(|x| ewma::variances(x)).collect();
    let gain = |j: usize, t: usize| (columns[j][t] * (variances[j][day] / variances[j][t]).sqrt()).exp_m1();
    let pnl = sorted(&(day - 250..day).map(|t| 0.5 * (gain(0, t) - gain(1, t))).collect::<Vec<_>>());
    // The places are 12.55 and 2.51.
    for (forecast, (below, part)) in found.results.iter().zip([(12, 0.55), (2, 0.51)]) {
        assert!((forecast.var[30] - (pnl[below - 1] + part * (pnl[below] - pnl[below - 1]))).abs() < 1e-14);
        assert!((forecast.shortfall[30] - mean(&pnl[..below])).abs() < 1e-14);
        assert_eq!(forecast.coverage.record, Record::TooShort);
    }
}

#[test]
fn shares_held_gain_what_their_prices_do() {
    let (columns, counts, prices) = (returns(2, 260, 1.0), [2.0, 1.0], [10.0, 70.0]);
    let options =
        Options { weights: Some(counts.into()), hold: Hold::Shares, prices: Some(prices.into()), ..few_draws() };
    let value =
        |rows: usize| (0..2).map(|j| counts[j] * prices[j] * columns[j][..rows].iter().sum::<f64>().exp()).sum::<f64>();
    let found = backtest(columns.clone(), &options).unwrap();
    assert!((250..260).zip(&found.pnl).all(|(day, pnl)| (value(day + 1) / value(day) - 1.0 - pnl).abs() < 1e-13));
}

#[test]
fn screening_finds_the_same_worst_draws_as_valuing_all() {
    for (width, theta, window) in [(2, 0.0, 30), (5, 0.7, 250), (4, 7.0, 101), (3, 40.0, 60), (41, 0.2, 64)] {
        let mut columns = returns(width, window + 12, theta);
        // A crash, a leap, ties and a peg all bend the margins that the floors must stay under.
        (columns[0][window - 3], columns[0][window - 9]) = (-0.3, 0.4);
        columns[1][..window - 4].fill(if width == 4 { 0.0 } else { 0.001 });
        let options =
            Options { window, lcp: lcp::Options { paths: 200, ..lcp::Options::fitted(60) }, ..Options::default() };
        let progress = &Progress::default();
        let mut model = model::Model::of(&Panel::from_columns(columns).unwrap(), &options, progress).unwrap();
        std::sync::Arc::get_mut(&mut model).unwrap().thetas.iter_mut().for_each(|thetas| thetas[1] = theta);
        let shares: Vec<f32> = (0..width).map(|series| ((series + 1) % 3) as f32).collect();
        let tails = |is_screened: bool| {
            draws::each_day(&model, model.history.all_days(), 1, progress, |_, draws| {
                let pnl = if is_screened {
                    screen::worst(draws, 3_000, 150, &shares)?
                } else {
                    simulated::every_pnl(draws, 3_000, &shares)?
                };
                Ok(pnl.map(|pnl| simulated::lower_tails(pnl, &[150, 3])))
            })
        };
        assert_eq!(tails(true), tails(false), "{width} series");
    }
}

#[test]
fn fitted_settings_run_from_60_rows() {
    for (rows, window) in [(60, 30), (119, 59), (499, 249), (520, 250)] {
        let mut options = Options { draws: 1_000, ..Options::fitted(rows) };
        options.lcp.paths = 200;
        assert_eq!(backtest(returns(2, rows, 1.0), &options).unwrap().dates.len(), rows - window);
    }
}

#[test]
fn one_days_forecasts_match_a_plain_simulation() {
    const DRAWS: usize = 100_000;
    let (columns, weights) = (returns(3, 260, 1.5), [0.9, -0.3, 0.4]);
    let options = Options { weights: Some(weights.map(|w| 7.0 * w).to_vec()), draws: DRAWS, ..Options::default() };
    let found = backtest(columns.clone(), &options).unwrap();
    let (day, last) = (259, 9);
    assert!((found.pnl[last] - (0..3).map(|j| weights[j] * columns[j][day].exp_m1()).sum::<f64>()).abs() < 1e-15);

    let sigmas: Vec<Vec<f64>> =
        columns.iter().map(|x| ewma::variances(x).into_iter().map(f64::sqrt).collect()).collect();
    let residuals: Vec<Vec<f64>> =
        (0..3).map(|j| (day - 250..day).map(|t| columns[j][t] / sigmas[j][t]).collect()).collect();
    let path = lcp::run(&Panel::from_columns(residuals.clone()).unwrap(), &options.lcp, &Progress::default()).unwrap();
    assert!(
        (found.lcp_theta[last] - path.theta[18]).abs() < 1e-9
            && (found.window_theta[last] - path.global_theta).abs() < 1e-9
    );

    let ascending: Vec<Vec<f64>> = residuals.iter().map(|values| sorted(values)).collect();
    let mut factor = Factor::new(&Panel::from_columns(columns.clone()).unwrap());
    factor.advance_to(day, &Panel::from_columns(columns).unwrap(), &Progress::default()).unwrap();
    let factor = factor_rows(&factor);
    for forecast in &found.results[..6] {
        let theta = [found.lcp_theta[last], found.window_theta[last], 0.0][forecast.method as usize];
        let u = Copula::clayton(3, theta).unwrap().sample(DRAWS, 9);
        let log_return = |j: usize, draw: usize| match forecast.method {
            Method::RiskMetrics => (0..=j).map(|k| f64::from(factor[j][k]) * normal::quantile(u[k][draw])).sum(),
            _ => sigmas[j][day] * ascending[j][((251.0 * u[j][draw]).ceil() as usize).clamp(1, 250) - 1],
        };
        let pnl = |draw: usize| (0..3).map(|j| weights[j] * f64::exp_m1(log_return(j, draw))).sum::<f64>();
        let pnl = sorted(&(0..DRAWS).map(pnl).collect::<Vec<_>>());
        // Four standard errors of the difference between two simulations, in draws.
        let size = (forecast.alpha * DRAWS as f64) as usize;
        let slack = (4.0 * (2.0 * size as f64).sqrt()) as usize;
        assert!((pnl[size - slack]..=pnl[size + slack]).contains(&forecast.var[last]), "{:?}", forecast.method);
        let shortfalls = mean(&pnl[..size - slack])..=mean(&pnl[..size + slack]);
        assert!(shortfalls.contains(&forecast.shortfall[last]), "{:?}", forecast.method);
    }
}

#[test]
fn the_draws_follow_the_clayton_distribution_over_the_whole_range_of_theta() {
    const BLOCKS: usize = 4_000;
    for theta in [0.0, 1e-4, 0.5, 3.0, 50.0] {
        let (mut generator, copula) = (stream(1, 0), Copula::clayton(2, theta).unwrap());
        let mut pairs = Vec::new();
        for _ in 0..BLOCKS {
            let frailties = Clayton::new(theta).frailties(&Seeds::draw(&mut generator), &mut generator);
            let [u, v] =
                [(); 2].map(|()| frailties.uniforms(Noise::draw(&mut generator).exponentials()).0.map(f64::from));
            pairs.extend(u.into_iter().zip(v));
        }
        for (a, b) in [(0.004, 1.0), (0.05, 0.05), (0.3, 0.31), (0.5, 1.0), (0.95, 0.9)] {
            let share = pairs.iter().filter(|&&(u, v)| u <= a && v <= b).count() as f64 / pairs.len() as f64;
            let exact = copula.distribution(a, b);
            assert!(
                (share - exact).abs() < 4.0 * (exact * (1.0 - exact) / pairs.len() as f64).sqrt(),
                "θ {theta} at {a}"
            );
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn sliding_ranks_match_fresh_ones(values in prop::collection::vec((-4..5).prop_map(f64::from), 40), window in 1..20_usize) {
        let mut ranks = doubled_ranks(&values[..window]);
        for rows in values.windows(window + 1) {
            model::slide_ranks(&mut ranks, rows);
            prop_assert_eq!(&ranks, &doubled_ranks(&rows[1..]));
        }
    }

    #[test]
    fn the_factor_matches_the_covariance_recursion_even_when_singular(
        mut columns in prop::collection::vec(prop::collection::vec((-2..3).prop_map(f64::from), 50), 2..6),
        day in 0..50_usize,
    ) {
        columns.insert(1, columns[0].clone());
        columns[2][..40].fill(0.0);
        let panel = Panel::from_columns(columns.clone()).unwrap();
        let mut factor = Factor::new(&panel);
        factor.advance_to(day, &panel, &Progress::default()).unwrap();
        for (x, x_row) in columns.iter().zip(factor_rows(&factor)) {
            for (y, y_row) in columns.iter().zip(factor_rows(&factor)) {
                let start = (0..30).map(|t| x[t] * y[t]).sum::<f64>() / 30.0;
                let plain = (0..day).fold(start, |covariance, t| 0.94 * covariance + 0.06 * x[t] * y[t]);
                let fast: f64 = x_row.iter().zip(&y_row).map(|(a, b)| f64::from(a * b)).sum();
                prop_assert!((fast - plain).abs() < 1e-6, "{fast} against {plain}");
            }
        }
    }
}

#[test]
fn the_factor_of_more_series_than_days_is_no_wider_than_the_days() {
    let (columns, day) = (returns(151, 60, 1.0), 40);
    let panel = Panel::from_columns(columns.clone()).unwrap();
    let mut factor = Factor::new(&panel);
    factor.advance_to(day, &panel, &Progress::default()).unwrap();
    for (values, row) in columns.iter().zip(factor_rows(&factor)) {
        let variance: f64 = row.iter().map(|&entry| f64::from(entry).powi(2)).sum();
        assert!(row.len() <= ewma::START_ROWS + day && (variance / ewma::variances(values)[day] - 1.0).abs() < 1e-6);
    }
}

#[test]
fn six_series_crash_together_far_more_often_than_under_a_gaussian_copula() {
    const BLOCKS: usize = 60_000;
    let mut generator = stream(2, 0);
    let mut largest = Vec::new();
    for _ in 0..BLOCKS {
        let frailties = Clayton::new(0.5).frailties(&Seeds::draw(&mut generator), &mut generator);
        let series = [(); 6].map(|()| frailties.uniforms(Noise::draw(&mut generator).exponentials()));
        largest.extend((0..LANES).map(|lane| series.iter().map(|u| u.0[lane]).fold(0.0, f32::max)));
    }
    for (u, ratio) in [(0.05, 0.0232), (0.01, 0.00129)] {
        // At a correlation of 0.25 the Gaussian series are independent given one common factor.
        let given =
            |z: f64| normal::cdf((normal::quantile(u) - 0.5 * z) / 0.75_f64.sqrt()).powi(6) * normal::density(z);
        let gaussian = (-1_000..1_000).map(|step| given(f64::from(step) / 100.0)).sum::<f64>() / 100.0;
        let crashes = largest.iter().filter(|&&largest| f64::from(largest) <= u).count() as f64;
        assert!((gaussian * largest.len() as f64 / crashes / ratio - 1.0).abs() < 4.0 / crashes.sqrt(), "{u}");
    }
}

#[test]
fn each_random_portfolio_has_the_errors_of_its_own_backtest() {
    let (columns, options) = (returns(5, 600, 0.7), Options { portfolios: 4, draws: 4_000, ..Options::default() });
    let all = portfolios(&Panel::from_columns(columns.clone()).unwrap(), &options, &Progress::default()).unwrap();
    assert_eq!((all.weights.len(), &all.weights[0]), (5, &vec![0.2; 5]));
    for (portfolio, weights) in all.weights.iter().enumerate() {
        assert!(weights.iter().all(|&weight| weight >= 0.12) && (weights.iter().sum::<f64>() - 1.0).abs() < 1e-12);
        let alone = backtest(columns.clone(), &Options { weights: Some(weights.clone()), ..options.clone() }).unwrap();
        for (errors, forecast) in all.results.iter().zip(&alone.results) {
            assert_eq!(errors.relative_errors[portfolio], forecast.coverage.relative_error);
        }
    }
}

#[test]
fn the_tally_finds_the_exceedances_that_all_draws_give() {
    let (options, progress, sizes) = (Options::default(), &Progress::default(), [150, 30]);
    for (width, theta) in [(2, 0.1), (7, 0.8), (40, 5.0)] {
        let panel = Panel::from_columns(returns(width, 256, theta)).unwrap();
        let model = model::Model::of(&panel, &options, progress).unwrap();
        // More portfolios than one group holds, from the equal one to those of a single series.
        let weights = |portfolio: usize| -> Vec<f32> {
            let tilt = |series: usize| if series == portfolio % width { portfolio as f32 / 39.0 } else { 0.0 };
            (0..width).map(|series| tilt(series) + (1.0 - portfolio as f32 / 39.0) / width as f32).collect()
        };
        let shares: Vec<Vec<f32>> = (0..40).map(weights).collect();
        let days = || model.history.all_days();
        let tails = |shares: &Vec<f32>| {
            let of_day = |_, draws: &mut draws::Draws| simulated::every_pnl(draws, 3_000, shares);
            let days = draws::each_day(&model, days(), 1, progress, of_day).unwrap().into_iter();
            days.map(|day| day.map(|pnl| simulated::lower_tails(pnl, &sizes))).collect::<Vec<_>>()
        };
        let tails: Vec<_> = shares.iter().map(tails).collect();
        let (rule, all) = (tally::Rule::new(3_000, &sizes), tally::Open::new(&shares));
        draws::each_day(&model, days(), 1, progress, |day, draws| {
            // Each real P&L is at one of its VaRs or a hair below, where no draw may be miscounted.
            let var =
                |portfolio: usize, method: usize, level: usize| tails[portfolio][day - 250][method][level].quantile;
            let at_var = |portfolio: usize| var(portfolio, portfolio % 3, day % 2) as f32;
            let realised: Vec<f32> =
                (0..40).map(|p| if p % 2 == 0 { at_var(p) } else { at_var(p).next_down() }).collect();
            let found = rule.exceedances(draws, &all, &realised)?;
            let mut found: Vec<_> = found.iter().map(|one| (one.portfolio, one.method as usize, one.level)).collect();
            found.sort_unstable();
            let every = (0..40).flat_map(|p| (0..6).map(move |case| (p, case / 2, case % 2)));
            let plain: Vec<_> =
                every.filter(|&(p, method, level)| f64::from(realised[p]) < var(p, method, level)).collect();
            assert_eq!(found, plain, "{width} series");
            Ok(())
        })
        .unwrap();
    }
}

#[test]
fn the_number_of_threads_changes_no_bit() {
    let on = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| backtest(returns(3, 400, 1.0), &few_draws()).unwrap())
    };
    assert_eq!(on(1), on(5));
}

fn coverage(days: usize, exceeded_on: impl Fn(usize) -> bool) -> Coverage {
    Coverage::of(&(0..days).map(exceeded_on).collect::<Vec<_>>(), 0.01)
}

#[test]
fn the_tests_give_their_textbook_values() {
    use TrafficLight::{Green, Red, Yellow};
    let lights = [0, 4, 5, 9, 10].map(|count| coverage(250, |day| day < count).traffic_light);
    assert_eq!(lights, [Green, Green, Yellow, Yellow, Red]);
    // SciPy gives these for 6 exceedances in 250 days, of which two follow another.
    let paired = coverage(250, |day| [10, 11, 50, 100, 101, 200].contains(&day));
    let found = [paired.kupiec_p, paired.christoffersen_p, paired.conditional_coverage_p];
    assert!(
        found.iter().zip([0.059_353_62, 0.004_338_37, 0.002_891_70]).all(|(found, known)| (found - known).abs() < 1e-7),
        "{found:?}"
    );
    let only_the_first = std::iter::repeat_n((true, false), 6).chain([(true, true), (false, false)]);
    assert!((coverage::difference_p(only_the_first) - 2.0 / 64.0).abs() < 1e-12);
}

#[test]
fn no_exceedance_or_a_single_one_is_an_ordinary_result() {
    assert!((coverage(250, |_| false).conditional_coverage_p - 0.99_f64.powi(250)).abs() < 1e-12);
    for (days, only) in [(250, None), (250, Some(0)), (250, Some(7)), (250, Some(249)), (1, None), (1, Some(0))] {
        let found = coverage(days, |day| Some(day) == only);
        assert!(
            [found.kupiec_p, found.christoffersen_p, found.conditional_coverage_p]
                .iter()
                .all(|p| *p > 0.0 && *p <= 1.0)
        );
        assert!(only.is_some() || found.traffic_light == TrafficLight::Green);
    }
}

#[test]
fn degenerate_series_give_finite_forecasts() {
    let base = returns(2, 700, 1.0);
    let changed =
        |change: fn(usize, f64) -> f64| base[0].iter().enumerate().map(|(row, &value)| change(row, value)).collect();
    let partners: [Vec<f64>; 4] = [
        changed(|_, value| value),
        changed(|_, value| -value),
        changed(|row, value| if row < 400 { 0.0 } else { -value }),
        changed(|_, value| value * 1e-300),
    ];
    for partner in partners {
        for forecast in backtest(vec![base[0].clone(), partner], &few_draws()).unwrap().results {
            assert!(
                forecast
                    .var
                    .iter()
                    .zip(&forecast.shortfall)
                    .all(|(var, shortfall)| shortfall <= var && var.abs() <= 1.0)
            );
        }
    }
}

#[test]
fn refusals_say_what_to_change() {
    let weighted = |weights: &[f64]| Options { weights: Some(weights.to_vec()), ..few_draws() };
    let cases = [
        (weighted(&[1.0]), "need 2 numbers, not 1"),
        (weighted(&[0.0, 0.0]), "all zero"),
        (Options { methods: Vec::new(), ..few_draws() }, "No method"),
        (weighted(&[1.0, f64::NAN]), "finite"),
        (Options { levels: vec![f64::NAN], ..few_draws() }, "The level"),
        (Options { window: 300, ..few_draws() }, "at least 301 rows"),
        (
            Options { lcp: lcp::Options { shortest: 200, ..lcp::Options::default() }, ..few_draws() },
            "first test needs 312",
        ),
    ];
    for (options, cause) in cases {
        let message = backtest(returns(2, 300, 1.0), &options).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let mut huge = returns(2, 300, 1.0);
    huge[1][7] = 1e308;
    assert!(backtest(huge, &few_draws()).unwrap_err().to_string().contains("“Series 2” has 1.000e308 at row 8"));
    let slow = Options { draws: 100_000, ..weighted(&[-1.0; 1_000]) };
    assert!(backtest(returns(1_000, 1_400, 1.0), &slow).unwrap_err().is_heavy_work());
    assert_eq!(backtest(returns(2, 251, 1.0), &weighted(&[-1e308, -1e308])).unwrap().weights, [-0.5, -0.5]);
}
