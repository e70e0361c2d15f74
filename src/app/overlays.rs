//! The state of the window that is no part of a document.

use std::path::PathBuf;
use std::time::Instant;

use eframe::egui::{self, ViewportCommand};

use super::command::Help;
use super::path_prompt::PathPrompt;
use crate::chart::format;
use crate::session::Page;

#[derive(Default)]
pub struct Overlays {
    pub prompt: Option<PathPrompt>,
    pub message: Option<Message>,
    /// Whether the scatter plays through time.
    pub is_playing: bool,
    pub last_folder: Option<PathBuf>,
    pub reading: Option<Reading>,
    /// The zoom to go back to, while presenting.
    pub presenting: Option<f32>,
    pub title: String,
}

impl Overlays {
    pub fn toggle_present(&mut self, window: &egui::Context, page: &mut Page) {
        match self.presenting.take() {
            Some(zoom) => window.set_zoom_factor(zoom),
            None => self.presenting = Some(window.zoom_factor()),
        }
        if *page == Page::Import {
            *page = Page::Series;
        }
        window.send_viewport_cmd(ViewportCommand::Fullscreen(self.presenting.is_some()));
    }

    pub fn toggle_explain(&mut self) {
        self.reading = Some(Reading::View).filter(|&view| self.reading != Some(view));
    }

    pub fn show_help(&mut self, help: Help) {
        self.reading = Some(Reading::Help(help));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Follows the view in sight.
    View,
    Help(Help),
}

pub enum Message {
    /// Shown in the bar for a while.
    Done { text: String, at: Instant },
    /// Shown above the page until it is dismissed.
    Failed(String),
}

impl Message {
    pub fn done(text: impl Into<String>) -> Self {
        Self::Done { text: text.into(), at: Instant::now() }
    }

    pub fn failed(text: impl Into<String>) -> Self {
        Self::Failed(format::without_options(&text.into()))
    }
}
