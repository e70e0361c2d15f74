//! The rows on which two series are both in one tail, and their rho.

use super::{FEWEST_ROWS, portion};
use crate::analysis::Estimator;
use crate::stats::ranks::ascending_order;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

/// A series sorted once, for corners of any size at either end.
pub struct Sorted {
    lower: Tail,
    upper: Tail,
}

/// A series as seen from one end.
struct Tail {
    /// The rows, from the most extreme inwards.
    order: Vec<u32>,
    /// For each row, how many are strictly more extreme. Tied rows have the same depth, so they stay together.
    depth: Vec<u32>,
}

/// What decides a corner.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub series: [usize; 2],
    pub side: Side,
    pub share: f64,
}

/// The rows of a corner, by rising depth in the second series.
pub struct Corner {
    pub members: Vec<Member>,
}

/// A row of a corner. A tie is the range of places that it shares with its equals, in the order of one series.
#[derive(Clone, Copy, Default)]
pub struct Member {
    /// Its place by the first series. Ties go by the second, so the order of the panel's rows has no effect.
    pub place: u32,
    pub first_tie: [u32; 2],
    pub second_tie: [u32; 2],
}

/// Sums over a corner of the products of centred, doubled ranks 2R − (m + 1).
#[derive(Clone, Copy, Default)]
pub struct Products {
    pub first: f64,
    pub second: f64,
    pub cross: f64,
}

impl Sorted {
    pub fn new(values: &[f64]) -> Self {
        let rows = values.len();
        let order = ascending_order(values);
        let (mut below, mut above) = (vec![0; rows], vec![0; rows]);
        let mut passed = 0;
        for tied in order.chunk_by(|&a, &b| values[a as usize] == values[b as usize]) {
            for &row in tied {
                below[row as usize] = passed as u32;
                above[row as usize] = (rows - passed - tied.len()) as u32;
            }
            passed += tied.len();
        }
        let upper = Tail { order: order.iter().rev().copied().collect(), depth: above };
        Self { lower: Tail { order, depth: below }, upper }
    }

    fn tail(&self, side: Side) -> &Tail {
        match side {
            Side::Lower => &self.lower,
            Side::Upper => &self.upper,
        }
    }
}

impl Bounds {
    /// The rows in the corner with their depths in the two series, by rising depth in the first.
    pub fn rows<'a>(&self, sorted: &'a [Sorted]) -> impl Iterator<Item = (usize, [u32; 2])> + use<'a> {
        let [first, second] = self.series.map(|series| sorted[series].tail(self.side));
        let limit = self.limit(sorted);
        (first.order.iter().map(|&row| (row as usize, [first.depth[row as usize], second.depth[row as usize]])))
            .take_while(move |(_, depths)| depths[0] < limit)
            .filter(move |(_, depths)| depths[1] < limit)
    }

    /// A value is at most the ceil(np)-th smallest exactly when fewer than ceil(np) lie strictly below it.
    fn limit(&self, sorted: &[Sorted]) -> u32 {
        portion(sorted[0].lower.order.len(), self.share).ceil() as u32
    }
}

impl Corner {
    pub fn new(sorted: &[Sorted], bounds: Bounds) -> Self {
        let limit = bounds.limit(sorted) as usize;
        let mut depths = Vec::with_capacity(limit);
        depths.extend(bounds.rows(sorted).map(|(_, depths)| depths));
        // A counting sort by the second depth: `starts[depth]` is the first place of the rows that have it.
        let mut starts = vec![0_u32; limit + 1];
        depths.iter().for_each(|depths| starts[depths[1] as usize + 1] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut next = starts.clone();
        let mut members = vec![Member::default(); depths.len()];
        let mut passed = 0;
        for tied in depths.chunk_by_mut(|a, b| a[0] == b[0]) {
            tied.sort_unstable();
            let first_tie = [passed, passed + tied.len() as u32];
            for (place, depths) in (passed..).zip(tied) {
                let depth = depths[1] as usize;
                members[next[depth] as usize] =
                    Member { place, first_tie, second_tie: [starts[depth], starts[depth + 1]] };
                next[depth] += 1;
            }
            passed = first_tie[1];
        }
        Self { members }
    }

    pub fn rho(&self, estimator: Estimator) -> Option<f64> {
        let rows = self.members.len();
        // Whole numbers, so the sums are exact in any order.
        let (mut first, mut second, mut cross) = (0_i128, 0_i128, 0_i128);
        for member in &self.members {
            let [a, b] = [member.first_tie, member.second_tie]
                .map(|[start, end]| i64::from(start) + i64::from(end) - rows as i64);
            first += i128::from(a * a);
            second += i128::from(b * b);
            cross += i128::from(a * b);
        }
        Products { first: first as f64, second: second as f64, cross: cross as f64 }.rho(rows, estimator)
    }
}

impl Products {
    /// `None` for too few rows, and where a series is constant.
    #[inline(always)]
    pub fn rho(self, rows: usize, estimator: Estimator) -> Option<f64> {
        let m = rows as f64;
        (rows >= FEWEST_ROWS && self.first > 0.0 && self.second > 0.0).then(|| match estimator {
            Estimator::Corrected => (self.cross / (self.first * self.second).sqrt()).clamp(-1.0, 1.0),
            // 12·mean(R₁R₂)/m² − 3, with the ranks' mean (m + 1)/2 taken out.
            Estimator::Paper => 3.0 * (self.cross / m + 2.0 * m + 1.0) / (m * m),
        })
    }
}
