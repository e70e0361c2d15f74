//! The figure of the study of false findings.

use crate::analysis::Estimate;
use crate::analysis::study::Options;
use crate::analysis::study::verdicts::{self as study, DESIGNS, Design, FalseFindings, GARCH, SERIES, Test};
use crate::chart::{Axis, Bar, Cell, Chart, Column, Ink, Layer, Mark, Scale, Shape, Table, format};
use crate::pages::{Figure, Prominence, Verdict};
use crate::{Progress, Result};

pub fn false_findings(options: Options, progress: &Progress) -> Result<Figure> {
    let found = study::false_findings(options, progress)?;
    let highest = |paper: bool| {
        let rates = rows(&found).filter(|&(test, _)| (test == Test::PaperTails) == paper).flat_map(|(_, rates)| rates);
        format::percent(rates.flatten().map(|rate| rate.value).fold(0.0, f64::max), 0)
    };
    let evidence = format!(
        "In {} panels of each kind, no verdict found something in more than {}; the paper's tail test did in up to {}.",
        format::count(found.panels),
        highest(false),
        highest(true)
    );
    let note = format!(
        "{SERIES} Gaussian series with GARCH volatility (α = {}, β = {}), standardised by EWMA and tested at the \
         window's defaults. Their correlation is {}, or shifts from {} to {} halfway; that is left out for the verdicts \
         which should find it.",
        GARCH.alpha, GARCH.beta, DESIGNS[0].correlations[0], DESIGNS[2].correlations[0], DESIGNS[2].correlations[1]
    );
    Ok(Figure::new(Verdict::Described, "How often each verdict finds something where there is nothing")
        .evidence(evidence)
        .row(Prominence::Main, [chart(&found).into()])
        .row(Prominence::Detail, [table(&found).into()])
        .notes([note]))
}

fn rows(found: &FalseFindings) -> impl Iterator<Item = (Test, [Option<Estimate>; 3])> {
    Test::ALL.into_iter().zip(found.rates.iter().copied())
}

fn name(test: Test) -> &'static str {
    match test {
        Test::Regimes => "Regimes",
        Test::Drill => "Drill-down",
        Test::Tails => "Tail test",
        Test::BearBull => "Bear and bull",
        Test::Lcp => "Adaptive copula",
        Test::Var => "Value-at-Risk",
        Test::PaperTails => "The paper's tail test",
    }
}

fn label(design: &Design) -> String {
    let shift = if design.correlations[0] == design.correlations[1] { "" } else { ", a shift" };
    format!("{}{shift}", format::counted(design.rows, "row"))
}

fn chart(found: &FalseFindings) -> Chart {
    let verdicts = || (0_u32..).map(f64::from).zip(rows(found).filter(|&(test, _)| test != Test::PaperTails));
    let bars = |(design, ink): (usize, Ink)| {
        let at = |place: f64| place + 0.27 * (design as f64 - 1.0);
        let bars = verdicts()
            .filter_map(|(place, (_, rates))| Some(Bar { at: at(place), value: rates[design]?.value, link: None }));
        Layer::new(label(&DESIGNS[design]), ink, Mark::Bars { bars: bars.collect(), width: 0.25 })
    };
    let y = Axis::categories("Verdict", verdicts().map(|(_, (test, _))| name(test)));
    let levels = verdicts().map(|(place, (test, _))| [test.level(), place]);
    Chart::new("False findings", Axis::new("Share of panels", Scale::Percent), y)
        .layers([Ink::Muted, Ink::Primary, Ink::Secondary].into_iter().enumerate().map(bars))
        .layer(Layer::dots("Its level", Ink::Alert, Shape::Diamond, 5.0, levels))
}

fn table(found: &FalseFindings) -> Table {
    let mut columns = vec![
        Column::new("Verdict", "The test behind a card of the overview"),
        Column::new("Level", "How often it is meant to find something where there is nothing"),
    ];
    for design in &DESIGNS {
        columns.push(Column::new(label(design), "The share of panels in which it found something"));
        columns.push(Column::new("± error", "The Monte Carlo standard error"));
    }
    let record = |(test, rates): (Test, [Option<Estimate>; 3])| -> Vec<Cell> {
        let figures = rates.into_iter().flat_map(|rate| [rate.map(|rate| rate.value), rate.map(|rate| rate.error)]);
        let figures = figures.map(|share| share.map_or(Cell::Missing, |share| Cell::Percent(share, 1)));
        [Cell::text(name(test)), Cell::Percent(test.level(), 0)].into_iter().chain(figures).collect()
    };
    Table::new("Panels with a false finding", columns, rows(found).map(record))
}
