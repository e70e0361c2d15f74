//! Definite integrals by the tanh-sinh rule, whose nodes crowd at both ends, where copulas change fastest.

use std::f64::consts::PI;
use std::sync::LazyLock;

const STEP: f64 = 1.0 / 12.0;
/// Nodes on each side of the middle. The last lies 2e-15 from the end, so none rounds onto it.
const HALF: i32 = 37;

pub struct Node {
    pub at: f64,
    pub weight: f64,
}

static NODES: LazyLock<Vec<Node>> = LazyLock::new(|| {
    let node = |place: i32| {
        let t = f64::from(place) * STEP;
        let odds = (PI * t.sinh()).exp();
        Node { at: odds / (1.0 + odds), weight: STEP * PI * t.cosh() * odds / (1.0 + odds).powi(2) }
    };
    (-HALF..=HALF).map(node).collect()
});

/// The rule itself, for several integrals that share their work.
pub fn unit_nodes() -> &'static [Node] {
    &NODES
}

/// The integral from 0 to 1 of a bounded function that is smooth inside. The ends are never evaluated.
pub fn over_unit(mut function: impl FnMut(f64) -> f64) -> f64 {
    NODES.iter().map(|node| node.weight * function(node.at)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copes_with_a_steep_end_and_an_infinite_slope() {
        assert!((over_unit(|x| x.powi(50)) - 1.0 / 51.0).abs() < 1e-13);
        assert!((over_unit(f64::sqrt) - 2.0 / 3.0).abs() < 1e-13);
    }
}
