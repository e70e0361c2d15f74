//! The exponentially weighted multivariate rho, following 16 rows at a time much as the plain kernel does.
//!
//! A row's factor 2(1 − U) is 1 plus the weight of the larger values in its window, less that of the smaller ones. From
//! one window to the next, all weights decay, one row enters and one leaves. The comparisons with those two are made on
//! narrow keys, and four rows' worth of them picks from a table what the four factors gain.

use std::hint::black_box;

use super::Ranked;
use super::ranked::{Key, RUN, Strip, lanes_at};
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::lanes::{add_to, each, keep_whole};
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// Half of the plain kernel's rows, since these take 64 bits each and more would not stay in the registers.
const HALF: usize = RUN / 2;
/// The rows whose comparisons share a byte, at two bits each.
const QUARTET: usize = 4;
const QUARTETS: usize = HALF / QUARTET;

/// How each of four rows compares with the row at a common distance from it: 0 if that is smaller, 1 if tied, 2 if larger.
type Signs = u8;

/// For each quartet of one series, its [`Signs`] at 16 consecutive distances.
type Compared = [[Signs; HALF]; QUARTETS];

/// The factors of 16 rows of one series.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Factors([f64; HALF]);

/// For any [`Signs`], what each of the four factors gains.
#[repr(align(64))]
struct Gains([[f64; QUARTET]; 1 << Signs::BITS]);

/// The weights by age, and how they move a factor.
struct Weighing {
    weights: Vec<f64>,
    decay: f64,
    entering: Gains,
    leaving: Gains,
}

/// What all series give together, for each of 16 rows in one window.
struct Joint {
    /// The product of their factors.
    product: [f64; HALF],
    /// The sum of their factors to the power d, each of which is the product that identical series would give.
    powers: [f64; HALF],
}

impl Ranked {
    /// The weighted rho of every window; `None` where no series moves.
    pub fn weighted(&self, window: usize, decay: f64, progress: &Progress) -> Result<Vec<Option<f64>>> {
        require_within(naming!("The decay " Decay ""), decay, 0.5..=1.0)?;
        let weighing = Weighing::new(window, decay);
        let part = |rows: &[u32]| match self.has_short_keys() {
            true => slide(&self.strip::<i16>(rows, window), &weighing, progress),
            false => slide(&self.strip::<i32>(rows, window), &weighing, progress),
        };
        Ok(self.in_parts(window, progress, part)?.concat())
    }
}

impl Weighing {
    fn new(window: usize, decay: f64) -> Self {
        let mut weights: Vec<f64> = (0..window).map(|age| decay.powi(age as i32)).collect();
        let total: f64 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= total);
        // The 1 in a factor must not decay, so what it loses comes back with the row that enters.
        let (entering, leaving) = (Gains::new(1.0 - decay, weights[0]), Gains::new(0.0, -weights[window - 1] * decay));
        Self { weights, decay, entering, leaving }
    }

    /// A series' factors in the first window, from every `stride`-th of the `blocks`.
    #[inline(always)]
    fn start(&self, blocks: &[Compared], stride: usize) -> Factors {
        let (mut factors, decay) = ([1.0; HALF], self.decay);
        for (compared, weights) in blocks.iter().step_by(stride).zip(self.weights.chunks(HALF)) {
            for distance in 0..weights.len().min(HALF) {
                keep_whole();
                let entered = self.entering.of(compared, distance);
                factors = each(|lane| decay * factors[lane] + entered[lane]);
            }
        }
        Factors(factors)
    }

    /// Joins the factors of `all` series in the window of this `step`, and moves them on to the next.
    #[inline(always)]
    fn advance(&self, all: &mut [Factors], blocks: &[Compared], step: usize) -> Joint {
        let (ahead, decay, width) = (step + self.weights.len(), self.decay, all.len());
        let [older, newer] = [step, ahead].map(|distance| &blocks[distance / HALF * width..]);
        let (mut product, mut powers) = ([1.0; HALF], [0.0; HALF]);
        for ((Factors(factors), older), newer) in all.iter_mut().zip(older).zip(newer) {
            keep_whole();
            let (entered, left, before) = (self.entering.of(newer, ahead), self.leaving.of(older, step), *factors);
            product = each(|lane| product[lane] * before[lane]);
            *factors = each(|lane| decay * before[lane] + entered[lane] + left[lane]);
            add_to(&mut powers, power(before, width));
        }
        Joint { product, powers }
    }
}

