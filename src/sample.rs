//! The data that is built in.

use crate::copula::scenario::samples;
use crate::data::{self, Dataset, ImportOptions, Series, Source, ValueKind};
use crate::{Progress, Result};

/// The simulated samples keep this seed, so that the seed of an analysis does not change its data.
const SEED: u64 = 1;

/// The European Central Bank's reference rates in units per euro, the dollar's first. `assets/fx.py` writes the file.
const EURO_RATES: &[u8] = include_bytes!("../assets/fx.csv");
/// The same from 2003 to 2013, the yen's first, for the currencies that borrowed yen were invested in.
const CARRY_RATES: &[u8] = include_bytes!("../assets/yen.csv");

/// A dataset that is built in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Sample {
    /// Real: the dollar price of nine currencies since 1999.
    Fx,
    /// Simulated: 11 trading books with P&L and VaR, of which a group starts moving together.
    Books,
    /// Simulated: six series with a jump in Clayton's θ.
    Jump,
    /// Simulated: a Gaussian panel in which nothing changes.
    Calm,
    /// Real: the yen price of seven high-yielding currencies, 2003 to 2013.
    Yen,
}

impl Sample {
    /// Every sample. New ones join at the end.
    pub const ALL: &[Self] = &[Self::Fx, Self::Books, Self::Jump, Self::Calm, Self::Yen];

    /// A name for a menu.
    pub fn title(self) -> &'static str {
        match self {
            Self::Fx => "Exchange rates",
            Self::Books => "Trading books (simulated)",
            Self::Jump => "Jump in dependence (simulated)",
            Self::Calm => "Calm market (simulated)",
            Self::Yen => "Yen carry trade",
        }
    }

    /// What the data is and where it comes from, in a sentence.
    pub fn description(self) -> &'static str {
        match self {
            Self::Fx => {
                "The dollar price of nine currencies since 1999, derived from the European Central Bank's euro \
                 reference rates by dividing the dollar's rate by each currency's."
            }
            Self::Books => "Simulated P&L and VaR of 11 trading books, of which a known group starts moving together.",
            Self::Jump => "Six simulated series whose Clayton θ jumps.",
            Self::Calm => "A simulated Gaussian panel in which there is nothing to find.",
            Self::Yen => {
                "The yen price of seven high-yielding currencies from 2003 to 2013, derived from the European Central \
                 Bank's euro reference rates by dividing the yen's rate by each currency's."
            }
        }
    }

    /// The data, which is the same every time.
    ///
    /// # Errors
    /// Only through a defect in comove.
    pub fn load(self) -> Result<Dataset> {
        match self {
            Self::Fx => self.cross_rates(EURO_RATES, Some("EUR")),
            Self::Yen => self.cross_rates(CARRY_RATES, None),
            Self::Books => samples::books(SEED),
            Self::Jump => samples::jump(SEED),
            Self::Calm => samples::calm(SEED),
        }
    }

    /// The price of each currency in the first one of a file of euro rates, after that of the `euro` if it is wanted.
    fn cross_rates(self, file: &[u8], euro: Option<&str>) -> Result<Dataset> {
        let source = Source::Bytes { name: "rates.csv".into(), bytes: file.into() };
        let rates = data::read(&[source], &ImportOptions::default(), &Progress::default())?;
        let (home, others) = (&rates.series()[0].values.0, &rates.series()[1..]);
        let priced = |other: &Series| {
            Series::new(&other.name, home.iter().zip(&other.values.0).map(|(home, rate)| home / rate).collect())
        };
        let euro = euro.map(|name| Series::new(name, home.clone()));
        let series = euro.into_iter().chain(others.iter().map(priced)).collect();
        let notes = vec![self.description().to_owned()];
        Dataset::generated(self.title(), rates.stamps().to_vec(), series, ValueKind::Prices, notes, None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::{Preparation, prepare};

    #[test]
    fn every_sample_is_complete_and_survives_saving() {
        for (&sample, width) in Sample::ALL.iter().zip([9, 11, 6, 6, 7]) {
            let panel =
                |dataset: &Dataset| prepare(dataset, &Preparation::default(), &Progress::default()).unwrap().residuals;
            let dataset = sample.load().unwrap();
            let saved = serde_json::from_str(&serde_json::to_string(&dataset).unwrap()).unwrap();
            assert_eq!((dataset.name(), panel(&dataset).width()), (sample.title(), width));
            assert!(panel(&saved).columns().eq(panel(&dataset).columns()));
        }
    }

    #[test]
    fn exchange_rates_are_dollar_prices() {
        let rates = Sample::Fx.load().unwrap();
        assert_eq!(rates.names().collect::<Vec<_>>(), ["EUR", "JPY", "GBP", "CHF", "AUD", "CAD", "NZD", "SEK", "NOK"]);
        assert_eq!([0, 2].map(|series| rates.series()[series].values.0[0]), [1.1789, 1.1789 / 0.7111]);
    }

    #[test]
    fn the_carry_trade_is_in_yen_prices() {
        let rates = Sample::Yen.load().unwrap();
        assert_eq!(rates.names().collect::<Vec<_>>(), ["AUD", "NZD", "ZAR", "KRW", "PLN", "HUF", "NOK"]);
        assert_eq!((rates.stamps().len(), rates.series()[0].values.0[0]), (2_819, 124.4 / 1.8554));
    }
}
