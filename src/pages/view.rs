//! The one description of a view. Navigation, Explain, the overview, the report and the tests all read it.

use super::{Context, Figure};
use crate::Result;
use crate::session::{Page, Settings};

pub type Builder = fn(&Context) -> Result<Figure>;

pub struct Description {
    pub title: &'static str,
    /// One line on what the view is for.
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    pub purpose: &'static str,
    /// The text of Explain, which is a page of docs/.
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    pub manual: &'static str,
    pub tabs: &'static [Tab],
}

pub struct Tab {
    pub page: Page,
    pub title: &'static str,
    /// Absent for the pages that the window puts together itself.
    pub build: Option<Builder>,
    /// In place of the view's.
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    pub manual: Option<&'static str>,
    /// The place of its card on the overview, and the question that it answers there.
    pub question: Option<(u8, &'static str)>,
    /// Builds its card, where that needs less work or another chart than the page.
    pub card: Option<Builder>,
    /// Takes the value to which the user has dragged in one of its charts.
    #[cfg_attr(not(any(feature = "gui", test)), expect(dead_code))]
    pub drag: Option<fn(&mut Settings, f64)>,
}

impl Tab {
    pub const fn new(page: Page, title: &'static str, build: Builder) -> Self {
        Self { build: Some(build), ..Self::of_window(page, title) }
    }

    pub const fn of_window(page: Page, title: &'static str) -> Self {
        Self { page, title, build: None, manual: None, question: None, card: None, drag: None }
    }

    pub const fn manual(self, manual: &'static str) -> Self {
        Self { manual: Some(manual), ..self }
    }

    pub const fn answers(self, place: u8, question: &'static str) -> Self {
        Self { question: Some((place, question)), ..self }
    }

    pub const fn card(self, build: Builder) -> Self {
        Self { card: Some(build), ..self }
    }

    pub const fn drags(self, set: fn(&mut Settings, f64)) -> Self {
        Self { drag: Some(set), ..self }
    }
}
