//! The dependence that simulated data really has, so that charts can draw it beside an estimate.

use serde::{Deserialize, Serialize};

use super::{Panel, SeriesId, Stamp};

/// The law of one pair of series on one row.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Dependence {
    /// Spearman's rho.
    pub rho: f64,
    /// Kendall's τ.
    pub tau: f64,
    /// The lower tail coefficient λ.
    pub lower_tail: f64,
    /// θ, where the copula is Clayton's; 0 under independence.
    pub clayton_theta: Option<f64>,
    /// ν, where the copula is the t.
    pub nu: Option<f64>,
}

/// The true dependence on one row.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TrueRow {
    pub stamp: Stamp,
    /// Of a pair whose series are both in the group.
    pub group: Dependence,
    /// Of any other pair.
    pub others: Dependence,
}

/// What a scenario put into its data.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Truth {
    /// The series whose dependence changes.
    pub group: Vec<SeriesId>,
    /// The first row of each new segment.
    pub changes: Vec<Stamp>,
    pub rows: Vec<TrueRow>,
}

impl Truth {
    /// The true mean of Spearman's rho over the panel's pairs, as points on its time axis.
    pub fn pairwise_rho(&self, panel: &Panel) -> Vec<[f64; 2]> {
        let share = self.share_in_group(panel);
        let mean = |row: &TrueRow| share * row.group.rho + (1.0 - share) * row.others.rho;
        self.rows_of(panel).map(|row| [row.stamp.position(), mean(row)]).collect()
    }

    /// One figure of the law that all the panel's pairs share, as points on its time axis.
    /// It is NaN, a gap in a line, on rows where the pairs differ or the figure does not exist.
    pub fn shared(&self, panel: &Panel, figure: impl Fn(&Dependence) -> Option<f64>) -> Vec<[f64; 2]> {
        let share = self.share_in_group(panel);
        let law = |row: &TrueRow| match share {
            1.0 => Some(row.group),
            _ => (share == 0.0 || row.group == row.others).then_some(row.others),
        };
        let value = |row| law(row).and_then(|law| figure(&law)).unwrap_or(f64::NAN);
        self.rows_of(panel).map(|row| [row.stamp.position(), value(row)]).collect()
    }

    fn share_in_group(&self, panel: &Panel) -> f64 {
        let pairs = |series: usize| (series * series.saturating_sub(1)) as f64;
        let members = self.group.iter().filter(|&&id| panel.place_of(id).is_some()).count();
        pairs(members) / pairs(panel.width()).max(1.0)
    }

    fn rows_of<'a>(&'a self, panel: &'a Panel) -> impl Iterator<Item = &'a TrueRow> {
        self.rows.iter().filter(|row| panel.stamps().binary_search(&row.stamp).is_ok())
    }
}
