//! The exponentially weighted multivariate rho, following 32 rows at a time as the plain kernel does.

use super::Ranked;
use super::ranked::{RUN, Strip, lanes_at};
use crate::error::require_within;
use crate::setting::naming;
use crate::stats::lanes::{add_to, each, keep_whole};
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// What is known of 32 rows of one series.
#[repr(align(64))]
struct Followed<'a> {
    own: [i32; RUN],
    /// The weight above each row less the weight below it, so that its factor 2(1 − U) is one more.
    balance: [f64; RUN],
    column: &'a [i32],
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
    let mut products = vec![0.0; strip.rows + RUN];
    let mut powers = products.clone();
    let mut followed = Vec::with_capacity(width);
    widest(
        #[inline(always)]
        || {
            for first in (0..strip.rows).step_by(RUN) {
                progress.check()?;
                let ages = strip.ages(first);
                followed.clear();
                for column in &strip.columns {
                    followed.push(Followed::start(column, first, ages.start, weights));
                }
                for (end, weight) in (first + ages.start..).zip(&weights[ages]) {
                    let (mut product, mut power_sum) = ([*weight; RUN], [0.0; RUN]);
                    // A loop of its own, since one for everything needs more registers than most processors have.
                    for series in &followed {
                        add_to(&mut power_sum, power(each(|lane| 1.0 + series.balance[lane]), width));
                    }
                    for series in &mut followed {
                        keep_whole();
                        let balance = series.balance;
                        product = each(|lane| product[lane] * (1.0 + balance[lane]));
                        let entered = series.weigh(each(|lane| decay * balance[lane]), end + window, newest);
                        series.balance = series.weigh(entered, end, -expired);
                    }
                    add_to(&mut products[end..], product);
                    add_to::<RUN>(&mut powers[end..], each(|lane| weight * power_sum[lane]));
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
    fn start(column: &'a [i32], first: usize, age: usize, weights: &[f64]) -> Self {
        let mut series = Self { own: lanes_at(column, first + weights.len() - 1), balance: [0.0; RUN], column };
        let mut balance = series.balance;
        for (place, &weight) in (first + age..).zip(weights.iter().rev()) {
            balance = series.weigh(balance, place, weight);
        }
        series.balance = balance;
        series
    }

    /// The balance with `weight` added where the rows from `place` on are larger, and taken off where they are smaller.
    #[inline(always)]
    fn weigh(&self, balance: [f64; RUN], place: usize, weight: f64) -> [f64; RUN] {
        let keys = lanes_at(self.column, place);
        let signs: [i32; RUN] = each(|lane| (keys[lane] - self.own[lane]).clamp(-1, 1));
        each(|lane| balance[lane] + weight * f64::from(signs[lane]))
    }
}

/// By repeated squaring, for an exponent of 1 or more.
#[inline(always)]
fn power(base: [f64; RUN], exponent: usize) -> [f64; RUN] {
    let mut result = base;
    for bit in (0..exponent.ilog2()).rev() {
        result = each(|lane| result[lane] * result[lane]);
        if exponent >> bit & 1 == 1 {
            result = each(|lane| result[lane] * base[lane]);
        }
    }
    result
}
