//! Whether numbers are prices, returns or P&L, and which series start selected.

use rayon::prelude::*;

use super::frame::Frame;
use super::track::median;
use super::vocabulary::{Field, field_and_owner, says_percent};
use crate::data::{Series, Stamp, ValueKind};
use crate::words::listed;

/// What some libraries of returns write for a missing value.
pub const GAP_CODES: [f64; 2] = [-99.99, -999.0];
/// The values that show what a series is like, spread evenly over it.
const SAMPLE: usize = 100;
/// Returns are not typically this large even in percent, so it is money.
const SMALLEST_PNL: f64 = 25.0;
const LEAST_PRESENCE: f64 = 0.8;

/// What a series is like.
#[derive(Clone, Copy)]
struct Character {
    /// Whether it jumps about zero as returns do, rather than wanders as a price does.
    is_change: bool,
    /// The median size of its values, zeros aside.
    size: f64,
}

impl Character {
    fn of(series: &Series) -> Self {
        if series.gross {
            return Self { is_change: true, size: median(series.values.0.iter().map(|value| (value - 1.0).abs())) };
        }
        let values = &series.values.0;
        let is_value = |value: &f64| !value.is_nan() && *value != 0.0 && !GAP_CODES.contains(value);
        let stride = values.len() / SAMPLE + 1;
        let first_of = |(part, values): (usize, &[f64])| Some(part * stride + values.iter().position(is_value)?);
        let rows = values.chunks(stride).enumerate().filter_map(first_of);
        let (mut sizes, mut negative, mut steps, mut leaps) = (Vec::new(), 0.0, 0.0, 0.0);
        for row in rows {
            let value = values[row];
            sizes.push(value.abs());
            negative += f64::from(value < 0.0);
            if let Some(next) = values[row + 1..].iter().copied().find(is_value) {
                steps += 1.0;
                leaps += f64::from((next - value).abs() > 0.5 * next.abs().max(value.abs()));
            }
        }
        let (size, negative, leaps) =
            (median(sizes.iter().copied()), negative / sizes.len() as f64, leaps / f64::max(steps, 1.0));
        // Four in five steps between returns are leaps. One bad price, or a spread that drifts below zero, makes few.
        let is_change = (negative > 0.0 && leaps > 0.5) || (leaps > 0.25 && (negative >= 0.25 || size < 0.1));
        Self { is_change, size }
    }
}

/// Whether the values leap about 1, as 1 plus a return does. A price near 1 wanders, and a pegged one barely moves.
pub fn is_gross(series: &Series) -> bool {
    const FEWEST_VALUES: usize = 10;
    let returns: Vec<f64> =
        series.values.0.iter().filter(|value| !value.is_nan()).take(5 * SAMPLE).map(|value| value - 1.0).collect();
    if returns.len() < FEWEST_VALUES || returns[0].abs() > 1.0 {
        return false;
    }
    let (size, step) = (
        median(returns.iter().map(|value| value.abs())),
        median(returns.windows(2).map(|pair| (pair[1] - pair[0]).abs())),
    );
    let crossings = returns.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count();
    (0.001..0.3).contains(&size) && step > 0.75 * size && 4 * crossings >= returns.len()
}

type Reason<'a> = &'a dyn Fn(usize, &Series, Character) -> bool;

/// What the main series of a file or a dataset are like.
pub struct Survey {
    pub kind: ValueKind,
    characters: Vec<Option<Character>>,
    /// The median size of the series that agree with `kind`.
    size: f64,
}

