//! Which splits stand out from what shuffled rows show anywhere, in any shape.

use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::options::{Options, Part};
use super::scores::Scores;
use super::shapes::{Split, Sweep, WHOLE};
use super::sums::{Eight, Rows, Statistic, at_least};
use crate::stats::lanes::{LANES, each};
use crate::stats::random::stream;
use crate::stats::summary::{mean, sorted, variance};
use crate::stats::vector::widest;
use crate::{Progress, Result};

/// The head start of the whole sample's shape. It is one among dozens, yet the best at a small lasting shift.
const WHOLE_BONUS: f64 = 1.0;

/// A split that beats chance.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub split: Split,
    pub statistic: Statistic,
    pub strength: f64,
    pub chance_p: f64,
}

/// How large the statistics get by chance.
pub(super) struct Chance {
    /// For each shape and statistic.
    standards: Vec<[Standard; 2]>,
    /// The largest strength in each shuffle, ascending.
    strongest_shuffled: Vec<f64>,
    /// The same in the real order.
    pub strongest: f64,
}

/// The law of the largest value of one statistic in one shape. It puts all of them on one scale, that of strength.
struct Standard {
    mean: f64,
    deviation: f64,
    bonus: f64,
}

impl Standard {
    fn strength(&self, value: f32) -> f64 {
        // A shape that does not fit in the rows, or series that are identical, give zero in every order.
        if self.deviation > 0.0 { (f64::from(value) - self.mean) / self.deviation + self.bonus } else { f64::MIN }
    }
}

impl Chance {
    pub fn new(scores: &Scores, options: &Options, progress: &Progress) -> Result<Self> {
        // Order 0 is the real one. It counts among the shuffles in each standard, which makes the test exact.
        let orders = options.shuffles + 1;
        progress.begin("Shuffling the rows", orders.div_ceil(LANES))?;
        let largest: Vec<Vec<[Eight; 2]>> = (0..orders.div_ceil(LANES))
            .into_par_iter()
            .map_init(
                || Sweep::new(scores, options.shortest),
                |sweep, block| largest(sweep, &shuffled(scores.rows(), block, options), progress),
            )
            .collect::<Result<_>>()?;
        let value =
            |order: usize, shape: usize, statistic: usize| largest[order / LANES][shape][statistic].0[order % LANES];
        let standard = |shape, statistic| {
            let values: Vec<f64> = (0..orders).map(|order| value(order, shape, statistic).into()).collect();
            let bonus = if shape == WHOLE { WHOLE_BONUS } else { 0.0 };
            Standard { mean: mean(&values), deviation: variance(&values).sqrt(), bonus }
        };
        let standards: Vec<_> = (0..largest[0].len()).map(|shape| [standard(shape, 0), standard(shape, 1)]).collect();
        let strongest_in = |order: usize| {
            let cells = standards.iter().enumerate().flat_map(|(shape, both)| {
                both.iter().enumerate().map(move |(statistic, standard)| (standard, shape, statistic))
            });
            cells.map(|(standard, shape, which)| standard.strength(value(order, shape, which))).fold(f64::MIN, f64::max)
        };
        let strongest: Vec<f64> = (0..orders).map(strongest_in).collect();
        Ok(Self { standards, strongest_shuffled: sorted(&strongest[1..]), strongest: strongest[0] })
    }

    /// (1 + the shuffles that reach `strength`) / (shuffles + 1).
    pub fn p_value(&self, strength: f64) -> f64 {
        let shuffles = self.strongest_shuffled.len();
        let reaching = shuffles - self.strongest_shuffled.partition_point(|&shuffled| shuffled < strength);
        (1 + reaching) as f64 / (shuffles + 1) as f64
    }

    /// The splits of the real order that beat chance, from the strongest down.
    pub fn candidates(&self, scores: &Scores, options: &Options, progress: &Progress) -> Result<Vec<Candidate>> {
        let order: Vec<Rows> = (0..scores.rows() as u32).map(|row| [row; LANES]).collect();
        let mut candidates = Vec::new();
        let mut judge = |shape: usize, split, values: [Eight; 2]| {
            for ((statistic, value), standard) in Statistic::BOTH.into_iter().zip(values).zip(&self.standards[shape]) {
                let strength = standard.strength(value.0[0]);
                let chance_p = self.p_value(strength);
                if chance_p <= options.alpha {
                    candidates.push(Candidate { split, statistic, strength, chance_p });
                }
            }
        };
        widest(
            #[inline(always)]
            || Sweep::new(scores, options.shortest).run(&order, progress, &mut judge),
        )?;
        candidates.sort_by(|a, b| b.strength.total_cmp(&a.strength));
        Ok(candidates)
    }
}

/// The eight orders of a block.
fn shuffled(rows: usize, block: usize, options: &Options) -> Vec<Rows> {
    let orders: [Vec<u32>; LANES] = std::array::from_fn(|lane| {
        let (number, mut order) = (block * LANES + lane, (0..rows as u32).collect::<Vec<_>>());
        if number > 0 {
            order.shuffle(&mut stream(options.seed_of(Part::Shuffles), number as u64));
        }
        order
    });
    (0..rows).map(|place| each(|lane| orders[lane][place])).collect()
}

/// The largest value of both statistics in each shape.
fn largest(sweep: &mut Sweep, order: &[Rows], progress: &Progress) -> Result<Vec<[Eight; 2]>> {
    let mut largest = vec![[Eight::default(); 2]; sweep.shapes()];
    widest(
        #[inline(always)]
        || {
            sweep.run(
                order,
                progress,
                #[inline(always)]
                |shape, _, values| {
                    for (largest, value) in largest[shape].iter_mut().zip(values) {
                        *largest = Eight(each(|lane| at_least(largest.0[lane], value.0[lane])));
                    }
                },
            )
        },
    )?;
    progress.advance(1).map(|()| largest)
}
