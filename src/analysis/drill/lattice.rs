//! A number for every sub-portfolio, so that a million of them need no list of their series.
//!
//! The series are split into a long head and a tail of up to six. Nodes are ordered by how many head series they
//! drop, then by which, then by what they drop of the tail. Node 0 is the whole portfolio.

use std::ops::Range;

use crate::analysis::{MOST_SUBSETS, pieces};
use crate::setting::Setting::{Columns, MinSize};
use crate::{Error, Result};

/// The products of all 2⁶ tails still fit in the processor's second cache.
const LONGEST_TAIL: usize = 6;
/// A band holds the nodes whose first dropped series is one of this many. More would share more work, and hold more than 64 MB of resampled differences.
pub(super) const BAND: usize = 16;

#[derive(Debug)]
pub(crate) struct Lattice {
    pub width: usize,
    /// The number of series in the head.
    pub head: usize,
    /// The sets of tail series that a node may drop, the smallest first. Bit 0 stands for the first series of the tail.
    pub tails: Vec<u32>,
    /// One for each number of head series dropped.
    levels: Vec<Level>,
    /// `binomials[k][n]` is n choose k.
    binomials: Vec<Vec<usize>>,
}

/// The nodes that drop the same number of head series: each such head with each of the first `tails` tails.
#[derive(Debug)]
struct Level {
    nodes: Range<usize>,
    tails: usize,
}

/// Consecutive nodes: each of these heads, given by the series it drops, with each of the first `tails` tails.
pub(super) struct Batch {
    pub heads: Vec<Vec<usize>>,
    pub tails: usize,
}

impl Lattice {
    /// Every sub-portfolio of at least `smallest` series, unless they are too many.
    pub fn new(width: usize, smallest: usize) -> Result<Self> {
        let most_dropped = width - smallest;
        let mut binomials = vec![vec![1; width + 1]];
        let mut count = 1;
        for dropped in 1..=most_dropped {
            let mut row = vec![0; width + 1];
            (1..=width).for_each(|n| row[n] = row[n - 1] + binomials[dropped - 1][n - 1]);
            count += row[width];
            if count > MOST_SUBSETS {
                return Err(Error::Limit(format!(
                    "{width} series have more than 2,097,152 sub-portfolios of {smallest} or more. Raise the smallest size {MinSize} to at least {}, or select fewer series {Columns}.",
                    width + 1 - dropped
                )));
            }
            binomials.push(row);
        }
        let head = width - LONGEST_TAIL.min(width / 2);
        let within = |mask: &u32, most: usize| mask.count_ones() as usize <= most;
        let mut tails: Vec<u32> = (0..1 << (width - head)).filter(|mask| within(mask, most_dropped)).collect();
        tails.sort_by_key(|mask| mask.count_ones());
        let mut levels = Vec::new();
        let mut first = 0;
        for (dropped, heads) in binomials.iter().enumerate().take(head + 1) {
            let tails = tails.partition_point(|mask| within(mask, most_dropped - dropped));
            levels.push(Level { nodes: first..first + heads[head] * tails, tails });
            first += heads[head] * tails;
        }
        Ok(Self { width, head, tails, levels, binomials })
    }

    pub fn count(&self) -> usize {
        self.levels.last().map_or(0, |level| level.nodes.end)
    }

    pub fn most_dropped(&self) -> usize {
        self.binomials.len() - 1
    }

    /// The number of series in a node.
    pub fn size(&self, node: usize) -> usize {
        let (dropped, level) = self.level_of(node);
        self.width - dropped - self.tails[(node - level.nodes.start) % level.tails].count_ones() as usize
    }

    /// The series that a node leaves out, ascending.
    pub fn dropped(&self, node: usize) -> Vec<usize> {
        let (count, level) = self.level_of(node);
        let place = node - level.nodes.start;
        let mut dropped = self.head_at(count, place / level.tails);
        let mask = self.tails[place % level.tails];
        dropped.extend((self.head..self.width).filter(|series| mask >> (series - self.head) & 1 == 1));
        dropped
    }