impl Survey {
    pub fn of(series: &[Series]) -> Self {
        let characters: Vec<Option<Character>> =
            series.par_iter().map(|one| one.selected.then(|| Character::of(one))).collect();
        let main = || series.iter().filter(|one| one.selected);
        let changes = characters.iter().flatten().filter(|character| character.is_change).count();
        let has_bad_price = |(one, character): (&Series, &Option<Character>)| {
            character.is_some_and(|character| !character.is_change) && one.values.0.iter().any(|&value| value <= 0.0)
        };
        let are_changes = match (2 * changes).cmp(&main().count()) {
            std::cmp::Ordering::Equal => series.iter().zip(&characters).any(has_bad_price),
            order => order.is_gt(),
        };
        let agreeing = characters.iter().flatten().filter(|character| character.is_change == are_changes);
        let size = median(agreeing.map(|character| character.size));
        let says_pnl = |one: &Series| field_and_owner(&one.name).is_some_and(|(field, _)| field == Field::Pnl);
        let kind = match are_changes {
            _ if main().any(|one| one.var.is_some()) => ValueKind::Pnl,
            true if size >= SMALLEST_PNL || main().all(says_pnl) => ValueKind::Pnl,
            true => ValueKind::Returns,
            false => ValueKind::Prices,
        };
        Self { kind, characters, size }
    }

    /// Whether the series, if they are returns, are in percent. No simple return is below −1 as a fraction.
    pub fn suggests_percent(&self, Frame { stamps, series }: &Frame) -> bool {
        let is_beyond_ruin = |&value: &f64| value < -1.0 && !GAP_CODES.contains(&value);
        let has_ruin = || series.iter().any(|one| one.selected && one.values.0.iter().any(is_beyond_ruin));
        let is_next_day =
            |pair: &[Stamp]| pair[0].calendar().is_some() && pair[1].position() - pair[0].position() <= 1.0;
        let is_daily = || stamps.windows(2).take(10).any(is_next_day);
        // A name such as “Change %” also heads fractions, so even then the values must be large enough.
        let is_headed = series.iter().all(|one| says_percent(&one.name));
        let is_intraday = || {
            stamps.windows(2).take(10).any(|pair| is_next_day(pair) && pair[1].position() - pair[0].position() < 0.9)
        };
        (is_headed && (self.size > 0.05 || is_intraday()))
            || self.size > 0.4
            || (self.size > 0.08 && (is_daily() || has_ruin()))
    }

    /// The places of the series that a filled-in holiday repeats in. A return may repeat by chance, and one beside
    /// prices is zero on a holiday.
    pub fn repeating(&self) -> Vec<usize> {
        let repeats = |character: Character| match self.kind {
            ValueKind::Prices => !character.is_change,
            ValueKind::Returns => false,
            ValueKind::Pnl => true,
        };
        (0..self.characters.len()).filter(|&place| self.characters[place].is_some_and(repeats)).collect()
    }

    /// Unselects the series that are constant, too incomplete or of another kind, unless that leaves none.
    pub fn unselect(&self, frame: &mut Frame, notes: &mut Vec<String>) {
        let (presence, series) = (frame.presence(), &mut frame.series);
        let is_constant = |_: usize, one: &Series, _: Character| {
            let mut values = one.values.0.iter().filter(|value| !value.is_nan());
            values.next().is_none_or(|first| values.all(|value| value == first))
        };
        let is_sparse = |place: usize, _: &Series, _: Character| presence[place] < LEAST_PRESENCE;
        let is_odd = |_: usize, one: &Series, character: Character| match self.kind {
            ValueKind::Prices => character.is_change && (one.gross || one.values.0.iter().any(|&value| value <= 0.0)),
            _ => !character.is_change && one.var.is_none() && character.size > 20.0 * self.size,
        };
        let odd =
            if self.kind == ValueKind::Prices { "like returns among prices" } else { "like prices among returns" };
        let reasons: [(Reason, &str); 3] =
            [(&is_constant, "constant"), (&is_sparse, "present on under 80% of the rows"), (&is_odd, odd)];
        for (applies, reason) in reasons {
            let is_hit = |&place: &usize| {
                series[place].selected
                    && self.characters[place].is_some_and(|character| applies(place, &series[place], character))
            };
            let hit: Vec<usize> = (0..series.len()).filter(is_hit).collect();
            if !hit.is_empty() && hit.len() < series.iter().filter(|one| one.selected).count() {
                let names = listed(hit.iter().map(|&place| &series[place].name), 8);
                notes.push(format!("Unselected at first, being {reason}: {names}."));
                hit.into_iter().for_each(|place| series[place].selected = false);
            }
        }
    }
}
