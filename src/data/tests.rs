//! From a dataset to returns and residuals, and the dataset as a workspace saves it.

use std::f64::consts::LN_2;

use rand::RngExt;
use rand_distr::StandardNormal;

use super::*;
use crate::stats::garch::{self, Garch};
use crate::stats::random::stream;
use crate::{Progress, Result};

const GAP: f64 = f64::NAN;

fn dataset(kind: ValueKind, series: Vec<Series>) -> Dataset {
    let stamps = (1..).map(Stamp::row).take(series[0].values.0.len()).collect();
    Dataset::generated("Test", stamps, series, kind, Vec::new(), None).unwrap()
}

fn single(kind: ValueKind, values: &[f64]) -> Dataset {
    dataset(kind, vec![Series::new("A", values.to_vec())])
}

fn prepared(dataset: &Dataset, change: impl FnOnce(&mut Preparation)) -> Result<Prepared> {
    let mut preparation = Preparation::default();
    change(&mut preparation);
    prepare(dataset, &preparation, &Progress::default())
}

fn with_gap() -> Dataset {
    dataset(
        ValueKind::Prices,
        vec![Series::new("A", vec![1.0, 2.0, 4.0, 8.0]), Series::new("B", vec![3.0, GAP, 9.0, 3.0])],
    )
}

fn simulated(model: Garch, rows: usize, seed: u64) -> Vec<f64> {
    let (mut random, mut variance) = (stream(seed, 0), model.omega / (1.0 - model.alpha - model.beta));
    let step = |_| {
        let value = variance.sqrt() * random.sample::<f64, _>(StandardNormal);
        variance = model.omega + model.alpha * value * value + model.beta * variance;
        value
    };
    (0..rows).map(step).collect()
}

#[test]
fn returns_span_the_gaps_of_any_selected_series() {
    let both = prepared(&with_gap(), |_| {}).unwrap();
    assert_eq!(both.returns.stamps(), [Stamp::row(3), Stamp::row(4)]);
    assert_eq!(both.returns.column(0), [4_f64.ln(), 8_f64.ln() - 4_f64.ln()]);
    assert!(both.notes.iter().any(|note| note.contains("1 date") && note.contains("“B”")));
    let alone = prepared(&with_gap(), |choices| choices.select(&with_gap(), &["a"]).unwrap()).unwrap();
    assert_eq!(alone.returns.rows(), 3);
}

#[test]
fn series_can_be_ordered_renamed_flipped_and_ticked() {
    let (data, mut choices) = (with_gap(), Preparation::default());
    choices.rename(&data, SeriesId(1), " Inverse ");
    choices.select(&data, &["Inverse", "A"]).unwrap();
    choices.set_flipped(SeriesId(1), true);
    let returns = prepare(&data, &choices, &Progress::default()).unwrap().returns;
    assert_eq!(
        (returns.name(0), returns.id(0), returns.column(0)[0]),
        ("Inverse", SeriesId(1), 3_f64.ln() - 9_f64.ln())
    );

    choices.set_ticked(&data, SeriesId(0), false);
    assert!(!choices.ticked(&data).contains(&SeriesId(0)));
    choices.set_ticked(&data, SeriesId(0), true);
    assert_eq!(choices.ticked(&data), [SeriesId(0), SeriesId(1)]);
    assert!(choices.select(&data, &["C"]).unwrap_err().to_string().contains("“Inverse”"));
    assert!(choices.select(&data, &["A", "A"]).is_err());
}

#[test]
fn ewma_follows_its_recursion_and_the_range_is_cut_afterwards() {
    let data = single(ValueKind::Returns, &[0.01, -0.03, 0.02]);
    let first: f64 = (0.0001 + 0.0009 + 0.0004) / 3.0;
    let third = 0.94 * (0.94 * first + 0.06 * 0.0001) + 0.06 * 0.0009;
    let last = prepared(&data, |choices| choices.from = Some(Stamp::row(3))).unwrap();
    assert!((last.residuals.column(0)[0] - 0.02 / third.sqrt()).abs() < 1e-14);
    assert_eq!((last.residuals.rows(), last.levels.rows()), (1, 3));
    for from in ["4", "2020-01-01"] {
        assert!(
            prepared(&data, |choices| choices.from = from.parse().ok()).unwrap_err().to_string().contains("‹Dates›")
        );
    }
}

