//! The log-density of the Clayton copula in any dimension, as a curve over θ.

use super::curve::{AtNodes, Curve, NODES, Place, Sums};
use crate::stats::lanes::{each, keep_whole};
use crate::stats::vector::{exp, exp_each, ln, ln_each, widest};

/// The upper end of the range of θ.
pub const LARGEST_THETA: f64 = 50.0;
/// Powers are scaled by e^(−θ · this), which keeps them finite for every u down to [`SMALLEST_U`].
const SCALE_DEPTH: f64 = 10.0;
/// Ranks never come near it, and a simulated value does once in ten billion draws.
const SMALLEST_U: f64 = 1e-10;
/// The nodes whose three sums stay in the registers.
const PART: usize = 12;
/// The nodes whose logarithms or powers do.
const HALF: usize = NODES / 2;

/// One value u, in the forms that the density needs.
#[derive(Clone)]
#[repr(C, align(32))]
pub struct Powers {
    /// u^−θ, scaled.
    at_nodes: AtNodes,
    /// −ln u.
    depth: f64,
}

/// The nodes for a number of series, evenly spaced in ln(θ + offset).
pub struct Likelihood {
    width: f64,
    offset: f64,
    spacing: f64,
    theta: AtNodes,
    /// 1/θ, and 0 at θ = 0, where a series expansion takes over.
    inverse: AtNodes,
    /// The scaled powers of u = 1.
    unit: AtNodes,
    /// Σ ln(1 + jθ) over j < d, with its derivatives by θ.
    constant: Curve,
}

impl Likelihood {
    pub fn new(width: usize) -> Self {
        // A row's density is singular near θ = −1/Σ depth. Nodes must crowd towards 0 on that scale.
        let offset = 1.0 / (8.0 * width as f64);
        let spacing = (LARGEST_THETA / offset).ln_1p() / (NODES - 1) as f64;
        let theta: AtNodes = std::array::from_fn(|node| offset * (spacing * node as f64).exp_m1());
        let sum = |term: fn(f64, f64) -> f64| theta.map(|theta| (1..width).map(|j| term(j as f64, theta)).sum());
        Self {
            width: width as f64,
            offset,
            spacing,
            theta,
            inverse: theta.map(|theta| if theta > 0.0 { 1.0 / theta } else { 0.0 }),
            unit: theta.map(|theta| exp(-theta * SCALE_DEPTH)),
            constant: Curve {
                value: sum(|j, theta| (j * theta).ln_1p()),
                slope: sum(|j, theta| j / (1.0 + j * theta)),
                bend: sum(|j, theta| -(j / (1.0 + j * theta)).powi(2)),
            },
        }
    }

    pub fn theta(&self, place: Place) -> f64 {
        if place.0 >= (NODES - 1) as f64 { LARGEST_THETA } else { self.offset * (self.spacing * place.0).exp_m1() }
    }

    pub fn place(&self, theta: f64) -> Place {
        Place((theta / self.offset).ln_1p() / self.spacing)
    }

    #[inline(always)]
    pub fn powers(&self, u: f64) -> Powers {
        let depth = -ln(u.max(SMALLEST_U));
        let mut at_nodes = self.theta;
        for half in at_nodes.as_chunks_mut::<HALF>().0 {
            *half = exp_each(each(|node| half[node] * (depth - SCALE_DEPTH)));
        }
        Powers { at_nodes, depth }
    }

    /// The log-density of one row of pseudo-observations.
    pub fn of_row(&self, row: impl Iterator<Item = f64>) -> Curve {
        widest(
            #[inline(always)]
            || {
                let (mut moments, mut curve) = (Moments::ZERO, Curve::ZERO);
                for u in row {
                    moments.add(&self.powers(u));
                }
                self.density(&moments, &Curve::ZERO, &mut curve);
                curve
            },
        )
    }

    /// Adds to `sums` the log-density of a row whose powers were computed before.
    pub fn push(&self, row: &[&Powers], sums: &mut Sums) {
        widest(
            #[inline(always)]
            || {
                let (before, through) = sums.next();
                self.density(&Moments::of(row), before, through);
            },
        );
    }

