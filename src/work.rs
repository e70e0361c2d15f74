//! The one policy for heavy work: it is estimated before it starts, and refused beyond a budget unless forced.

use crate::setting::Setting::Force;
use crate::{Error, Result};

/// An estimate of work, in seconds on one core of an ordinary computer.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Work(f64);

impl Work {
    /// What runs unasked: about a quarter of an hour on two cores.
    pub const BUDGET: Self = Self(1_800.0);
    /// What one step of a card on the overview may take, since the other cards wait for it.
    #[cfg(feature = "cli")]
    pub const AT_A_GLANCE: Self = Self(20.0);
    /// Within it, only results that were kept come back.
    #[cfg(feature = "cli")]
    pub const NONE: Self = Self(0.0);
    pub const UNLIMITED: Self = Self(f64::INFINITY);

    /// As many steps as the product of `counts`, each of which was measured to take `nanoseconds`.
    pub fn steps(counts: impl IntoIterator<Item = usize>, nanoseconds: f64) -> Self {
        Self(counts.into_iter().map(|count| count as f64).product::<f64>() * nanoseconds * 1e-9)
    }

    /// Refuses this work beyond `budget`. `task` starts a sentence, and `reduce` is one without its full stop.
    pub fn require_within(self, budget: Self, task: &str, reduce: &str) -> Result<()> {
        if self <= budget {
            return Ok(());
        }
        let wait = match self.0 / 2.0 {
            seconds @ ..90.0 => format!("{seconds:.0} seconds"),
            seconds @ ..5_400.0 => format!("{:.0} minutes", seconds / 60.0),
            seconds => format!("{} hours", crate::words::count((seconds / 3_600.0).round() as usize)),
        };
        Err(Error::Limit(format!("{task} would take about {wait} on two cores. {reduce}, or go on anyway {Force}.")))
    }
}

impl std::ops::Add for Work {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Error {
    /// Whether only the budget stands in the way, so that [`Progress::forced`](crate::Progress::forced) would go on.
    pub fn is_heavy_work(&self) -> bool {
        matches!(self, Self::Limit(message) if message.contains(&Force.to_string()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Progress;

    #[test]
    fn work_beyond_the_budget_is_refused_unless_forced() {
        let afford = |progress: Progress, rows| progress.afford(Work::steps([rows, 1_000_000], 2.0), "It", "Do less");
        assert_eq!(afford(Progress::default(), 899_999), Ok(()));
        let refusal = afford(Progress::default(), 1_200_000).unwrap_err();
        assert!(refusal.is_heavy_work() && !Error::Limit("Too much memory.".into()).is_heavy_work());
        assert!(refusal.to_string().starts_with("It would take about 20 minutes on two cores. Do less, or go on"));
        assert_eq!(afford(Progress::default().forced().nested(), 1_200_000), Ok(()));
    }
}
