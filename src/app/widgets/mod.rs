//! The pieces that views are made of. None of them knows a method.

mod brush;
mod canvas;
pub mod chart;
mod chart_menu;
mod dendrogram;
mod dial;
pub mod figure;
pub mod form;
pub mod keyboard;
pub mod markdown;
mod mesh;
pub mod message;
mod paint;
mod periods;
mod sorting;
pub mod sought;
mod surroundings;
mod table;
mod tree;
pub mod warnings;
mod zoom;

use eframe::egui::{self, Align, Layout, Rect, Response, Ui, UiBuilder, vec2};

pub use self::surroundings::Surroundings;
pub use self::zoom::with_zooms;
use super::style;
use crate::chart::theme::size;
use crate::chart::{Ink, draw};

/// Shows `content` inside `rect`, from the top down.
pub fn within<T>(ui: &mut Ui, rect: Rect, id: impl egui::AsIdSalt, content: impl FnOnce(&mut Ui) -> T) -> T {
    content(&mut ui.new_child(UiBuilder::new().id_salt(id).max_rect(rect).layout(Layout::top_down(Align::Min))))
}

/// A row of controls at the right end of the current line, added from right to left.
pub fn at_right<T>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> T) -> T {
    ui.with_layout(Layout::right_to_left(Align::Center), content).inner
}

/// A button that shows its frame only when it is pointed at or selected.
pub fn quiet_button(ui: &mut Ui, text: impl Into<egui::WidgetText>) -> Response {
    ui.add(egui::Button::new(text.into()).frame_when_inactive(false))
}

/// One line of text, which loses its middle if there is no room: long names tend to differ at their ends.
pub fn short_label(ui: &mut Ui, text: &str, bold: bool) -> Response {
    let (font, room) = (style::font(size::TEXT, bold), ui.available_width());
    let fits = ui.painter().layout_no_wrap(text.to_owned(), font.clone(), egui::Color32::PLACEHOLDER).size().x <= room;
    let shown = if fits { text.to_owned() } else { draw::fitted(text, size::TEXT, room) };
    let label = ui.add(egui::Label::new(egui::RichText::new(shown).font(font)).truncate());
    if fits { label } else { label.on_hover_text(text) }
}

/// A dot in the colour of a series or a layer.
pub fn swatch(ui: &mut Ui, ink: Ink) {
    let (_, rect) = ui.allocate_space(vec2(size::GAP, size::GAP));
    ui.painter().circle_filled(rect.center(), size::GAP / 2.0, style::colour(style::palette(ui).ink(ink)));
}

/// The “…” at the top right of a chart or a table, and the menu that it opens.
fn corner_menu(ui: &mut Ui, block: Rect, name: String, entries: impl FnOnce(&mut Ui)) {
    let corner = Rect::from_min_size(block.right_top() - vec2(28.0, 1.0), vec2(28.0, style::CONTROL_HEIGHT));
    let button = within(ui, corner, "menu", |ui| quiet_button(ui, style::strong("…")));
    egui::Popup::menu(&button.on_hover_text("Export, and more").accessible_name(name)).show(entries);
}

/// Runs `content` on a value that is kept between frames for as long as the window lives.
pub fn remembering<S: Clone + Default + Send + Sync + 'static, T>(
    ui: &mut Ui,
    id: egui::Id,
    content: impl FnOnce(&mut Ui, &mut S) -> T,
) -> T {
    let mut state = ui.data_mut(|data| std::mem::take(data.get_temp_mut_or_default::<S>(id)));
    let result = content(ui, &mut state);
    ui.data_mut(|data| data.insert_temp(id, state));
    result
}
