use std::io::{Cursor, Read};

use super::deck;
use crate::chart::draw::Bounds;
use crate::chart::export::pptx::{self, Item};
use crate::chart::{Event, Zooms};
use crate::pages::computed;
use crate::session::workspace::Workspace;
use crate::session::{Page, Settings, Slide};
use crate::{Progress, Sample};

fn story(slides: Vec<Slide>) -> Workspace {
    Workspace { story: slides, ..Workspace::of_sample(Sample::Jump, Settings::default()).unwrap() }
}

fn series(zooms: Zooms) -> Slide {
    Slide::new(Page::Series, &Settings::default(), zooms)
}

#[test]
fn users_text_stays_text_and_every_part_of_the_file_is_there() {
    let mut slide = series(Zooms::default());
    (slide.title, slide.note) = ("</a:t><b>A & B\u{7}".into(), "=1+1\n東京".into());
    let slides = deck(&story(vec![slide, series(Zooms::default())]), &Progress::default()).unwrap();
    let mut archive = zip::ZipArchive::new(Cursor::new(pptx::write(&slides).unwrap())).unwrap();
    let names: Vec<String> =
        (0..archive.len()).map(|place| archive.by_index(place).unwrap().name().unwrap().into()).collect();
    let mut read = |name: &str| {
        let mut text = String::new();
        archive.by_name(name).unwrap().read_to_string(&mut text).unwrap();
        text
    };
    let mut texts = |name: &str| -> Vec<String> {
        let xml = read(name);
        let document = resvg::usvg::roxmltree::Document::parse(&xml).unwrap();
        document.descendants().filter_map(|node| node.attribute("Target").or(node.text())).map(str::to_owned).collect()
    };
    assert!(texts("ppt/slides/slide1.xml").contains(&"</a:t><b>A & B ".to_owned()));
    assert!(texts("ppt/slides/slide2.xml").contains(&slides[1].title) && !slides[1].title.is_empty());
    assert!(["=1+1", "東京"].iter().all(|line| texts("ppt/notesSlides/notesSlide1.xml").contains(&line.to_string())));
    for name in names.iter().filter(|name| !name.ends_with(".png")) {
        for target in texts(name).iter().filter(|_| name.ends_with(".rels")) {
            assert!(names.iter().any(|name| name.ends_with(target.trim_start_matches("../"))), "{target}");
        }
    }
}

#[test]
fn a_slide_shows_its_zoom_and_the_events_of_the_story() {
    let picture = |workspace: &Workspace| {
        let items = deck(workspace, &Progress::default()).unwrap().remove(0).items;
        items.into_iter().find_map(|item| if let Item::Picture { png, .. } = item { Some(png) } else { None }).unwrap()
    };
    let mut plain = story(vec![series(Zooms::default())]);
    let figure = computed(Page::Series, &plain.dataset, &plain.settings).unwrap();
    let (chart, mut zooms) = (figure.first_chart().unwrap(), Zooms::default());
    let whole = Bounds::fitted(chart);
    zooms.set(chart, whole, Bounds { x: [whole.x[0], whole.x[0] + 50.0], ..whole });
    let before = picture(&plain);
    assert!(picture(&story(vec![series(zooms)])) != before);
    plain.settings.events.push(Event { date: plain.dataset.stamps()[100], label: "Here".into() });
    assert!(picture(&plain) != before);
}

#[test]
fn no_story_and_a_slide_that_cannot_be_shown_are_refused_with_the_cause() {
    let refusal = |slides| deck(&story(slides), &Progress::default()).err().unwrap().to_string();
    assert!(refusal(Vec::new()).contains("has no story yet"));
    let mut settings = Settings::default();
    settings.tails.alpha = 7.0;
    assert!(refusal(vec![Slide::new(Page::TailCurve, &settings, Zooms::default())]).starts_with("Slide 1: "));
}
