//! What comes with the samples beside their data: events, and a story that shows what comove does.

use super::workspace::Workspace;
use super::{Page, Settings, Slide};
use crate::chart::{Event, Zooms};
use crate::{Result, Sample};

const FX_EVENTS: &str = "\
2008-09-15 Lehman fails
2015-01-15 Franc cap ends
2016-06-23 Brexit vote
2020-03-11 Pandemic declared";

const YEN_EVENTS: &str = "\
2007-02-27 Shanghai sell-off
2008-09-15 Lehman fails
2011-03-11 Tōhoku earthquake";

/// The notes say how to read each slide. Its findings are computed, so they give no figures of their own.
const FX_STORY: &[(Page, &str, &str)] = &[
    (
        Page::Series,
        "Nine currencies, priced in dollars. Do they move together?",
        "comove starts from prices, or from returns. It takes out each series' changing volatility, so that what is left \
         shows only how they move together.",
    ),
    (
        Page::Regimes,
        "",
        "Rho is a correlation of ranks: 0 for unrelated series, 1 for series in lockstep. Each step is a regime. A change \
         counts only if shuffled days seldom show one as large.",
    ),
    (
        Page::Matrix,
        "",
        "The matrix sets each currency against each other one, before and after that change. It shows which pairs moved, \
         and what that did to a portfolio of them all.",
    ),
    (
        Page::TailCurve,
        "",
        "Correlation says how often series should fall on the same day. This test asks whether the worst days come \
         together more often than that.",
    ),
    (
        Page::Backtest,
        "",
        "Value-at-Risk is the loss that should be exceeded on only one day in twenty. To ask all this of your own data, \
         press Esc and open a file.",
    ),
];

impl Workspace {
    pub fn of_sample(sample: Sample, settings: Settings) -> Result<Self> {
        let (events, story) = match sample {
            Sample::Fx => (FX_EVENTS, FX_STORY),
            Sample::Yen => (YEN_EVENTS, &[][..]),
            _ => ("", &[][..]),
        };
        let slide = |&(page, title, note): &(Page, &str, &str)| {
            let mut slide = Slide::new(page, &Settings::default(), Zooms::default());
            (slide.title, slide.note) = (title.to_owned(), note.to_owned());
            slide
        };
        let settings = Settings { events: Event::parse_lines(events, true)?, ..settings };
        Ok(Self { story: story.iter().map(slide).collect(), ..Self::new(sample.load()?, settings) })
    }
}
