//! The right-hand panel: the settings of the view in sight.

use eframe::egui::{self, Ui};

use crate::app::views::{self, ViewState};
use crate::app::widgets::form::Form;
use crate::app::widgets::{keyboard, sought};
use crate::chart::theme::size;
use crate::session::Settings;

pub fn show(state: &mut ViewState, ui: &mut Ui) {
    let view = views::of(state.page.view());
    let content = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.y = 10.0;
        view.main_settings(&mut Form::column(ui), state);
        if view.has_more_settings(state.page) {
            ui.separator();
            let more = egui::CollapsingHeader::new("More settings")
                .id_salt(state.page.view())
                .open(sought::is_missing(ui.ctx()).then_some(true));
            more.show_unindented(ui, |ui| view.more_settings(&mut Form::column(ui), state));
        }
        let mut defaults = state.settings.clone();
        if let Some(label) = view.reset(state.page, &mut defaults, Settings::default())
            && ui.add_enabled(defaults != *state.settings, egui::Button::new(label)).clicked()
        {
            *state.settings = defaults;
        }
    };
    let padded = |ui: &mut Ui| egui::Frame::new().inner_margin(size::PADDING).show(ui, content);
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| keyboard::following_focus(ui, padded));
}
