//! The bottom bar: running work with its progress, and what just happened.

use std::time::Duration;

use eframe::egui::{self, Align, Label, Layout, Ui};

use crate::Status;
use crate::app::App;
use crate::app::command::{Command, Commands};
use crate::app::overlays::Message;
use crate::app::style::{self, colour};
use crate::app::widgets::{at_right, quiet_button};

/// Work that ends sooner than this is not announced, so the bar does not flicker under a slider.
const WORTH_SHOWING: Duration = Duration::from_millis(120);
const NEWS_LASTS: Duration = Duration::from_secs(10);

pub fn show(app: &App, ui: &mut Ui, commands: &mut Commands) {
    ui.horizontal(|ui| {
        at_right(ui, |ui| {
            ui.label(style::aside(summary(app)));
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| activity(app, ui, commands));
        });
    });
}

/// Whatever is running, or else the latest news.
pub fn activity(app: &App, ui: &mut Ui, commands: &mut Commands) {
    if let Some(purpose) = app.dialog.asking() {
        ui.label(style::aside("Waiting for the file dialog."));
        if quiet_button(ui, "Type a path instead").clicked() {
            commands.push(Command::TypePath(purpose.clone()));
        }
    } else if let Some((what, status)) = app.files.running() {
        commands.extend(progress(ui, what, status).then_some(Command::CancelFileWork));
        if app.is_closing {
            ui.label(style::aside("The window closes when this is done."));
        }
    } else if let Some(Message::Done { text, at }) = &app.overlays.message
        && let Some(left) = NEWS_LASTS.checked_sub(at.elapsed())
    {
        work(app, ui, commands);
        ui.add(Label::new(egui::RichText::new(text).small()).truncate());
        ui.request_repaint_after(left);
    } else {
        work(app, ui, commands);
    }
}

fn work(app: &App, ui: &mut Ui, commands: &mut Commands) {
    if let Some((status, _)) = app.worker.running().filter(|(_, age)| *age >= WORTH_SHOWING) {
        commands.extend(progress(ui, "Computing", status).then_some(Command::StopWork));
    } else if app.worker.is_stopped() {
        commands.extend(ui.button("Resume").clicked().then_some(Command::ResumeWork));
        ui.label(style::aside("Cancelled, so this view is incomplete or out of date."));
    }
}

/// Returns whether the user asked to cancel.
fn progress(ui: &mut Ui, otherwise: &str, status: Status) -> bool {
    let palette = style::palette(ui);
    ui.visuals_mut().extreme_bg_color = colour(palette.border);
    let bar = egui::ProgressBar::new(status.fraction as f32)
        .desired_width(124.0)
        .desired_height(5.0)
        .fill(colour(palette.accent));
    ui.add(bar).accessible_name("Progress");
    let cancelled = quiet_button(ui, "Cancel").clicked();
    ui.add(
        Label::new(style::aside(format!("{}…", if status.stage.is_empty() { otherwise } else { status.stage })))
            .truncate(),
    );
    cancelled
}

fn summary(app: &App) -> String {
    let prepared = app.worker.prepared().and_then(|prepared| prepared.as_ref().ok());
    let rows = prepared.map(|prepared| prepared.residuals.step().counted(prepared.residuals.rows()));
    let unsaved = app.document.origin().is_none().then(|| "not saved".to_owned());
    rows.into_iter()
        .chain([format!("seed {}", app.document.settings.seed)])
        .chain(unsaved)
        .collect::<Vec<_>>()
        .join(" · ")
}
