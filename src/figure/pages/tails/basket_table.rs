//! What the pair matrix and the baskets page share: the finding, and a table whose cells are made on demand.

use std::sync::Arc;

use super::{basket_notes, nu_decimals, nu_text, results};
use crate::Result;
use crate::analysis::tails::Baskets;
use crate::data::Panel;
use crate::figure::{Cell, Column, Context, Figure, Link, Page, Rows, Table, Verdict, format};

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
        let (tested, rejected) = (self.count(), self.all.rejected(self.alpha));
        let (level, nu) = (format::level(self.alpha), nu_text(self.all.median_nu()));
        let found = self.all.beats_chance(self.alpha);
        let baskets = if self.all.size() == 2 { "pairs".to_owned() } else { format!("baskets of {}", self.all.size()) };
        let share = format!("{} of the {} {baskets}", format::count(rejected), format::count(tested));
        let only = if self.all.size() == 2 {
            "the only pair".to_owned()
        } else {
            format!("the only basket of {}", self.all.size())
        };
        let text = match (tested, rejected, found) {
            (1, 0, _) => format!("The Gaussian copula is not rejected at {level} for {only}."),
            (1, ..) => format!("The Gaussian copula is rejected at {level} for {only}, whose ν is {nu}."),
            (_, 0, _) => format!(
                "The Gaussian copula is rejected at {level} for none of the {} {baskets}.",
                format::count(tested)
            ),
            (_, _, true) => format!("The Gaussian copula is rejected at {level} for {share}; the median ν is {nu}."),
            (_, _, false) => format!(
                "The Gaussian copula is rejected at {level} for {share}, but for none once the number of tests is allowed for."
            ),
        };
        let figure = Figure::new(Verdict::of_test(found), text).notes(basket_notes(&self.panel, &self.all));
        match self.link(0).filter(|_| found) {
            Some(link) => figure.lead("Open the clearest", link),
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
