//! Everything that a widget can ask of the app. Widgets queue commands, and one place applies them.

use std::path::PathBuf;

use super::document::Origin;
use super::keeper::Appearance;
use super::opening::Request;
use super::saving::{Export, Snapshot};
use crate::chart::{Link, Table};
use crate::pages::Action;
use crate::session::{Page, View};
use crate::setting::Setting;

pub enum Command {
    Show(Page),
    /// On the tab that it was left on.
    Visit(View),
    Follow(Link),
    Act(Action),
    /// A drag in a chart of the page in sight reached this value.
    Adjust(f64),
    /// A drag on a time axis chose the dates between these positions.
    NarrowDates([f64; 2]),
    Open(Request),
    /// Forgets an import that failed, to show that of the open data again.
    DropFailedImport,
    /// Asks for a path, in the system's dialog if there is one.
    Choose(Purpose),
    /// Asks for a typed path.
    TypePath(Purpose),
    Carry(Purpose, Vec<PathBuf>),
    Save,
    CopyText(String),
    /// Copies the rows of a table, in this order if it is sorted.
    CopyTable(Table, Option<std::sync::Arc<[usize]>>),
    CopyChart(std::sync::Arc<Snapshot>),
    /// Adds the view in sight to the story, or puts it in place of the slide at this place.
    Pin(Option<usize>),
    EditSlide(usize),
    ShowSlide(usize),
    PresentStory {
        start: usize,
        shows_notes: bool,
    },
    /// Goes to the control of a setting that a message named.
    GoTo(Setting),
    /// Goes on with the heavy work of this page.
    Force(Page),
    Undo,
    Redo,
    StopWork,
    ResumeWork,
    CancelFileWork,
    TogglePresent,
    ToggleExplain,
    ShowHelp(Help),
    SetAppearance(Appearance),
    ToggleDecimalComma,
    Quit,
}

/// What a path is wanted for.
#[derive(Clone)]
pub enum Purpose {
    Open,
    Write(Export),
}

/// A page of the manual that belongs to no view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Help {
    Window,
    Credits,
}

pub type Commands = Vec<Command>;

impl Command {
    pub fn open(origin: Origin) -> Self {
        Self::Open(Request::Reopen(origin))
    }
}
