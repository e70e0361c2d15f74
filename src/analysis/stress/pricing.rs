//! Black-Scholes values of the option book, tabulated so that a path costs one look-up an option.

use super::contracts::{Options, TRADING_DAYS};
use crate::stats::normal;

const CELLS: usize = 4096;
/// A shock x has its place x/(|x| + BEND) in the table, which so covers every shock, and the usual ones finely.
const BEND: f64 = 4.0;
/// Normal shocks are cut off here, where no simulation reaches, to keep the table's ends finite.
const LARGEST_SHOCK: f64 = 9.0;

#[derive(Clone, Copy)]
pub enum Side {
    Call,
    Put,
}

impl Options {
    pub(super) fn premium(&self) -> f64 {
        self.calls as f64 * self.today(Side::Call) + self.puts as f64 * self.today(Side::Put)
    }

    /// What the seller of one option loses over the horizon if its asset's normal shock is `shock`.
    pub(super) fn loss(&self, side: Side, shock: f64) -> f64 {
        let years = self.horizon_days / TRADING_DAYS;
        let growth = (self.drift - self.volatility.powi(2) / 2.0) * years + self.volatility * years.sqrt() * shock;
        self.value(side, self.spot(side) * growth.exp(), self.expiry_months / 12.0 - years) - self.today(side)
    }

    fn spot(&self, side: Side) -> f64 {
        match side {
            Side::Call => self.call_spot,
            Side::Put => self.put_spot,
        }
    }

    fn today(&self, side: Side) -> f64 {
        self.value(side, self.spot(side), self.expiry_months / 12.0)
    }

    fn value(&self, side: Side, spot: f64, years: f64) -> f64 {
        let sign = match side {
            Side::Call => 1.0,
            Side::Put => -1.0,
        };
        // At expiry the spread is all but 0, and the formula gives the payoff.
        let spread = (self.volatility * years.sqrt()).max(1e-12);
        let strike = self.strike * (-self.rate * years).exp();
        let upper = (spot / strike).ln() / spread + spread / 2.0;
        sign * (spot * normal::cdf(sign * upper) - strike * normal::cdf(sign * (upper - spread)))
    }
}

/// The loss on a call and on a put against the copula's own variable.
pub struct Revaluation {
    calls: usize,
    call: Vec<f64>,
    put: Vec<f64>,
}

impl Revaluation {
    /// `normal_shock` turns the copula's variable into the normal shock of the same probability.
    pub fn new(options: &Options, normal_shock: impl Fn(f64) -> f64) -> Self {
        let shock = |node: usize| {
            let place = 2.0 * node.min(CELLS) as f64 / CELLS as f64 - 1.0;
            normal_shock(BEND * place / (1.0 - place.abs())).clamp(-LARGEST_SHOCK, LARGEST_SHOCK)
        };
        // One node more than the cells need, for a place that rounds to the very end.
        let shocks: Vec<f64> = (0..CELLS + 2).map(shock).collect();
        let table = |side: Side| shocks.iter().map(|&shock| options.loss(side, shock)).collect();
        Self { calls: options.calls, call: table(Side::Call), put: table(Side::Put) }
    }

    /// The book's loss when the copula's variables are `stretch` times `normals`, those of the calls first.
    pub fn loss(&self, normals: &[f64], stretch: f64) -> f64 {
        let bend = BEND / stretch;
        let total = |table: &[f64], normals: &[f64]| -> f64 {
            let one = |x: &f64| {
                let place = (x / (x.abs() + bend) + 1.0) * (CELLS / 2) as f64;
                let cell = place as u32;
                let (low, high) = (table[cell as usize], table[cell as usize + 1]);
                low + (high - low) * (place - f64::from(cell))
            };
            normals.iter().map(one).sum()
        };
        let (calls, puts) = normals.split_at(self.calls);
        total(&self.call, calls) + total(&self.put, puts)
    }
}
