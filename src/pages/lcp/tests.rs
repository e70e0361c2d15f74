use super::*;
use crate::analysis::lcp;
use crate::analysis::lcp::tests::clayton_panel;
use crate::chart::Mark;
use crate::data::{Panel, SeriesId, Stamp};
use crate::pages::{Figure, Verdict, with_panel};

fn adaptive_line(figure: &Figure) -> Vec<f64> {
    let steady = figure.charts().next().unwrap().layers.iter().find(|layer| layer.name == "Steady").unwrap();
    let Mark::Line { points, .. } = &steady.mark else { panic!("not a line") };
    points.iter().map(|point| point[1]).collect()
}

#[test]
fn a_jump_is_reported_and_a_calm_panel_is_not() {
    let finding = |segments| {
        with_panel(&clayton_panel(6, segments, 1), &crate::session::Settings::default(), path).unwrap().finding
    };
    let (jump, calm) = (finding(&[(400, 0.1), (400, 1.0)]), finding(&[(800, 0.5)]));
    let start = "Their tendency to fall together has been stronger since row";
    assert!(jump.verdict == Verdict::Found && jump.text().starts_with(start), "{jump:?}");
    assert!((jump.links()[0].date.unwrap().position() - 401.0).abs() < 10.0, "{jump:?}");
    assert!(calm.verdict == Verdict::NothingFound && calm.text().starts_with("No clear change"), "{calm:?}");
}

#[test]
fn the_path_follows_the_selected_series_and_the_reading() {
    let (panel, mut settings) = (clayton_panel(4, &[(300, 1.0)], 1), crate::session::Settings::default());
    settings.selection.series = vec![SeriesId(1), SeriesId(3)];
    let theta = with_panel(&panel, &settings, path).unwrap();
    assert!(theta.finding.text().contains("Series 2 and Series 4"), "{}", theta.finding.text());
    settings.lcp.reading = Reading::Tail;
    let expected: Vec<f64> = adaptive_line(&theta).into_iter().map(|theta| lcp::lower_tail(theta, 2)).collect();
    // With a constant base, the compiler may take the power by another route, which differs in the last bit.
    let drawn = adaptive_line(&with_panel(&panel, &settings, path).unwrap());
    assert!(drawn.len() == expected.len() && drawn.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-15));
}

#[test]
fn a_change_that_lambda_would_round_away_is_given_as_theta() {
    let mut settings = crate::session::Settings::default();
    settings.lcp.reading = Reading::Tail;
    let text =
        |after| with_panel(&clayton_panel(20, &[(300, 0.1), (300, after)], 1), &settings, path).unwrap().finding.text();
    let [slight, strong] = [0.3, 2.0].map(text);
    assert!(slight.contains("Clayton θ of") && strong.contains("Tail dependence λ of"), "{slight} {strong}");
}

#[test]
fn the_day_page_shows_where_the_search_stopped() {
    let (panel, mut settings) = (clayton_panel(6, &[(400, 0.1), (100, 3.0)], 1), crate::session::Settings::default());
    (settings.selection.date, settings.lcp.paper_path) = (Some(Stamp::row(423)), true);
    let figure = with_panel(&panel, &settings, day).unwrap();
    assert!(figure.finding.text().starts_with("On row 423") && figure.finding.text().contains("Step 1 stopped"));
    let table = figure.tables().next().unwrap();
    let outcomes: Vec<String> = (0..3).map(|row| table.rows.cell(row, 6).shown()).collect();
    assert_eq!((table.rows.count(), outcomes), (11, ["Chosen", "Rejected", "Not reached"].map(String::from).to_vec()));

    for (selected, shown) in [(Some(3), "On row 232"), (Some(9_999), "On row 500"), (None, "On row 500")] {
        settings.selection.date = selected.map(Stamp::row);
        assert!(with_panel(&panel, &settings, day).unwrap().finding.text().starts_with(shown));
    }
}

#[test]
fn opposite_series_are_said_to_end_at_zero() {
    let column = clayton_panel(2, &[(232, 1.0)], 1).column(0).to_vec();
    let panel = Panel::from_columns(vec![column.iter().map(|u| -u).collect(), column]).unwrap();
    let figure = with_panel(&panel, &crate::session::Settings::default(), path).unwrap();
    assert!(figure.finding.text().contains("θ stays at 0") && figure.notes[1].contains("move against each other"));
}

#[test]
fn the_papers_path_is_a_tick_away_and_old_workspaces_keep_it() {
    let (panel, mut settings) = (clayton_panel(3, &[(700, 1.0)], 1), crate::session::Settings::default());
    let names = |settings: &_| -> Vec<String> {
        let figure = with_panel(&panel, settings, path).unwrap();
        figure.charts().next().unwrap().layers.iter().map(|layer| layer.name.clone()).collect()
    };
    assert_eq!(names(&settings), ["Moving window", "Steady", "Overall"]);
    settings.lcp = serde_json::from_str(r#"{"options": {"steps": 10}}"#).unwrap();
    assert_eq!(names(&settings)[0], "The paper's");
}

#[test]
fn settings_are_fitted_to_short_data_unless_the_papers_are_wanted_and_run() {
    let mut settings = crate::session::Settings::default();
    assert_eq!([60, 300].map(|rows| options(&settings, rows).reach()), [30, 149]);
    let figure = with_panel(&clayton_panel(3, &[(60, 1.0)], 1), &settings, path).unwrap();
    assert!(figure.notes.last().unwrap().contains("fitted to 60 rows") && adaptive_line(&figure).len() == 31);
    settings.defaults = crate::session::Defaults::Paper;
    assert_eq!([60, 300].map(|rows| options(&settings, rows).reach()), [30, 232]);
}
