//! What the monitor's pages say and show.

use std::sync::{Arc, Mutex};

use super::*;
use crate::analysis::monitor::limits::growth::by_size;
use crate::analysis::monitor::{self, Chance, Options};
use crate::analysis::regimes::tests::staged;
use crate::analysis::rho::tests::{awkward_panels, shifting};
use crate::chart::Mark;
use crate::pages::{Context, Figure, Verdict, with_panel};
use crate::session::settings::monitor::{Below, Settings};
use crate::session::{Defaults, Page};
use crate::work::Work;

fn layer_names(figure: &Figure, chart: usize) -> Vec<&str> {
    figure.charts().nth(chart).unwrap().layers.iter().map(|layer| layer.name.as_str()).collect()
}

#[test]
fn the_curve_comes_first_and_the_finding_leads_to_the_break() {
    let panel = shifting(900, 6, 5, 450, 1);
    let early = Mutex::new(Vec::new());
    let show = |figure: Figure| early.lock().unwrap().push(figure);
    let figure =
        with_panel(&panel, &Default::default(), |context| rolling(&Context { early: Some(&show), ..*context }))
            .unwrap();
    assert_eq!(figure.finding.verdict, Verdict::Found);
    assert!(figure.finding.headline.contains("much more closely") && figure.finding.evidence.contains("under 1%"));
    let link = &figure.finding.links()[0];
    assert!(link.page == Some(Page::DrillTree.into()) && panel.row_from(link.date.unwrap()).abs_diff(450) <= 40);
    assert!(
        layer_names(&figure, 0).contains(&"Break that beats chance")
            && layer_names(&figure, 1).contains(&"Pairwise chance line")
    );
    assert!(!layer_names(&figure, 0).contains(&"Break within chance"));
    let first = &early.lock().unwrap()[0];
    assert!(first.finding.verdict == Verdict::Described && layer_names(first, 0).contains(&"Pairwise"));
}

#[test]
fn a_calm_panel_says_that_nothing_was_found() {
    let figure = with_panel(&shifting(900, 6, 0, 450, 1), &Default::default(), rolling).unwrap();
    assert!(figure.finding.verdict == Verdict::NothingFound && figure.finding.headline.contains("no break"));
}

#[test]
fn settings_and_the_selection_choose_the_layers() {
    let panel = shifting(600, 4, 3, 300, 1);
    let mut settings = crate::session::Settings::default();
    settings.monitor = Settings {
        show_multivariate: false,
        show_weighted: true,
        show_all_marks: true,
        below: Below::ControlChart,
        ..settings.monitor
    };
    settings.selection.series = vec![panel.id(0), panel.id(1)];
    let figure = with_panel(&panel, &settings, rolling).unwrap();
    let main = layer_names(&figure, 0);
    assert!(main.contains(&"Weighted") && main.contains(&"Selection, pairwise") && !main.contains(&"Multivariate"));
    assert!(main.contains(&"Pairwise, mean") && layer_names(&figure, 1).contains(&"Limits"));
    assert_eq!(
        serde_json::from_value::<Settings>(serde_json::to_value(&settings.monitor).unwrap()).unwrap(),
        settings.monitor
    );
}

#[test]
fn a_new_level_keeps_the_shuffles() {
    let panel = shifting(600, 4, 3, 300, 1);
    with_panel(&panel, &Default::default(), |context| {
        let chance = |options| Chance::of(&panel, &options, context.progress).unwrap();
        assert!(Arc::ptr_eq(
            &chance(Options::default()),
            &chance(Options { alpha: 0.1, presample: 50, ..Options::default() })
        ));
    });
}

#[test]
fn settings_are_fitted_to_short_data_unless_the_paper_s_are_kept_and_run() {
    let mut settings = crate::session::Settings::default();
    let windows = |settings: &_| [120, 200, 400, 600].map(|rows| options(settings, rows).window);
    assert_eq!(windows(&settings), [30, 50, 100, 150]);
    settings.defaults = Defaults::Paper;
    assert_eq!((windows(&settings), rho_options(&settings, 200).window), ([30, 50, 150, 150], 150));
    for page in [regimes, rolling, limits] {
        let figure = with_panel(&shifting(60, 3, 0, 30, 1), &Default::default(), page).unwrap();
        assert!(figure.first_chart().is_some() && !figure.finding.headline.contains("Too little"));
    }
}

