//! Figures of the corner studies.

use super::table::comparison_table;
use crate::analysis::study::corner::{
    self, ALPHA, Family, FamilyRho, LEVELS, MIXTURE_SHARE, Power, RHO_SHARES, ROWS, Rejections,
};
use crate::analysis::study::{Comparison, Options};
use crate::chart::{Axis, Cell, Chart, Column, Dash, Ink, Layer, Mark, Scale, Shape, Table, format};
use crate::pages::{Block, Figure, Prominence, Verdict};
use crate::{Progress, Result};

type Corner = fn(&FamilyRho) -> &[Comparison];

pub fn by_family(options: Options, progress: &Progress) -> Result<Figure> {
    let found = corner::by_family(options, progress)?;
    // The middle parameter of each family gives them all a Spearman's rho of about 0.5.
    let middle: Vec<&FamilyRho> = found.cases.iter().skip(1).step_by(3).collect();
    let corners: [(&str, Corner); 2] = [("Bear corner", |case| &case.lower), ("Bull corner", |case| &case.upper)];
    let at_a_fifth = |case: &FamilyRho| corners.map(|(_, corner)| format::fixed(corner(case)[1].ours.value, 2));
    let clauses =
        middle.iter().map(|case| format!("{} for {}", at_a_fifth(case).join(" and "), case.case.family.name()));
    let finding = format!(
        "With an overall rho near 0.5, bear and bull rho at p = {} are {}.",
        format::level(RHO_SHARES[1]),
        clauses.collect::<Vec<_>>().join("; ")
    );
    let note = format!(
        "Each figure is the mean of {} samples of {} rows. The paper drew 1,000 samples of 1,000,000.",
        found.samples,
        format::count(found.rows)
    );
    let mut figure =
        Figure::new(Verdict::Described, "The same overall correlation can hide very different falls and rises")
            .evidence(finding)
            .row(Prominence::Main, corners.map(|(title, corner)| family_chart(title, corner, &middle).into()))
            .notes([note]);
    for (title, corner) in corners {
        let comparisons: Vec<Comparison> = found.cases.iter().flat_map(corner).cloned().collect();
        figure = figure.row(Prominence::Detail, [comparison_table(title, &comparisons, 4).into()]);
    }
    Ok(figure)
}

fn family_chart(title: &str, corner: Corner, cases: &[&FamilyRho]) -> Chart {
    let line = |case: &&FamilyRho| {
        let (ink, dash) = match case.case.family {
            Family::Gaussian => (Ink::Muted, Dash::Thin),
            Family::Student => (Ink::Tertiary, Dash::Dotted),
            Family::Clayton => (Ink::Bear, Dash::Solid),
            Family::Gumbel => (Ink::Bull, Dash::Dashed),
        };
        let points = RHO_SHARES.into_iter().zip(corner(case)).map(|(share, at)| [share, at.ours.value]);
        Layer::line(case.case.family.name(), ink, dash, points)
    };
    let printed = cases.iter().flat_map(|case| RHO_SHARES.into_iter().zip(corner(case)));
    let printed = printed.filter_map(|(share, at)| Some([share, at.paper?]));
    let x = Axis::new("Share p in each tail", Scale::Percent).range(0.0, 0.55);
    Chart::new(title, x, Axis::linear("Rho inside the corner").range(-0.1, 0.6))
        .layers(cases.iter().map(line))
        .layer(Layer::dots("The paper's", Ink::Strong, Shape::Ring, 4.0, printed))
}

pub fn power(options: Options, progress: &Progress) -> Result<Figure> {
    let found = corner::power(options, progress)?;
    let weakest = |family: Family| {
        let case = found.cases.iter().find(|found| found.case.family == family);
        format::percent(case.map_or(f64::NAN, |found| found.corrected.ours.value), 0)
    };
    let finding = format!(
        "With {} rows and p = {}, the {} test rejects in {} of samples whose corners are alike. At an overall rho of \
         0.3 it finds Clayton's asymmetry in {} and Gumbel's in {}.",
        format::count(ROWS),
        format::level(found.design.shares[0]),
        format::level(ALPHA),
        format::percent(found.size.value, 1),
        weakest(Family::Clayton),
        weakest(Family::Gumbel)
    );
    let note = format!(
        "Each figure comes from {} samples, each tested with {} resamples. The paper has 1,000 of both.",
        format::count(found.design.samples),
        format::count(found.design.resamples)
    );
    let [apart, all] = found.disagreements();
    let table = |title: &str, version: fn(&Rejections) -> &Comparison| {
        let comparisons: Vec<Comparison> = found.cases.iter().map(version).cloned().collect();
        [Block::from(comparison_table(title, &comparisons, 3))]
    };
    Ok(Figure::new(Verdict::Described, "The test seldom cries wolf, and finds most real differences")
        .evidence(finding)
        .row(Prominence::Main, [mixture_chart(&found).into()])
        .row(Prominence::Detail, table("Share rejected, with the paper's formula", |found| &found.paper))
        .row(Prominence::Detail, table("Share rejected, with the corrected one", |found| &found.corrected))
        .row(Prominence::Detail, [mixture_table(&found).into()])
        .row(Prominence::Detail, [level_table(&found, 0, "The corners differ (the paper's table 3)").into()])
        .row(Prominence::Detail, [level_table(&found, 1, "Bear rho is higher (its table 4)").into()])
        .row(Prominence::Detail, [level_table(&found, 2, "Bull rho is higher (its table 5)").into()])
        .notes([
            note,
            format!(
                "Of these {all} figures of its tables 3 to 5, {apart} are more than three standard errors from ours."
            ),
        ]))
}

