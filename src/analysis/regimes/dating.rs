//! From the splits that beat chance to one date for each change, and how far that date could be off.

use std::ops::{Range, RangeInclusive};

use rand::RngExt;
use rayon::prelude::*;

use super::chance::Candidate;
use super::options::{Options, Part};
use super::scores::Scores;
use super::shapes::Split;
use super::sums::{Rows, Statistic, Stretch, Sums, weight};
use crate::stats::lanes::{LANES, each};
use crate::stats::random::{derive, stream};
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// The resamples behind the range of a date.
pub(super) const RESAMPLES: usize = 200;
/// The share of them that the range holds.
const COVERAGE: f64 = 0.9;

/// Where one change is looked for.
struct Search {
    rows: Range<usize>,
    /// The rows that could be the first of the later regime.
    places: RangeInclusive<usize>,
    statistic: Statistic,
}

/// The changes among `candidates`, which come strongest first. Each is moved to its best date, and they are oldest first.
pub(super) fn changes(
    scores: &Scores,
    candidates: &[Candidate],
    shortest: usize,
    progress: &Progress,
) -> Result<Vec<Candidate>> {
    let mut taken: Vec<Candidate> = Vec::new();
    let neighbours = |taken: &[Candidate], earlier: usize, later: usize| {
        let start = taken[..earlier].last().map_or(0, |change| change.split.at);
        start..taken.get(later).map_or(scores.rows(), |change| change.split.at)
    };
    for candidate in candidates {
        let Split { start, end, .. } = candidate.split;
        let place = taken.partition_point(|change| change.split.at <= start);
        let free = neighbours(&taken, place, place);
        // A candidate whose rows span a change already taken is most likely that change again.
        if end <= free.end {
            let at = Search::new(candidate, free, shortest).best(scores, progress)?;
            let (before, after) = (candidate.split.at - start, end - candidate.split.at);
            // Twice its sides are for the second look below.
            let split = Split { start: at.saturating_sub(2 * before), at, end: at + 2 * after };
            taken.insert(place, Candidate { split, ..*candidate });
        }
    }
    // Only now are a change's neighbours known, and with them how many more rows can safely speak to its date.
    for place in 0..taken.len() {
        let search = Search::new(&taken[place], neighbours(&taken, place, place + 1), shortest);
        taken[place].split.at = search.best(scores, progress)?;
    }
    Ok(taken)
}

/// The rows within which a change is found again in 90% of resamples of its two sides. `free` holds its regimes.
pub(super) fn range(
    scores: &Scores,
    change: &Candidate,
    free: Range<usize>,
    options: &Options,
    progress: &Progress,
) -> Result<RangeInclusive<usize>> {
    let (at, search) = (change.split.at, Search::new(change, free, options.shortest));
    let seed = derive(options.seed_of(Part::Dates), at as u64);
    let distances = |block: usize| {
        let mut generator = stream(seed, block as u64);
        let draw = |place: usize| -> Rows {
            let side = if place < at { search.rows.start as u32..at as u32 } else { at as u32..search.rows.end as u32 };
            std::array::from_fn(|_| generator.random_range(side.clone()))
        };
        let order: Vec<Rows> = search.rows.clone().map(draw).collect();
        Ok(search.best_in(scores, &order, progress)?.map(|found| found.abs_diff(at)))
    };
    let mut distances = (0..RESAMPLES / LANES).into_par_iter().map(distances).collect::<Result<Vec<_>>>()?.concat();
    distances.sort_unstable();
    let reach = distances[(COVERAGE * RESAMPLES as f64).ceil() as usize - 1];
    Ok(at.saturating_sub(reach).max(search.rows.start)..=(at + reach).min(search.rows.end - 1))
}

/// The pattern statistic between two whole regimes, which hold these `rows` and meet `at` one of them.
///
/// A candidate's strength will not do to rank the changes, since its rows may also have spanned weaker ones.
pub(super) fn weight_of(scores: &Scores, rows: Range<usize>, at: usize) -> f64 {
    let [before, after] = [rows.start..at, at..rows.end].map(|rows| {
        let (mut sums, mut stretch) = (Sums::zero(scores), Stretch::empty(scores));
        sums.add(scores, &rows.clone().map(|row| [row as u32; LANES]).collect::<Vec<_>>());
        stretch.set(scores, &Sums::zero(scores), &sums, rows.len());
        stretch
    });
    Statistic::Pattern.between(&before, &after, weight(at - rows.start, rows.end - at)).0[0].into()
}

impl Search {
    /// Within the candidate's rows, as far as they are `free` of other changes. Its own date is always a place.
    fn new(candidate: &Candidate, free: Range<usize>, shortest: usize) -> Self {
        let Split { start, at, end } = candidate.split;
        let rows = start.max(free.start)..end.min(free.end);
        // The correlations of a handful of rows are too wild to place a change by.
        let first = (rows.start + shortest / 2).max(free.start + shortest);
        let last = (rows.end - shortest / 2).min(free.end - shortest);
        Self { rows, places: first.min(at)..=last.max(at), statistic: candidate.statistic }
    }

    fn best(&self, scores: &Scores, progress: &Progress) -> Result<usize> {
        let order: Vec<Rows> = self.rows.clone().map(|row| [row as u32; LANES]).collect();
        Ok(self.best_in(scores, &order, progress)?[0])
    }

    /// For each of eight orders that stand in for the rows, the place where the statistic is largest.
    fn best_in(&self, scores: &Scores, order: &[Rows], progress: &Progress) -> Result<[usize; LANES]> {
        let (zero, mut sums, mut all) = (Sums::zero(scores), Sums::zero(scores), Sums::zero(scores));
        let (mut before, mut after) = (Stretch::empty(scores), Stretch::empty(scores));
        let (mut largest, mut best) = ([-1.0_f32; LANES], [0_u32; LANES]);
        widest(
            #[inline(always)]
            || {
                all.add(scores, order);
                let mut added = 0;
                for place in self.places.clone() {
                    progress.check()?;
                    let (earlier, later) = (place - self.rows.start, self.rows.end - place);
                    sums.add(scores, &order[added..earlier]);
                    added = earlier;
                    before.set(scores, &zero, &sums, earlier);
                    after.set(scores, &sums, &all, later);
                    let value = self.statistic.between(&before, &after, weight(earlier, later)).0;
                    best = each(|lane| if value[lane] > largest[lane] { place as u32 } else { best[lane] });
                    largest = each(|lane| largest[lane].max(value[lane]));
                }
                Ok(best.map(|place| place as usize))
            },
        )
    }
}
