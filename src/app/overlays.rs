//! The state of the window that is no part of a document.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::command::Help;
use super::path_prompt::PathPrompt;
use crate::chart::Zooms;
use crate::session::{Page, Settings};
use crate::setting;

#[derive(Default)]
pub struct Overlays {
    pub prompt: Option<PathPrompt>,
    pub message: Option<Message>,
    /// Whether the scatter or the matrix plays through time.
    pub is_playing: bool,
    pub last_folder: Option<PathBuf>,
    pub reading: Option<Reading>,
    pub presenting: Option<Presenting>,
    /// The place of the slide that was opened in its view, to be updated from there.
    pub edited_slide: Option<usize>,
    pub title: String,
}

pub struct Presenting {
    pub zoom_before: f32,
    /// Absent while the views are presented, rather than the story.
    pub talk: Option<Talk>,
    pub shows_controls: bool,
    pub shows_notes: bool,
    started: Instant,
}

/// The slide in sight, and the work to go back to.
pub struct Talk {
    pub slide: usize,
    pub page: Page,
    pub settings: Settings,
    pub zooms: Zooms,
}

impl Presenting {
    pub fn new(zoom_before: f32, talk: Option<Talk>, shows_notes: bool) -> Self {
        Self { zoom_before, talk, shows_controls: false, shows_notes, started: Instant::now() }
    }

    /// For how much longer the keys are named. With the notes up, someone is reading alone, and they stay.
    pub fn hint_left(&self) -> Option<Duration> {
        const HINT_LASTS: Duration = Duration::from_secs(5);
        if self.shows_notes { Some(Duration::MAX) } else { HINT_LASTS.checked_sub(self.started.elapsed()) }
    }
}

impl Overlays {
    pub fn talk(&self) -> Option<&Talk> {
        self.presenting.as_ref()?.talk.as_ref()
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
        Self::Failed(setting::plain(&text.into()))
    }
}
