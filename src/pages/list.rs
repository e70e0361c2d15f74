//! The list of views.

use std::sync::LazyLock;

use super::view::{Builder, Description, Tab};
use super::{Context, Figure};
use crate::session::{Page, Settings, View};
use crate::{Error, Result};

const fn description(view: View) -> &'static Description {
    match view {
        View::Overview => &OVERVIEW,
        View::Data => &super::data::VIEW,
        View::Monitor => &super::monitor::VIEW,
        View::Matrix => &super::matrix::VIEW,
        View::Drill => &super::drill::VIEW,
        View::Lcp => &super::lcp::VIEW,
        View::Var => &super::var::VIEW,
        View::Tails => &super::tails::VIEW,
        View::Scatter => &super::scatter::VIEW,
        View::BearBull => &super::bearbull::VIEW,
        View::Stress => &super::stress::VIEW,
        View::Lab => &super::lab::VIEW,
        View::Story => &super::story::VIEW,
    }
}

/// The title of a slide that shows the overview.
pub const OVERVIEW_TITLE: &str = "The answers at a glance";

const OVERVIEW: Description = Description {
    title: "Overview",
    purpose: "The answer to each question, at a glance",
    manual: include_str!("../../docs/overview.md"),
    tabs: &[Tab::of_window(Page::Overview, "Overview")],
};

// A page that its view does not describe fails the build.
const _: () = {
    let mut view = 0;
    while view < View::ALL.len() {
        let (pages, tabs) = (View::ALL[view].pages(), description(View::ALL[view]).tabs);
        assert!(pages.len() == tabs.len(), "a view needs one tab for each of its pages");
        let mut place = 0;
        while place < pages.len() {
            assert!(pages[place] as usize == tabs[place].page as usize, "tabs must be in the order of their pages");
            place += 1;
        }
        view += 1;
    }
};

/// A question of the overview, and the page that answers it.
pub struct Question {
    pub text: &'static str,
    pub page: Page,
}

pub static QUESTIONS: LazyLock<Vec<Question>> = LazyLock::new(|| {
    let mut asked: Vec<_> = Page::all().filter_map(|page| Some((page.tab().question?, page))).collect();
    asked.sort_by_key(|&((place, _), _)| place);
    asked.into_iter().map(|((_, text), page)| Question { text, page }).collect()
});

impl View {
    pub fn title(self) -> &'static str {
        description(self).title
    }

    #[cfg(feature = "gui")]
    pub fn purpose(self) -> &'static str {
        description(self).purpose
    }
}

impl Page {
    fn tab(self) -> &'static Tab {
        let view = self.view();
        &description(view).tabs[self as usize - view.pages()[0] as usize]
    }

    pub fn title(self) -> &'static str {
        self.tab().title
    }

    /// With the title of its view, as in `Tail test: Pair matrix`.
    pub fn full_title(self) -> String {
        let view = self.view();
        if view.pages().len() == 1 { view.title().to_owned() } else { format!("{}: {}", view.title(), self.title()) }
    }

    pub fn builder(self) -> Option<Builder> {
        self.tab().build
    }

    #[cfg(feature = "gui")]
    pub fn can_be_pinned(self) -> bool {
        self == Self::Overview || self.builder().is_some()
    }

    /// Computes the page, with the events on its time axes.
    pub fn figure(self, context: &Context) -> Result<Figure> {
        self.build(self.builder(), context)
    }

    /// Computes its card on the overview, which is about all series and no date.
    pub fn card(self, context: &Context) -> Result<Figure> {
        let settings = &Settings { selection: Default::default(), ..context.settings.clone() };
        self.build(self.tab().card.or(self.builder()), &Context { settings, ..*context })
    }

    fn build(self, builder: Option<Builder>, context: &Context) -> Result<Figure> {
        let build =
            builder.ok_or_else(|| Error::InvalidOption(format!("{} has no chart to show.", self.full_title())))?;
        // The Lab's rows are not the data's.
        let events = if self.view() == View::Lab { &[][..] } else { &context.settings.events };
        let Some(show) = context.early else { return Ok(build(context)?.with_events(events)) };
        let early = |figure: Figure| show(figure.with_events(events));
        Ok(build(&Context { early: Some(&early), ..*context })?.with_events(events))
    }

    #[cfg(feature = "gui")]
    pub fn manual(self) -> &'static str {
        self.tab().manual.unwrap_or(description(self.view()).manual)
    }

    /// Sets what a drag to `value` in one of its charts stands for.
    #[cfg(any(feature = "gui", test))]
    pub fn drag(self, settings: &mut Settings, value: f64) {
        self.tab().drag.inspect(|set| set(settings, value));
    }
}
