//! Both measures on every window, without sorting any.
//!
//! From one window to the next, a row's rank changes only by its comparisons with the row that enters and the row
//! that leaves. The kernel follows 32 consecutive rows through their lives in this way, and adds what they contribute
//! to 32 consecutive windows, so no step sums across a vector.
//!
//! # A worked example
//!
//! Take four series, windows of n = 3 rows, and follow row 3. Its *centred rank* c is the number of smaller values in
//! the window less the number of larger ones, and its *factor* is (n + 1 − c)/(n + 1), which is 2(1 − U).
//!
//! ```text
//!       row 1   2   3   4     c in rows 1 to 3   row 1 leaves   row 4 enters   c in rows 2 to 4
//! A        10  30  20  40            0               −1             −1               −2
//! B         5   6   7   1            2               −1             +1                2
//! C         9   8   2   3           −2               +1             −1               −2
//! D         1   4   4   4            1               −1              0                0
//! ```
//!
//! In rows 2 to 4 its factors are 6/4, 2/4, 6/4 and 4/4. Their product, 1.125, is what the row adds to that window's
//! multivariate sum. For the pairwise sum it adds the products of the c of all ordered pairs of series. Those are
//! (Σc)² − Σc² = 4 − 12, so the kernel needs only the total Σc. The Σc² of a whole window depends on nothing but its
//! ties, and [`own_squares`] takes it off at the end.
//!
//! A row's *age* is how many rows have followed it in the window: row 3 has age 0 in the first window and 1 in the
//! second. The factors are kept as the whole numbers 6, 2, 6 and 4, and a *group* of series is as many as can be
//! multiplied in 32 bits. A *pass* follows as many groups as fit in the cache, and scales their product once.

use std::hint::black_box;

use super::ranked::{Bracket, Key, RUN, Strip, lanes_at};
use super::{ByMeasure, Curves, Formula, Measure, Ranked};
use crate::analysis::Estimator;
use crate::stats::lanes::{add_to, each};
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// Measured for one row of one series at one age.
pub(crate) const NANOSECONDS_AN_UPDATE: f64 = 0.2;
/// The series followed in one pass. More would not fit in the processor's first cache.
const MOST_FOLLOWED: usize = 16;

/// How well the multivariate rho is computed. The pairwise one is exact either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Precision {
    /// To the last digits of a 64-bit float.
    Full,
    /// To about seven digits, which is plenty for a shuffle, and faster.
    Single,
}

/// What is known of 32 rows of one series.
#[derive(Clone, Copy)]
struct Followed<'a, K> {
    bracket: Bracket<K>,
    /// Each row's factor in the current window, times the formula's slots, which makes it a whole number.
    factors: [K; RUN],
    column: &'a [K],
}

/// What the series so far give together, for each of 32 rows in one window.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Joint {
    /// The product of their factors.
    product: [f64; RUN],
    /// The sum of their whole factors less d times the formula's centre. Once every series has joined, that is −Σc.
    sum: [i32; RUN],
}

impl Ranked {
    /// Both measures on every window of the rows in their own order.
    pub fn curves(&self, window: usize, estimator: Estimator, progress: &Progress) -> Result<Curves> {
        let formula = Formula::new(estimator, window, self.width());
        let parts =
            self.in_parts(window, progress, |rows| self.curves_of(rows, &formula, Precision::Full, progress))?;
        Ok(ByMeasure::from_fn(|measure| parts.iter().flat_map(|part| &part[measure]).copied().collect()))
    }

    /// Both measures on every window of these rows in this order, on one thread.
    pub fn curves_of(
        &self,
        rows: &[u32],
        formula: &Formula,
        precision: Precision,
        progress: &Progress,
    ) -> Result<Curves> {
        // The factors of a pass must sum to less than 2¹⁵.
        if self.has_short_keys() && formula.rows <= 1000 {
            slide(&self.strip::<i16>(rows, formula.rows), self.rows(), formula, precision, progress)
        } else {
            slide(&self.strip::<i32>(rows, formula.rows), self.rows(), formula, precision, progress)
        }
    }
}

