//! The drill-down against resamples written out plainly.

use proptest::prelude::*;

use super::lattice::Lattice;
use super::*;
use crate::analysis::regimes::tests::staged;
use crate::analysis::rho::Measure;
use crate::analysis::rho::bootstrap::Resamples;
use crate::analysis::rho::tests::{
    awkward_panels, estimators, on_threads, plain_rho, rows_of, seeded, shifting, tied_panels, written_out,
};
use crate::analysis::{Estimator, monitor, regimes};
use crate::data::Period;
use crate::stats::random::derive;
use crate::stats::summary::{mean, quantile, sorted, variance};

fn drill(panel: &Panel, row: usize, options: &Options) -> Drilldown {
    run(panel, panel.stamps()[row], options, &Progress::default()).unwrap()
}

fn between(panel: &Panel, rows: [std::ops::Range<usize>; 2], options: &Options) -> Result<Examination> {
    let periods = rows.map(|rows| Period::of_rows(panel.stamps(), rows));
    examine(panel, &Subject::Periods(periods), options, &Progress::default())
}

/// A statistic of the two sides: its value on each, Q, and the centred Q of each resample.
struct Plain {
    values: [f64; 2],
    statistic: f64,
    resampled: Vec<f64>,
}

fn plain(panel: &Panel, options: &Options, rho: impl Fn(&[Vec<f64>]) -> f64) -> Plain {
    // The earlier side is one window, and the later side all the rest.
    let sides = [0..options.window, options.window..panel.rows()].map(|rows| rows_of(panel, rows));
    let [before, after]: [Vec<f64>; 2] = [0, 1].map(|side| {
        let resamples = Resamples::new(sides[side][0].len(), 500, derive(options.seed, side as u64));
        written_out(&sides[side], &resamples).iter().map(|sample| rho(sample)).collect()
    });
    let values = sides.map(|columns| rho(&columns));
    let (change, error) = (values[1] - values[0], (variance(&before) + variance(&after)).sqrt());
    let resampled = before.iter().zip(&after).map(|(before, after)| (after - before - change) / error).collect();
    Plain { values, statistic: change / error, resampled }
}

fn assert_plain(panel: &Panel, options: &Options, subset: &SubPortfolio) -> Plain {
    let part = panel.select(&subset.series).unwrap();
    let expected = plain(&part, options, |columns| plain_rho(columns, options.measure, options.estimator));
    assert!((subset.before - expected.values[0]).abs() < 1e-12 && (subset.after - expected.values[1]).abs() < 1e-12);
    assert!((subset.statistic - expected.statistic).abs() < 1e-8, "{subset:?}");
    expected
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn every_test_agrees_with_written_out_resamples(panel in tied_panels(30..31, 2..7), estimator in estimators()) {
        for (measure, window) in Measure::BOTH.into_iter().flat_map(|measure| [(measure, 15), (measure, 11)]) {
            let options = Options { window, min_size: Some(2), measure, estimator, ..Options::default() };
            let found = between(&panel, [0..window, window..30], &options).unwrap().tests;
            let all: Vec<Plain> = found.ranked().map(|subset| assert_plain(&panel, &options, &subset)).collect();
            prop_assert_eq!(all.len(), (1 << panel.width()) - panel.width() - 1);
            prop_assert!(all.is_sorted_by(|a, b| a.statistic.abs() >= b.statistic.abs() - 1e-8));
            let maxima: Vec<f64> = (0..500).map(|draw| all.iter().map(|one| one.resampled[draw].abs()).fold(0.0, f64::max)).collect();
            prop_assert!((found.bootstrap_critical - quantile(&sorted(&maxima), 0.9)).abs() < 1e-8);
            let with_first = plain(&panel, &options, |columns| {
                let pair = |other: &Vec<f64>| plain_rho(&[columns[0].clone(), other.clone()], measure, estimator);
                mean(&columns[1..].iter().map(pair).collect::<Vec<_>>())
            });
            prop_assert!((found.series[0].statistic - with_first.statistic).abs() < 1e-8);
        }
    }
}

#[test]
fn deep_and_wide_lattices_agree_with_written_out_resamples() {
    for (width, min_size, measure) in [
        (15, 2, Measure::Multivariate),
        (15, 4, Measure::Pairwise),
        (34, 31, Measure::Multivariate),
        (75, 73, Measure::Multivariate),
    ] {
        let panel = shifting(24, width, 5, 12, 1);
        let options = Options { window: 12, min_size: Some(min_size), measure, ..Options::default() };
        let found = drill(&panel, 12, &options);
        for subset in found.ranked().step_by(found.tested / 20) {
            assert_plain(&panel, &options, &subset);
        }
    }
}