#[test]
fn an_end_date_takes_in_the_whole_day() {
    let stamps = ["2020-01-02T09:00", "2020-01-02T17:00", "2020-01-03T09:00"].map(|text| text.parse().unwrap());
    let series = vec![Series::new("A", vec![0.1, 0.2, 0.3])];
    let data = Dataset::generated("Test", stamps.into(), series, ValueKind::Returns, Vec::new(), None).unwrap();
    assert_eq!(prepared(&data, |choices| choices.to = "2020-01-02".parse().ok()).unwrap().returns.rows(), 2);
}

#[test]
fn pnl_is_divided_by_the_size_of_its_var() {
    let book = Series::new("A", vec![50.0, -30.0, 5.0, 7.0]).with_var(vec![-100.0, 60.0, 0.0, GAP]);
    assert_eq!(prepared(&dataset(ValueKind::Pnl, vec![book]), |_| {}).unwrap().residuals.column(0), [0.5, -0.5]);
    let without = prepared(&with_gap(), |choices| choices.standardizing = Some(Standardizing::Var));
    assert!(without.unwrap_err().to_string().contains("no VaR"));
}

#[test]
fn only_returns_are_divided_by_a_hundred() {
    let data = dataset(ValueKind::Returns, vec![Series { percent: true, ..Series::new("A", vec![2.0, -1.0]) }]);
    assert_eq!(prepared(&data, |_| {}).unwrap().returns.column(0), [0.02, -0.01]);
    assert_eq!(prepared(&data, |choices| choices.kind = Some(ValueKind::Pnl)).unwrap().returns.column(0), [2.0, -1.0]);
}

#[test]
fn a_price_at_or_below_zero_gets_its_row_and_a_choice() {
    let data = single(ValueKind::Prices, &[20.0, -37.0, 10.0]);
    let message = prepared(&data, |_| {}).unwrap_err().to_string();
    assert!(message.contains("row 2") && message.contains("‹BadPrices skip›"), "{message}");
    let spread = prepared(&single(ValueKind::Prices, &[0.2, -0.1, -0.3, 0.1]), |_| {}).unwrap_err().to_string();
    assert!(!spread.contains("skip") && spread.contains("‹BadPrices differences›"), "{spread}");
    let returns = |choice| prepared(&data, |choices| choices.bad_prices = choice).unwrap().returns.column(0).to_vec();
    assert_eq!(returns(BadPrices::Skip), [10_f64.ln() - 20_f64.ln()]);
    assert_eq!(returns(BadPrices::Differences), [-57.0, 47.0]);
}

#[test]
fn pegs_and_huge_values_give_finite_residuals_or_a_message() {
    let mut pegged = vec![0.0; 20_000];
    pegged.extend([0.01, -0.02]);
    pegged[40] = 0.01;
    for standardizing in [Standardizing::Ewma, Standardizing::Garch] {
        let data =
            prepared(&single(ValueKind::Returns, &pegged), |choices| choices.standardizing = Some(standardizing));
        assert_eq!(data.unwrap().residuals.column(0)[..40], [0.0; 40]);
    }
    assert!(prepared(&single(ValueKind::Prices, &[1.0, 1e308, 2.0]), |_| {}).is_ok());
    let huge = prepared(&single(ValueKind::Returns, &[0.1, 1e308]), |_| {}).unwrap_err();
    assert!(huge.to_string().contains("row 2"), "{huge}");
}

#[test]
fn garch_recovers_its_parameters_at_a_maximum_of_the_plain_likelihood() {
    let truth = Garch { omega: 2e-6, alpha: 0.08, beta: 0.9 };
    let returns = simulated(truth, 20_000, 1);
    let fit = garch::fit(&returns, &Progress::default()).unwrap().unwrap();
    assert!((fit.alpha - truth.alpha).abs() < 0.015 && (fit.beta - truth.beta).abs() < 0.02, "{fit:?}");
    let likelihood = |model: Garch| -> f64 {
        model
            .variances(&returns)
            .iter()
            .zip(&returns)
            .map(|(variance, value)| -variance.ln() - value * value / variance)
            .sum()
    };
    for nudge in [0.999, 1.001] {
        let Garch { omega, alpha, beta } = fit;
        let near = [
            Garch { omega: omega * nudge, ..fit },
            Garch { alpha: alpha * nudge, ..fit },
            Garch { beta: beta * nudge, ..fit },
        ];
        assert!(near.into_iter().all(|other| likelihood(other) < likelihood(fit)));
    }
}

