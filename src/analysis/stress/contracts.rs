//! The options that the book sells, their market, and the size of the simulation.

use serde::{Deserialize, Serialize};

use crate::error::require_within;
use crate::setting::Setting::{Level, Paths};
use crate::setting::naming;
use crate::stats::random::DEFAULT_SEED;
use crate::{Error, Result};

pub const TRADING_DAYS: f64 = 250.0;
/// The fewest paths beyond the Value-at-Risk from which it and its error can be read.
pub const LEAST_IN_TAIL: f64 = 20.0;

/// The book, the market and the simulation. The defaults are the paper's at-the-money book.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The number of calls sold; 50.
    pub calls: usize,
    /// The number of puts sold; 50.
    pub puts: usize,
    /// The strike of every option; 100.
    pub strike: f64,
    /// Today's price of the assets under the calls; 100.
    pub call_spot: f64,
    /// Today's price of the assets under the puts; 100.
    pub put_spot: f64,
    /// The months until the options expire; 2.
    pub expiry_months: f64,
    /// The yearly volatility of every asset; 0.3.
    pub volatility: f64,
    /// The yearly drift of every asset; 0.
    pub drift: f64,
    /// The yearly interest rate; 0.05.
    pub rate: f64,
    /// The days over which the loss is measured, of 250 a year; 7.
    pub horizon_days: f64,
    /// The level of the Value-at-Risk; 0.99.
    pub level: f64,
    /// The number of simulated paths; 200,000.
    pub paths: usize,
    /// The seed of the simulation.
    #[serde(skip)]
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            calls: 50,
            puts: 50,
            strike: 100.0,
            call_spot: 100.0,
            put_spot: 100.0,
            expiry_months: 2.0,
            volatility: 0.3,
            drift: 0.0,
            rate: 0.05,
            horizon_days: 7.0,
            level: 0.99,
            paths: 200_000,
            seed: DEFAULT_SEED,
        }
    }
}

impl Options {
    pub(super) fn require(&self) -> Result<()> {
        require_within(naming!("The number of calls " Calls ""), self.calls, 0..=500)?;
        require_within(naming!("The number of puts " Puts ""), self.puts, 0..=500)?;
        require_within(naming!("The number of options " Calls " " Puts ""), self.calls + self.puts, 2..=1000)?;
        require_within(naming!("The strike " Strike ""), self.strike, 0.01..=1e6)?;
        require_within(naming!("The price under the calls " CallSpot ""), self.call_spot, 0.01..=1e6)?;
        require_within(naming!("The price under the puts " PutSpot ""), self.put_spot, 0.01..=1e6)?;
        require_within(naming!("The expiry in months " ExpiryMonths ""), self.expiry_months, 0.05..=120.0)?;
        require_within(naming!("The volatility " Volatility ""), self.volatility, 0.001..=2.0)?;
        require_within(naming!("The drift " Drift ""), self.drift, -1.0..=1.0)?;
        require_within(naming!("The interest rate " Rate ""), self.rate, -0.1..=0.5)?;
        require_within(naming!("The horizon in days " HorizonDays ""), self.horizon_days, 0.1..=TRADING_DAYS)?;
        require_within(naming!("The level " Level ""), self.level, 0.5..=0.9999)?;
        require_within(naming!("The number of paths " Paths ""), self.paths, 1000..=2_000_000)?;
        if self.horizon_days / TRADING_DAYS > self.expiry_months / 12.0 {
            return Err(Error::InvalidOption(
                naming!("The options expire before the horizon. Shorten the horizon " HorizonDays ", or lengthen the expiry " ExpiryMonths ".").into(),
            ));
        }
        let needed = (LEAST_IN_TAIL / (1.0 - self.level)).round();
        if (self.paths as f64) < needed {
            return Err(Error::InvalidOption(format!(
                "A level of {} needs at least {needed} paths. Add paths {Paths}, or lower the level {Level}.",
                self.level
            )));
        }
        Ok(())
    }
}
