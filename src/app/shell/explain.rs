//! Explain: the manual's page on the view in sight, beside the view if there is room, and otherwise over it.

use eframe::egui::{self, Key, Panel, Ui};

use crate::app::command::Help;
use crate::app::overlays::Reading;
use crate::app::style;
use crate::app::widgets::{at_right, keyboard, markdown};
use crate::chart::theme::size;
use crate::session::Page;

const WIDTH: f32 = 400.0;
/// What the page needs beside it.
const LEAST_PAGE_WIDTH: f32 = 540.0;

/// Takes its room from the right of what is left of `ui`, so it comes just before the page.
pub fn show(reading: &mut Option<Reading>, page: Page, ui: &mut Ui) {
    let (title, text) = match reading {
        None => return,
        Some(Reading::View) => ("Explain".to_owned(), page.manual()),
        Some(Reading::Help(Help::Window)) => ("Help".to_owned(), include_str!("../../../docs/window.md")),
        Some(Reading::Help(Help::Credits)) => {
            (format!("comove {}", env!("CARGO_PKG_VERSION")), include_str!("../../../docs/credits.md"))
        }
    };
    let content = |ui: &mut Ui| {
        let heading = |ui: &mut Ui| {
            ui.label(style::aside(title));
            at_right(ui, |ui| ui.button("Close").clicked())
        };
        let is_closed = ui.horizontal(heading).inner;
        egui::ScrollArea::vertical().id_salt(text.lines().next()).auto_shrink(false).show(ui, |ui| {
            ui.set_width(ui.available_width() - size::GAP);
            keyboard::paged(ui, |ui| markdown::show(ui, text));
        });
        is_closed || ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Escape))
    };
    let (room, palette) = (ui.available_rect_before_wrap(), style::palette(ui));
    let is_closed = if room.width() >= WIDTH + LEAST_PAGE_WIDTH {
        let width = (0.33 * room.width()).max(WIDTH).round();
        Panel::right("explain")
            .resizable(false)
            .exact_size(width)
            .frame(style::surface(palette.canvas))
            .show(ui, content)
            .inner
    } else {
        let window =
            egui::Window::new("Explain").title_bar(false).fixed_size([WIDTH, room.height() - 4.0 * size::PADDING]);
        let window = window.default_pos(room.min + egui::Vec2::splat(size::GAP));
        window.show(ui.ctx(), content).is_some_and(|shown| shown.inner == Some(true))
    };
    reading.take_if(|_| is_closed);
}
