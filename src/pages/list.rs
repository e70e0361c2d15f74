//! The list of views.

use std::sync::LazyLock;

use super::view::{Builder, Description, Tab};
use crate::session::{Page, Settings, View};

const fn description(view: View) -> &'static Description {
    match view {
        View::Overview => &OVERVIEW,
        View::Data => &super::data::VIEW,
        View::Monitor => &super::monitor::VIEW,
        View::Drill => &super::drill::VIEW,
        View::Lcp => &super::lcp::VIEW,
        View::Var => &super::var::VIEW,
        View::Tails => &super::tails::VIEW,
        View::Scatter => &super::scatter::VIEW,
        View::BearBull => &super::bearbull::VIEW,
        View::Stress => &super::stress::VIEW,
        View::Lab => &super::lab::VIEW,
    }
}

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

    /// The builder of its card on the overview.
    #[cfg(any(feature = "gui", test))]
    pub fn card_builder(self) -> Option<Builder> {
        self.tab().card.or(self.builder())
    }

    pub fn manual(self) -> &'static str {
        self.tab().manual.unwrap_or(description(self.view()).manual)
    }

    /// Sets what a drag to `value` in one of its charts stands for.
    pub fn drag(self, settings: &mut Settings, value: f64) {
        self.tab().drag.inspect(|set| set(settings, value));
    }
}
