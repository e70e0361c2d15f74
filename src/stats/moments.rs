//! The shape of a sample: its first four moments, and the test of normality built on them.

use statrs::distribution::{ChiSquared, ContinuousCDF};

use super::summary::mean;

/// A sample that is not constant, as its mean, its spread, and scores with mean 0 and mean square 1.
pub struct Scores {
    pub mean: f64,
    /// The root mean square about the mean.
    pub spread: f64,
    pub scores: Vec<f64>,
}

impl Scores {
    pub fn of(values: &[f64]) -> Option<Self> {
        if values.iter().all(|&value| value == values[0]) {
            return None;
        }
        // Scaling first keeps the squares of any finite values finite.
        let largest = values.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
        let mut scores: Vec<f64> = values.iter().map(|value| value / largest).collect();
        let centre = mean(&scores);
        let spread = (scores.iter().map(|score| (score - centre).powi(2)).sum::<f64>() / scores.len() as f64).sqrt();
        scores.iter_mut().for_each(|score| *score = (*score - centre) / spread);
        (spread > 0.0).then_some(Self { mean: centre * largest, spread: spread * largest, scores })
    }

    pub fn skewness(&self) -> f64 {
        self.moment(3)
    }

    /// 3 for a normal.
    pub fn kurtosis(&self) -> f64 {
        self.moment(4)
    }

    pub fn jarque_bera_p(&self) -> f64 {
        let departure = self.skewness().powi(2) + (self.kurtosis() - 3.0).powi(2) / 4.0;
        chi_squared_p(self.scores.len() as f64 / 6.0 * departure, 2)
    }

    #[inline]
    fn moment(&self, power: i32) -> f64 {
        self.scores.iter().map(|score| score.powi(power)).sum::<f64>() / self.scores.len() as f64
    }
}

/// The chance that χ² with one or more degrees of freedom reaches `statistic`.
pub fn chi_squared_p(statistic: f64, degrees: usize) -> f64 {
    ChiSquared::new(degrees as f64).map_or(1.0, |law| law.sf(statistic.max(0.0)))
}
