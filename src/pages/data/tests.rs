use std::sync::Arc;

use rand::RngExt;
use rand_distr::StandardNormal;

use super::{diagnostics, series};
use crate::chart::Mark;
use crate::data::{Panel, SeriesId, prepare};
use crate::pages::{Context, Figure, Verdict, with_panel};
use crate::session::Settings;
use crate::stats::random::stream;
use crate::{Progress, Sample};

fn noise(width: u64, rows: usize) -> Panel {
    let column = |series| stream(1, series).sample_iter(StandardNormal).take(rows).collect();
    Panel::from_columns((0..width).map(column).collect()).unwrap()
}

fn legend(figure: &Figure) -> Vec<&str> {
    let layers = &figure.charts().next().unwrap().layers;
    layers.iter().filter(|layer| layer.in_legend).map(|layer| layer.name.as_str()).collect()
}

#[test]
fn the_whole_dataset_is_drawn_and_what_the_range_leaves_out_is_shaded() {
    let (mut settings, progress) = (Settings::default(), Progress::default());
    settings.preparation.from = "2020-01-01".parse().ok();
    let prepared = prepare(&Sample::Fx.load().unwrap(), &settings.preparation, &progress).map(Arc::new);
    let context = Context { prepared: &prepared, settings: &settings, progress: &progress, early: None };
    let figure = series(&context).unwrap();
    assert!(figure.finding.text().starts_with("9 series share") && figure.finding.text().contains("From 2 Jan 2020"));
    assert_eq!(legend(&figure).len(), 9);
    let span = ["1999-01-04", "2020-01-02"].map(|date| date.parse::<crate::data::Stamp>().unwrap().position());
    for chart in figure.charts() {
        assert_eq!(chart.x.range.unwrap()[0], span[0]);
        assert!(chart.layers.iter().any(|layer| matches!(&layer.mark, Mark::Spans(spans) if spans == &[span])));
    }
}

#[test]
fn many_series_become_a_band_with_the_selected_ones_drawn() {
    let mut settings = Settings::default();
    assert_eq!(legend(&with_panel(&noise(100, 50), &settings, series).unwrap()).len(), 6);
    settings.selection.series = vec![SeriesId(41)];
    assert_eq!(legend(&with_panel(&noise(100, 50), &settings, series).unwrap()), ["Range of all 100", "Series 42"]);
    let figure = with_panel(&noise(100, 50), &settings, diagnostics).unwrap();
    assert!(figure.charts().all(|chart| chart.title.ends_with("Series 42")));
}

#[test]
fn the_finding_says_whether_rows_look_independent() {
    let calm = with_panel(&noise(3, 1000), &Settings::default(), diagnostics).unwrap();
    assert_eq!(calm.finding.verdict, Verdict::NothingFound);
    assert_eq!(calm.tables().map(|table| table.rows.count()).collect::<Vec<_>>(), [3, 3]);

    let stormy =
        noise(1, 1000).column(0).iter().enumerate().map(|(row, value)| value * (1 + row / 500 * 2) as f64).collect();
    let figure = with_panel(&Panel::from_columns(vec![stormy]).unwrap(), &Settings::default(), diagnostics).unwrap();
    assert_eq!(figure.finding.verdict, Verdict::Found);
    assert!(figure.finding.text().contains("volatility clusters in Series 1"), "{}", figure.finding.text());
}

#[test]
fn degenerate_panels_still_get_both_pages() {
    for columns in
        [vec![vec![0.1]], vec![vec![0.1, -0.2, 0.3]; 5], vec![vec![0.0; 40], noise(1, 40).column(0).to_vec()]]
    {
        let panel = Panel::from_columns(columns).unwrap();
        for page in [series, diagnostics] {
            let figure = with_panel(&panel, &Settings::default(), page).unwrap();
            assert_eq!(figure.tables().next().unwrap().rows.count(), panel.width());
            assert!(!format!("{:?}", figure.charts().collect::<Vec<_>>()).contains("NaN"));
        }
    }
}
