//! What egui leaves out for someone without a mouse: seeing the control that has the keyboard, and scrolling.

use eframe::egui::{self, Id, Key, Modifiers, Rect, Response, Stroke, StrokeKind, Ui, vec2};

use crate::app::style::{self, colour};
use crate::chart::theme::size;

/// The share of the visible height that one key scrolls. The rest stays in sight, to read on from.
const PAGE: f32 = 0.85;

/// Outlines the control that has the keyboard. Call it after all controls are shown.
pub fn outline_focus(ui: &Ui) {
    if let Some(focused) = focused(ui).filter(|focused| focused.interact_rect.is_positive() && !ui.text_edit_focused())
    {
        let stroke = Stroke::new(1.5, colour(style::palette(ui).accent));
        ui.layer_painter(focused.layer_id).rect_stroke(
            focused.interact_rect,
            size::CORNER,
            stroke,
            StrokeKind::Outside,
        );
    }
}

/// Shows the content of a scroll area, and scrolls to any control in it that the keyboard moves to.
pub fn following_focus<T>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> T) -> T {
    let layer = ui.layer_id();
    let shown_before = ui.viewport(|viewport| viewport.this_pass.widgets.get_layer(layer).count());
    let result = content(ui);
    let now = ui.memory(|memory| memory.focused());
    // `gained_focus` misses a move by an arrow key.
    let before =
        super::remembering(ui, ui.scope_id().with("focus"), |_, last: &mut Option<Id>| std::mem::replace(last, now));
    if let Some(focused) = focused(ui).filter(|_| now != before) {
        let place = ui.viewport(|viewport| viewport.this_pass.widgets.order(focused.id));
        if place.is_some_and(|(its_layer, place)| its_layer == layer && place >= shown_before) {
            let block = ui.data(|data| data.get_temp(focused.id)).map(|Block(block)| block);
            ui.scroll_to_rect(block.unwrap_or(focused.rect.expand2(vec2(0.0, 2.0 * size::PADDING))), None);
        }
    }
    result
}

/// What to bring into sight along with a control.
#[derive(Clone)]
struct Block(Rect);

/// Makes the page scroll to all of `block` when the keyboard enters it, as a table that scrolls by itself needs.
pub fn keep_together(ui: &Ui, block: Rect) {
    let is_inside = |focused: &Response| focused.layer_id == ui.layer_id() && block.intersects(focused.rect);
    if let Some(focused) = focused(ui).filter(is_inside) {
        ui.data_mut(|data| data.insert_temp(focused.id, Block(block)));
    }
}

/// Like [`following_focus`], and Page Up and Page Down scroll it too, unless an earlier area has taken them.
pub fn paged<T>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> T) -> T {
    let result = following_focus(ui, content);
    // After the content, since the innermost scroll area takes whatever scrolling is asked for.
    for (key, direction) in [(Key::PageDown, -1.0), (Key::PageUp, 1.0)] {
        if ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)) {
            ui.scroll_with_delta(vec2(0.0, direction * PAGE * ui.clip_rect().height()));
        }
    }
    result
}

/// In a list that only makes the rows in sight, brings the neighbours of this one into sight for the arrow keys.
/// Tab does not scroll, or it would never leave a long list.
pub fn make_way_for_arrows(ui: &Ui, row: &Response) {
    if row.has_focus() && ui.input(|input| input.key_pressed(Key::ArrowDown) || input.key_pressed(Key::ArrowUp)) {
        let around = row.rect.with_max_x(row.rect.left()).expand2(vec2(0.0, 2.0 * row.rect.height()));
        ui.scroll_to_rect_animation(around, None, egui::style::ScrollAnimation::none());
    }
}

fn focused(ui: &Ui) -> Option<Response> {
    ui.read_response(ui.memory(|memory| memory.focused())?)
}
