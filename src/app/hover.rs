//! Files that are dragged over the window.

use eframe::egui::{Event, RawInput};

/// If the program that they are dragged from dies, nothing says that the drag is over. The window would stay veiled,
/// and be drawn without end. A click or a key shows that it is over, since none arrives during a drag.
#[derive(Default)]
pub struct AbandonedDrag {
    files: usize,
}

impl AbandonedDrag {
    /// Takes the files of a drag that is over out of `input`.
    pub fn remove_from(&mut self, input: &mut RawInput) {
        let is_press = |event: &Event| {
            matches!(event, Event::PointerButton { pressed: true, .. } | Event::Key { pressed: true, .. })
        };
        if input.hovered_files.len() < self.files || input.events.iter().any(is_press) {
            self.files = input.hovered_files.len();
        }
        input.hovered_files.drain(..self.files);
    }
}

#[cfg(test)]
mod tests {
    use eframe::egui::{HoveredFile, Modifiers, PointerButton, Pos2};

    use super::*;

    #[test]
    fn a_click_ends_a_drag_and_the_next_one_shows_again() {
        let mut abandoned = AbandonedDrag::default();
        let mut hovering = |files: usize, is_clicked: bool| {
            let click = Event::PointerButton {
                pos: Pos2::ZERO,
                button: PointerButton::Primary,
                pressed: true,
                modifiers: Modifiers::NONE,
            };
            let events = is_clicked.then_some(click).into_iter().collect();
            let mut input =
                RawInput { hovered_files: vec![HoveredFile::default(); files], events, ..RawInput::default() };
            abandoned.remove_from(&mut input);
            input.hovered_files.len()
        };
        let frames = [(2, false), (2, true), (2, false), (3, false), (0, false), (1, false)];
        assert_eq!(frames.map(|(files, is_clicked)| hovering(files, is_clicked)), [2, 0, 0, 1, 0, 1]);
    }
}
