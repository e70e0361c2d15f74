//! The dependence that simulated data really has, so that charts can draw it beside an estimate.

use serde::{Deserialize, Serialize};

#[cfg(any(feature = "cli", test))]
use super::Panel;
use super::{SeriesId, Stamp};
#[cfg(any(feature = "cli", test))]
use crate::stats::pair_count;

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
    /// Of a pair with one series in the group.
    pub across: Dependence,
    /// Of a pair with neither.
    pub others: Dependence,
}

impl TrueRow {
    /// The law of each kind of pair that occurs, after its share of all pairs.
    #[cfg(any(feature = "cli", test))]
    fn laws(&self, shares: [f64; 3]) -> impl Iterator<Item = (f64, Dependence)> + use<> {
        shares.into_iter().zip([self.group, self.across, self.others]).filter(|&(share, _)| share > 0.0)
    }
}

/// What a scenario put into its data.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Truth {
    /// The series whose dependence changes.
    pub group: Vec<SeriesId>,
    /// The rows from which other series form the group, oldest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub regroupings: Vec<(Stamp, Vec<SeriesId>)>,
    /// The first row of each new segment.
    pub changes: Vec<Stamp>,
    pub rows: Vec<TrueRow>,
}

impl Truth {
    /// The true mean of Spearman's rho over the panel's pairs, as points on its time axis.
    #[cfg(any(feature = "cli", test))]
    pub fn pairwise_rho(&self, panel: &Panel) -> Vec<[f64; 2]> {
        let shares = self.shares_of_pairs(panel);
        let mean = |row: &TrueRow| row.laws(shares(row)).map(|(share, law)| share * law.rho).sum();
        self.rows_of(panel).map(|row| [row.stamp.position(), mean(row)]).collect()
    }

    /// One figure of the law that all the panel's pairs share, as points on its time axis.
    /// It is NaN, a gap in a line, on rows where the pairs differ or the figure does not exist.
    #[cfg(any(feature = "cli", test))]
    pub fn shared(&self, panel: &Panel, figure: impl Fn(&Dependence) -> Option<f64>) -> Vec<[f64; 2]> {
        let shares = self.shares_of_pairs(panel);
        let law = |row: &TrueRow| {
            let mut laws = row.laws(shares(row)).map(|(_, law)| law);
            laws.next().filter(|&first| laws.all(|law| law == first))
        };
        let value = |row| law(row).and_then(|law| figure(&law)).unwrap_or(f64::NAN);
        self.rows_of(panel).map(|row| [row.stamp.position(), value(row)]).collect()
    }

    /// For a row, the shares of the panel's pairs that have two, one and no series in the group.
    #[cfg(any(feature = "cli", test))]
    fn shares_of_pairs(&self, panel: &Panel) -> impl Fn(&TrueRow) -> [f64; 3] {
        let of_group = |group: &Vec<SeriesId>| {
            let members = group.iter().filter(|&&id| panel.place_of(id).is_some()).count();
            let rest = panel.width().saturating_sub(members);
            [pair_count(members), members * rest, pair_count(rest)]
                .map(|count| count as f64 / pair_count(panel.width()).max(1) as f64)
        };
        let shares: Vec<[f64; 3]> = self.groups().map(of_group).collect();
        move |row| shares[self.regroupings.partition_point(|(from, _)| *from <= row.stamp)]
    }

    /// The first group, and that of each regrouping.
    pub fn groups(&self) -> impl Iterator<Item = &Vec<SeriesId>> {
        [&self.group].into_iter().chain(self.regroupings.iter().map(|(_, group)| group))
    }

    #[cfg(any(feature = "cli", test))]
    fn rows_of<'a>(&'a self, panel: &'a Panel) -> impl Iterator<Item = &'a TrueRow> {
        self.rows.iter().filter(|row| panel.stamps().binary_search(&row.stamp).is_ok())
    }
}