impl Gains {
    fn new(when_tied: f64, weight: f64) -> Self {
        let sign = |signs: usize, row: usize| (signs >> (2 * row) & 3) as f64 - 1.0;
        Self(std::array::from_fn(|signs| each(|row| when_tied + weight * sign(signs, row))))
    }

    #[inline(always)]
    fn of(&self, compared: &Compared, distance: usize) -> [f64; HALF] {
        let mut gains = [0.0; HALF];
        for (gains, signs) in gains.as_chunks_mut().0.iter_mut().zip(compared) {
            *gains = self.0[usize::from(signs[distance % HALF])];
        }
        gains
    }
}

fn slide<K: Key>(strip: &Strip<K>, weighing: &Weighing, progress: &Progress) -> Result<Vec<Option<f64>>> {
    let (window, width) = (strip.window, strip.columns.len());
    let mut products = vec![0.0; strip.rows + RUN];
    let mut powers = products.clone();
    // By block of distances, then by series.
    let mut compared = vec![[[0; HALF]; QUARTETS]; (2 * window).div_ceil(HALF) * width];
    let mut factors = vec![Factors([0.0; HALF]); width];
    widest(
        #[inline(always)]
        || {
            for first in (0..strip.rows).step_by(HALF) {
                let ages = strip.ages(first, HALF);
                let compared = &mut compared[..(ages.len() + window).div_ceil(HALF) * width];
                for (series, column) in strip.columns.iter().enumerate() {
                    progress.check()?;
                    let (own, compared) = (lanes_at(column, first + window - 1), &mut compared[series..]);
                    compare(own, &column[first + ages.start..], compared, width);
                    factors[series] = weighing.start(compared, width);
                }
                for (step, age) in ages.enumerate() {
                    progress.check()?;
                    let (weight, joint) = (weighing.weights[age], weighing.advance(&mut factors, compared, step));
                    add_to::<HALF>(&mut products[first + age..], each(|lane| weight * joint.product[lane]));
                    add_to::<HALF>(&mut powers[first + age..], each(|lane| weight * joint.powers[lane]));
                }
            }
            Ok(())
        },
    )?;
    let rho = |end: usize| {
        let span = powers[end] / width as f64 - 1.0;
        // Below this, the span is no more than the rounding of its sums.
        (span > 1e-10).then(|| (products[end] - 1.0) / span)
    };
    Ok(strip.ends().map(rho).collect())
}

/// Compares each of 16 consecutive rows with the `keys` from its own lane on, and fills every `stride`-th block.
#[inline(always)]
fn compare<K: Key>(own: [K; HALF], keys: &[K], blocks: &mut [Compared], stride: usize) {
    for (quartet, own) in own.as_chunks::<QUARTET>().0.iter().enumerate() {
        let below: [K; QUARTET] = each(|row| own[row].minus(K::wrap(1)));
        let above: [K; QUARTET] = each(|row| own[row].plus(K::wrap(1)));
        let pack = |packed: K, key: K| K::wrap(packed.widen() << 2).plus(key);
        // A key that is clamped between the two is the lower one plus the sign. Packing those takes them off at once.
        let all_below = black_box(below.into_iter().rfold(K::default(), pack));
        // If the compiler sees that these overlap, it pieces each vector together from the one before.
        let keys: [&[[K; HALF]]; QUARTET] = black_box(each(|row| keys[quartet * QUARTET + row..].as_chunks().0));
        for (block, compared) in blocks.iter_mut().step_by(stride).enumerate() {
            keep_whole();
            let mut packed = [K::default(); HALF];
            for row in (0..QUARTET).rev() {
                packed = each(|lane| pack(packed[lane], keys[row][block][lane].max(below[row]).min(above[row])));
            }
            compared[quartet] = each(|lane| packed[lane].minus(all_below).widen() as Signs);
        }
    }
}

/// By repeated squaring, for an exponent of 1 or more.
#[inline(always)]
fn power(base: [f64; HALF], exponent: usize) -> [f64; HALF] {
    let mut result = base;
    for bit in (0..exponent.ilog2()).rev() {
        result = each(|lane| result[lane] * result[lane]);
        if exponent >> bit & 1 == 1 {
            result = each(|lane| result[lane] * base[lane]);
        }
    }
    result
}
