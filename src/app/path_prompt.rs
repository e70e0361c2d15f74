//! Asking for a typed path, which works where no file dialog does.

use std::path::{Path, PathBuf};

use eframe::egui::text::{CCursor, CCursorRange};
use eframe::egui::{self, Key, TextEdit, Ui};

use crate::app::command::{Command, Commands, Purpose};
use crate::app::style;
use crate::app::widgets::at_right;

pub struct PathPrompt {
    purpose: Purpose,
    text: String,
    /// The text that the user was told names an existing file. Confirming it again replaces the file.
    warned_of: Option<String>,
    is_new: bool,
}

enum Reply {
    Confirm,
    Browse,
    Cancel,
}

impl PathPrompt {
    pub fn new(suggestion: &Path, purpose: Purpose) -> Self {
        let text = if matches!(purpose, Purpose::Open) { String::new() } else { suggestion.display().to_string() };
        Self { purpose, text, warned_of: None, is_new: true }
    }

    /// Asks whether to replace the file at `path`.
    pub fn replacing(path: &Path, purpose: Purpose) -> Self {
        Self { warned_of: Some(path.display().to_string()), ..Self::new(path, purpose) }
    }

    fn would_replace(&self) -> bool {
        self.warned_of.as_ref() == Some(&self.text)
    }

    fn ask(&mut self, ui: &mut Ui, can_browse: bool) -> Option<Reply> {
        let (title, hint, verb) = match &self.purpose {
            Purpose::Open => (
                "Open data",
                "A table, a workbook or a workspace. To join several on date, put ; between them.",
                "Open",
            ),
            Purpose::Write(export) if self.would_replace() => {
                (export.action(), "That file exists. Replace it?", "Replace")
            }
            Purpose::Write(export) => (export.action(), "The folder and name of the file to write.", "Save"),
        };
        ui.set_width(540.0);
        ui.heading(title);
        let mut field =
            TextEdit::singleline(&mut self.text).hint_text("Path").desired_width(f32::INFINITY).margin(6.0).show(ui);
        let response = field.response.response.accessible_name("Path");
        let entered = response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if std::mem::take(&mut self.is_new) || entered {
            response.request_focus();
            field
                .state
                .cursor
                .set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(self.text.chars().count()))));
            field.state.store(ui.ctx(), response.id);
        }
        ui.label(if self.would_replace() { style::strong(hint) } else { style::aside(hint) });
        let has_text = !self.text.trim().is_empty();
        let buttons = |ui: &mut Ui| {
            let confirm =
                ui.add_enabled(has_text, egui::Button::new(verb).selected(true)).clicked() || entered && has_text;
            let cancel = ui.button("Cancel").clicked();
            let browse = can_browse && ui.button("Browse…").clicked();
            confirm.then_some(Reply::Confirm).or(cancel.then_some(Reply::Cancel)).or(browse.then_some(Reply::Browse))
        };
        ui.horizontal(|ui| at_right(ui, buttons)).inner
    }

    /// The paths that were typed; `None` if the user must first agree to replace a file.
    fn confirm(&mut self) -> Option<Vec<PathBuf>> {
        let whole = path_of(&self.text);
        match &self.purpose {
            Purpose::Open if whole.exists() => Some(vec![whole]),
            Purpose::Open => Some(self.text.split(';').filter(|part| !part.trim().is_empty()).map(path_of).collect()),
            Purpose::Write(export) if export.with_extension(whole.clone()).is_file() && !self.would_replace() => {
                self.warned_of = Some(self.text.clone());
                None
            }
            Purpose::Write(_) => Some(vec![whole]),
        }
    }
}

pub fn show(slot: &mut Option<PathPrompt>, can_browse: bool, ui: &Ui, commands: &mut Commands) {
    let Some(prompt) = slot else { return };
    let palette = style::palette(ui);
    let modal =
        egui::Modal::new(egui::Id::unique("path")).frame(style::card(palette.panel, palette.border).inner_margin(16.0));
    let shown = modal.show(ui.ctx(), |ui| prompt.ask(ui, can_browse));
    match shown.inner {
        Some(Reply::Confirm) => match prompt.confirm() {
            Some(paths) => commands.push(Command::Carry(prompt.purpose.clone(), paths)),
            None => return,
        },
        Some(Reply::Browse) => commands.push(Command::Choose(prompt.purpose.clone())),
        None if !shown.should_close() => return,
        Some(Reply::Cancel) | None => {}
    }
    *slot = None;
}

/// A path as people type or paste one: perhaps in quotes, perhaps from `~`.
fn path_of(text: &str) -> PathBuf {
    let path = Path::new(text.trim().trim_matches(['"', '\'']));
    let path = path
        .strip_prefix("~")
        .ok()
        .zip(dirs::home_dir())
        .map_or_else(|| path.to_owned(), |(rest, home)| home.join(rest));
    std::path::absolute(&path).unwrap_or(path)
}
