//! The polynomial on [0, 1] with given values and first two derivatives at both ends.

/// Coefficients from the constant up.
#[derive(Clone, Copy)]
pub struct Quintic([f64; 6]);

impl Quintic {
    /// Each end is `[value, slope, second derivative]`.
    #[inline(always)]
    pub fn joining([value, slope, bend]: [f64; 3], end: [f64; 3]) -> Self {
        // What the parabola of the first end leaves unexplained at the second.
        let (a, b, c) = (end[0] - value - slope - bend / 2.0, end[1] - slope - bend, (end[2] - bend) / 2.0);
        Self([value, slope, bend / 2.0, 10.0 * a - 4.0 * b + c, -15.0 * a + 7.0 * b - 2.0 * c, 6.0 * a - 3.0 * b + c])
    }

    #[inline(always)]
    pub fn value(self, t: f64) -> f64 {
        let (c, square) = (self.0, t * t);
        c[0] + c[1] * t + square * (c[2] + c[3] * t + square * (c[4] + c[5] * t))
    }

    #[inline(always)]
    pub fn slope(self, t: f64) -> f64 {
        let (c, square) = (self.0, t * t);
        c[1] + 2.0 * c[2] * t + square * (3.0 * c[3] + 4.0 * c[4] * t + 5.0 * c[5] * square)
    }

    #[inline(always)]
    fn bend(self, t: f64) -> f64 {
        let c = self.0;
        2.0 * c[2] + 6.0 * c[3] * t + t * t * (12.0 * c[4] + 20.0 * c[5] * t)
    }

    /// The place and value of the maximum, given that it rises at 0 and does not at 1.
    #[inline(always)]
    pub fn top(self) -> (f64, f64) {
        // Newton's method doubles the digits, so a step this short leaves an error near 1e-7.
        const LAST_STEP: f64 = 1e-3;
        // Enough for bisection alone, which takes over where the curve is too flat for Newton.
        const MOST_STEPS: usize = 30;

        let (mut low, mut high) = (0.0, 1.0);
        let mut t = self.0[1] / (self.0[1] - self.slope(1.0).min(0.0));
        for _ in 0..MOST_STEPS {
            let slope = self.slope(t);
            (low, high) = if slope > 0.0 { (t, high) } else { (low, t) };
            let step = -slope / self.bend(t);
            if !(low..=high).contains(&(t + step)) {
                t = (low + high) / 2.0;
                continue;
            }
            t += step;
            if step.abs() < LAST_STEP {
                break;
            }
        }
        (t, self.value(t))
    }
}
