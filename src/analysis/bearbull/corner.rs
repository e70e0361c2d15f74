//! The rows on which two series are both in one tail, and their rho.

use rayon::prelude::*;

use super::options::{FEWEST_ROWS, portion};
use crate::analysis::Estimator;
use crate::data::Panel;
use crate::{Progress, Result};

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
pub struct Tail {
    /// The rows, from the most extreme inwards.
    pub order: Vec<u32>,
    /// For each row, how many are strictly more extreme. Tied rows have the same depth, so they stay together.
    pub depth: Vec<u32>,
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
    /// Their places alone, if neither series has a tie among them.
    pub untied: Option<Vec<u32>>,
    /// The same rows, by their places.
    pub entries: Vec<Entry>,
}

/// A row of the panel, with its depth in each of two series.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub depths: [u32; 2],
    pub row: u32,
}

/// A row of a corner. A tie is the range of places that it shares with its equals, in the order of one series.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    /// Its place by the first series. Ties go by the second, so the order of the panel's rows has no effect.
    pub place: u32,
    pub first_tie: [u32; 2],
    pub second_tie: [u32; 2],
}

/// Sums over a corner of the products of centred, doubled ranks 2R − (m + 1).
#[derive(Clone, Copy, Default)]
pub struct Products {
    /// Of one series with the other.
    pub cross: f64,
    /// The geometric mean of those of each series with itself.
    pub own: f64,
}

impl Sorted {
    pub fn of_each(panel: &Panel, progress: &Progress) -> Result<Vec<Self>> {
        let sort = |series| progress.check().map(|()| Self::new(panel, series));
        (0..panel.width()).into_par_iter().map(sort).collect()
    }

    pub fn tail(&self, side: Side) -> &Tail {
        match side {
            Side::Lower => &self.lower,
            Side::Upper => &self.upper,
        }
    }

    pub fn new(panel: &Panel, series: usize) -> Self {
        let (rows, values, order) = (panel.rows(), panel.column(series), panel.order(series).to_vec());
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
}

/// The depth at which a tail ends: a value is at most the ceil(np)-th smallest exactly when fewer than ceil(np) lie
/// strictly below it.
pub fn limit(rows: usize, share: f64) -> u32 {
    portion(rows, share).ceil() as u32
}

impl Bounds {
    pub fn both(series: [usize; 2], [p, q]: [f64; 2]) -> [Self; 2] {
        [Self { series, side: Side::Lower, share: p }, Self { series, side: Side::Upper, share: q }]
    }
}

impl Corner {
    pub fn new(sorted: &[Sorted], Bounds { series, side, share }: Bounds) -> Self {
        let tails = series.map(|series| sorted[series].tail(side));
        Self::within(tails, [limit(tails[0].order.len(), share); 2])
    }

    /// The rows whose depth in each tail is below its limit.
    pub fn within([first, second]: [&Tail; 2], limits: [u32; 2]) -> Self {
        let tail = &first.order[..first.order.partition_point(|&row| first.depth[row as usize] < limits[0])];
        // Whether a row stays is a coin toss, so this avoids the branch that `filter` would take.
        let (mut rows, mut kept) = (tail.to_vec(), 0);
        for &row in tail {
            rows[kept] = row;
            kept += usize::from(second.depth[row as usize] < limits[1]);
        }
        let entry = |&row: &u32| Entry { depths: [first.depth[row as usize], second.depth[row as usize]], row };
        let mut entries: Vec<Entry> = rows[..kept].iter().map(entry).collect();
        // A counting sort by the second depth: `starts[depth]` is the first place of the rows that have it.
        let mut starts = vec![0_u32; limits[1] as usize + 1];
        entries.iter().for_each(|entry| starts[entry.depths[1] as usize + 1] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut next = starts.clone();
        let mut members = vec![Member::default(); entries.len()];
        let mut passed = 0;
        for tied in entries.chunk_by_mut(|a, b| a.depths[0] == b.depths[0]) {
            tied.sort_unstable();
            let first_tie = [passed, passed + tied.len() as u32];
            for (place, entry) in (passed..).zip(tied) {
                let depth = entry.depths[1] as usize;
                members[next[depth] as usize] =
                    Member { place, first_tie, second_tie: [starts[depth], starts[depth + 1]] };
                next[depth] += 1;
            }
            passed = first_tie[1];
        }
        let is_untied = |member: &Member| [member.first_tie, member.second_tie].iter().all(|tie| tie[1] - tie[0] == 1);
        let untied = members.iter().all(is_untied).then(|| members.iter().map(|member| member.place).collect());
        Self { members, untied, entries }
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
        let products = Products { cross: cross as f64, own: (first as f64 * second as f64).sqrt() };
        Some(products.rho(rows as f64, estimator)).filter(|rho| !rho.is_nan())
    }
}

impl Products {
    /// Over m rows. NaN for too few, and where a series is constant. Unlike an `Option`, that can fill a vector's lane.
    #[inline(always)]
    pub fn rho(self, m: f64, estimator: Estimator) -> f64 {
        let rho = match estimator {
            Estimator::Corrected => (self.cross / self.own).clamp(-1.0, 1.0),
            // 12·mean(R₁R₂)/m² − 3, with the ranks' mean (m + 1)/2 taken out.
            Estimator::Paper => 3.0 * (self.cross / m + 2.0 * m + 1.0) / (m * m),
        };
        if m >= FEWEST_ROWS as f64 && self.own > 0.0 { rho } else { f64::NAN }
    }
}
