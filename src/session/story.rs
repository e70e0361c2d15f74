//! The slides of a talk.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Page, Settings};
use crate::chart::{Event, Zooms};

/// A view as it stood when it was pinned. It holds no results, so it is computed again and stays live.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slide {
    pub page: Page,
    /// Without events, which belong to the whole story.
    settings: Arc<Settings>,
    pub zooms: Zooms,
    /// The finding's headline stands in while this is empty.
    pub title: String,
    /// For the speaker.
    pub note: String,
}

impl Slide {
    pub fn new(page: Page, settings: &Settings, zooms: Zooms) -> Self {
        let settings = Arc::new(Settings { events: Vec::new(), ..settings.clone() });
        Self { page, settings, zooms, title: String::new(), note: String::new() }
    }

    pub fn settings(&self, events: &[Event]) -> Settings {
        Settings { events: events.to_vec(), ..Settings::clone(&self.settings) }
    }

    pub fn settings_mut(&mut self) -> &mut Settings {
        Arc::make_mut(&mut self.settings)
    }

    /// The user's own title, if there is one.
    pub fn own_title(&self) -> Option<&str> {
        Some(self.title.trim()).filter(|title| !title.is_empty())
    }
}
