//! The overview: one card a question, each with its finding and a small chart.

use eframe::egui::{self, CursorIcon, Label, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use super::{ViewState, ViewUi};
use crate::app::command::Command;
use crate::app::style::{self, colour};
use crate::app::widgets::form::Form;
use crate::app::widgets::{chart, figure, keyboard, within};
use crate::app::worker::Slot;
use crate::chart::theme::size;
use crate::chart::{Link, format};
use crate::pages::{QUESTIONS, Question};
use crate::session::{Page, Settings};

const LEAST_CARD: egui::Vec2 = vec2(350.0, 290.0);
const LEAST_CHART_HEIGHT: f32 = 110.0;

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
    within(ui, rect.shrink(size::PADDING), "content", |ui| {
        ui.shrink_clip_rect(rect.shrink(2.0));
        ui.spacing_mut().item_spacing.y = 6.0;
        ui.add(Label::new(style::strong(question.text).size(size::TEXT + 1.5)).truncate());
        answer(question, state, ui);
    });
    let response =
        ui.interact(rect, ui.scope_id().with("card"), Sense::click()).on_hover_cursor(CursorIcon::PointingHand);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Open {}", question.page.view().title())));
    let border = if response.hovered() { palette.accent } else { palette.border };
    ui.painter().rect_stroke(rect, size::GAP, Stroke::new(1.0, colour(border)), StrokeKind::Inside);
    if response.clicked() {
        // The card was about all series and no date, and so is the page that it opens.
        state.settings.selection.date = None;
        state.commands.push(Command::Follow(Link::to(question.page).of([])));
    }
}

fn answer(question: &Question, state: &ViewState, ui: &mut Ui) {
    let Some(answer) = state.worker.answer(Slot::Card(question.page)) else {
        ui.weak(if state.worker.is_stopped() { "Cancelled." } else { "Computing…" });
        return;
    };
    match &answer.outcome {
        Ok(shown) => {
            figure::finding(ui, &shown.finding, size::TEXT);
            let rest = ui.available_rect_before_wrap();
            if let Some(headline) = shown.first_chart().filter(|_| rest.height() >= LEAST_CHART_HEIGHT) {
                within(ui, rest.with_max_y(rest.bottom() + size::GAP / 2.0), "chart", |ui| {
                    chart::show_still(ui, headline, answer.serial)
                });
            }
        }
        Err(error) => drop(ui.weak(format::without_options(&error.to_string()))),
    }
    figure::dim_if_stale(ui, answer, state.settings);
}