#[test]
fn a_window_too_long_for_the_data_still_shows_its_curve_and_offers_a_shorter() {
    let (panel, mut settings) = (shifting(200, 2, 0, 100, 1), crate::session::Settings::default());
    settings.monitor.options.window = Some(150);
    let figure = with_panel(&panel, &settings, rolling).unwrap();
    assert!(figure.charts().count() == 1 && figure.notes[0].contains("298 rows"));
    let crate::pages::Action::Change(remedy) = &figure.finding.leads[0].action else { panic!("no remedy") };
    remedy.0(&mut settings);
    assert_eq!(with_panel(&panel, &settings, rolling).unwrap().charts().count(), 2);
}

#[test]
fn the_limits_page_shows_the_chart_s_first_limits_and_its_memory() {
    let panel = shifting(600, 3, 0, 300, 1);
    with_panel(&panel, &Default::default(), |context| {
        let sizes = by_size(&panel, &Options::default(), context.progress).unwrap();
        let chosen = sizes.iter().find(|at| at.size == 150).unwrap();
        assert_eq!(
            chosen.limits,
            monitor::run(&panel, &Options::default(), context.progress).unwrap().chart.stretches[0].limits
        );
        let figure = limits(context).unwrap();
        assert!(figure.finding.evidence.contains("bootstrap limits of") && figure.charts().count() == 4);
    });
}

#[test]
fn the_regimes_follow_the_curve_and_a_click_on_a_change_makes_it_the_finding() {
    let panel = staged(4, &[(300, 0.1, 0.1), (200, 0.8, 0.8), (200, 0.45, 0.45)], 1);
    let (early, mut settings) = (Mutex::new(Vec::new()), crate::session::Settings::default());
    let show = |figure: Figure| early.lock().unwrap().push(figure);
    let figure = with_panel(&panel, &settings, |context| regimes(&Context { early: Some(&show), ..*context })).unwrap();
    assert_eq!(layer_names(&early.lock().unwrap()[0], 0), ["Last 150 rows"]);
    assert!(figure.finding.headline.starts_with("The 4 series began to move much more closely around row"));
    assert!(figure.finding.evidence.ends_with("is the 2nd highest of 3."), "{}", figure.finding.evidence);
    let Mark::Dots { dots, .. } = &figure.first_chart().unwrap().layers.last().unwrap().mark else {
        panic!("no changes")
    };
    settings.selection.follow(dots[1].link.as_ref().unwrap());
    let figure = with_panel(&panel, &settings, regimes).unwrap();
    assert!(figure.finding.headline.starts_with("The 4 series have moved much less closely since row"));
    assert!(figure.finding.links().iter().all(|link| link.periods.as_ref() == Some(&settings.selection.periods)));
}

#[test]
fn a_regrouping_names_its_groups_and_no_change_is_said_plainly() {
    let finding = |stages: &[_]| with_panel(&staged(8, stages, 2), &Default::default(), regimes).unwrap().finding;
    let regrouped = finding(&[(300, 0.4, 0.4), (300, 0.65, 0.21)]);
    assert!(regrouped.headline.contains("regrouped") && regrouped.evidence.contains("Series"), "{regrouped:?}");
    for (rows, start) in [(400, "No change found"), (59, "Too little data")] {
        let nothing = finding(&[(rows, 0.4, 0.4)]);
        assert!(nothing.verdict == Verdict::NothingFound && nothing.headline.starts_with(start), "{nothing:?}");
    }
}

#[test]
fn awkward_panels_get_every_page() {
    let mut settings = crate::session::Settings::default();
    (settings.monitor.options.window, settings.monitor.options.presample) = (Some(30), Some(10));
    for panel in awkward_panels() {
        for page in [regimes, rolling, limits] {
            let text = with_panel(&panel, &settings, page).unwrap().finding.text();
            assert!(!text.contains(crate::chart::format::NO_VALUE), "{text}");
        }
    }
}

#[test]
fn each_page_keeps_its_chart_where_the_rest_is_beyond_the_budget() {
    with_panel(&shifting(600, 4, 0, 100, 1), &Default::default(), |context| {
        let context = Context { progress: &context.progress.with_budget(Work::steps([1], 1e6)), ..*context };
        for page in [regimes, rolling, limits] {
            let figure = page(&context).unwrap();
            assert!(figure.finding.verdict == Verdict::Described && figure.first_chart().is_some());
            assert!(figure.notes.iter().any(|note| note.contains("go on anyway")));
        }
    });
}
