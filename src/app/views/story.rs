//! The story: its slides to title, annotate and reorder, and the events on every time axis.

use eframe::egui::{self, Button, Label, Rect, TextEdit, Ui, vec2};

use super::{ViewState, ViewUi};
use crate::app::command::{Command, Purpose};
use crate::app::job::Slot;
use crate::app::saving::Export;
use crate::app::style;
use crate::app::widgets::form::Form;
use crate::app::widgets::{at_right, chart, keyboard, quiet_button, remembering, within};
use crate::chart::Event;
use crate::chart::theme::size;
use crate::pages::OVERVIEW_TITLE;
use crate::session::{Page, Settings};
use crate::setting;

const SLIDE_HEIGHT: f32 = 166.0;

pub struct Story;

enum Edit {
    Swap(usize, usize),
    Remove(usize),
}

impl ViewUi for Story {
    fn main_settings(&self, form: &mut Form, state: &mut ViewState) {
        if !state.story.is_empty() {
            if form.primary_button("Present the story", "Full screen, from the first slide (F5)") {
                state.commands.push(Command::PresentStory { start: 0, shows_notes: false });
            }
            if form.button("Export as PowerPoint…", "A slide for each pin, with its title, chart and note") {
                state.commands.push(Command::Choose(Purpose::Write(Export::Story)));
            }
        }
        let has_dates = state.dataset.stamps().first().is_some_and(|stamp| stamp.calendar().is_some());
        form.section("Events", |form| form.custom(|ui| events(&mut state.settings.events, has_dates, ui)));
    }

    fn has_more_settings(&self, _page: Page) -> bool {
        false
    }

    fn reset(&self, _page: Page, _settings: &mut Settings, _defaults: Settings) -> Option<&'static str> {
        None
    }
}

/// What has been typed and not yet added, and why it could not be.
#[derive(Clone, Default)]
struct Typed {
    text: String,
    refusal: Option<String>,
}

fn events(events: &mut Vec<Event>, has_dates: bool, ui: &mut Ui) {
    ui.label(style::aside("Marked on every time axis. Type or paste one a line: a date, and a few words."));
    remembering(ui, ui.scope_id().with("new events"), |ui, typed: &mut Typed| {
        let example = if has_dates { "2020-03-11 Pandemic declared" } else { "250 Policy change" };
        let field = TextEdit::multiline(&mut typed.text).hint_text(example).desired_rows(2).margin(6.0);
        ui.add(field.desired_width(f32::INFINITY)).accessible_name("New events");
        if ui.add_enabled(!typed.text.trim().is_empty(), Button::new("Add events")).clicked() {
            match Event::parse_lines(&typed.text, has_dates) {
                Ok(added) => {
                    events.extend(added);
                    events.sort_by_key(|event| event.date);
                    events.dedup();
                    *typed = Typed::default();
                }
                Err(error) => typed.refusal = Some(error.to_string()),
            }
        }
        if let Some(refusal) = &typed.refusal {
            ui.label(style::aside(refusal).color(style::colour(style::palette(ui).alert)));
        }
    });
    ui.spacing_mut().item_spacing.y = 2.0;
    events.retain(|event| {
        let line = |ui: &mut Ui| {
            let remove = quiet_button(ui, "×").on_hover_text("Remove this event");
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.label(style::aside(event.date.readable()));
                ui.add(Label::new(&event.label).truncate());
            });
            !remove.accessible_name(format!("Remove {}", event.label)).clicked()
        };
        ui.horizontal(|ui| at_right(ui, line)).inner
    });
}

