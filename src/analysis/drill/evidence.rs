//! Q for every sub-portfolio, from one shared set of resamples. Nothing here depends on the level of the test.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::bands::Band;
use super::drivers::{self, PairChange, SeriesChange};
use super::lattice::Lattice;
use super::options::{MOST_VALUES, Options, Sides};
use super::planes::Rule;
use super::sides::{Block, Side};
use super::sums::Summer;
use crate::analysis::Estimator;
use crate::analysis::rho::bootstrap::VARIANCE_DRAWS;
use crate::analysis::rho::{Formula, Measure};
use crate::data::Panel;
use crate::setting::Setting::{Columns, Window};
use crate::setting::naming;
use crate::stats::lanes::{LANES, Lane, each, keep_whole};
use crate::stats::normal::two_sided_p;
use crate::stats::random::derive;
use crate::stats::summary::sorted;
use crate::stats::vector::widest;
use crate::work::Work;
use crate::{Error, Progress, Result};

/// The nodes of a batch. All their resampled differences are held at once, which takes 4 kB a node.
const BATCH: usize = 4096;

/// All that the evidence depends on, besides the panel.
#[derive(PartialEq)]
struct Inputs {
    sides: Sides,
    smallest: usize,
    measure: Measure,
    estimator: Estimator,
    seed: u64,
}

#[derive(Debug)]
pub(crate) struct Evidence {
    pub lattice: Lattice,
    /// One for each node of the lattice.
    pub tests: Vec<Test>,
    /// The nodes from the largest abs(Q) down.
    pub ranking: Vec<u32>,
    /// The largest centred abs(Q) of each resample, ascending.
    pub(super) resampled_maxima: Vec<f64>,
    pub(super) series: Vec<SeriesChange>,
    pub(super) pairs: Vec<PairChange>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Test {
    pub before: f64,
    pub after: f64,
    pub statistic: f64,
}

impl Test {
    pub fn p_value(&self) -> f64 {
        two_sided_p(self.statistic)
    }
}

impl Evidence {
    /// For validated options.
    pub(super) fn of(panel: &Panel, sides: Sides, options: &Options, progress: &Progress) -> Result<Arc<Self>> {
        let &Options { measure, estimator, seed, .. } = options;
        let inputs = Inputs { sides, smallest: options.smallest(panel.width()), measure, estimator, seed };
        progress.kept(panel, inputs, Self::bytes, Self::gather)
    }

    fn gather(panel: &Panel, inputs: &Inputs, progress: &Progress) -> Result<Self> {
        let (width, lengths) = (panel.width(), inputs.sides.each_ref().map(Range::len));
        let lattice = Lattice::new(width, inputs.smallest)?;
        if width * lengths[0].max(lengths[1]) > MOST_VALUES {
            return Err(Error::Limit(format!(
                "The resamples of {width} series would take too much memory. Shorten the window {Window} to {} rows, or select fewer series {Columns}.",
                MOST_VALUES / width
            )));
        }
        // Ranking a series costs about as much as summing 50 nodes.
        let work = Work::steps([VARIANCE_DRAWS, lattice.count() + 50 * width, lengths[0] + lengths[1]], 0.12);
        progress.afford(
            work,
            "The drill-down",
            naming!("Raise the smallest size " MinSize ", select fewer series " Columns ""),
        )?;
        progress.begin("Testing sub-portfolios", lattice.count())?;
        let side =
            |part: usize| Side::new(panel, inputs.sides[part].clone(), derive(inputs.seed, part as u64), progress);
        let sides = [side(0)?, side(1)?];
        let formulas_of = |size: usize| lengths.map(|rows| Formula::new(inputs.estimator, rows, size));
        let formulas: Vec<_> = (0..=lattice.most_dropped()).map(|dropped| formulas_of(width - dropped)).collect();
        let bench = Bench { lattice: &lattice, sides: &sides, formulas: &formulas, measure: inputs.measure, progress };
        let runs = lattice.runs(BATCH);
        // The runs differ in length, and a thread that is done cannot take over from within another's share.
        let share = runs.len().div_ceil(32);
        let batches: Vec<Tested> = (runs.into_par_iter().with_max_len(share))
            .map_init(Vec::new, |differences, run| bench.test(run, differences))
            .collect::<Result<_>>()?;

        let largest = |draw: usize| batches.iter().fold(0.0, |largest, batch| batch.maxima[draw].max(largest));
        let resampled_maxima = sorted(&(0..VARIANCE_DRAWS).map(largest).collect::<Vec<_>>());
        let tests: Vec<Test> = batches.into_iter().flat_map(|batch| batch.tests).collect();
        // The bits of a size order like the size itself.
        let mut keyed: Vec<(u64, u32)> = tests.iter().map(|test| !test.statistic.abs().to_bits()).zip(0..).collect();
        keyed.par_sort_unstable();
        let pair = formulas_of(2);
        Ok(Self {
            tests,
            ranking: keyed.into_iter().map(|(_, node)| node).collect(),
            resampled_maxima,
            series: drivers::series_changes(&sides, width, &pair, progress)?,
            pairs: drivers::pair_changes(&sides, width, &pair, progress)?,
            lattice,
        })
    }

