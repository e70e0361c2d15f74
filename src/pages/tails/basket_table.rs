//! What the pair matrix and the baskets page share: the finding, and a table whose cells are made on demand.

use std::sync::Arc;

use super::scales::{nu_decimals, nu_text};
use super::{basket_notes, inputs};
use crate::Result;
use crate::analysis::tails::{self, Baskets, Extremes};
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
        Self::of(context, tails::run_baskets(context.panel()?, size, &inputs::options(context)?, context.progress)?)
    }

    pub fn of(context: &Context, all: Baskets) -> Result<Self> {
        Ok(Self { panel: context.panel()?.clone(), all, alpha: context.settings.tails.alpha })
    }

    /// The finding and the notes, with no rows yet.
    pub fn figure(&self) -> Figure {
        let (tested, rejected, extremes) = (self.count(), self.all.rejected(self.alpha), self.all.extremes(self.alpha));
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
            "The Gaussian copula is {}rejected at {} for {which}",
            if rejected == 0 { "not " } else { "" },
            format::level(self.alpha)
        );
        let (headline, evidence) = match extremes {
            Extremes::Found => (
                format!("The paper's test sees joint extremes in {which}"),
                format!(
                    "It rejects the Gaussian at {}, with no allowance for shifts in correlation; the {} ν is {}.",
                    format::level(self.alpha),
                    if tested == 1 { "best" } else { "median" },
                    nu_text(self.all.median_nu())
                ),
            ),
            Extremes::InDoubt => (
                "Too little data to tell joint extremes from noise".to_owned(),
                format!(
                    "{test}, but on so few {}s of such alike series noise can do that too.",
                    self.panel.step().noun()
                ),
            ),
            Extremes::NotShown => (
                format!("No {} shows clearly more joint extremes than correlation explains", kind("")),
                format!("{test}{}.", if rejected > 0 { ", but for none once their number is allowed for" } else { "" }),
            ),
        };
        let figure = Figure::new(Verdict::of_test(extremes == Extremes::Found), headline)
            .evidence(evidence)
            .notes(basket_notes(&self.panel, &self.all));
        match self.link(0).filter(|_| extremes == Extremes::Found) {
            Some(link) => figure.lead("Test the clearest against chance", link),
            None => figure,
        }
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
