//! What an analyst, a presenter and a student do.

use eframe::egui::{Key, Modifiers, vec2};

use super::driver::Driver;
use crate::Sample;
use crate::chart::draw::Bounds;
use crate::chart::{Chart, Mark};
use crate::pages::Verdict;
use crate::session::Page;

/// Presses the button under the finding that opens `page`.
fn follow_lead(driver: &mut Driver, page: Page) {
    let leads = driver.figure().finding.leads;
    let lead = leads
        .iter()
        .find(|lead| matches!(&lead.action, crate::pages::Action::Follow(link) if link.page == Some(page.into())))
        .unwrap();
    driver.click(&format!("{} →", lead.label));
    assert_eq!(driver.app().document.page, page);
}

#[test]
fn clicks_lead_from_the_overview_to_the_change_to_its_matrix_to_its_books_to_their_scatter() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Books);
    let dataset = driver.app().document.dataset.clone();
    let truth = dataset.truth().unwrap();

    driver.click("Open Monitor");
    let figure = driver.figure();
    assert_eq!((driver.app().document.page, figure.finding.verdict), (Page::Regimes, Verdict::Found));
    let (chart, area) = (figure.first_chart().unwrap(), driver.chart_area(0));
    let Mark::Dots { dots, .. } = &chart.layers.last().unwrap().mark else { panic!("the changes come last") };
    let Bounds { x, y } = Bounds::fitted(chart);
    let share = |value: f64, [low, high]: [f64; 2]| ((value - low) / (high - low)) as f32;
    driver.click_at(area.lerp_inside(vec2(share(dots[0].at[0], x), 1.0 - share(dots[0].at[1], y))));
    let regimes = driver.settings().selection.two_periods().unwrap();
    let row_of = |date| dataset.stamps().binary_search(&date).unwrap();
    assert!(row_of(regimes[1].from).abs_diff(row_of(truth.changes[0])) <= 40);

    for page in [Page::Matrix, Page::DrillTree] {
        follow_lead(&mut driver, page);
        assert_eq!(driver.figure().finding.verdict, Verdict::Found);
        assert_eq!(driver.settings().selection.periods, regimes);
    }
    assert!(driver.figure().notes[0].contains(&regimes[0].readable()));

    follow_lead(&mut driver, Page::Scatter);
    let pair = &driver.settings().selection.series[..2];
    assert!(pair.iter().all(|book| truth.group.contains(book)), "{pair:?}");
    let dots_in = |chart: &Chart| match &chart.layers[0].mark {
        Mark::Dots { dots, .. } => dots.len(),
        _ => 0,
    };
    let sides: Vec<usize> = driver.figure().charts().skip(1).take(2).map(dots_in).collect();
    assert_eq!(sides, regimes.map(|regime| regime.rows(dataset.stamps()).len()));
}

#[test]
fn a_date_a_node_and_a_cell_are_selected_by_clicking_them() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Books);
    driver.visit(Page::Monitor);
    let area = driver.chart_area(0);
    driver.click_at(area.center_top() + vec2(0.0, 2.0));
    assert_eq!(driver.app().document.page, Page::DrillTree);
    let stamps = driver.app().document.dataset.stamps();
    assert!(stamps.binary_search(&driver.settings().selection.date.unwrap()).unwrap().abs_diff(stamps.len() / 2) < 80);

    let figure = driver.figure();
    let Some(crate::pages::Block::Tree(tree)) = figure.blocks().nth(1) else { panic!("the tree comes second") };
    let (root, branches) = (tree.branches.root(), &tree.branches);
    let child = branches.children(root)[0];
    driver.click(&format!("Expand {}", branches.label(Some(root), child)));
    let grandchild = branches.children(child)[0];
    driver.click(&format!("Row: {}", tree.table.rows.cell(grandchild, 0).shown()));
    assert_eq!(driver.settings().selection.series.len(), 9);

    driver.visit(Page::TailPairs);
    let area = driver.chart_area(0);
    driver.click_at(area.left_bottom() + vec2(3.0, -3.0));
    let mut pair: Vec<usize> = driver.settings().selection.series.iter().map(|id| id.0).collect();
    pair.sort_unstable();
    assert_eq!((driver.app().document.page, pair), (Page::TailCurve, vec![0, 10]));
}

#[test]
fn present_mode_steps_through_the_views_with_live_sliders() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Jump);
    driver.press(Modifiers::NONE, Key::F5);
    (0..2).for_each(|_| driver.press(Modifiers::NONE, Key::ArrowRight));
    assert_eq!(driver.app().document.page, Page::Regimes);
    let before = driver.figure().finding.text();
    assert!(!driver.shows("More settings"));

    driver.harness.hover_at(driver.harness.ctx.content_rect().center_bottom() - vec2(0.0, 4.0));
    driver.harness.run_steps(3);
    let slider = driver.control("Shortest regime").rect();
    driver.drag(slider.center(), slider.right_center() - vec2(8.0, 0.0));
    assert_ne!(driver.figure().finding.text(), before);
    driver.press(Modifiers::NONE, Key::Escape);
    assert!(driver.shows("More settings"));
    driver.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(driver.figure().finding.text(), before);
}

#[test]
fn a_scenario_is_sent_to_all_views_which_draw_its_truth() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Calm);
    driver.visit(Page::Scenario);
    driver.click("Send to all views");
    driver.until(|app| app.document.dataset.name().starts_with("Scenario"));
    for page in [Page::Monitor, Page::LcpPath] {
        driver.visit(page);
        let figure = driver.figure();
        assert_eq!(figure.finding.verdict, Verdict::Found);
        assert!(figure.charts().next().unwrap().layers.iter().any(|layer| layer.name.starts_with("True")), "{page:?}");
    }
}
