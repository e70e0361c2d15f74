//! The list of views, and the tabs of one.

use eframe::egui::{Atom, Button, RectAlign, Tooltip, Ui, vec2};

use super::input;
use crate::app::command::{Command, Commands};
use crate::app::{App, style};
use crate::chart::theme::size;
use crate::session::{Page, View};

pub fn show(app: &App, ui: &mut Ui, commands: &mut Commands) {
    let (current, slides) = (app.document.page, app.document.story.len());
    ui.spacing_mut().item_spacing.y = 2.0;
    let height = (ui.available_height() / (View::ALL.len() as f32 + 6.0)).clamp(20.0, 28.0);
    for &view in View::ALL {
        if matches!(view, View::Monitor | View::Tails | View::Lab) {
            ui.separator();
        }
        let button = Button::selectable(view == current.view(), (view.title(), Atom::grow()));
        let button = if view == View::Story && slides > 0 {
            button.right_text(style::aside(slides.to_string()))
        } else {
            button
        };
        let button = button.min_size(vec2(ui.available_width(), height));
        let response = ui.add(button).accessible_name(view.title());
        // Below the button it would cover the next views.
        let mut tooltip = Tooltip::for_enabled(&response);
        tooltip.popup = tooltip.popup.align(RectAlign::RIGHT);
        tooltip.show(|ui| ui.label(view.purpose()));
        if response.clicked() {
            commands.push(Command::Visit(view));
        }
    }
    if !current.can_be_pinned() || app.is_starting {
        return;
    }
    let mut button = |label: &str, tooltip: &str, place| {
        ui.add_space(size::GAP / 2.0);
        let button = ui.add_sized([ui.available_width(), height], Button::new(label)).on_hover_text(tooltip);
        commands.extend(button.clicked().then_some(Command::Pin(place)));
    };
    button(input::PIN.label, "Keeps this view, as it stands, as a slide (Ctrl+D)", None);
    if let Some(place) = app.overlays.edited_slide.filter(|&place| place < slides) {
        button(
            &format!("Update slide {}", place + 1),
            "Puts this view in its place, with the same title and note",
            Some(place),
        );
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
