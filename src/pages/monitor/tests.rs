//! What the monitor's pages say and show.

use std::sync::Mutex;

use super::*;
use crate::analysis::rho::tests::{awkward_panels, shifting};
use crate::pages::{Figure, Verdict, with_panel};
use crate::session::Page;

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
    assert!(figure.finding.text().starts_with("Average rho rose") && figure.finding.text().contains("less than 1%"));
    let link = &figure.finding.links()[0];
    assert!(link.page == Some(Page::DrillTree.into()) && panel.row_from(link.date.unwrap()).abs_diff(450) <= 40);
    assert!(
        layer_names(&figure, 0).contains(&"Beats chance") && layer_names(&figure, 1).contains(&"Pairwise chance line")
    );
    let card = figure.first_chart().unwrap().for_card();
    let on_card: Vec<&str> = card.layers.iter().filter(|layer| layer.in_legend).map(|layer| &*layer.name).collect();
    assert_eq!(on_card, ["Multivariate", "Pairwise", "Beats chance"]);
    let first = &early.lock().unwrap()[0];
    assert!(first.finding.verdict == Verdict::Described && layer_names(first, 0).contains(&"Pairwise"));
}

#[test]
fn a_calm_panel_says_that_nothing_was_found() {
    let figure = with_panel(&shifting(900, 6, 0, 450, 1), &Default::default(), rolling).unwrap();
    assert!(figure.finding.verdict == Verdict::NothingFound && figure.finding.text().starts_with("Nothing found"));
}

#[test]
fn settings_and_the_selection_choose_the_layers() {
    let panel = shifting(600, 4, 3, 300, 1);
    let mut settings = crate::session::Settings::default();
    settings.monitor =
        Settings { show_multivariate: false, show_weighted: true, below: Below::ControlChart, ..settings.monitor };
    settings.selection.series = vec![panel.id(0), panel.id(1)];
    let figure = with_panel(&panel, &settings, rolling).unwrap();
    let main = layer_names(&figure, 0);
    assert!(main.contains(&"Weighted") && main.contains(&"Selection, pairwise") && !main.contains(&"Multivariate"));
    assert!(layer_names(&figure, 1).contains(&"Limits"));
    assert_eq!(
        serde_json::from_value::<Settings>(serde_json::to_value(&settings.monitor).unwrap()).unwrap(),
        settings.monitor
    );
}

#[test]
fn the_cached_parts_give_the_library_s_result_and_a_new_level_keeps_the_shuffles() {
    let (panel, settings) = (shifting(600, 4, 3, 300, 1), crate::session::Settings::default());
    with_panel(&panel, &settings, |context| {
        let options = options(&settings);
        assert_eq!(monitoring(context), crate::analysis::monitor::run(&panel, &options, context.progress));
        let other = Options { alpha: 0.1, presample: 50, ..options.clone() };
        assert!(Arc::ptr_eq(&chance(context, &options).unwrap(), &chance(context, &other).unwrap()));
    });
}

#[test]
fn a_short_panel_still_shows_its_curve() {
    let panel = shifting(200, 2, 0, 100, 1);
    let figure = with_panel(&panel, &Default::default(), rolling).unwrap();
    assert!(figure.charts().count() == 1 && figure.notes[0].contains("298 rows"));
    assert!(with_panel(&panel, &Default::default(), limits).is_err());
}

#[test]
fn the_limits_page_shows_the_chart_s_first_limits() {
    with_panel(&shifting(600, 3, 0, 300, 1), &Default::default(), |context| {
        let sizes = limits_by_size(context, Default::default()).unwrap();
        let chosen = sizes.iter().find(|at| at.size == 150).unwrap();
        assert_eq!(chosen.limits, monitoring(context).unwrap().chart.stretches[0].limits);
        assert!(limits(context).unwrap().finding.text().contains("bootstrap limits of"));
    });
}

#[test]
fn awkward_panels_get_both_pages() {
    let mut settings = crate::session::Settings::default();
    settings.monitor.options = Options { window: 30, presample: 10, ..Options::default() };
    for panel in awkward_panels() {
        for page in [rolling, limits] {
            let text = with_panel(&panel, &settings, page).unwrap().finding.text();
            assert!(!text.contains(crate::chart::format::NO_VALUE), "{text}");
        }
    }
}

#[test]
fn the_empirical_limits_stay_where_the_bootstrap_would_take_too_long() {
    let figure = with_panel(&shifting(320, 400, 0, 100, 1), &Default::default(), limits).unwrap();
    assert!(layer_names(&figure, 0).contains(&"Empirical") && !layer_names(&figure, 0).contains(&"Bootstrap"));
    assert!(figure.notes.iter().any(|note| note.contains("too long")));
}

#[test]
fn the_results_of_the_widest_panel_do_not_push_each_other_out_of_the_cache() {
    with_panel(&shifting(300, 1000, 0, 100, 1), &Default::default(), |context| {
        let scan_of = |window| scan(context, &Options { window, ..Options::default() }).unwrap();
        let first = scan_of(20);
        (21..27).for_each(|window| drop(scan_of(window)));
        assert!(Arc::ptr_eq(&first, &scan_of(20)));
    });
}