#[test]
fn bands_agree_with_the_lattice_s_own_split_on_every_node() {
    use super::bands::Band;
    use super::planes::Rule;
    use crate::analysis::rho::Formula;
    use crate::stats::lanes::Lane;

    // The last band has one series, a whole sixteen, and a number between. The paper's factors include zeros.
    for (width, estimator) in [(72, Estimator::Paper), (87, Estimator::Corrected), (93, Estimator::Paper)] {
        let rounded = |column: &[f64]| column.iter().map(|value| (20.0 * value).round()).collect();
        let panel = Panel::from_columns(shifting(24, width, 30, 0, 1).columns().map(rounded).collect()).unwrap();
        let (lattice, progress) = (Lattice::new(width, width - 2).unwrap(), Progress::default());
        let side = sides::Side::new(&panel, 0..24, 1, &progress).unwrap();
        let runs = lattice.runs(100);
        assert!(runs.iter().cloned().flatten().eq(0..lattice.count()));
        let bands: Vec<_> = runs.iter().filter_map(|run| Some((run, lattice.band(run)?))).collect();
        assert!(bands.len() >= 5);
        for (measure, (run, firsts)) in bands.iter().flat_map(|band| Measure::BOTH.map(|measure| (measure, band))) {
            let rule = Rule::new(measure, &Formula::new(estimator, 24, width));
            let (mut band, mut summer) = (Band::new(&lattice, firsts.clone()), sums::Summer::new(&lattice));
            for block in [&side.observed, &side.resampled[0]] {
                let [mut fast, mut plain] = [(); 2].map(|()| vec![Lane::splat(f64::NAN); run.len()]);
                band.sum(rule, block, &mut fast, &progress).unwrap();
                summer.sum(&lattice.batch(run), rule, block, &mut plain, &progress).unwrap();
                let mut both = fast.iter().flat_map(|sums| sums.0).zip(plain.iter().flat_map(|sums| sums.0));
                assert!(both.all(|(fast, plain)| (fast - plain).abs() <= 1e-13 * plain.abs()), "{width} {firsts:?}");
            }
        }
    }
}

#[test]
fn the_lattice_numbers_each_sub_portfolio_once() {
    for (width, smallest, count) in [(2, 2, 1), (3, 2, 4), (11, 9, 67), (11, 2, 2036), (100, 98, 5051)] {
        let lattice = Lattice::new(width, smallest).unwrap();
        assert_eq!(lattice.count(), count);
        for node in 0..count {
            assert_eq!(lattice.node_without(&lattice.dropped(node)), Some(node));
            assert!(lattice.size(node) >= smallest && lattice.size(node) == lattice.members(node).len());
        }
    }
    assert_eq!(Lattice::new(20, 2).unwrap().count(), 1_048_555);
}

#[test]
fn the_paper_s_critical_value_and_the_true_group_are_found() {
    let found = drill(&shifting(300, 11, 7, 150, 1), 150, &Options::default());
    assert_eq!(found.tested, 67);
    assert!((found.critical - 3.176_131).abs() < 1e-6);
    assert!(found.series.iter().map(|series| series.drives).eq((0..11).map(|place| place < 7)));
    assert!(found.leading_pair.series.iter().all(|&place| place < 7));
}

#[test]
fn occurrences_count_the_significant_sub_portfolios() {
    let found = drill(&shifting(300, 8, 4, 150, 1), 150, &Options { min_size: Some(2), ..Options::default() });
    let significant: Vec<_> = found.ranked().filter(|subset| subset.statistic.abs() > found.critical).collect();
    assert!(found.significant == significant.len() && (1..found.tested).contains(&found.significant));
    for (place, series) in found.series.iter().enumerate() {
        assert_eq!(series.occurrences, significant.iter().filter(|subset| subset.series.contains(&place)).count());
    }
}

#[test]
fn with_no_change_a_driver_is_named_no_more_often_than_beta() {
    let named = |seed: &u64| {
        let options = Options { seed: *seed, min_size: Some(6), ..Options::default() };
        drill(&shifting(300, 6, 0, 150, *seed), 150, &options).series.iter().any(|series| series.drives)
    };
    // At most 20 are expected, with a standard error of 4.2.
    assert!((5..=32).contains(&(0..200).filter(named).count()));
}

