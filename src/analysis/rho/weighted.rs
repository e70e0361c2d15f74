//! The exponentially weighted multivariate rho, following 16 rows at a time much as the plain kernel does.

use super::Ranked;
use super::ranked::{RUN, Strip, lanes_at};
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::lanes::{add_to, each, keep_whole};
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// Half of the plain kernel's rows, since these take 64 bits each and more would not stay in the registers.
const HALF: usize = RUN / 2;

/// What is known of 16 rows of one series.
#[repr(align(64))]
struct Followed<'a> {
    own: [f64; HALF],
    /// The weight above each row less the weight below it, so that its factor 2(1 − U) is one more.
    balance: [f64; HALF],
    column: &'a [f64],
}

impl Ranked {
    /// The weighted rho of every window; `None` where no series moves.
    pub fn weighted(&self, window: usize, decay: f64, progress: &Progress) -> Result<Vec<Option<f64>>> {
        require_within(naming!("The decay " Decay ""), decay, 0.5..=1.0)?;
        let mut weights: Vec<f64> = (0..window).map(|age| decay.powi(age as i32)).collect();
        let total: f64 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= total);
        let part = |rows: &[u32]| slide(&self.strip(rows, window), &weights, decay, progress);
        Ok(self.in_parts(window, progress, part)?.concat())
    }
}

fn slide(strip: &Strip<i32>, weights: &[f64], decay: f64, progress: &Progress) -> Result<Vec<Option<f64>>> {
    let (window, width) = (strip.window, strip.columns.len());
    let (newest, expired) = (weights[0], weights[window - 1] * decay);
    let columns: Vec<Vec<f64>> =
        strip.columns.iter().map(|keys| keys.iter().map(|&key| key.into()).collect()).collect();
    let mut products = vec![0.0; strip.rows + RUN];
    let mut powers = products.clone();
    let mut followed = Vec::with_capacity(width);
    widest(
        #[inline(always)]
        || {
            // The later half of a run goes first, so that each window adds up its rows in the order of their age.
            for (run, first) in (0..strip.rows).step_by(RUN).flat_map(|run| [(run, run + HALF), (run, run)]) {
                progress.check()?;
                let ages = strip.ages(run);
                followed.clear();
                for column in &columns {
                    followed.push(Followed::start(column, first, ages.start, weights));
                }
                for (end, weight) in (first + ages.start..).zip(&weights[ages]) {
                    let (mut product, mut power_sum) = ([*weight; HALF], [0.0; HALF]);
                    // A loop of its own, since one for everything needs more registers than most processors have.
                    for series in &followed {
                        add_to(&mut power_sum, power(each(|lane| 1.0 + series.balance[lane]), width));
                    }
                    for series in &mut followed {
                        keep_whole();
                        let balance = series.balance;
                        product = each(|lane| product[lane] * (1.0 + balance[lane]));
                        let (entering, leaving) = (series.signed(end + window, newest), series.signed(end, expired));
                        series.balance = each(|lane| decay * balance[lane] + entering[lane] - leaving[lane]);
                    }
                    add_to(&mut products[end..], product);
                    add_to::<HALF>(&mut powers[end..], each(|lane| weight * power_sum[lane]));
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

impl<'a> Followed<'a> {
    /// The rows from `first` on, in the windows where they have this age.
    #[inline(always)]
    fn start(column: &'a [f64], first: usize, age: usize, weights: &[f64]) -> Self {
        let mut series = Self { own: lanes_at(column, first + weights.len() - 1), balance: [0.0; HALF], column };
        let mut balance = series.balance;
        for (place, &weight) in (first + age..).zip(weights.iter().rev()) {
            let signed = series.signed(place, weight);
            balance = each(|lane| balance[lane] + signed[lane]);
        }
        series.balance = balance;
        series
    }

    /// `weight` where the rows from `place` on are larger, its negative where they are smaller, and 0 for a tie.
    #[inline(always)]
    fn signed(&self, place: usize, weight: f64) -> [f64; HALF] {
        let keys: [f64; HALF] = lanes_at(self.column, place);
        // Keys are whole and no weight exceeds 1, so clamping their difference gives that. Unlike `f64::clamp`, each of
        // these comparisons is one instruction.
        each(|lane| {
            let difference = keys[lane] - self.own[lane];
            let capped = if difference < weight { difference } else { weight };
            if capped > -weight { capped } else { -weight }
        })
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
