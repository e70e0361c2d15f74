//! Refusing work on ranks that would take too long, before it starts.

use crate::analysis::is_wide;
use crate::{Error, Result};

/// How long one piece of work may take on two cores.
#[derive(Clone, Copy)]
pub(crate) enum Budget {
    Minutes,
    /// For a [wide](is_wide) panel.
    Seconds,
}

impl Budget {
    pub fn of(width: usize, rows: usize) -> Self {
        if is_wide(width, rows) { Self::Seconds } else { Self::Minutes }
    }

    /// Refuses work whose number of rank updates, the product of `factors`, is beyond the budget.
    pub fn require(self, work: &str, factors: [usize; 4], advice: &str) -> Result<()> {
        let (most_updates, too_long) = match self {
            Self::Minutes => (2e12, "many minutes on this much data"),
            Self::Seconds => (3e10, "longer than is allowed with more series than rows"),
        };
        if factors.iter().map(|&factor| factor as f64).product::<f64>() <= most_updates {
            return Ok(());
        }
        Err(Error::Limit(format!(
            "{work} would take {too_long}. {advice}, or select fewer series (--columns) or dates (--from, --to)."
        )))
    }
}