#[test]
fn threads_change_no_bit() {
    let (panel, options) =
        (shifting(60, 13, 5, 30, 1), Options { window: 30, min_size: Some(2), ..Options::default() });
    let [one, three] = [1, 3].map(|threads| on_threads(threads, || drill(&panel, 30, &options)));
    assert!(one.ranked().eq(three.ranked()));
    assert_eq!((one.bootstrap_critical, one.series), (three.bootstrap_critical, three.series));
}

#[test]
fn awkward_panels_give_finite_results_and_rounding_is_no_change() {
    let mut panels = awkward_panels();
    panels.push(Panel::from_columns(vec![panels[0].column(0).to_vec(); 1000]).unwrap());
    for (place, panel) in panels.iter().enumerate() {
        for measure in Measure::BOTH {
            let min_size = Some((panel.width() - 1).max(2));
            let found = drill(panel, 20, &Options { window: 20, measure, min_size, ..Options::default() });
            assert!(!format!("{:?}", (&found.evidence.tests, &found.series, found.bootstrap_critical)).contains("NaN"));
            assert!(found.max_statistic < if [4, 5].contains(&place) { 10.0 } else { 1e-9 }, "{place}");
        }
    }
}

#[test]
fn a_refusal_names_its_setting() {
    let panel = shifting(400, 30, 0, 200, 1);
    let refusal =
        |row: usize, options| run(&panel, panel.stamps()[row], &options, &Progress::default()).unwrap_err().to_string();
    assert!(refusal(200, Options { min_size: Some(2), ..Options::default() }).contains("‹MinSize› to at least 24"));
    assert!(refusal(200, Options { min_size: Some(31), ..Options::default() }).contains("from 2 to 30"));
    assert!(refusal(200, Options { beta: 0.0, ..Options::default() }).contains("‹Beta›"));
    assert!(refusal(149, Options::default()).contains("from row 151 to row 251"));
    let refusal = |rows| between(&panel, rows, &Options::default()).unwrap_err().to_string();
    assert!(
        refusal([0..100, 90..200]).contains("overlap by 10 rows") && refusal([0..9, 90..200]).contains("holds 9 rows")
    );
}

#[test]
fn the_worked_example_numbers_its_nodes_as_the_lattice_does() {
    let lattice = Lattice::new(4, 2).unwrap();
    let name = |node| lattice.members(node).into_iter().map(|series| &"ABCD"[series..=series]).collect::<String>();
    assert!((0..11).map(name).eq("ABCD ABD ABC AB BCD BD BC ACD AD AC CD".split(' ')));
}

#[test]
fn a_change_that_was_picked_must_beat_the_shuffles() {
    let (options, progress) = (Options { window: 40, ..Options::default() }, Progress::default());
    let scan = Subject::LargestBreak(monitor::Options { shuffles: 39, ..Default::default() });
    let search = Subject::LeadingChange(regimes::Options { shuffles: 39, ..Default::default() });
    let verdict = |panel, subject| examine(panel, subject, &options, &progress).unwrap();
    let (calm, changing) = (shifting(2000, 4, 0, 450, 1), staged(4, &[(300, 0.0, 0.0), (120, 0.8, 0.8)], 1));
    let picked = verdict(&calm, &scan);
    assert!(picked.tests.series.iter().any(|series| series.drives), "the tests alone would have found something");
    assert!(picked.verdict == Verdict::WithinChance && !picked.found() && (0..4).all(|series| !picked.drives(series)));
    assert_eq!(verdict(&calm, &search).verdict, Verdict::WithinChance);
    assert!(verdict(&changing, &scan).found());
    let leading = verdict(&changing, &search);
    assert!(leading.found() && leading.chance_p == Some(0.025) && leading.tests.periods[0].from == Stamp::row(1));
}

#[test]
fn a_period_too_long_to_resample_keeps_its_rows_next_to_the_other() {
    let panel = shifting(10_100, 2, 2, 10_050, 1);
    let periods = [10_050..10_100, 0..10_050].map(|rows| Period::of_rows(panel.stamps(), rows));
    assert_eq!(Options::default().sides_of(&panel, periods), Ok([50..10_050, 10_050..10_100]));
}
