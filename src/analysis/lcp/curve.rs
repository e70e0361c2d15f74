//! The log-likelihood of any interval of rows, maximised over θ in constant time.
//!
//! Each row's log-density is held with its first two derivatives at fixed nodes. Running sums then give an interval's
//! curve by one subtraction, and a quintic joins each node to the next.

use std::ops::Range;

use super::quintic::Quintic;

/// At most 64, since one word holds the signs of the slopes.
pub const NODES: usize = 48;

pub type AtNodes = [f64; NODES];

/// A log-likelihood at the nodes, with its derivatives by the node number.
#[derive(Clone)]
#[repr(align(64))]
pub struct Curve {
    pub(super) value: AtNodes,
    pub(super) slope: AtNodes,
    pub(super) bend: AtNodes,
}

/// A θ, as a fractional node number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place(pub(super) f64);

/// The maximum of a log-likelihood.
#[derive(Clone, Copy, Debug)]
pub struct Peak {
    pub place: Place,
    pub value: f64,
}

impl Curve {
    pub const ZERO: Self = Self { value: [0.0; NODES], slope: [0.0; NODES], bend: [0.0; NODES] };

    #[inline(always)]
    pub fn add(&mut self, other: &Self) {
        for node in 0..NODES {
            self.value[node] += other.value[node];
            self.slope[node] += other.slope[node];
            self.bend[node] += other.bend[node];
        }
    }

    pub fn whole(&self) -> Interval<'_> {
        Interval { before: &Self::ZERO, through: self }
    }
}

/// Running sums of the curves of consecutive rows.
pub struct Sums {
    /// Those past the last row are left over from before the sums were cleared.
    curves: Vec<Curve>,
    rows: usize,
}

impl Sums {
    pub fn with_capacity(rows: usize) -> Self {
        let mut curves = Vec::with_capacity(rows + 1);
        curves.push(Curve::ZERO);
        Self { curves, rows: 0 }
    }

    pub fn clear(&mut self) {
        self.rows = 0;
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn push(&mut self, row: Curve) {
        let (before, through) = self.next();
        *through = row;
        through.add(before);
    }

    /// Counts one more row, and gives the sum before it and the place for the sum through it.
    #[inline(always)]
    pub(super) fn next(&mut self) -> (&Curve, &mut Curve) {
        self.rows += 1;
        if self.curves.len() == self.rows {
            self.curves.push(Curve::ZERO);
        }
        let (earlier, later) = self.curves.split_at_mut(self.rows);
        (&earlier[self.rows - 1], &mut later[0])
    }

    #[inline(always)]
    pub fn over(&self, rows: Range<usize>) -> Interval<'_> {
        Interval { before: &self.curves[rows.start], through: &self.curves[rows.end] }
    }

    /// The `length` rows before row `end`.
    #[inline(always)]
    pub fn last(&self, length: usize, end: usize) -> Interval<'_> {
        self.over(end - length..end)
    }
}

/// The log-likelihood of consecutive rows.
#[derive(Clone, Copy)]
pub struct Interval<'a> {
    before: &'a Curve,
    through: &'a Curve,
}

impl Interval<'_> {
    /// The maximum over the whole range of θ. Nothing makes the curve concave, so every local maximum is tried.
    #[inline(always)]
    pub fn peak(self) -> Peak {
        let mut rising = 0_u64;
        for node in 0..NODES {
            rising |= u64::from(self.through.slope[node] > self.before.slope[node]) << node;
        }
        let mut best = Peak { place: Place(0.0), value: 0.0 };
        let mut last_rises = rising & !(rising >> 1);
        while last_rises != 0 {
            let node = last_rises.trailing_zeros() as usize;
            last_rises &= last_rises - 1;
            let (fraction, value) = if node == NODES - 1 { (0.0, self.at(node)[0]) } else { self.cell(node).top() };
            if value > best.value {
                best = Peak { place: Place(node as f64 + fraction), value };
            }
        }
        best
    }

    pub fn value(self, place: Place) -> f64 {
        let (cell, fraction) = self.cell_around(place);
        cell.value(fraction)
    }

    /// The derivative by θ, up to a positive factor that depends on the place alone.
    pub fn score(self, place: Place) -> f64 {
        let (cell, fraction) = self.cell_around(place);
        cell.slope(fraction)
    }

    #[inline(always)]
    fn at(self, node: usize) -> [f64; 3] {
        let Self { before, through } = self;
        [
            through.value[node] - before.value[node],
            through.slope[node] - before.slope[node],
            through.bend[node] - before.bend[node],
        ]
    }

    #[inline(always)]
    fn cell(self, node: usize) -> Quintic {
        Quintic::joining(self.at(node), self.at(node + 1))
    }

    fn cell_around(self, place: Place) -> (Quintic, f64) {
        let node = (place.0 as usize).min(NODES - 2);
        (self.cell(node), place.0 - node as f64)
    }
}
