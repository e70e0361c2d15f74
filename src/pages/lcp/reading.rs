//! The scales on which θ is shown.

use crate::analysis::lcp;
use crate::chart::format;
use crate::session::settings::lcp::Reading;

impl Reading {
    pub fn title(self) -> &'static str {
        match self {
            Self::Theta => "Clayton θ",
            Self::Tau => "Kendall's τ",
            Self::Tail => "Tail dependence λ",
        }
    }

    pub(super) fn symbol(self) -> &'static str {
        match self {
            Self::Theta => "θ",
            Self::Tau => "τ",
            Self::Tail => "λ",
        }
    }

    /// This reading, or θ if the two would read the same in it. The λ of many series is 0.00 at any usual θ.
    pub(super) fn telling_apart(self, [one, other]: [f64; 2], width: usize) -> Self {
        if one != other && self.shown(one, width) == self.shown(other, width) { Self::Theta } else { self }
    }

    pub fn of(self, theta: f64, width: usize) -> f64 {
        match self {
            Self::Theta => theta,
            Self::Tau => lcp::kendall_tau(theta),
            Self::Tail => lcp::lower_tail(theta, width),
        }
    }

    pub(super) fn shown(self, theta: f64, width: usize) -> String {
        format::fixed(self.of(theta, width), 2)
    }
}
