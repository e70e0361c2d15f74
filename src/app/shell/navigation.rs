//! The list of views, and the tabs of one.

use eframe::egui::{Atom, Button, RectAlign, Tooltip, Ui, vec2};

use crate::app::command::{Command, Commands};
use crate::session::{Page, View};

pub fn show(current: Page, ui: &mut Ui, commands: &mut Commands) {
    ui.spacing_mut().item_spacing.y = 2.0;
    for &view in View::ALL {
        if matches!(view, View::Monitor | View::Tails | View::Lab) {
            ui.separator();
        }
        let button = Button::selectable(view == current.view(), (view.title(), Atom::grow()))
            .min_size(vec2(ui.available_width(), 28.0));
        let response = ui.add(button);
        // Below the button it would cover the next views.
        let mut tooltip = Tooltip::for_enabled(&response);
        tooltip.popup = tooltip.popup.align(RectAlign::RIGHT);
        tooltip.show(|ui| ui.label(view.purpose()));
        if response.clicked() {
            commands.push(Command::Visit(view));
        }
    }
}

pub fn tabs(current: Page, ui: &mut Ui, commands: &mut Commands) {
    ui.spacing_mut().item_spacing.x = 2.0;
    for &page in current.view().pages() {
        if ui.selectable_label(page == current, page.title()).accessible_name(format!("{} tab", page.title())).clicked()
        {
            commands.push(Command::Show(page));
        }
    }
}
