//! The adaptive copula: θ through time, and the tests behind one day.

mod day;
mod path;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use self::day::{day, selected_day};
pub use self::path::{notes, path};
use crate::Result;
use crate::analysis::lcp::{self, Change, Options, Path, Procedure};
use crate::chart::format;
use crate::pages::Context;
use crate::pages::view::{Description, Tab};
use crate::session::Page;
pub use crate::session::settings::lcp::Reading;

pub const VIEW: Description = Description {
    title: "Adaptive copula",
    purpose: "How the tendency to crash together has moved through time",
    manual: include_str!("../../../docs/adaptive-copula.md"),
    tabs: &[
        Tab::new(Page::LcpPath, "Path", path).answers(5, "How has crash risk moved?"),
        Tab::new(Page::LcpDay, "One day", day),
    ],
};

impl Reading {
    pub fn title(self) -> &'static str {
        match self {
            Self::Theta => "Clayton θ",
            Self::Tau => "Kendall's τ",
            Self::Tail => "Tail dependence λ",
        }
    }

    fn symbol(self) -> &'static str {
        match self {
            Self::Theta => "θ",
            Self::Tau => "τ",
            Self::Tail => "λ",
        }
    }

    /// The symbol with its meaning, for a finding.
    fn in_words(self) -> &'static str {
        match self {
            Self::Theta => "the tendency θ to fall together",
            Self::Tau => "the rank correlation τ",
            Self::Tail => "the chance λ that all crash when one does",
        }
    }

    /// This reading, or θ if the two would read the same in it. The λ of many series is 0.00 at any usual θ.
    fn telling_apart(self, [one, other]: [f64; 2], width: usize) -> Self {
        if one != other && self.shown(one, width) == self.shown(other, width) { Self::Theta } else { self }
    }

    pub fn of(self, theta: f64, width: usize) -> f64 {
        match self {
            Self::Theta => theta,
            Self::Tau => lcp::kendall_tau(theta),
            Self::Tail => lcp::lower_tail(theta, width),
        }
    }

    fn shown(self, theta: f64, width: usize) -> String {
        format::fixed(self.of(theta, width), 2)
    }
}

/// The grid with its critical values for `width` series. A calibration outlives changes of data and window.
pub fn procedure(context: &Context, width: usize) -> Result<Arc<Procedure>> {
    let chosen = &context.settings.lcp.options;
    let options = Options { seed: context.settings.seed, window: Options::default().window, ..chosen.clone() };
    context.cached_sized(&(&options, width), |_| 1 << 10, || Procedure::new(&options, width, context.progress))
}

/// The path of the focus.
pub fn fitted(context: &Context) -> Result<Arc<Path>> {
    let (focus, options) = (context.focus()?, &context.settings.lcp.options);
    lcp::require(&focus, &options.lengths()?)?;
    let procedure = procedure(context, focus.width())?;
    context.cached(&focus, &(&procedure, options.window), || {
        lcp::follow(&focus, &procedure, options.window, context.progress)
    })
}

/// Whether the θ of the focus changes at all. `before_shuffling` runs only if that is not yet known.
pub fn change(context: &Context, before_shuffling: impl FnOnce()) -> Result<Arc<Change>> {
    let (focus, seed) = (context.focus()?, context.settings.seed);
    context.cached(&focus, &seed, || {
        before_shuffling();
        lcp::test_change(&focus, seed, context.progress)
    })
}
