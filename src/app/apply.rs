//! The one place where commands change the app.

use std::time::Instant;

use eframe::egui::{self, ViewportCommand};

use super::App;
use super::command::{Command, Purpose};
use super::controls;
use super::files::Clipping;
use super::history::History;
use super::opening::{Inheritance, Request};
use super::overlays::Message;
use super::path_prompt::PathPrompt;
use super::saving::{Export, rows_as_text};
use super::widgets::sought;
use crate::chart::export::csv::Dialect;
use crate::data::Stamp;
use crate::pages::Action;
use crate::session::Page;

impl App {
    pub(super) fn apply(&mut self, window: &egui::Context, command: Command) {
        let document = &mut self.document;
        self.last_tabs.insert(document.page.view(), document.page);
        // In the list of slides, the edited one may move or go.
        self.overlays.edited_slide.take_if(|_| document.page == Page::Story);
        match command {
            Command::Show(page) => document.page = page,
            Command::Visit(view) => document.page = self.last_tabs.get(&view).copied().unwrap_or(view.pages()[0]),
            Command::Follow(link) | Command::Act(Action::Follow(link)) => {
                document.settings.selection.follow(&link);
                document.page = link.page.map_or(document.page, Page::from);
            }
            Command::Act(Action::Change(remedy)) => (remedy.0)(&mut document.settings),
            Command::Adjust(value) => document.page.drag(&mut document.settings, value),
            Command::NarrowDates(ends) => {
                let [one, other] = ends.map(|position| Stamp::nearest(document.dataset.stamps(), position));
                let preparation = &mut document.settings.preparation;
                (preparation.from, preparation.to) = (one.min(other), one.max(other));
            }
            Command::Open(request) => {
                // Kept first, so that opening the document's own draft or workspace finds it up to date.
                self.keep();
                let before = Inheritance { page: self.document.page, settings: self.document.settings.clone() };
                self.files.open(window, request, before);
            }
            Command::DropFailedImport => self.failed_import = None,
            Command::Choose(_) if self.dialog.asking().is_some() => {}
            Command::Choose(purpose) if self.dialog.is_free() => {
                let suggestion = self.suggested_path(&purpose);
                self.dialog.ask(window, purpose, &suggestion);
            }
            Command::Choose(purpose) | Command::TypePath(purpose) => {
                self.dialog.abandon();
                self.overlays.prompt = Some(PathPrompt::new(&self.suggested_path(&purpose), purpose));
            }
            Command::Carry(Purpose::Open, paths) => self.apply(window, Command::Open(Request::files(paths))),
            Command::Carry(Purpose::Write(export), paths) => {
                paths.into_iter().for_each(|path| self.write(export.clone(), path))
            }
            Command::Save => match document.home.clone() {
                Some(path) => self.write(Export::Workspace, path),
                None => self.apply(window, Command::Choose(Purpose::Write(Export::Workspace))),
            },
            Command::CopyText(text) => {
                window.copy_text(text);
                self.overlays.message = Some(Message::done("Copied to the clipboard."));
            }
            Command::CopyTable(table, order) => {
                let dialect = Dialect::of_clipboard(self.keeper.preferences.has_decimal_comma);
                self.files.copy(window, move |progress| {
                    let bytes = rows_as_text(&table, order.as_deref(), dialect, progress)?;
                    Ok(Clipping::Text(String::from_utf8_lossy(&bytes).into_owned()))
                });
            }
            Command::CopyChart(snapshot) => self.files.copy(window, move |_| snapshot.image().map(Clipping::Picture)),
            Command::Pin(place) => self.pin(window, place),
            Command::EditSlide(place) => {
                self.show_slide(window, place);
                self.overlays.edited_slide = Some(place);
            }
            Command::ShowSlide(place) => self.show_slide(window, place),
            Command::PresentStory { start, shows_notes } => self.present(window, Some(start), shows_notes),
            Command::GoTo(setting) => {
                if let Some(control) = controls::of(setting, document.page) {
                    document.page = control.page;
                    sought::seek(window, control.label);
                }
            }
            Command::Force(page) => self.worker.force(page),
            // The steps would be those of the work behind the talk.
            Command::Undo | Command::Redo if self.overlays.talk().is_some() => {}
            Command::Undo | Command::Redo => {
                document.travel(if matches!(command, Command::Undo) { History::undo } else { History::redo });
                (self.changed, self.overlays.edited_slide) = (Some(Instant::now()), None);
            }
            Command::StopWork => self.worker.stop(),
            Command::ResumeWork => self.worker.resume(),
            Command::CancelFileWork => self.files.cancel(),
            Command::TogglePresent if self.overlays.presenting.is_some() => self.leave_presenting(window),
            Command::TogglePresent => {
                let start = (document.page == Page::Story).then_some(0);
                self.present(window, start, false);
            }
            Command::ToggleExplain => self.overlays.toggle_explain(),
            Command::ShowHelp(help) => self.overlays.show_help(help),
            Command::SetAppearance(appearance) => {
                window.set_theme(appearance);
                self.keeper.preferences.appearance = appearance;
                self.keeper.store_preferences();
            }
            Command::ToggleDecimalComma => {
                self.keeper.preferences.has_decimal_comma ^= true;
                self.keeper.store_preferences();
            }
            Command::Quit => window.send_viewport_cmd(ViewportCommand::Close),
        }
        // A write that was just queued starts at once.
        self.take_file_events(window);
    }
}
