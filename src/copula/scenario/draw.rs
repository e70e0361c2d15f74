//! The rows of a scenario, as standard normal scores.

use jiff::ToSpan;
use jiff::civil::{Weekday, date};

use super::Scenario;
use super::stages::{INDEPENDENCE, dependence};
use crate::copula::elliptical::Correlations;
use crate::copula::{Family, Recipe};
use crate::data::{Dataset, Series, SeriesId, Stamp, TrueRow, Truth, ValueKind};
use crate::setting::Setting::{BaseTau, Tau};
use crate::stats::normal;
use crate::stats::random::{Generator, stream};
use crate::stats::summary::mean;
use crate::{Error, Progress, Result};

const DAILY_VOLATILITY: f64 = 0.01;

pub struct Drawn {
    /// One column a series.
    pub scores: Vec<Vec<f64>>,
    pub truth: Truth,
}

impl Scenario {
    pub(super) fn draw(&self, seed: u64, progress: &Progress) -> Result<Drawn> {
        self.validate()?;
        progress.begin("Simulating", self.rows())?;
        let stamps = weekdays(self.rows());
        let base = Recipe::new(Family::Gaussian, self.base_tau);
        let base_copula = base.copula(2)?;
        let (base_correlation, others) = (base_copula.parameter(), dependence(&base, &base_copula));
        let is_tied = self.ties_group_to_rest() && self.group_size() < self.series;
        let across = if is_tied { others } else { INDEPENDENCE };

        let mut scores: Vec<Vec<f64>> = (0..self.series).map(|_| Vec::with_capacity(stamps.len())).collect();
        let (mut values, mut rows) = (vec![0.0; self.series], Vec::with_capacity(stamps.len()));
        let mut groups: Vec<(Stamp, Vec<SeriesId>)> = Vec::new();
        for stage in self.stages(progress)? {
            let members = self.members(stage.shift);
            let rest: Vec<usize> = (0..self.series).filter(|series| members.binary_search(series).is_err()).collect();
            let group: Vec<SeriesId> = members.iter().copied().map(SeriesId).collect();
            if groups.last().is_none_or(|(_, last)| *last != group) {
                groups.push((stamps[stage.rows.start], group));
            }
            let blocks = [(members.len(), stage.copula.parameter()), (rest.len(), base_correlation)];
            let tie = is_tied.then(|| Tie::new(blocks.map(spread_of_mean), base_correlation)).transpose()?;
            for row in stage.rows {
                progress.advance(1)?;
                let (group, outside) = values.split_at_mut(members.len());
                // Streams by row and by block, so that editing one part of a scenario leaves the rest as it was.
                let generator = |block: u64| -> Generator { stream(seed, 2 * row as u64 + block) };
                stage.copula.draw_row(&mut generator(0), group);
                group.iter_mut().for_each(|value| *value = normal::quantile(*value));
                if !outside.is_empty() {
                    Correlations::Equal(base_correlation).draw_normals(&mut generator(1), outside);
                }
                tie.iter().for_each(|tie| tie.pull(group, outside));
                members.iter().chain(&rest).zip(&values).for_each(|(&place, &value)| scores[place].push(value));
                rows.push(TrueRow { stamp: stamps[row], group: stage.dependence, across, others });
            }
        }
        let ends = self.segments.iter().scan(0, |end, segment| {
            *end += segment.rows;
            stamps.get(*end).copied()
        });
        let (_, group) = groups.remove(0);
        Ok(Drawn { scores, truth: Truth { group, regroupings: groups, changes: ends.collect(), rows } })
    }
}

impl Drawn {
    /// `origin` completes "The data is simulated …".
    pub fn into_returns(mut self, name: &str, origin: &str) -> Result<Dataset> {
        let series = (1..).zip(std::mem::take(&mut self.scores)).map(|(number, scores)| {
            Series::new(format!("Sim {number}"), scores.into_iter().map(|score| DAILY_VOLATILITY * score).collect())
        });
        self.into_dataset(name, origin, series.collect(), ValueKind::Returns)
    }

    pub fn into_dataset(self, name: &str, origin: &str, series: Vec<Series>, kind: ValueKind) -> Result<Dataset> {
        let stamps = self.truth.rows.iter().map(|row| row.stamp).collect();
        let notes = vec![format!("The data is simulated {origin}.")];
        Dataset::generated(name, stamps, series, kind, notes, Some(self.truth))
    }
}

/// Gives every pair across two independent, equicorrelated normal blocks one correlation. Such a block is its mean
/// plus deviations that are independent of it, so correlating the two means changes nothing inside either block.
struct Tie {
    /// The weights of the group's mean and of its own in the new mean of the rest.
    from_group: f64,
    kept: f64,
}

impl Tie {
    fn new([group, rest]: [f64; 2], correlation: f64) -> Result<Self> {
        let of_means = correlation / (group * rest);
        if of_means > 1.0 {
            return Err(Error::InvalidOption(format!(
                "The group's series cannot be tied this closely to the rest and this loosely to each other. Lower the \
                 base τ {BaseTau}, or raise the segments' τ {Tau}."
            )));
        }
        Ok(Self { from_group: of_means * rest / group, kept: (1.0 - of_means * of_means).sqrt() })
    }

    fn pull(&self, group: &[f64], rest: &mut [f64]) {
        let shift = self.from_group * mean(group) + (self.kept - 1.0) * mean(rest);
        rest.iter_mut().for_each(|value| *value += shift);
    }
}

/// The standard deviation of the mean of equicorrelated standard normal series.
fn spread_of_mean((size, correlation): (usize, f64)) -> f64 {
    (correlation + (1.0 - correlation) / size as f64).sqrt()
}

fn weekdays(count: usize) -> Vec<Stamp> {
    let days = date(2001, 1, 1).series(1.day());
    days.filter(|day| !matches!(day.weekday(), Weekday::Saturday | Weekday::Sunday))
        .take(count)
        .map(Stamp::day)
        .collect()
}
