use super::*;
use crate::analysis::stress;
use crate::copula::Copula;
use crate::data::Panel;
use crate::pages::{Context, Figure, with_panel};
use crate::session::View;
use crate::{Error, Progress, Result};

fn without_data(page: Page, settings: &crate::session::Settings) -> Result<Figure> {
    let (prepared, progress) = (Err(Error::UnsuitableData("No data.".into())), Progress::default());
    page.builder().unwrap()(&Context { prepared: &prepared, settings, progress: &progress, early: None })
}

#[test]
fn the_papers_inputs_need_no_data() {
    let expected = ["1 day in 1,160", "under the Gaussian, whose", "on the second, 38.4 and 27.5"];
    for (&page, words) in View::Stress.pages().iter().zip(expected) {
        let mut settings = crate::session::Settings::default();
        assert!(without_data(page, &settings).is_err());
        settings.stress.set_paper_inputs(page);
        settings.stress.book.paths = 5000;
        let text = without_data(page, &settings).unwrap().finding.text();
        assert!(text.contains(words), "{text}");
    }
}

#[test]
fn the_pages_start_from_the_fit_and_replace_an_impossible_correlation() {
    let panel = Panel::from_columns(Copula::student(2, -0.6, 4.0).unwrap().sample(4000, 1)).unwrap();
    let mut settings = crate::session::Settings::default();
    settings.stress.book.paths = 5000;
    with_panel(&panel, &settings, |context| {
        let start = fitted(context).unwrap();
        assert!((start.nu - 4.0).abs() < 1.0 && (start.correlation + 0.6).abs() < 0.03, "{start:?}");
        let falls = joint_falls(context).unwrap();
        assert!(falls.finding.evidence.starts_with("With the fitted ν") && falls.notes.len() == 1);
        assert_eq!(falls.tables().next().unwrap().columns.len(), 7);
        for figure in [option_book(context).unwrap(), defaults(context).unwrap()] {
            assert!(figure.finding.evidence.starts_with("With correlation 0.00 and the fitted ν"));
            assert!(figure.notes[1].contains("so 0 is used"));
        }
    });
}

#[test]
fn extreme_inputs_give_finite_tables() {
    let mut settings = crate::session::Settings::default();
    settings.stress.fall = 10.0;
    settings.stress.book = stress::book::Options {
        paths: 2000,
        expiry_months: 12.0,
        horizon_days: 250.0,
        volatility: 2.0,
        ..Default::default()
    };
    for (nu, correlation) in [(2.01, 0.999), (2.01, 0.0), (1e5, 0.999), (1e5, -0.01)] {
        (settings.stress.nu, settings.stress.correlation) = (Some(nu), Some(correlation));
        for &page in View::Stress.pages() {
            let figure = without_data(page, &settings).unwrap();
            let table = figure.tables().next().unwrap();
            let cells =
                (0..table.rows.count()).flat_map(|row| (0..table.columns.len()).map(move |column| (row, column)));
            assert!(
                cells.filter_map(|(row, column)| table.rows.cell(row, column).value()).all(f64::is_finite),
                "{page:?}"
            );
        }
    }
}
