//! The line above a sample's overview, which tells a newcomer where to go from there.

use eframe::egui::{self, Button, Label, Ui};

use crate::app::command::{Command, Commands, Purpose};
use crate::app::style::{self, colour};
use crate::app::widgets::at_right;
use crate::app::{App, desktop};

pub fn show(app: &App, ui: &mut Ui, commands: &mut Commands) {
    if !app.document.is_sample() {
        return;
    }
    let palette = style::palette(ui);
    let line = |ui: &mut Ui| {
        let open = Button::new(style::strong("Open your own file…").color(colour(palette.canvas)));
        commands.extend(ui.add(open.fill(colour(palette.accent))).clicked().then_some(Command::Choose(Purpose::Open)));
        let slides = app.document.story.len();
        if slides > 0 && ui.button(format!("See what comove does, in {slides} slides")).clicked() {
            commands.push(Command::PresentStory { start: 0, shows_notes: true });
        }
        let text = format!("This is sample data. For your own, {}.", desktop::ways_to_bring_data(ui.ctx()));
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| ui.add(Label::new(text).truncate()));
    };
    let margin = egui::Margin { right: 8, ..Default::default() };
    let strip = style::card(palette.highlight, palette.highlight).inner_margin(egui::Margin::symmetric(12, 6));
    strip.outer_margin(margin).show(ui, |ui| ui.horizontal(|ui| at_right(ui, line)));
}
