//! What the drill-down examines, and with which options.

use crate::Result;
use crate::analysis::drill::{self, Examination, Options, Subject};
use crate::analysis::rho::Measure;
use crate::chart::Link;
use crate::data::Panel;
use crate::pages::{Context, monitor};
use crate::session::{Defaults, Page, Settings, settings};

/// A drill-down, and what it was asked.
pub struct Examined {
    pub found: Examination,
    pub subject: Subject,
    pub options: Options,
}

/// For a panel of this many rows and series.
pub fn options(settings: &Settings, rows: usize, series: usize) -> Options {
    let settings::drill::Settings { window, min_size, measure, beta } = settings.drill;
    let over = |rest: Options| Options {
        window: window.or(settings.monitor.options.window).unwrap_or(rest.window),
        min_size: min_size.or(rest.min_size),
        measure: measure.unwrap_or(Measure::suited_to(series)),
        beta,
        estimator: settings.estimator,
        seed: settings.seed,
    };
    settings
        .defaults
        .choose(over(Options::default()), over(Options::fitted(rows, series)), |paper| paper.window <= rows / 2)
}

/// What is selected, or else the change that the Monitor leads with. The paper knows no regimes, so where its defaults
/// are kept, that is the largest break of the scan.
fn subject(settings: &Settings, rows: usize) -> Subject {
    match (settings.selection.two_periods(), settings.selection.date, settings.defaults) {
        (Some(periods), ..) => Subject::Periods(periods),
        (_, Some(date), _) => Subject::Date(date),
        (.., Defaults::Fitted) => Subject::LeadingChange(monitor::regime_options(settings)),
        (.., Defaults::Paper) => Subject::LargestBreak(monitor::options(settings, rows)),
    }
}

impl Examined {
    pub fn new(context: &Context) -> Result<Self> {
        let (panel, settings) = (context.panel()?, context.settings);
        let (subject, options) = (subject(settings, panel.rows()), options(settings, panel.rows(), panel.width()));
        Ok(Self { found: drill::examine(panel, &subject, &options, context.progress)?, subject, options })
    }

    /// Opens the scatter of two series, before and after this change.
    pub fn scatter_of(&self, panel: &Panel, pair: [usize; 2]) -> Link {
        let link = Link::to(Page::Scatter).of(pair.map(|place| panel.id(place)));
        match self.subject {
            Subject::Periods(_) => link,
            Subject::LeadingChange(_) => link.over(self.found.tests.periods),
            _ => link.at(self.found.tests.date),
        }
    }

    /// Opens the scatter of a series with the clearest of the others. `order` is that of their clarity.
    pub fn scatter_with_clearest(&self, panel: &Panel, order: &[usize], place: usize) -> Link {
        self.scatter_of(panel, [place, order[usize::from(order[0] == place)]])
    }
}
