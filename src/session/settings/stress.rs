//! The settings of the stress calculators.

use serde::{Deserialize, Serialize};

use crate::analysis::stress;
use crate::session::Page;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// In place of the ν fitted to the data.
    pub nu: Option<f64>,
    /// In place of the mean correlation fitted to the data.
    pub correlation: Option<f64>,
    /// The joint fall that the finding is about, in standard deviations.
    pub fall: f64,
    pub falls: stress::falls::Options,
    pub book: stress::book::Options,
    pub defaults: stress::defaults::Options,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            nu: None,
            correlation: None,
            fall: 3.0,
            falls: Default::default(),
            book: Default::default(),
            defaults: Default::default(),
        }
    }
}

impl Settings {
    /// Sets ν, the correlation and the inputs of one calculator's page to those of its table in the paper.
    pub fn set_paper_inputs(&mut self, page: Page) {
        let paper = Self::default();
        let (nu, correlation) = match page {
            Page::OptionBook => {
                self.book = paper.book;
                self.book.paths = 1_000_000;
                (9.0, 0.0)
            }
            Page::Defaults => {
                self.defaults = paper.defaults;
                (9.0, 0.2)
            }
            _ => {
                (self.fall, self.falls) = (paper.fall, paper.falls);
                (6.0, 0.38)
            }
        };
        (self.nu, self.correlation) = (Some(nu), Some(correlation));
    }
}
