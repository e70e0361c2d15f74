//! The tests of ν₀, the fitted copula, and the simulation behind the verdict.

use super::Settings;
use super::scales::nu_decimals;
use crate::Result;
use crate::analysis::tails::{Chance, Fit, GAUSSIAN_NU, Test};
use crate::chart::{Cell, Column, Record, Table};
use crate::copula::Copula;

/// The tests of the table: the ν₀ asked for, or else whole numbers near the estimate and a ladder to the Gaussian.
pub fn tested_points(fit: &Fit, settings: &Settings) -> Result<Vec<Test>> {
    let mut nus = settings.table_nus.clone();
    if nus.is_empty() {
        let near = (-2..=2).map(|step| fit.nu.round() + f64::from(step)).filter(|nu| (3.0..50.0).contains(nu));
        nus.extend(near.chain([3.0, 5.0, 10.0, 20.0, 50.0, 100.0, GAUSSIAN_NU, fit.nu, settings.nu0]));
        nus.sort_by(f64::total_cmp);
        nus.dedup();
    }
    nus.into_iter().map(|nu| fit.test(nu)).collect()
}

pub fn tests(fit: &Fit, settings: &Settings) -> Result<Table> {
    let columns = vec![
        Column::new("ν₀", "The degrees of freedom under test; 100,000 stands for the Gaussian copula"),
        Column::new("Log-likelihood", "How well the t copula with this ν₀ fits the ranks"),
        Column::new("Λ", "Twice the log-likelihood given up against the best ν"),
        Column::new("p-value", "The chance of so large a Λ if ν₀ is true"),
        Column::new("Outcome", "Of the paper's test, at the chosen level"),
    ];
    let record = |test: Test| {
        let kept = test.p_value >= settings.alpha;
        let verdict = match (test.nu == fit.nu, kept) {
            (true, _) => "Best fit",
            (false, true) => "Not rejected",
            (false, false) => "Rejected",
        };
        let cells = vec![
            Cell::Number(test.nu, 2 * nu_decimals(test.nu)),
            Cell::Number(test.loglik, 2),
            Cell::Number(test.statistic, 2),
            Cell::PValue(test.p_value),
            Cell::text(verdict),
        ];
        Record { cells, link: None, stands_out: kept }
    };
    Ok(Table::new("Tests of ν₀", columns, tested_points(fit, settings)?.into_iter().map(record)))
}

pub fn summary(fit: &Fit, [low, high]: [f64; 2]) -> Result<Table> {
    let columns = vec![
        Column::new("Best ν", "The degrees of freedom with the largest likelihood"),
        Column::new("Lowest ν", "The lowest ν₀ that is not rejected"),
        Column::new("Highest ν", "The highest ν₀ that is not rejected"),
        Column::new("Mean ρ", "The mean over the pairs of the correlation sin(πτ/2)"),
        Column::new(
            "λ at that ρ",
            "Tail dependence: the chance that one series is at an extreme given that another is",
        ),
        Column::new("1 + γ", "Λ is divided by this before it is compared with χ²"),
    ];
    let correlation = fit.mean_correlation();
    let lambda = Copula::student(2, correlation, fit.nu)?.lower_tail();
    let nus = [fit.nu, low, high].map(|nu| Cell::Number(nu, 2 * nu_decimals(nu)));
    let rest = [Cell::Number(correlation, 3), Cell::Number(lambda, 3), Cell::Number(1.0 + fit.scaling.gamma, 2)];
    Ok(Table::new("The fitted t copula", columns, [[nus, rest].concat()]))
}

pub fn simulation(chance: &Chance) -> Table {
    let columns = vec![
        Column::new("Λ", "The data's evidence against the Gaussian copula"),
        Column::new(
            "By chance",
            "The median Λ of Gaussian panels with the data's shifts in correlation and its standardising",
        ),
        Column::new("Without shifts", "The median Λ of such panels with one correlation matrix throughout"),
        Column::new("Regimes", "The stretches that each have a correlation matrix of their own"),
        Column::new("Panels", "The Gaussian panels drawn; drawing stops once ten reach the data's Λ"),
        Column::new("Reached", "Those whose Λ is at least the data's"),
        Column::new("p-value", "(1 + reached) / (panels + 1)"),
    ];
    let statistics =
        [chance.statistic, chance.median, chance.steady_median].map(|statistic| Cell::Number(statistic, 1));
    let counts = [chance.regimes, chance.samples, chance.reached].map(Cell::Count);
    Table::new(
        "The simulation behind the verdict",
        columns,
        [[&statistics[..], &counts, &[Cell::PValue(chance.chance_p)]].concat()],
    )
}
