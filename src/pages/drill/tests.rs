//! What the drill-down's pages say and show.

use super::*;
use crate::analysis::rho::Measure;
use crate::analysis::rho::tests::{awkward_panels, shifting};
use crate::chart::{Cell, Scale};
use crate::data::Panel;
use crate::pages::{Block, Verdict, with_panel};
use crate::session::{Defaults, Settings};

#[test]
fn with_no_date_the_finding_names_the_group_and_leads_to_two_of_it() {
    let panel = shifting(900, 11, 7, 450, 1);
    let figure = with_panel(&panel, &Default::default(), tree).unwrap();
    assert_eq!(figure.finding.verdict, Verdict::Found);
    let text = &figure.finding.text();
    assert!(text.contains("and 4 more drove the rise") && text.contains("67 sub-portfolios"), "{text}");
    let link = &figure.finding.links()[0];
    assert!(
        link.page == Some(Page::Scatter.into())
            && panel.row_from(link.periods.as_ref().unwrap()[1].from).abs_diff(450) <= 40
    );
    assert!(matches!(link.series.as_deref(), Some([a, b]) if a.0 < 7 && b.0 < 7));
}

#[test]
fn the_card_shows_the_closest_series_while_it_waits_for_the_change() {
    let (panel, shown) = (shifting(900, 11, 7, 450, 1), std::sync::Mutex::new(Vec::new()));
    let show = |figure: Figure| shown.lock().unwrap().push(figure);
    let last = with_panel(&panel, &Default::default(), |context| card(&Context { early: Some(&show), ..*context }));
    let first = shown.into_inner().unwrap().remove(0);
    assert_eq!((first.finding.verdict, last.unwrap().finding.verdict), (Verdict::Described, Verdict::Found));
    let crate::chart::Mark::Bars { bars, .. } = &first.charts().next().unwrap().layers[0].mark else { panic!() };
    let rho = |pair: [usize; 2]| crate::analysis::regimes::average_rho(&panel.select(&pair).unwrap(), 0..900).value;
    let with_others = |one: usize| (0..11).filter(|&other| other != one).map(|other| rho([one, other])).sum::<f64>();
    assert!((bars[0].value - (0..11).map(with_others).fold(f64::MIN, f64::max) / 10.0).abs() < 1e-12);
}

#[test]
fn fewer_names_are_listed_when_they_are_long() {
    let panel = shifting(900, 11, 7, 450, 1);
    let names = panel.names().map(|name| format!("Emerging markets, {name}")).collect();
    let panel = Panel::new(panel.stamps().to_vec(), names, panel.columns().map(<[f64]>::to_vec).collect()).unwrap();
    let text = with_panel(&panel, &Default::default(), tree).unwrap().finding.text();
    assert!(text.contains("and 5 more drove the rise"), "{text}");
}

#[test]
fn a_calm_panel_has_no_finding_no_starred_bar_and_no_significant_row() {
    for defaults in [Defaults::Fitted, Defaults::Paper] {
        let settings = Settings { defaults, ..Settings::default() };
        let figure = with_panel(&shifting(3000, 6, 0, 450, 1), &settings, ranking).unwrap();
        assert!(figure.finding.verdict == Verdict::NothingFound && figure.finding.headline.starts_with("No series"));
        assert!(figure.first_chart().unwrap().layers.iter().all(|layer| layer.name == "Within chance"));
        let says_yes = |table: &crate::chart::Table| {
            (0..table.rows.count())
                .any(|row| (0..table.columns.len()).any(|at| table.rows.cell(row, at) == Cell::text("Yes")))
        };
        assert!(!figure.tables().any(says_yes));
    }
}

#[test]
fn each_child_drops_one_series_and_a_click_charts_it() {
    let panel = shifting(400, 5, 3, 200, 1);
    let mut settings = Settings::default();
    let figure = with_panel(&panel, &settings, tree).unwrap();
    let Block::Tree(shown) = &figure.rows[1].blocks[0] else { panic!("no tree") };
    let (branches, rows) = (&shown.branches, &shown.table.rows);
    let children = branches.children(branches.root());
    let grandchildren = branches.children(children[0]);
    assert_eq!([children.len(), grandchildren.len(), branches.children(grandchildren[0]).len()], [5, 4, 0]);
    assert!(branches.label(Some(children[0]), grandchildren[0]).starts_with("without Series"));
    assert_eq!(rows.cell(grandchildren[0], 1), Cell::Count(3));

    assert!(children.iter().map(|&child| rows.stands_out(child)).eq([true, false, false, false, false]));

    let link = rows.link(children[0]).unwrap();
    assert_eq!(link.page, None);
    settings.selection.series = link.series.unwrap();
    let figure = with_panel(&panel, &settings, tree).unwrap();
    let named = |start: &str| figure.charts().next().unwrap().layers.iter().any(|layer| layer.name.starts_with(start));
    assert!(named("Selected: All but") && named("Least changed: All but"));
    assert_eq!(figure.finding.links()[1].series.as_ref(), Some(&settings.selection.series));
}

#[test]
fn the_drivers_have_a_star_after_their_name() {
    let figure = with_panel(&shifting(900, 11, 7, 450, 1), &Default::default(), ranking).unwrap();
    let Scale::Categories(names) = &figure.charts().next().unwrap().y.scale else { panic!("no names") };
    let mut starred: Vec<&str> = names.iter().filter_map(|name| name.strip_suffix(" *")).collect();
    starred.sort_unstable();
    assert_eq!(starred, (1..=7).map(|number| format!("Series {number}")).collect::<Vec<_>>());
}

#[test]
fn a_wide_panel_is_tested_on_the_pairwise_measure_unless_the_other_is_chosen() {
    let (panel, mut settings) = (shifting(300, 30, 20, 150, 1), Settings::default());
    assert_eq!(
        [15, 16].map(|width| options(&settings, 300, width).measure),
        [Measure::Multivariate, Measure::Pairwise]
    );
    let examined = with_panel(&panel, &settings, Examined::new).unwrap();
    assert_eq!(examined.found.tests.significant, examined.found.tests.tested);
    assert!(finding::notes(&panel, &examined).last().unwrap().contains("are tested on the pairwise measure"));

    settings.drill = serde_json::from_str(r#"{"measure": "multivariate"}"#).unwrap();
    let examined = with_panel(&panel, &settings, Examined::new).unwrap();
    assert!(finding::notes(&panel, &examined).last().unwrap().contains("‹Measure›"));
}

#[test]
fn a_date_near_the_edge_is_moved_with_a_note() {
    let panel = shifting(400, 3, 0, 200, 1);
    let mut settings = Settings::default();
    settings.selection.date = Some(panel.stamps()[399]);
    let examined = with_panel(&panel, &settings, Examined::new).unwrap();
    assert_eq!(examined.found.tests.date, panel.stamps()[300]);
    assert!(finding::notes(&panel, &examined).iter().any(|note| note.contains("nearest")));
}

#[test]
fn awkward_panels_get_both_pages() {
    let mut settings = Settings::default();
    settings.drill.window = Some(30);
    for panel in awkward_panels() {
        for page in [tree, ranking] {
            let text = with_panel(&panel, &settings, page).unwrap().finding.text();
            assert!(!text.contains(crate::chart::format::NO_VALUE), "{text}");
        }
    }
}
