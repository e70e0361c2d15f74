//! The names of the views and their pages, as links and workspaces know them.

use serde::{Deserialize, Serialize};

use crate::chart::Destination;

macro_rules! views {
    ($($view:ident: $($page:ident)+;)+) => {
        /// One entry of the window's navigation.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum View { $($view),+ }

        /// One tab of a view, and the unit of work: only the page in sight is computed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum Page { $($($page),+),+ }

        impl View {
            pub const ALL: &[Self] = &[$(Self::$view),+];

            pub const fn pages(self) -> &'static [Page] {
                match self { $(Self::$view => &[$(Page::$page),+]),+ }
            }
        }

        impl Page {
            const ALL: &[Self] = &[$($(Self::$page),+),+];

            pub fn view(self) -> View {
                match self { $($(Self::$page)|+ => View::$view),+ }
            }
        }
    };
}

// Workspaces hold the names of pages, so none may be renamed.
views! {
    Overview: Overview;
    Data: Series Diagnostics Import;
    Monitor: Regimes Monitor Limits;
    Matrix: Matrix;
    Drill: DrillTree DrillRanking;
    Lcp: LcpPath LcpDay;
    Var: Backtest Portfolios;
    Tails: TailCurve TailPairs TailBaskets;
    Scatter: Scatter Families;
    BearBull: Corners CornerPairs CornerPortfolio;
    Stress: JointFalls OptionBook Defaults;
    Lab: Playground Scenario Studies;
    Story: Story;
}

impl Page {
    pub fn all() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied()
    }
}

impl From<Page> for Destination {
    fn from(page: Page) -> Self {
        Self(page as usize)
    }
}

impl From<Destination> for Page {
    fn from(Destination(place): Destination) -> Self {
        Self::ALL[place]
    }
}
