//! Explain: the manual's page on the view in sight, in a window that can be moved aside while one tries things.

use eframe::egui::{self, Ui, vec2};

use crate::app::command::Help;
use crate::app::views;
use crate::app::widgets::markdown;
use crate::figure::Page;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Follows the view in sight.
    View,
    Help(Help),
}

pub fn show(reading: &mut Option<Reading>, page: Page, ui: &Ui) {
    let (title, text) = match reading {
        None => return,
        Some(Reading::View) => ("Explain".to_owned(), views::of(page.view()).manual(page)),
        Some(Reading::Help(Help::Window)) => ("Help".to_owned(), include_str!("../../../docs/window.md")),
        Some(Reading::Help(Help::Credits)) => {
            (format!("comove {}", env!("CARGO_PKG_VERSION")), include_str!("../../../docs/credits.md"))
        }
    };
    let screen = ui.content_rect();
    let size = vec2((0.3 * screen.width()).max(420.0), screen.height() - 150.0);
    let mut open = true;
    let window = egui::Window::new(crate::app::style::strong(title).size(crate::figure::theme::size::TEXT))
        .id(egui::Id::unique("explain"));
    let window =
        window.open(&mut open).collapsible(false).default_size(size).default_pos([super::NAVIGATION_WIDTH + 8.0, 48.0]);
    window.show(ui.ctx(), |ui| {
        egui::ScrollArea::vertical().id_salt(text.lines().next()).auto_shrink(false).show(ui, |ui| {
            ui.set_width(ui.available_width() - crate::figure::theme::size::GAP);
            markdown::show(ui, text);
        });
    });
    if !open || ui.input(|input| input.key_pressed(egui::Key::Escape)) {
        *reading = None;
    }
}
