//! What the pair matrix and the baskets page share: the finding, and a table whose cells are made on demand.

use std::sync::Arc;

use super::{basket_notes, nu_decimals, nu_text, results};
use crate::Result;
use crate::analysis::tails::Baskets;
use crate::chart::{Cell, Column, Link, Rows, Table, format};
use crate::data::Panel;
use crate::pages::{Context, Figure, Verdict};
use crate::session::Page;

#[derive(Clone)]
pub struct BasketRows {
    pub panel: Panel,
    pub all: Baskets,
    alpha: f64,
}

impl BasketRows {
    pub fn new(context: &Context, size: usize) -> Result<Self> {
        let (panel, all) = (context.panel()?.clone(), results::fitted_baskets(context, size)?);
        Ok(Self { panel, all, alpha: context.settings.tails.alpha })
    }

    /// The finding and the notes, with no rows yet.
    pub fn figure(&self) -> Figure {
        const CLAIM: &str = "come together more than correlation says";
        let (tested, rejected) = (self.count(), self.all.rejected(self.alpha));
        let (level, nu) = (format::level(self.alpha), nu_text(self.all.median_nu()));
        let kind = |plural: &str| match self.all.size() {
            2 => format!("pair{plural}"),
            size => format!("basket{plural} of {size}"),
        };
        let all = format!("{} {}", format::count(tested), kind("s"));
        let which = match rejected {
            _ if tested == 1 => format!("the only {}", kind("")),
            0 => format!("any of the {all}"),
            _ if rejected == tested => format!("all {all}"),
            _ => format!("{} of the {all}", format::count(rejected)),
        };
        let test = format!(
            "the Gaussian copula is {}rejected at {level} for {which}",
            if rejected == 0 { "not " } else { "" }
        );
        let beats_chance = self.all.beats_chance(self.alpha);
        let found = beats_chance && !self.is_in_doubt();
        let text = if found {
            let typical = if tested == 1 { "best" } else { "median" };
            format!("Extremes {CLAIM}: {test}. The {typical} ν is {nu}; the smaller, the stronger the effect.")
        } else if beats_chance {
            format!(
                "The test cannot tell whether extremes {CLAIM}: {test}, but on so few rows of such alike series noise \
                 can do that too."
            )
        } else if rejected > 0 {
            format!(
                "No clear evidence that extremes {CLAIM}: {test}, but for none once the number of tests is allowed for."
            )
        } else {
            format!("No evidence that extremes {CLAIM}: {test}.")
        };
        let figure = Figure::new(Verdict::of_test(found), text).notes(basket_notes(&self.panel, &self.all));
        match self.link(0).filter(|_| found) {
            Some(link) => figure.lead("Open the clearest", link),
            None => figure,
        }
    }

    /// Whether every rejection that beats chance could come from noise that the p-values do not allow for.
    fn is_in_doubt(&self) -> bool {
        let clearest = &self.all.baskets[..self.all.rejected(self.alpha / self.count() as f64)];
        self.all.scaling.simulated.is_none() && clearest.iter().all(|basket| basket.fragile)
    }

    pub fn table(self) -> Table {
        let mut columns = vec![
            Column::new("Series", "The series of the basket"),
            Column::new("ν", "The degrees of freedom that fit best; the fewer, the more extremes come together"),
            Column::new("Λ", "The evidence against the Gaussian copula: twice the log-likelihood that it gives up"),
            Column::new("p-value", "The chance of so large a Λ under the Gaussian copula, for this basket alone"),
        ];
        if self.all.size() == 2 {
            columns.push(Column::new("ρ", "The correlation sin(πτ/2), from Kendall's τ"));
            columns.push(Column::new(
                "λ",
                "Tail dependence: the chance that one is at an extreme given that the other is",
            ));
        }
        let title = if self.all.size() == 2 { "Pairs".to_owned() } else { format!("Baskets of {}", self.all.size()) };
        Table { title, columns, rows: Arc::new(self) }
    }
}

impl Rows for BasketRows {
    fn count(&self) -> usize {
        self.all.baskets.len()
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        let basket = &self.all.baskets[row];
        let name = |series: usize| format::shortened(self.panel.name(series), 24);
        match column {
            // A large basket is known by what it lacks.
            0 if self.all.size() > 6 && self.panel.width() - self.all.size() <= 6 => {
                let absent: Vec<String> =
                    (0..self.panel.width()).filter(|place| !basket.series.contains(place)).map(name).collect();
                Cell::Text(if absent.is_empty() {
                    "All".into()
                } else {
                    format!("All but {}", format::list(absent, 6))
                })
            }
            0 => Cell::Text(format::list(basket.series.iter().copied().map(name), 12)),
            1 => Cell::Number(basket.nu, nu_decimals(basket.nu)),
            2 => Cell::Number(basket.gaussian_statistic, 1),
            3 => Cell::PValue(self.all.scaling.p_value(basket.gaussian_statistic)),
            4 => Cell::number(basket.correlation, 3),
            _ => Cell::number(basket.tail_dependence(), 3),
        }
    }

    fn link(&self, row: usize) -> Option<Link> {
        Some(Link::to(Page::TailCurve).of(self.all.baskets[row].series.iter().map(|&series| self.panel.id(series))))
    }

    fn stands_out(&self, row: usize) -> bool {
        self.all.scaling.p_value(self.all.baskets[row].gaussian_statistic) < self.alpha
    }
}
