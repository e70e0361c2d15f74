//! The top bar: what all views share.

use eframe::egui::{self, Align, Layout, PopupCloseBehavior, Ui};

use super::{input, menus};
use crate::app::command::Commands;
use crate::app::views::data::{date_range, frequency, series_list, standardizing};
use crate::app::widgets::form::{self, Form};
use crate::app::widgets::{at_right, quiet_button};
use crate::app::{App, style};
use crate::chart::format;

/// The room that the series, the dates, the frequency and the standardising need.
const SHARED_CONTROLS_WIDTH: f32 = 580.0;

pub fn show(app: &mut App, ui: &mut Ui, commands: &mut Commands) {
    ui.horizontal(|ui| {
        ui.scope(|ui| menus::show(app, ui, commands));
        ui.separator();
        at_right(ui, |ui| {
            for (action, tooltip) in [
                (input::PRESENT, "Full screen, for a room (F5)"),
                (input::EXPLAIN, "What this view asks, and how to read it (F1)"),
            ] {
                if quiet_button(ui, action.label).on_hover_text(tooltip).clicked() {
                    commands.push((action.command)());
                }
            }
            if !app.is_starting {
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| shared(app, ui));
            }
        });
    });
}

fn shared(app: &mut App, ui: &mut Ui) {
    let title = app.document.title();
    ui.scope(|ui| {
        ui.set_max_width((ui.available_width() - SHARED_CONTROLS_WIDTH).max(60.0));
        ui.add(egui::Label::new(style::strong(title)).truncate());
    });
    let (dataset, preparation) = (&*app.document.dataset, &mut app.document.settings.preparation);

    let count = format!(
        "{} of {} series",
        format::count(preparation.ticked(dataset).len()),
        format::count(dataset.series().len())
    );
    popup(ui, &count, "Tick, rename or flip series", |ui| series_list(ui, dataset, preparation, 360.0));

    let stamps = dataset.stamps();
    let ends = [preparation.from.or(stamps.first().copied()), preparation.to.or(stamps.last().copied())];
    let [from, to] = ends.map(|end| end.map(|stamp| stamp.readable()).unwrap_or_default());
    popup(ui, &format!("{from} – {to}"), "Narrow the dates", |ui| {
        date_range(&mut Form::column(ui), dataset, preparation)
    });

    frequency(ui, dataset, preparation, 88.0);
    standardizing(dataset, preparation, |label, tooltip, value, choices| {
        let choices = choices.iter().map(|&choice| (choice, format!("{label}: {}", choice.label())));
        form::combo(ui, label, tooltip, 164.0_f32.min(ui.available_width()), value, choices)
    });
}

fn popup(ui: &mut Ui, label: &str, purpose: &str, content: impl FnOnce(&mut Ui)) {
    let button = ui.button(label).on_hover_text(purpose).accessible_name(format!("{purpose}: {label}"));
    let popup =
        egui::Popup::from_toggle_button_response(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    popup.gap(4.0).show(|ui| {
        ui.set_width(300.0);
        content(ui);
    });
}
