//! From pinned views to a talk.

use eframe::egui::{self, Key, Modifiers, vec2};

use super::driver::{Driver, content};
use super::files::type_path;
use crate::Sample;
use crate::session::Page;

fn type_into(driver: &mut Driver, field: &str, text: &str) {
    driver.control(field).focus();
    driver.harness.run_steps(2);
    driver.harness.event(egui::Event::Text(text.to_owned()));
    driver.press(Modifiers::NONE, Key::Escape);
}

fn pages(driver: &Driver) -> Vec<Page> {
    driver.app().document.story.iter().map(|slide| slide.page).collect()
}

#[test]
fn a_story_is_pinned_ordered_saved_presented_and_exported() {
    let (home, other_home) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let mut driver = Driver::with_sample(home.path(), Sample::Jump);
    driver.visit(Page::Series);
    driver.click("Pin to the story");
    driver.visit(Page::Monitor);
    driver.set("Window", "90");
    let pinned = driver.figure();
    driver.choose(&format!("Export or zoom {}", pinned.charts().next().unwrap().title), "Zoom in");
    driver.click("Pin to the story");
    driver.set("Window", "120");

    driver.visit(Page::Story);
    type_into(&mut driver, "Title of slide 2", "The jump");
    type_into(&mut driver, "Note of slide 2", "Pause here");
    driver.click("Move slide 2 up");
    driver.click("Remove slide 2");
    driver.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(pages(&driver), [Page::Monitor, Page::Series]);
    type_path(&mut driver, Key::S, &home.path().join("talk"));

    let mut driver = Driver::start(other_home.path(), &[home.path().join("talk.comove")]);
    let work = driver.settings().clone();
    driver.click("Present the story");
    assert!(content(&driver.answer().outcome.clone().unwrap()) == content(&pinned));
    assert!(driver.shows("The jump") && driver.shows("Reset zoom") && !driver.shows("Pause here"));
    driver.press(Modifiers::NONE, Key::N);
    assert!(driver.shows("Pause here") && !driver.shows("Window, typed"));

    driver.harness.hover_at(driver.harness.ctx.content_rect().center_bottom() - vec2(0.0, 4.0));
    driver.harness.run_steps(3);
    driver.set("Window", "60");
    assert!(content(&driver.answer().outcome.clone().unwrap()) != content(&pinned));
    (0..2).for_each(|_| driver.press(Modifiers::NONE, Key::ArrowRight));
    assert!(driver.app().document.page == Page::Series && !driver.shows("Reset zoom"));
    driver.press(Modifiers::NONE, Key::Escape);
    assert!(driver.app().document.page == Page::Story && *driver.settings() == work && !driver.shows("not saved"));

    driver.click("Export as PowerPoint…");
    driver.enter(home.path().join("talk").to_str().unwrap());
    driver.settle();
    let bytes = std::fs::read(home.path().join("talk.pptx")).unwrap();
    assert!(["The jump", "Pause here"].iter().all(|text| String::from_utf8_lossy(&bytes).contains(text)));
}

#[test]
fn a_slide_is_updated_from_its_view_and_keeps_its_title() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Jump);
    driver.visit(Page::Series);
    driver.press(Modifiers::COMMAND, Key::D);
    driver.visit(Page::Story);
    type_into(&mut driver, "Title of slide 1", "Mine");
    driver.click("Open slide 1 in its view");
    driver.visit(Page::Diagnostics);
    driver.click("Update slide 1");
    assert_eq!((pages(&driver), driver.app().document.story[0].title.as_str()), (vec![Page::Diagnostics], "Mine"));
}

#[test]
fn a_typed_event_is_on_every_time_axis_and_a_chart_is_copied_as_a_picture() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::with_sample(home.path(), Sample::Jump);
    driver.visit(Page::Story);
    let line = format!("{} The jump", driver.app().document.dataset.stamps()[400]);
    type_into(&mut driver, "New events", &line);
    driver.click("Add events");
    for page in [Page::Monitor, Page::LcpPath, Page::Series] {
        driver.visit(page);
        let figure = driver.figure();
        let marked: Vec<_> =
            figure.charts().filter(|chart| chart.x.scale.is_time()).map(|chart| &chart.events).collect();
        assert!(!marked.is_empty() && marked.iter().all(|events| events[0].label == "The jump"), "{page:?}");
    }
    let menu = format!("Export or zoom {}", driver.figure().charts().next().unwrap().title);
    driver.click(&menu);
    driver.control("Copy as a picture").click();
    let copied = (0..20_000).find_map(|_| {
        driver.harness.step();
        std::thread::sleep(std::time::Duration::from_millis(5));
        driver.harness.output().platform_output.commands.iter().find_map(|command| match command {
            egui::OutputCommand::CopyImage(image) => Some(image.size),
            _ => None,
        })
    });
    assert_eq!(copied, Some([1920, 1080]));
}

#[test]
fn the_first_screen_offers_a_story_and_a_way_to_ones_own_file() {
    let home = tempfile::tempdir().unwrap();
    let mut driver = Driver::start(home.path(), &[]);
    driver.click("See what comove does, in 5 slides");
    for slide in driver.app().document.story.clone() {
        assert!(driver.answer().outcome.is_ok() && driver.shows(&slide.note), "{:?}", slide.page);
        driver.press(Modifiers::NONE, Key::ArrowRight);
    }
    driver.press(Modifiers::NONE, Key::Escape);
    driver.click("Open your own file…");
    assert!(driver.app().overlays.prompt.is_some());
}
