//! The maximum of a function of one variable.

/// Where a function is largest, and its value there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Maximum {
    pub at: f64,
    pub value: f64,
}

/// Brent's method on `[low, high]`, to within `tolerance` in the argument.
///
/// The ends are tried too, so a maximum on the boundary is returned as exactly `low` or `high`.
pub fn maximise(mut function: impl FnMut(f64) -> f64, low: f64, high: f64, tolerance: f64) -> Maximum {
    const GOLDEN: f64 = 0.381_966_011_250_105_1;
    // Golden sections alone shrink any bracket to rounding error in fewer steps than this.
    const MOST_STEPS: usize = 200;

    let mut probe = |at: f64| Maximum { at, value: function(at).max(f64::NEG_INFINITY) };
    let (mut left, mut right) = (low, high);
    let mut best = probe(left + GOLDEN * (right - left));
    let (mut second, mut third) = (best, best);
    let (mut step, mut earlier_step) = (0.0_f64, 0.0_f64);
    for _ in 0..MOST_STEPS {
        let least_step = tolerance / 2.0 + 4.0 * f64::EPSILON * best.at.abs();
        if (best.at - left).max(right - best.at) <= 2.0 * least_step {
            break;
        }
        let wider_side = if best.at - left < right - best.at { right - best.at } else { left - best.at };
        let to_vertex = vertex_offset(best, second, third);
        let inside = (left + least_step..right - least_step).contains(&(best.at + to_vertex));
        (step, earlier_step) =
            if inside && earlier_step.abs() > least_step && to_vertex.abs() < earlier_step.abs() / 2.0 {
                (to_vertex, step)
            } else {
                (GOLDEN * wider_side, wider_side)
            };
        let next = probe(best.at + if step.abs() >= least_step { step } else { least_step.copysign(wider_side) });
        if next.value >= best.value {
            *(if next.at < best.at { &mut right } else { &mut left }) = best.at;
            (best, second, third) = (next, best, second);
        } else {
            *(if next.at < best.at { &mut left } else { &mut right }) = next.at;
            if next.value >= second.value || second.at == best.at {
                (second, third) = (next, second);
            } else if next.value >= third.value || third.at == best.at || third.at == second.at {
                third = next;
            }
        }
    }
    [low, high].into_iter().map(probe).fold(best, |best, end| if end.value >= best.value { end } else { best })
}

/// From `a` to the vertex of the parabola through three points; not finite if they lie on a line.
fn vertex_offset(a: Maximum, b: Maximum, c: Maximum) -> f64 {
    let first = (a.at - b.at) * (a.value - c.value);
    let second = (a.at - c.at) * (a.value - b.value);
    ((a.at - c.at) * second - (a.at - b.at) * first) / (2.0 * (first - second))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_an_inner_maximum_in_few_steps() {
        let mut calls = 0;
        let found = maximise(
            |x| {
                calls += 1;
                3.0 * x.ln() - x
            },
            0.01,
            50.0,
            1e-6,
        );
        assert!((found.at - 3.0).abs() < 1e-6, "{found:?}");
        assert!(calls < 25, "{calls}");
    }

    #[test]
    fn returns_a_maximum_on_the_boundary_exactly() {
        assert_eq!(maximise(|x| -x, 0.0, 50.0, 1e-6).at, 0.0);
        assert_eq!(maximise(|x| x, 0.0, 50.0, 1e-6).at, 50.0);
    }
}
