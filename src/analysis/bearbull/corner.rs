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
    /// Their places alone, if neither series has a tie among them.
    pub untied: Option<Vec<u32>>,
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
}

impl Bounds {
    /// The rows in the corner, by rising depth in the first series.
    pub fn rows(&self, sorted: &[Sorted]) -> Vec<u32> {
        let ([first, second], limit) = (self.tails(sorted), self.limit(sorted));
        let mut rows = first.order[..first.order.partition_point(|&row| first.depth[row as usize] < limit)].to_vec();
        // Whether a row stays is a coin toss, so this avoids the branch that `retain` would take.
        let mut kept = 0;
        for place in 0..rows.len() {
            let row = rows[place];
            rows[kept] = row;
            kept += usize::from(second.depth[row as usize] < limit);
        }
        rows.truncate(kept);
        rows
    }

    fn tails<'a>(&self, sorted: &'a [Sorted]) -> [&'a Tail; 2] {
        self.series.map(|series| match self.side {
            Side::Lower => &sorted[series].lower,
            Side::Upper => &sorted[series].upper,
        })
    }

    /// A value is at most the ceil(np)-th smallest exactly when fewer than ceil(np) lie strictly below it.
    fn limit(&self, sorted: &[Sorted]) -> u32 {
        portion(sorted[0].lower.order.len(), self.share).ceil() as u32
    }
}

impl Corner {
    pub fn new(sorted: &[Sorted], bounds: Bounds) -> Self {
        let ([first, second], limit) = (bounds.tails(sorted), bounds.limit(sorted) as usize);
        let depths_of = |&row: &u32| [first.depth[row as usize], second.depth[row as usize]];
        let mut depths: Vec<[u32; 2]> = bounds.rows(sorted).iter().map(depths_of).collect();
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
        let is_untied = |member: &Member| [member.first_tie, member.second_tie].iter().all(|tie| tie[1] - tie[0] == 1);
        let untied = members.iter().all(is_untied).then(|| members.iter().map(|member| member.place).collect());
        Self { members, untied }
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
        Some(products.rho(rows, estimator)).filter(|rho| !rho.is_nan())
    }
}

impl Products {
    /// NaN for too few rows, and where a series is constant. Unlike an `Option`, that can fill a vector's lane.
    #[inline(always)]
    pub fn rho(self, rows: usize, estimator: Estimator) -> f64 {
        let m = rows as f64;
        let rho = match estimator {
            Estimator::Corrected => (self.cross / self.own).clamp(-1.0, 1.0),
            // 12·mean(R₁R₂)/m² − 3, with the ranks' mean (m + 1)/2 taken out.
            Estimator::Paper => 3.0 * (self.cross / m + 2.0 * m + 1.0) / (m * m),
        };
        if rows >= FEWEST_ROWS && self.own > 0.0 { rho } else { f64::NAN }
    }
}
