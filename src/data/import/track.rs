//! How the numbers of a column move, alone and beside another's. It tells the quotes of one instrument from several.

use super::columns::Column;
use crate::stats::summary::selected_quantile;

/// The rows that are looked at, spread evenly over the table.
const SAMPLE: usize = 200;

/// A value, and that of the date before. Either may be NaN.
#[derive(Clone, Copy)]
pub struct Move {
    pub before: f64,
    pub now: f64,
}

/// The same sampled rows of one column. The last is the latest row.
#[derive(Default)]
pub struct Track {
    pub moves: Vec<Move>,
    /// The median size of a value.
    pub size: f64,
    /// The median size of a change, leaving out those of zero; 0 if there is none.
    pub step: f64,
}

/// A track for each column of the table, of which only the `values` have moves. `places` are rows, oldest first.
pub fn tracks(columns: &[Column], values: &[usize], places: &[usize]) -> Vec<Track> {
    let mut pairs: Vec<&[usize]> = places.windows(2).rev().step_by(places.len() / SAMPLE + 1).collect();
    pairs.reverse();
    let mut tracks: Vec<Track> = columns.iter().map(|_| Track::default()).collect();
    for &column in values {
        let values = &columns[column].values;
        let moves: Vec<Move> =
            pairs.iter().map(|pair| Move { before: values[pair[0]], now: values[pair[1]] }).collect();
        let size = median(moves.iter().map(|one| one.now.abs()));
        let step = median(moves.iter().map(|one| (one.now - one.before).abs()).filter(|&step| step > 0.0));
        tracks[column] = Track { moves, size, step };
    }
    tracks
}

/// Of the values that are not NaN; 0 if there is none.
pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.filter(|value| !value.is_nan()).collect();
    if values.is_empty() { 0.0 } else { selected_quantile(&mut values, 0.5) }
}

/// The share of the rows complete in all `tracks` that pass `test`; 0 if there is none.
pub fn share<const N: usize>(tracks: [&Track; N], test: impl Fn([Move; N]) -> bool) -> f64 {
    let rows = (0..tracks[0].moves.len()).map(|row| tracks.map(|track| track.moves[row]));
    let complete = rows.filter(|moves| moves.iter().all(|one| !one.before.is_nan() && !one.now.is_nan()));
    let (passed, all) =
        complete.fold((0_u32, 0_u32), |(passed, all), moves| (passed + u32::from(test(moves)), all + 1));
    f64::from(passed) / f64::from(all.max(1))
}

impl Track {
    /// Whether it wanders as a price or a yield does, rather than leaps as a return does.
    pub fn is_level(&self) -> bool {
        self.step > 0.0 && self.step < 0.5 * self.size
    }

    /// The usual change, as a share of the usual value.
    pub fn pace(&self) -> f64 {
        self.step / self.size
    }

    /// Whether it stays within a few of the other's usual changes.
    pub fn is_near(&self, other: &Self) -> bool {
        share([self, other], |[own, theirs]| (own.now - theirs.now).abs() <= 3.0 * other.step) > 0.5
    }

    /// Whether it is a multiple of the other that changes only now and then, as a market value is of its price.
    pub fn is_multiple_of(&self, other: &Self) -> bool {
        let drift = |[own, theirs]: [Move; 2]| (own.now / own.before - theirs.now / theirs.before).abs();
        let is_same = |moves: [Move; 2]| moves[1].now != moves[1].before && drift(moves) <= 0.1 * other.pace();
        let moving = share([self, other], |[_, theirs]| theirs.now != theirs.before);
        moving > 0.0 && share([self, other], is_same) > 0.7 * moving
    }

    /// Whether it is large, never negative, and far more restless than `price`, as a traded volume is.
    pub fn is_volume_beside(&self, price: &Self) -> bool {
        let is_count = share([self], |[own]| own.now.fract() == 0.0) == 1.0;
        let least_pace: f64 = if is_count { 0.1 } else { 0.2 };
        self.size >= 1_000.0_f64.max(10.0 * price.size)
            && self.pace() > least_pace.max(4.0 * price.pace())
            && share([self], |[own]| own.now >= 0.0) == 1.0
    }

    /// Whether it holds the returns of `price`, which may be signed, as fractions or in percent.
    pub fn is_return_of(&self, price: &Self) -> bool {
        let holds = |unit: f64| {
            let error = |[own, price]: [Move; 2]| (own.now - unit * ((price.now / price.before).abs() - 1.0)).abs();
            share([self, price], |moves| error(moves) <= 0.1 * self.size) > 0.6
        };
        holds(1.0) || holds(100.0)
    }
}