    /// The node of the same size as `node`, other than itself, whose abs(Q) is smallest.
    #[cfg(feature = "cli")]
    pub fn least_changed_like(&self, node: usize) -> Option<usize> {
        let size = self.lattice.size(node);
        let mut rising = self.ranking.iter().rev().map(|&other| other as usize);
        rising.find(|&other| other != node && self.lattice.size(other) == size)
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.tests) + size_of_val(&*self.ranking) + size_of_val(&*self.pairs) + size_of_val(&*self.series)
    }
}

/// What every batch is tested with.
struct Bench<'a> {
    lattice: &'a Lattice,
    sides: &'a [Side; 2],
    /// Those of both sides, by the number of series dropped.
    formulas: &'a [[Formula; 2]],
    measure: Measure,
    progress: &'a Progress,
}

/// Fills in the sum of each node of a run, for one block of resamples of a side with this rule.
type Sum<'a> = dyn FnMut(Rule, &Block, &mut [Lane]) -> Result<()> + 'a;

struct Tested {
    tests: Vec<Test>,
    /// For each resample, the largest centred abs(Q) in the batch.
    maxima: Vec<f64>,
}

/// One node's resampled sums on each side, as deviations from the observed sum.
#[derive(Clone, Copy)]
struct Tally {
    observed: [f64; 2],
    /// Put the sums of both sides on one scale, a multiple of rho's. It brings them near 1, so that their squares stay
    /// finite for any number of series.
    scales: [f64; 2],
    /// The observed change of rho on that scale.
    change: f64,
    deviations: [Lane; 2],
    squares: Lane,
}