pub fn show(state: &mut ViewState, ui: &mut Ui) {
    if state.story.is_empty() {
        ui.heading("No slides yet");
        ui.label("Set up any view as you want to show it, and press “Pin to the story” at the lower left.");
        return;
    }
    let mut edit = None;
    let slides = |ui: &mut Ui| {
        for place in 0..state.story.len() {
            let (_, rect) = ui.allocate_space(vec2(ui.available_width() - size::GAP, SLIDE_HEIGHT));
            let palette = style::palette(ui);
            let border = egui::Stroke::new(1.0, style::colour(palette.border));
            ui.painter().rect_stroke(rect, size::GAP, border, egui::StrokeKind::Inside);
            let inside = rect.shrink(size::PADDING);
            let picture = Rect::from_min_size(inside.min, vec2((0.36 * inside.width()).min(380.0), inside.height()));
            within(ui, picture, (place, "picture"), |ui| preview(place, state, ui));
            let rest = inside.with_min_x(picture.right() + size::PADDING);
            edit = within(ui, rest, (place, "words"), |ui| words(place, state, ui)).or(edit.take());
        }
    };
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| keyboard::paged(ui, slides));
    match edit {
        Some(Edit::Swap(one, other)) => state.story.swap(one, other),
        Some(Edit::Remove(place)) => drop(state.story.remove(place)),
        None => {}
    }
}

fn preview(place: usize, state: &ViewState, ui: &mut Ui) {
    match state.worker.answer(Slot::Slide(place)).map(|answer| (&answer.outcome, answer.serial)) {
        Some((Ok(figure), serial)) => {
            figure.first_chart().into_iter().for_each(|first| chart::show_still(ui, first, serial))
        }
        Some((Err(error), _)) => drop(ui.label(style::aside(setting::plain(&error.to_string())))),
        None => drop(ui.weak("Computing…")),
    }
}

fn words(place: usize, state: &mut ViewState, ui: &mut Ui) -> Option<Edit> {
    let (number, count, mut edit) = (place + 1, state.story.len(), None);
    let slide = &mut state.story[place];
    let buttons = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let mut button = |label: &str, name: String, is_enabled: bool| {
            let button = ui.add_enabled(is_enabled, Button::new(label).frame_when_inactive(false));
            button.on_hover_text(&name).accessible_name(name).clicked()
        };
        if button("×", format!("Remove slide {number}"), true) {
            edit = Some(Edit::Remove(place));
        }
        if button("↓", format!("Move slide {number} down"), number < count) {
            edit = Some(Edit::Swap(place, place + 1));
        }
        if button("↑", format!("Move slide {number} up"), place > 0) {
            edit = Some(Edit::Swap(place - 1, place));
        }
        if button("Present", format!("Present from slide {number}"), true) {
            state.commands.push(Command::PresentStory { start: place, shows_notes: false });
        }
        if button("Edit", format!("Open slide {number} in its view"), true) {
            state.commands.push(Command::EditSlide(place));
        }
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
            ui.add(Label::new(style::aside(format!("{number} · {}", slide.page.full_title()))).truncate())
        });
    };
    ui.spacing_mut().item_spacing.y = 6.0;
    ui.horizontal(|ui| at_right(ui, buttons));
    let figure = state.worker.answer(Slot::Slide(place)).and_then(|answer| answer.outcome.as_ref().ok());
    let headline = figure.map_or("Title", |figure| &figure.finding.headline);
    let hint = if slide.page == Page::Overview { OVERVIEW_TITLE } else { headline };
    let title = TextEdit::singleline(&mut slide.title).hint_text(hint).font(style::font(size::TEXT + 1.0, true));
    let title = ui.add(title.margin(6.0).desired_width(f32::INFINITY));
    title.on_hover_text("Left empty, the title is the finding").accessible_name(format!("Title of slide {number}"));
    egui::ScrollArea::vertical().min_scrolled_height(0.0).show(ui, |ui| {
        let note = TextEdit::multiline(&mut slide.note).hint_text("Your note, for the speaker").desired_rows(3);
        ui.add(note.margin(6.0).desired_width(f32::INFINITY)).accessible_name(format!("Note of slide {number}"));
    });
    edit
}
