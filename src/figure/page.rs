//! The list of views and their pages. Navigation, the report and the tests all read it.

use serde::{Deserialize, Serialize};

use super::{Context, Figure, pages, study};
use crate::Result;

/// One entry of the window's navigation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum View {
    Overview,
    Data,
    Monitor,
    Drill,
    Lcp,
    Var,
    Tails,
    Scatter,
    BearBull,
    Stress,
    Lab,
}

/// One tab of a view, and the unit of work: only the page in sight is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Page {
    Overview,
    Series,
    Diagnostics,
    Import,
    Monitor,
    Limits,
    DrillTree,
    DrillRanking,
    LcpPath,
    LcpDay,
    Backtest,
    Portfolios,
    TailCurve,
    TailPairs,
    TailBaskets,
    Scatter,
    Families,
    Corners,
    CornerPairs,
    CornerPortfolio,
    JointFalls,
    OptionBook,
    Defaults,
    Playground,
    Scenario,
    Studies,
}

/// A question of the overview, and the page that answers it.
pub struct Question {
    pub text: &'static str,
    pub page: Page,
}

/// Those that take longest come last.
pub const QUESTIONS: [Question; 6] = [
    Question { text: "Did dependence change, and when?", page: Page::Monitor },
    Question { text: "In which series?", page: Page::DrillRanking },
    Question { text: "Do they crash together?", page: Page::TailCurve },
    Question { text: "Is it worse in falling markets?", page: Page::CornerPairs },
    Question { text: "How has crash risk moved?", page: Page::LcpPath },
    Question { text: "What does it mean for Value-at-Risk?", page: Page::Backtest },
];

impl View {
    pub const ALL: [Self; 11] = [
        Self::Overview,
        Self::Data,
        Self::Monitor,
        Self::Drill,
        Self::Lcp,
        Self::Var,
        Self::Tails,
        Self::Scatter,
        Self::BearBull,
        Self::Stress,
        Self::Lab,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Overview => "Overview",
            Self::Data => "Data",
            Self::Monitor => "Monitor",
            Self::Drill => "Drill-down",
            Self::Lcp => "Adaptive copula",
            Self::Var => "Value-at-Risk",
            Self::Tails => "Tail test",
            Self::Scatter => "Scatter",
            Self::BearBull => "Bear and bull",
            Self::Stress => "Stress",
            Self::Lab => "Lab",
        }
    }

    pub fn pages(self) -> &'static [Page] {
        match self {
            Self::Overview => &[Page::Overview],
            Self::Data => &[Page::Series, Page::Diagnostics, Page::Import],
            Self::Monitor => &[Page::Monitor, Page::Limits],
            Self::Drill => &[Page::DrillTree, Page::DrillRanking],
            Self::Lcp => &[Page::LcpPath, Page::LcpDay],
            Self::Var => &[Page::Backtest, Page::Portfolios],
            Self::Tails => &[Page::TailCurve, Page::TailPairs, Page::TailBaskets],
            Self::Scatter => &[Page::Scatter, Page::Families],
            Self::BearBull => &[Page::Corners, Page::CornerPairs, Page::CornerPortfolio],
            Self::Stress => &[Page::JointFalls, Page::OptionBook, Page::Defaults],
            Self::Lab => &[Page::Playground, Page::Scenario, Page::Studies],
        }
    }
}

impl Page {
    pub fn all() -> impl Iterator<Item = Self> {
        View::ALL.into_iter().flat_map(|view| view.pages().iter().copied())
    }

    pub fn view(self) -> View {
        View::ALL.into_iter().find(|view| view.pages().contains(&self)).unwrap_or(View::Overview)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Overview => "Overview",
            Self::Series => "Series",
            Self::Diagnostics => "Diagnostics",
            Self::Import => "Import",
            Self::Monitor => "Rolling rho",
            Self::Limits => "Control limits",
            Self::DrillTree => "Tree",
            Self::DrillRanking => "Ranking",
            Self::LcpPath => "Path",
            Self::LcpDay => "One day",
            Self::Backtest => "Backtest",
            Self::Portfolios => "Random portfolios",
            Self::TailCurve => "Test",
            Self::TailPairs => "Pair matrix",
            Self::TailBaskets => "Baskets",
            Self::Scatter => "Pair",
            Self::Families => "Families",
            Self::Corners => "Corners",
            Self::CornerPairs => "All pairs",
            Self::CornerPortfolio => "Portfolio",
            Self::JointFalls => "Joint falls",
            Self::OptionBook => "Option book",
            Self::Defaults => "k-th to default",
            Self::Playground => "Playground",
            Self::Scenario => "Scenario builder",
            Self::Studies => "Studies",
        }
    }

    /// With the title of its view, as in `Tail test: Pair matrix`.
    pub fn full_title(self) -> String {
        let view = self.view();
        if view.pages().len() == 1 { view.title().to_owned() } else { format!("{}: {}", view.title(), self.title()) }
    }

    /// What computes the page; `None` for the two that the window puts together itself.
    pub fn builder(self) -> Option<fn(&Context) -> Result<Figure>> {
        Some(match self {
            Self::Overview | Self::Import => return None,
            Self::Series => pages::data::series,
            Self::Diagnostics => pages::data::diagnostics,
            Self::Monitor => pages::monitor::rolling,
            Self::Limits => pages::monitor::limits,
            Self::DrillTree => pages::drill::tree,
            Self::DrillRanking => pages::drill::ranking,
            Self::LcpPath => pages::lcp::path,
            Self::LcpDay => pages::lcp::day,
            Self::Backtest => pages::var::backtest,
            Self::Portfolios => pages::var::portfolios,
            Self::TailCurve => pages::tails::curve,
            Self::TailPairs => pages::tails::pairs,
            Self::TailBaskets => pages::tails::baskets,
            Self::Scatter => pages::scatter::clouds,
            Self::Families => pages::scatter::families,
            Self::Corners => pages::bearbull::corners,
            Self::CornerPairs => pages::bearbull::pairs,
            Self::CornerPortfolio => pages::bearbull::portfolio,
            Self::JointFalls => pages::stress::joint_falls,
            Self::OptionBook => pages::stress::option_book,
            Self::Defaults => pages::stress::defaults,
            Self::Playground => pages::playground::figure,
            Self::Scenario => pages::scenario::figure,
            Self::Studies => study::figure,
        })
    }
}