impl Bench<'_> {
    fn test(&self, run: Range<usize>, differences: &mut Vec<Lane>) -> Result<Tested> {
        if let Some(firsts) = self.lattice.band(&run) {
            let mut band = Band::new(self.lattice, firsts);
            return self.test_by(&mut |rule, block, sums| band.sum(rule, block, sums, self.progress), run, differences);
        }
        let (batch, mut summer) = (self.lattice.batch(&run), Summer::new(self.lattice));
        self.test_by(&mut |rule, block, sums| summer.sum(&batch, rule, block, sums, self.progress), run, differences)
    }

    fn test_by(&self, sum: &mut Sum, run: Range<usize>, differences: &mut Vec<Lane>) -> Result<Tested> {
        let rules = self.formulas[0].each_ref().map(|formula| Rule::new(self.measure, formula));
        let formulas = |node: usize| &self.formulas[self.lattice.width - self.lattice.size(node)];
        let (mut before, mut after) = (vec![Lane::default(); run.len()], vec![Lane::default(); run.len()]);
        let [earlier, later] = self.sides;
        sum(rules[0], &earlier.observed, &mut before)?;
        sum(rules[1], &later.observed, &mut after)?;
        let start = |(place, node): (usize, usize)| {
            Tally::new([before[place].0[0], after[place].0[0]], formulas(node), self.measure)
        };
        let mut tallies: Vec<Tally> = run.clone().enumerate().map(start).collect();

        differences.resize(run.len() * earlier.resampled.len(), Lane::default());
        for (index, differences) in differences.chunks_mut(run.len()).enumerate() {
            sum(rules[0], &earlier.resampled[index], &mut before)?;
            sum(rules[1], &later.resampled[index], &mut after)?;
            let live = Lane(each(|lane| f64::from(index * LANES + lane < VARIANCE_DRAWS)));
            widest(
                #[inline(always)]
                || {
                    for (place, tally) in tallies.iter_mut().enumerate() {
                        keep_whole();
                        differences[place] = tally.add([before[place], after[place]], live);
                    }
                },
            );
        }

        let precisions: Vec<f64> = tallies.iter().map(Tally::precision).collect();
        let test = |((node, tally), precision): ((usize, &Tally), &f64)| {
            let [before, after] = [0, 1].map(|side| formulas(node)[side].rho(self.measure, tally.observed[side]));
            Test { before, after, statistic: tally.change * precision + 0.0 }
        };
        let tests = run.clone().zip(&tallies).zip(&precisions).map(test).collect();
        let maxima = differences.chunks(run.len()).flat_map(|block| largest_sizes(block, &precisions)).collect();
        self.progress.advance(run.len()).map(|()| Tested { tests, maxima })
    }
}

impl Tally {
    fn new(observed: [f64; 2], [earlier, later]: &[Formula; 2], measure: Measure) -> Self {
        // Rho is a straight line in its sum. These turn the later sum into the earlier sum of the same rho, and are
        // exactly 1 and 0 for sides of equal length.
        let ratio = later.slope(measure) / earlier.slope(measure);
        let offset = (later.rho(measure, 0.0) - earlier.rho(measure, 0.0)) / earlier.slope(measure);
        let size = match measure {
            Measure::Multivariate => (observed[0] + ratio * observed[1]).max(1e-290),
            Measure::Pairwise => (earlier.rows as f64).powi(3) * (earlier.width as f64).powi(2),
        };
        let (scales, change) = ([1.0 / size, ratio / size], (ratio * observed[1] - observed[0] + offset) / size);
        Self { observed, scales, change, deviations: Default::default(), squares: Lane::default() }
    }

    /// Counts the resamples whose lane is `live`, and returns their centred differences.
    #[inline(always)]
    fn add(&mut self, sums: [Lane; 2], live: Lane) -> Lane {
        let before = (sums[0] - Lane::splat(self.observed[0])) * (Lane::splat(self.scales[0]) * live);
        let after = (sums[1] - Lane::splat(self.observed[1])) * (Lane::splat(self.scales[1]) * live);
        self.deviations = [self.deviations[0] + before, self.deviations[1] + after];
        self.squares = self.squares + (before * before + after * after);
        after - before
    }

    /// One over the standard error of the scaled difference; 0 where the resamples differ by rounding alone.
    fn precision(&self) -> f64 {
        let total = |lane: Lane| lane.0.iter().sum::<f64>();
        let centring: f64 = self.deviations.iter().map(|&side| total(side).powi(2) / VARIANCE_DRAWS as f64).sum();
        let error = ((total(self.squares) - centring) / (VARIANCE_DRAWS - 1) as f64).sqrt();
        if error > 1e-12 { 1.0 / error } else { 0.0 }
    }
}

fn largest_sizes(differences: &[Lane], precisions: &[f64]) -> [f64; LANES] {
    widest(
        #[inline(always)]
        || {
            let mut largest = [0.0_f64; LANES];
            for (difference, precision) in differences.iter().zip(precisions) {
                keep_whole();
                largest = each(|lane| largest[lane].max((difference.0[lane] * precision).abs()));
            }
            largest
        },
    )
}