    /// Makes `curve` the one `before` plus ln c = Σ ln(1 + jθ) + (1 + θ) Σ depth − (d + 1/θ) g, where
    /// g = ln(Σ u^−θ − d + 1).
    #[inline(always)]
    fn density(&self, moments: &Moments, before: &Curve, curve: &mut Curve) {
        let (width, [depth, squares, cubes], constant) = (self.width, moments.depths, &self.constant);
        let (mut g, mut g_slope, mut g_bend) = ([0.0; NODES], [0.0; NODES], [0.0; NODES]);
        // Each loop is short, so that the processor can look ahead to its next turn.
        for node in 0..NODES {
            g[node] = moments.powers[0][node] - (width - 1.0) * self.unit[node];
            let reciprocal = 1.0 / g[node];
            g_slope[node] = moments.powers[1][node] * reciprocal;
            g_bend[node] = moments.powers[2][node] * reciprocal - g_slope[node] * g_slope[node];
        }
        for half in g.as_chunks_mut::<HALF>().0 {
            keep_whole();
            *half = ln_each(*half);
        }
        for node in 0..NODES {
            let (theta, inverse) = (self.theta[node], self.inverse[node]);
            let g = g[node] + theta * SCALE_DEPTH;
            let shortfall = (g * inverse - g_slope[node]) * inverse;
            curve.value[node] =
                constant.value[node] + ((1.0 + theta) * depth - (width + inverse) * g) + before.value[node];
            g_slope[node] = constant.slope[node] + (depth + shortfall - width * g_slope[node]);
            g_bend[node] = constant.bend[node] - (2.0 * shortfall * inverse + (width + inverse) * g_bend[node]);
        }
        keep_whole();
        let (mut slope, mut bend) = (g_slope, g_bend);
        // At θ = 0 the limits come from the second and third derivatives of g.
        let second = squares - depth * depth;
        let third = cubes - 3.0 * squares * depth + 2.0 * depth.powi(3);
        curve.value[0] = before.value[0];
        slope[0] = constant.slope[0] + (1.0 - width) * depth - second / 2.0;
        bend[0] = constant.bend[0] - width * second - third / 3.0;
        // These derivatives are by θ, and the curve holds them by the node number.
        for node in 0..NODES {
            let rate = self.spacing * (self.theta[node] + self.offset);
            curve.slope[node] = slope[node] * rate + before.slope[node];
            curve.bend[node] = bend[node] * rate * rate + slope[node] * rate * self.spacing + before.bend[node];
        }
    }
}

/// Sums over the series of one row.
#[repr(C, align(32))]
struct Moments {
    /// Of the powers, times depth to the 0, 1 and 2.
    powers: [AtNodes; 3],
    /// Of depth to the 1, 2 and 3.
    depths: [f64; 3],
}

impl Moments {
    const ZERO: Self = Self { powers: [[0.0; NODES]; 3], depths: [0.0; 3] };

    #[inline(always)]
    fn add(&mut self, &Powers { ref at_nodes, depth }: &Powers) {
        for (node, power) in at_nodes.iter().enumerate() {
            self.powers[0][node] += power;
            self.powers[1][node] += power * depth;
            self.powers[2][node] += power * (depth * depth);
        }
        self.add_depth(depth);
    }

    /// What adding each of the `series` gives, but with the sums in registers.
    #[inline(always)]
    fn of(series: &[&Powers]) -> Self {
        let mut moments = Self::ZERO;
        for first in (0..NODES).step_by(PART) {
            let [mut plain, mut once, mut twice] = [[0.0; PART]; 3];
            for &Powers { at_nodes, depth } in series {
                keep_whole();
                let powers: [f64; PART] = each(|lane| at_nodes[first + lane]);
                plain = each(|lane| plain[lane] + powers[lane]);
                once = each(|lane| once[lane] + powers[lane] * depth);
                twice = each(|lane| twice[lane] + powers[lane] * (depth * depth));
            }
            moments.powers[0][first..][..PART].copy_from_slice(&plain);
            moments.powers[1][first..][..PART].copy_from_slice(&once);
            moments.powers[2][first..][..PART].copy_from_slice(&twice);
        }
        series.iter().for_each(|powers| moments.add_depth(powers.depth));
        moments
    }

    #[inline(always)]
    fn add_depth(&mut self, depth: f64) {
        let square = depth * depth;
        self.depths = [self.depths[0] + depth, self.depths[1] + square, self.depths[2] + square * depth];
    }
}

/// Kendall's τ of any two series under a Clayton copula: θ / (θ + 2).
#[cfg(any(feature = "cli", test))]
pub fn kendall_tau(theta: f64) -> f64 {
    theta / (theta + 2.0)
}

/// The chance that all `width` series crash given that one does, in the limit: λ = d^(−1/θ).
#[cfg(any(feature = "cli", test))]
pub fn lower_tail(theta: f64, width: usize) -> f64 {
    (width as f64).powf(-1.0 / theta)
}
