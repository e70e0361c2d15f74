//! What an analyst, a presenter and a student do.

use eframe::egui::{Key, Modifiers, vec2};

use super::driver::Driver;
use crate::Sample;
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
fn clicks_lead_from_the_overview_to_the_break_to_its_books_to_their_scatter() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Books);
    let dataset = driver.app().document.dataset.clone();
    let truth = dataset.truth().unwrap();

    driver.click("Open Monitor");
    assert_eq!(driver.figure().finding.verdict, Verdict::Found);
    follow_lead(&mut driver, Page::DrillTree);
    let row_of = |date| dataset.stamps().binary_search(&date).unwrap();
    assert!(row_of(driver.settings().selection.date.unwrap()).abs_diff(row_of(truth.changes[0])) <= 40);

    follow_lead(&mut driver, Page::Scatter);
    let pair = &driver.settings().selection.series[..2];
    assert!(pair.iter().all(|book| truth.group.contains(book)), "{pair:?}");
    let figure = driver.figure();
    let layers: Vec<&str> = figure.charts().next().unwrap().layers.iter().map(|layer| layer.name.as_str()).collect();
    assert!(layers.iter().any(|name| name.starts_with("Before")), "{layers:?}");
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
    assert_eq!(driver.app().document.page, Page::Monitor);
    let before = driver.figure().finding.text();
    assert!(!driver.shows("More settings"));

    driver.harness.hover_at(driver.harness.ctx.content_rect().center_bottom() - vec2(0.0, 4.0));
    driver.harness.run_steps(3);
    let slider = driver.control("Window").rect();
    driver.drag(slider.center(), slider.center() + vec2(20.0, 0.0));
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