    /// The series of a node, ascending.
    pub fn members(&self, node: usize) -> Vec<usize> {
        let dropped = self.dropped(node);
        (0..self.width).filter(|series| !dropped.contains(series)).collect()
    }

    /// The node that leaves out these ascending series; `None` if it is too small to have been tested.
    #[cfg(any(feature = "cli", test))]
    pub fn node_without(&self, dropped: &[usize]) -> Option<usize> {
        if dropped.len() > self.most_dropped() {
            return None;
        }
        let (head, tail) = dropped.split_at(dropped.partition_point(|&series| series < self.head));
        // This counts the choices of as many head series that come after this one in dictionary order.
        let later: usize = head
            .iter()
            .enumerate()
            .map(|(place, series)| self.binomials[head.len() - place][self.head - 1 - series])
            .sum();
        let mask: u32 = tail.iter().map(|series| 1 << (series - self.head)).sum();
        let level = &self.levels[head.len()];
        Some(level.nodes.end - (later + 1) * level.tails + self.tails.iter().position(|&other| other == mask)?)
    }

    /// The node that leaves out these two ascending head series, where no node leaves out more.
    #[inline(always)]
    pub(super) fn node_of_pair(&self, first: usize, second: usize) -> usize {
        self.levels[2].nodes.end - self.binomials[2][self.head - first] + (second - first - 1)
    }

    /// Splits the nodes into runs from one level: bands, or else whole heads with about `nodes` nodes in all.
    pub(super) fn runs(&self, nodes: usize) -> Vec<Range<usize>> {
        let band = |firsts: Range<usize>| {
            self.node_of_pair(firsts.start, firsts.start + 1)..self.node_of_pair(firsts.end - 1, self.head - 1) + 1
        };
        let split = |(dropped, level): (usize, &Level)| -> Vec<Range<usize>> {
            if self.has_bands(dropped) {
                pieces(0..self.head - 1, BAND).map(band).collect()
            } else {
                pieces(level.nodes.clone(), nodes.next_multiple_of(4 * level.tails)).collect()
            }
        };
        self.levels.iter().enumerate().flat_map(split).collect()
    }

    /// The first dropped series of a run's nodes, if the run is a band.
    pub(super) fn band(&self, run: &Range<usize>) -> Option<Range<usize>> {
        let (dropped, _) = self.level_of(run.start);
        self.has_bands(dropped).then(|| self.dropped(run.start)[0]..self.dropped(run.end - 1)[0] + 1)
    }

    /// Whether the level that drops this many head series is cut into bands. A narrow panel has too few to gain.
    fn has_bands(&self, dropped: usize) -> bool {
        dropped == 2 && self.most_dropped() == 2 && self.head > 4 * BAND
    }

    pub(super) fn batch(&self, run: &Range<usize>) -> Batch {
        let (count, level) = self.level_of(run.start);
        let head = |node: usize| self.head_at(count, (node - level.nodes.start) / level.tails);
        Batch { heads: run.clone().step_by(level.tails).map(head).collect(), tails: level.tails }
    }

    fn level_of(&self, node: usize) -> (usize, &Level) {
        let dropped = self.levels.partition_point(|level| level.nodes.end <= node);
        (dropped, &self.levels[dropped])
    }

    /// The choice of `count` head series at this place in dictionary order.
    fn head_at(&self, count: usize, place: usize) -> Vec<usize> {
        // The number of choices after it is a sum of one binomial for each of its series, as in `node_without`. Taking off
        // the largest binomial that fits, again and again, recovers those series.
        let mut later = self.binomials[count][self.head] - 1 - place;
        let choose = |binomials: &Vec<usize>| {
            let above = binomials.partition_point(|&ways| ways <= later) - 1;
            later -= binomials[above];
            self.head - 1 - above
        };
        self.binomials[1..=count].iter().rev().map(choose).collect()
    }
}
