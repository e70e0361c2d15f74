//! Where the window has the control of each setting that a message can name.

use crate::session::{Page, View};
use crate::setting::Setting;

pub struct Control {
    pub page: Page,
    pub label: &'static str,
}

const DATA: &[Page] = &[Page::Series];
const IMPORT: &[Page] = &[Page::Import];
const MONITOR: &[Page] = &[Page::Monitor, Page::Limits];
const DRILL: &[Page] = &[Page::DrillTree, Page::DrillRanking];
const LCP: &[Page] = &[Page::LcpPath, Page::LcpDay];
const VAR: &[Page] = &[Page::Backtest, Page::Portfolios];
const TAILS: &[Page] = &[Page::TailCurve, Page::TailPairs, Page::TailBaskets];
const CORNERS: &[Page] = &[Page::Corners, Page::CornerPairs, Page::CornerPortfolio];
const STRESS: &[Page] = &[Page::JointFalls, Page::OptionBook, Page::Defaults];

/// Each control with its label and the pages that have it. Values that a control cannot take never come up in the window,
/// so settings that are named only for those are left out.
pub const CONTROLS: &[(Setting, &str, &[Page])] = &[
    (Setting::Columns, "Series", DATA),
    (Setting::Flip, "Series", DATA),
    (Setting::Dates, "Dates", DATA),
    (Setting::Standardize, "Standardise", DATA),
    (Setting::Input, "Values are", DATA),
    (Setting::Returns, "Returns are", DATA),
    (Setting::BadPrices, "Prices at or below zero", DATA),
    (Setting::Encoding, "Encoding", IMPORT),
    (Setting::Separator, "Separator", IMPORT),
    (Setting::HeaderRows, "Header", IMPORT),
    (Setting::DateColumn, "Date column", IMPORT),
    (Setting::DateOrder, "Date order", IMPORT),
    (Setting::Decimal, "Decimal mark", IMPORT),
    (Setting::Layout, "Layout", IMPORT),
    (Setting::Percent, "Returns are in", IMPORT),
    (Setting::RepeatedDates, "Repeated dates", IMPORT),
    (Setting::KeepHolidays, "Keep holidays", IMPORT),
    (Setting::KeepCodes, "Keep −99.99 and −999", IMPORT),
    (Setting::SkipUnreadable, "Skip unreadable cells", IMPORT),
    (Setting::Shortest, "Shortest regime", &[Page::Regimes]),
    (Setting::Shuffles, "Shuffles", &[Page::Regimes, Page::Monitor]),
    (Setting::Window, "Window", MONITOR),
    (Setting::Lag, "Lag", MONITOR),
    (Setting::Presample, "Pre-sample", MONITOR),
    (Setting::Limits, "Limits", &[Page::Monitor]),
    (Setting::Measure, "Control chart of", MONITOR),
    (Setting::Resamples, "Resamples", &[Page::Matrix]),
    (Setting::Window, "Window", DRILL),
    (Setting::Measure, "Measure", DRILL),
    (Setting::MinSize, "Smallest size", DRILL),
    (Setting::At, "Date", DRILL),
    (Setting::M0, "Shortest interval", LCP),
    (Setting::Growth, "Growth", LCP),
    (Setting::Steps, "Steps", LCP),
    (Setting::Window, "Moving window", &[Page::LcpPath]),
    (Setting::Window, "Window", VAR),
    (Setting::Level, "Level", VAR),
    (Setting::Draws, "Draws", VAR),
    (Setting::Weights, "Weights", &[Page::Backtest]),
    (Setting::Portfolios, "Portfolios", &[Page::Portfolios]),
    (Setting::Gamma, "Allowance γ", TAILS),
    (Setting::Samples, "Samples", &[Page::TailCurve]),
    (Setting::Baskets, "Basket size", &[Page::TailBaskets]),
    (Setting::SlowSizes, "Include slow sizes", &[Page::TailBaskets]),
    (Setting::Corner, "Corner", &[Page::Scatter]),
    (Setting::P, "Bear share p", CORNERS),
    (Setting::Resamples, "Resamples", CORNERS),
    (Setting::Nu, "Tail weight ν", STRESS),
    (Setting::Correlation, "Correlation", STRESS),
    (Setting::Paths, "Paths", &[Page::OptionBook]),
];

/// The control of `setting`, for a message that stands on `page`: in the same view, or else the only one there is.
pub fn of(setting: Setting, page: Page) -> Option<Control> {
    let all: Vec<_> = CONTROLS.iter().filter(|(named, ..)| *named == setting).collect();
    let is_shared = |pages: &[Page]| all.len() == 1 && pages[0].view() != View::Stress;
    let &(_, label, pages) = *all.iter().find(|(.., pages)| pages[0].view() == page.view() || is_shared(pages))?;
    Some(Control { page: if pages.contains(&page) { page } else { pages[0] }, label })
}
