//! Clicks, drags and changes of data at random, while jobs run.

use eframe::egui::{Key, Modifiers, Pos2, Rect, Role};
use egui_kittest::kittest::{NodeT, Queryable, by};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::driver::{Driver, content};
use crate::app::command::Command;
use crate::app::document::Origin;
use crate::app::job::Slot;
use crate::chart::Link;
use crate::data::Period;
use crate::pages::computed;
use crate::session::Page;
use crate::stats::random::{Generator, stream};
use crate::{Error, Sample};

/// The controls on the screen, but for those that end the test's run or write files.
fn targets(driver: &Driver) -> Vec<Rect> {
    let roles = [Role::Button, Role::Slider, Role::CheckBox, Role::ComboBox, Role::Image, Role::DisclosureTriangle];
    let is_safe = |name: &str| {
        !["File", "Export", "Copy", "Open files", "Open your own", "Save", "Replace"]
            .iter()
            .any(|word| name.starts_with(word))
    };
    let controls = roles.into_iter().flat_map(|role| driver.harness.query_all(by().role(role)));
    controls
        .filter(|node| is_safe(&node.accesskit_node().label().unwrap_or_default()))
        .map(|node| node.rect())
        .filter(Rect::is_positive)
        .collect()
}

fn somewhere_in(rect: Rect, random: &mut Generator) -> Pos2 {
    rect.lerp_inside([random.random(), random.random()])
}

fn act(driver: &mut Driver, random: &mut Generator) {
    let window = driver.harness.ctx.clone();
    let app = driver.harness.state_mut().as_mut().unwrap();
    // A stray click may have asked for a path, and the next could write there.
    app.overlays.prompt = None;
    match random.random_range(0..24) {
        0 => app.apply(
            &window,
            Command::open(Origin::Sample(*[Sample::Books, Sample::Jump, Sample::Calm].choose(random).unwrap())),
        ),
        1..=3 => app.apply(&window, Command::Show(*Page::all().collect::<Vec<_>>().choose(random).unwrap())),
        4 => driver.press(Modifiers::COMMAND, Key::Z),
        5 => driver.press(Modifiers::NONE, *[Key::Escape, Key::Tab, Key::ArrowRight, Key::F5].choose(random).unwrap()),
        20 => app.apply(&window, Command::Pin(None)),
        21 => app.apply(&window, Command::PresentStory { start: random.random_range(0..3), shows_notes: true }),
        22 | 23 => {
            // In any order, so that they may be empty or overlap.
            let mut stamp = || *app.document.dataset.stamps().choose(random).unwrap();
            let periods = [(); 2].map(|()| Period { from: stamp(), to: stamp() });
            app.apply(&window, Command::Follow(Link::default().over(periods)));
        }
        action => {
            driver.harness.step();
            // A slide of words alone has nothing to click.
            let Some(&rect) = targets(driver).choose(random) else { return };
            let from = somewhere_in(rect, random);
            driver.drag(from, if action < 11 { somewhere_in(rect.expand(40.0), random) } else { from });
        }
    }
    driver.harness.step();
}

/// If the page claims to be up to date, it must equal what a fresh computation gives. Returns whether it claimed so.
fn check_if_current(driver: &Driver) -> bool {
    let app = driver.app();
    let (page, settings) = (app.document.page, &app.document.settings);
    let answer = app.worker.answer(Slot::Page(page)).filter(|answer| answer.complete && answer.is_current(settings));
    let Some(answer) = answer else { return false };
    assert!(!matches!(answer.outcome, Err(Error::Internal(_))), "{page:?}: {:?}", answer.outcome.as_ref().err());
    let fresh = computed(page, &app.document.dataset, settings);
    assert!(
        answer.outcome.clone().map(|figure| content(&figure)) == fresh.map(|figure| content(&figure)),
        "{page:?} is stale"
    );
    true
}

fn wander(seed: u64, actions: usize) {
    let home = tempfile::tempdir().unwrap();
    let (mut driver, mut random) = (Driver::with_sample(home.path(), Sample::Jump), stream(seed, 0));
    let mut checks = 0;
    for count in 1..=actions {
        act(&mut driver, &mut random);
        // Most actions interrupt the job before them. Now and then one is left to finish, unless it is a long one.
        if count % 10 == 0 && driver.app().document.page != Page::Studies && !driver.app().overlays.is_playing {
            driver.settle();
        }
        checks +=
            usize::from(count % 5 == 0 && driver.app().document.page != Page::Studies && check_if_current(&driver));
    }
    assert!(checks >= actions / 30, "only {checks} results were compared");
}

#[test]
fn random_use_shows_no_stale_result_as_current() {
    wander(1, 300);
}

#[test]
#[ignore = "long"]
fn long_random_use_shows_no_stale_result_as_current() {
    (2..8).for_each(|seed| wander(seed, 600));
}
