//! The overview: one card a question, each with its finding and a small chart.

use eframe::egui::{self, CursorIcon, Label, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use super::{ViewState, ViewUi};
use crate::app::command::Command;
use crate::app::job::Slot;
use crate::app::style::{self, colour};
use crate::app::widgets::form::Form;
use crate::app::widgets::{chart, figure, keyboard, message, within};
use crate::chart::Link;
use crate::chart::theme::size;
use crate::pages::{Action, QUESTIONS, Question};
use crate::session::{Page, Settings};
use crate::setting::{self, Setting};

/// It leaves the chart its least height under two lines of headline, four of evidence and a button.
const LEAST_CARD: egui::Vec2 = vec2(310.0, 280.0);
const LEAST_CHART_HEIGHT: f32 = 85.0;

pub struct Overview;

impl ViewUi for Overview {
    fn main_settings(&self, _form: &mut Form, _state: &mut ViewState) {}

    fn reset(&self, _page: Page, _settings: &mut Settings, _defaults: Settings) -> Option<&'static str> {
        None
    }
}

pub fn show(state: &mut ViewState, ui: &mut Ui) {
    let room = ui.available_size() - vec2(size::GAP, size::PADDING);
    let columns = if room.x >= 3.0 * LEAST_CARD.x { 3 } else { 2 };
    let counts = vec2(columns as f32, QUESTIONS.len().div_ceil(columns) as f32);
    let step = (room + vec2(size::PADDING, size::PADDING)) / counts;
    let step = vec2(step.x, step.y.max(LEAST_CARD.y));
    let cards = |ui: &mut Ui| {
        let (_, all) = ui.allocate_space(step * counts - vec2(size::PADDING, 0.0));
        for (place, question) in QUESTIONS.iter().enumerate() {
            let corner = all.min + step * vec2((place % columns) as f32, (place / columns) as f32);
            let rect = Rect::from_min_size(corner, step - vec2(size::PADDING, size::PADDING));
            within(ui, rect, place, |ui| card(question, state, ui));
        }
    };
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| keyboard::paged(ui, cards));
}

fn card(question: &Question, state: &mut ViewState, ui: &mut Ui) {
    let (rect, palette) = (ui.max_rect(), style::palette(ui));
    let response =
        ui.interact(rect, ui.scope_id().with("card"), Sense::click()).on_hover_cursor(CursorIcon::PointingHand);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Open {}", question.page.view().title())));
    // After the card's own click area, so that its buttons lie above that.
    within(ui, rect.shrink(size::PADDING), "content", |ui| {
        ui.shrink_clip_rect(rect.shrink(2.0));
        ui.spacing_mut().item_spacing.y = 6.0;
        ui.style_mut().interaction.selectable_labels = false;
        ui.add(Label::new(style::aside(question.text).size(size::TEXT)).truncate());
        answer(question, state, ui);
    });
    let border = if response.hovered() { palette.accent } else { palette.border };
    ui.painter().rect_stroke(rect, size::GAP, Stroke::new(1.0, colour(border)), StrokeKind::Inside);
    if response.clicked() {
        // The card was about all series and no date, and so is the page that it opens.
        state.commands.push(Command::Follow(Link::to(question.page).of([]).over([])));
    }
}

fn answer(question: &Question, state: &mut ViewState, ui: &mut Ui) {
    let Some(answer) = state.worker.answer(Slot::Card(question.page)) else {
        ui.weak(if state.worker.is_stopped() { "Cancelled." } else { "Computing…" });
        return;
    };
    match &answer.outcome {
        Ok(shown) => {
            figure::finding(ui, &shown.finding, None, size::TEXT + 1.5);
            // A card offers what stands in the way of its answer. The next steps are in its view.
            let changes = shown.finding.leads.iter().filter(|lead| matches!(lead.action, Action::Change(_)));
            let changes = changes.map(|lead| (lead.label.clone(), Command::Act(lead.action.clone())));
            let is_held_back = shown
                .notes
                .iter()
                .chain([&shown.finding.evidence])
                .any(|note| setting::named_in(note).contains(&Setting::Force));
            let force =
                (is_held_back && answer.complete).then(|| ("Go on anyway".to_owned(), Command::Force(question.page)));
            let offers: Vec<_> = force.into_iter().chain(changes).collect();
            if !offers.is_empty() {
                ui.horizontal_wrapped(|ui| message::buttons(ui, offers, state.commands));
            }
            let rest = ui.available_rect_before_wrap();
            if let Some(headline) = shown.first_chart().filter(|_| rest.height() >= LEAST_CHART_HEIGHT) {
                within(ui, rest.with_max_y(rest.bottom() + size::GAP / 2.0), "chart", |ui| {
                    chart::show_still(ui, headline, answer.serial)
                });
            }
        }
        Err(_) if !answer.complete => drop(ui.weak("Computing…")),
        Err(error) => {
            ui.label(setting::plain(&error.to_string()));
            let remedies = message::remedies(&error.to_string(), question.page);
            ui.horizontal_wrapped(|ui| message::buttons(ui, remedies, state.commands));
        }
    }
    figure::dim_if_stale(ui, answer, state.settings);
}