#[test]
fn garch_converges_without_clusters_and_names_a_series_where_it_cannot() {
    let calm = |seed| simulated(Garch { omega: 1e-4, alpha: 0.0, beta: 0.0 }, 500, seed);
    assert!((0..100).all(|seed| garch::fit(&calm(seed), &Progress::default()).unwrap().is_some()));
    let pegged = calm(1).into_iter().take(100).chain([0.0; 400]).collect();
    let data = dataset(ValueKind::Returns, vec![Series::new("Free", calm(0)), Series::new("Pegged", pegged)]);
    let notes = prepared(&data, |choices| choices.standardizing = Some(Standardizing::Garch)).unwrap().notes;
    assert!(notes.iter().any(|note| note.contains("did not converge for “Pegged”;")), "{notes:?}");
}

#[test]
fn a_saved_dataset_comes_back_whole_and_a_damaged_one_is_refused() {
    let json = serde_json::to_string(&with_gap()).unwrap();
    assert!(json.contains("[3.0,null,9.0,3.0]"), "{json}");
    assert_eq!(serde_json::to_string(&serde_json::from_str::<Dataset>(&json).unwrap()).unwrap(), json);
    for (whole, damaged) in
        [("null,", ""), (r#""1","2""#, r#""2","1""#), (r#""4""#, r#""2020-01-01""#), ("9.0", "9e999")]
    {
        assert!(serde_json::from_str::<Dataset>(&json.replace(whole, damaged)).is_err(), "{damaged}");
    }
    let choices: Preparation = serde_json::from_str(r#"{"series":[7,1,1],"flipped":[9],"renamed":{"8":"X"}}"#).unwrap();
    assert_eq!(prepare(&with_gap(), &choices, &Progress::default()).unwrap().residuals.width(), 1);
}

#[test]
fn simple_returns_reach_the_backtest_as_log_returns() {
    let simple = Dataset::new(ValueKind::Returns, (1..=3).map(Stamp::row), [("A", [-0.5, 1.0, -1.0])]).unwrap();
    let data = prepared(&simple, |choices| choices.standardizing = Some(Standardizing::None)).unwrap();
    assert_eq!((data.residuals.column(0), &data.returns.column(0)[..2]), (&[-0.5, 1.0, -1.0][..], &[-LN_2, LN_2][..]));
    assert!((data.returns.column(0)[2].exp_m1() + 1.0).abs() < 1e-8);
    assert_eq!(prepared(&simple, |choices| choices.set_flipped(SeriesId(0), true)).unwrap().returns.column(0)[0], LN_2);
    assert_eq!(
        prepared(&simple, |choices| choices.returns = Some(ReturnKind::Log)).unwrap().returns.column(0)[0],
        -0.5
    );

    // A workspace of format 1 does not say, and its returns were taken as log returns.
    let saved = serde_json::to_string(&simple).unwrap().replace(r#","gross":false,"simple":true"#, "");
    assert_eq!(prepared(&serde_json::from_str(&saved).unwrap(), |_| {}).unwrap().returns.column(0)[0], -0.5);
    let beyond =
        prepared(&single(ValueKind::Returns, &[0.1, -1.5]), |choices| choices.returns = Some(ReturnKind::Simple));
    assert!(beyond.unwrap_err().to_string().contains("‹Returns log›"));
}

#[test]
fn a_week_ends_on_the_last_date_that_the_series_share() {
    // Thursday and Friday, and then Monday and Sunday.
    let dates = [7, 8, 11, 17].map(|day| jiff::civil::date(2021, 1, day));
    let weekly = |kind, first: [f64; 4], returns| {
        let data = Dataset::new(kind, dates, [("A", first), ("B", [0.5, GAP, 0.5, 0.5])]).unwrap();
        let change =
            |choices: &mut Preparation| (choices.frequency, choices.returns) = (Some(Frequency::Weekly), returns);
        let levels = prepared(&data, change).unwrap().levels;
        assert_eq!(levels.stamps(), [dates[0], dates[3]].map(Stamp::from));
        levels.column(0).to_vec()
    };
    assert_eq!(weekly(ValueKind::Prices, [1.0, 2.0, 3.0, 4.0], None), [1.0, 4.0]);
    assert_eq!(weekly(ValueKind::Returns, [0.5, 1.0, -0.5, 0.25], None), [0.5, 0.25]);
    assert_eq!(weekly(ValueKind::Returns, [0.5, 1.0, -0.5, 0.25], Some(ReturnKind::Log)), [0.5, 0.75]);
    let undated = prepared(&with_gap(), |choices| choices.frequency = Some(Frequency::Monthly));
    assert!(undated.unwrap_err().to_string().contains("no dates"));
}
