//! Input that belongs to no widget: shortcuts, pasted cells and dropped files.

use eframe::egui::{self, Align2, Event, Key, KeyboardShortcut, Modifiers, Ui};

use crate::app::command::{Command, Commands, Purpose};
use crate::app::opening::Request;
use crate::app::saving::Export;
use crate::app::{App, style};
use crate::chart::theme::size;
use crate::session::View;

/// A command with its place in the menu and on the keyboard.
pub struct Action {
    pub label: &'static str,
    pub shortcut: KeyboardShortcut,
    pub command: fn() -> Command,
}

const fn action(label: &'static str, modifiers: Modifiers, key: Key, command: fn() -> Command) -> Action {
    Action { label, shortcut: KeyboardShortcut::new(modifiers, key), command }
}

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(Modifiers::SHIFT);

pub const OPEN: Action = action("Open…", CTRL, Key::O, || Command::Choose(Purpose::Open));
pub const OPEN_TYPED: Action = action("Open a typed path…", CTRL, Key::L, || Command::TypePath(Purpose::Open));
pub const SAVE: Action = action("Save workspace", CTRL, Key::S, || Command::Save);
pub const SAVE_AS: Action =
    action("Save workspace as…", CTRL_SHIFT, Key::S, || Command::Choose(Purpose::Write(Export::Workspace)));
pub const REPORT: Action = action("Export report…", CTRL, Key::E, || Command::Choose(Purpose::Write(Export::Report)));
pub const PIN: Action = action("Pin to the story", CTRL, Key::D, || Command::Pin(None));
pub const QUIT: Action = action("Quit", CTRL, Key::Q, || Command::Quit);
pub const UNDO: Action = action("Undo", CTRL, Key::Z, || Command::Undo);
pub const REDO: Action = action("Redo", CTRL_SHIFT, Key::Z, || Command::Redo);
pub const EXPLAIN: Action = action("Explain", Modifiers::NONE, Key::F1, || Command::ToggleExplain);
pub const PRESENT: Action = action("Present", Modifiers::NONE, Key::F5, || Command::TogglePresent);

pub fn read(app: &App, ui: &Ui, commands: &mut Commands) {
    let dropped: Vec<_> = ui.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
    if !dropped.is_empty() {
        commands.push(Command::Open(Request::files(dropped)));
    }
    if app.overlays.prompt.is_some() {
        return;
    }
    let mut take = |action: &Action| {
        if ui.input_mut(|input| input.consume_shortcut(&action.shortcut)) {
            commands.push((action.command)());
        }
    };
    // A shortcut also matches with Shift held, so those that need Shift come first.
    [SAVE_AS, SAVE, OPEN, OPEN_TYPED, REPORT, PIN, QUIT, EXPLAIN, PRESENT].iter().for_each(&mut take);
    if ui.text_edit_focused() {
        return;
    }
    [REDO, action("Redo", CTRL, Key::Y, REDO.command), UNDO].iter().for_each(take);
    for (key, step) in [(Key::PageDown, 1), (Key::PageUp, -1)] {
        if ui.input_mut(|input| input.consume_key(CTRL, key)) {
            commands.push(Command::Visit(neighbour(View::ALL, app.document.page.view(), step)));
        }
    }
    let pasted = ui.input(|input| {
        input.events.iter().find_map(|event| if let Event::Paste(text) = event { Some(text.clone()) } else { None })
    });
    commands.extend(pasted.map(|cells| Command::Open(Request::pasted(cells))));
}

/// The item `step` places from `current`, going round at the ends.
pub fn neighbour<T: Copy + PartialEq>(items: &[T], current: T, step: isize) -> T {
    let place = items.iter().position(|&item| item == current).unwrap_or(0);
    items[(place as isize + step).rem_euclid(items.len() as isize) as usize]
}

/// Says what will happen, while files hover over the window.
pub fn show_drop_target(ui: &Ui) {
    if ui.input(|input| input.raw.hovered_files.is_empty()) {
        return;
    }
    let (palette, whole) = (style::palette(ui), ui.content_rect());
    let painter = ui.layer_painter(egui::LayerId::new(egui::Order::Foreground, egui::Id::unique("drop target")));
    painter.rect_filled(whole, 0.0, style::colour(palette.highlight.faded(0.92)));
    let font = style::font(1.5 * size::LARGE_TEXT, true);
    painter.text(
        whole.center(),
        Align2::CENTER_CENTER,
        "Drop to open. Several files are joined on date.",
        font,
        style::colour(palette.text),
    );
}
