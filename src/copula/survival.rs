//! The law of 1 − U, which swaps a family's lower and upper corners.

use std::sync::Arc;

use super::law::{Law, inside};
use crate::stats::random::Generator;

#[derive(Debug)]
pub struct Survival(pub Arc<dyn Law>);

impl Law for Survival {
    fn draw(&self, generator: &mut Generator, row: &mut [f64]) {
        self.0.draw(generator, row);
        row.iter_mut().for_each(|u| *u = 1.0 - *u);
    }

    fn score(&self, u: f64) -> f64 {
        self.0.score(inside(1.0 - u))
    }

    fn log_density(&self, x: f64, y: f64) -> f64 {
        self.0.log_density(x, y)
    }

    fn distribution(&self, u: f64, v: f64) -> f64 {
        u + v - 1.0 + self.0.distribution(1.0 - u, 1.0 - v)
    }

    fn parameter(&self) -> f64 {
        self.0.parameter()
    }

    fn tau(&self) -> f64 {
        self.0.tau()
    }

    fn rho(&self) -> f64 {
        self.0.rho()
    }

    fn lower_tail(&self) -> f64 {
        self.0.upper_tail()
    }

    fn upper_tail(&self) -> f64 {
        self.0.lower_tail()
    }
}