/// The share of samples in which one test shows its claim, at each level, beside the paper's.
fn level_table(found: &Power, alternative: usize, claim: &str) -> Table {
    let of_level = |&level: &f64| {
        [
            Column::new(
                format!("At {}", format::level(level)),
                "The share of samples rejected, with the paper's formula",
            ),
            Column::new("The paper's", "As the paper prints it; not computed here"),
        ]
    };
    let columns = [Column::new("Copula", "Its family and parameter, and the share p")]
        .into_iter()
        .chain(LEVELS.iter().flat_map(of_level));
    let record = |found: &Rejections| -> Vec<Cell> {
        let figures = found.tables[alternative].iter().flat_map(|at| [Some(at.ours.value), at.paper]);
        [Cell::text(&found.paper.quantity)].into_iter().chain(figures.map(|share| Cell::number(share, 3))).collect()
    };
    Table::new(claim, columns.collect(), found.cases.iter().map(record))
}

fn mixture_chart(found: &Power) -> Chart {
    let x = Axis::new("Weight of the asymmetric copula", Scale::Percent).range(0.0, 1.0);
    let y = Axis::new("Samples rejected", Scale::Percent).range(0.0, 1.05);
    let mixtures = [
        ("Clayton", Ink::Bear, Dash::Solid, &found.clayton_mixture),
        ("Gumbel", Ink::Bull, Dash::Dashed, &found.gumbel_mixture),
    ];
    let layers = mixtures.into_iter().flat_map(|(name, ink, dash, mixture)| {
        let band = mixture.iter().map(|at| {
            let [low, high] =
                [-2.0, 2.0].map(|errors| (at.rejected.value + errors * at.rejected.error).clamp(0.0, 1.0));
            [at.weight, low, high]
        });
        [
            Layer::new(format!("{name}, ± 2 errors"), ink, Mark::Band(band.collect())).unlisted(),
            Layer::line(name, ink, dash, mixture.iter().map(|at| [at.weight, at.rejected.value])),
        ]
    });
    Chart::new(format!("Power against mixtures with the Gaussian, p = {}", format::level(MIXTURE_SHARE)), x, y)
        .layers(layers)
        .layer(Layer::horizontals("Level of the test", Ink::Alert, Dash::Dotted, [ALPHA]))
}

fn mixture_table(found: &Power) -> Table {
    let error = || Column::new("± error", "The Monte Carlo standard error");
    let columns = vec![
        Column::new("Weight", "The share of rows from the asymmetric copula; all parts have a Spearman's rho of 0.5"),
        Column::new("Clayton", "The share of samples rejected, when Clayton's copula is mixed with the Gaussian"),
        error(),
        Column::new("Gumbel", "The share of samples rejected, when Gumbel's copula is mixed with the Gaussian"),
        error(),
    ];
    let records = found.clayton_mixture.iter().zip(&found.gumbel_mixture).map(|(clayton, gumbel)| {
        let figures = [clayton.rejected, gumbel.rejected].into_iter().flat_map(|rate| [rate.value, rate.error]);
        [Cell::Percent(clayton.weight, 0)]
            .into_iter()
            .chain(figures.map(|value| Cell::Number(value, 3)))
            .collect::<Vec<_>>()
    });
    Table::new("Share rejected, for the mixtures", columns, records)
}

#[cfg(test)]
mod tests {
    use crate::pages::Figure;
    use crate::pages::study::{Study, quick};

    fn table_lengths(figure: &Figure) -> Vec<usize> {
        figure.tables().map(|table| table.rows.count()).collect()
    }

    #[test]
    fn the_family_study_shows_both_corners_of_every_copula() {
        let figure = quick(Study::CornerRho);
        assert_eq!(figure.charts().map(|chart| chart.layers.len()).collect::<Vec<_>>(), [5, 5]);
        assert_eq!(table_lengths(&figure), [48, 48]);
        assert!(figure.finding.text().contains("for Clayton"), "{}", figure.finding.text());
    }

    #[test]
    fn the_power_study_rises_from_the_level_to_certainty() {
        let figure = quick(Study::CornerPower);
        assert_eq!(table_lengths(&figure), [12, 12, 6, 12, 12, 12]);
        let mixtures = &figure.tables().nth(2).unwrap().rows;
        for column in [1, 3] {
            let [first, last] = [0, 5].map(|row| mixtures.cell(row, column).value().unwrap());
            assert!(first < 0.12 && last > 0.97, "{first} {last}");
        }
    }
}