fn slide<K: Key>(
    strip: &Strip<K>,
    panel_rows: usize,
    formula: &Formula,
    precision: Precision,
    progress: &Progress,
) -> Result<Curves> {
    // The whole factors of a group of series are multiplied in 32 bits: exactly up to 2²⁴, and finitely up to 2¹²⁷.
    let bits = if precision == Precision::Full { 24.0 } else { 127.0 };
    let group_size = ((bits / (2.0 * formula.slots).log2()) as usize).clamp(1, MOST_FOLLOWED);
    let by_pass = || strip.columns.chunks(MOST_FOLLOWED / group_size * group_size);
    let scales: Vec<f64> = by_pass().map(|columns| formula.slots.powi(-(columns.len() as i32))).collect();
    let passes = scales.len();
    let empty = Joint { product: [1.0; RUN], sum: [-(formula.centre as i32) * formula.width as i32; RUN] };
    // For each age, this holds what the series of the earlier passes gave, for the next pass to go on from.
    let mut carried = vec![empty; if passes > 1 { strip.window } else { 0 }];
    let mut products = vec![0.0; strip.rows + RUN];
    let mut squares = products.clone();
    let mut followed = Vec::with_capacity(MOST_FOLLOWED);
    widest(
        #[inline(always)]
        || {
            for first in (0..strip.rows).step_by(RUN) {
                let ages = strip.ages(first, RUN);
                for (pass, (columns, &scale)) in by_pass().zip(&scales).enumerate() {
                    progress.check()?;
                    followed.clear();
                    for column in columns {
                        followed.push(Followed::start(column, first, ages.start, formula));
                    }
                    for age in ages.clone() {
                        let earlier = if pass == 0 { &empty } else { &carried[age] };
                        let joint = step(&mut followed, group_size, scale, first + age, strip.window, earlier);
                        if pass + 1 < passes {
                            carried[age] = joint;
                        } else {
                            let square: [f64; RUN] =
                                each(|lane| f64::from(joint.sum[lane]) * f64::from(joint.sum[lane]));
                            add_to(&mut products[first + age..], joint.product);
                            add_to(&mut squares[first + age..], square);
                        }
                    }
                }
            }
            Ok(())
        },
    )?;
    let own = own_squares(strip, panel_rows);
    Ok(ByMeasure {
        multivariate: products[strip.ends()].iter().map(|&sum| formula.rho(Measure::Multivariate, sum)).collect(),
        pairwise: squares[strip.ends()]
            .iter()
            .zip(own)
            .map(|(all, own)| formula.rho(Measure::Pairwise, all - own))
            .collect(),
    })
}

impl<'a, K: Key> Followed<'a, K> {
    /// The rows from `first` on, in the windows where they have this age.
    #[inline(always)]
    fn start(column: &'a [K], first: usize, age: usize, formula: &Formula) -> Self {
        let own = lanes_at(column, first + formula.rows - 1);
        let bracket = Bracket::around(&own);
        // Each clamped key is the row's own plus a sign, so n times the own key is taken off beforehand.
        let mut factors: [K; RUN] = each(|lane| {
            K::wrap((formula.centre as i32).wrapping_sub(own[lane].widen().wrapping_mul(formula.rows as i32)))
        });
        for place in first + age..first + age + formula.rows {
            let clamped = bracket.clamp(column, place);
            factors = each(|lane| factors[lane].plus(clamped[lane]));
        }
        Self { bracket, factors, column }
    }
}

/// Joins the followed series to the `earlier` ones in the windows that end from `end` on, and moves on by a row.
#[inline(always)]
fn step<K: Key>(
    followed: &mut [Followed<K>],
    group_size: usize,
    scale: f64,
    end: usize,
    window: usize,
    earlier: &Joint,
) -> Joint {
    let (mut product, mut sum) = ([scale; RUN], [K::default(); RUN]);
    for members in followed.chunks_mut(group_size) {
        let mut group_product = [1.0_f32; RUN];
        for series in members {
            let factors = series.factors;
            group_product = each(|lane| group_product[lane] * factors[lane].widen() as f32);
            sum = each(|lane| sum[lane].plus(factors[lane]));
            let entering = series.bracket.clamp(series.column, end + window);
            let leaving = series.bracket.clamp(series.column, end);
            series.factors = each(|lane| factors[lane].plus(entering[lane]).minus(leaving[lane]));
        }
        // If the compiler sees these widened, it uses narrow vectors for them in the loop above.
        let group_product = black_box(group_product);
        product = each(|lane| product[lane] * f64::from(group_product[lane]));
    }
    let sum = black_box(sum);
    Joint {
        product: each(|lane| earlier.product[lane] * product[lane]),
        sum: each(|lane| earlier.sum[lane] + sum[lane].widen()),
    }
}

/// For each window, the sum of all squared centred ranks. Each series gives (n³ − Σt³)/3 for its ties of t rows each.
fn own_squares<K: Key>(strip: &Strip<K>, panel_rows: usize) -> Vec<f64> {
    let n = strip.window as i64;
    let mut sums = vec![strip.columns.len() as i64 * (n * n * n - n) / 3; strip.ends().len()];
    let mut counts = vec![0_u32; panel_rows + 1];
    let slot = |key: &K| (key.widen() + (panel_rows / 2) as i32) as usize;
    for column in &strip.columns {
        let keys = &column[strip.ends().start..][..strip.rows];
        // Ties take Σ(t³ − t)/3 off the sum, and that grows by t(t + 1) when a row joins t others.
        let mut lost = 0;
        for key in &keys[..strip.window - 1] {
            let others = i64::from(counts[slot(key)]);
            lost += others * (others + 1);
            counts[slot(key)] += 1;
        }
        for ((sum, entering), leaving) in sums.iter_mut().zip(&keys[strip.ends()]).zip(keys) {
            let others = i64::from(counts[slot(entering)]);
            lost += others * (others + 1);
            counts[slot(entering)] += 1;
            *sum -= lost;
            counts[slot(leaving)] -= 1;
            let others = i64::from(counts[slot(leaving)]);
            lost -= others * (others + 1);
        }
        keys[sums.len()..].iter().for_each(|key| counts[slot(key)] = 0);
    }
    sums.into_iter().map(|sum| sum as f64).collect()
}
