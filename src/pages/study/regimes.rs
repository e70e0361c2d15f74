//! The figure of the study that sets the search for regimes beside the scan.

use crate::analysis::Estimate;
use crate::analysis::study::Options;
use crate::analysis::study::regimes::{self, DESIGNS, NEAR, Outcome, Score};
use crate::chart::format::{count, percent};
use crate::chart::{Axis, Bar, Cell, Chart, Column, Ink, Layer, Mark, Scale, Table};
use crate::pages::{Figure, Prominence, Verdict};
use crate::{Progress, Result};

pub fn beside_scan(options: Options, progress: &Progress) -> Result<Figure> {
    let found = regimes::beside_scan(options, progress)?;
    let (calm, changing) = (&found.outcomes[0], &found.outcomes[1..]);
    let ahead = changing.iter().filter(|outcome| outcome.regimes.found.value > outcome.scan.found.value).count();
    let lowest = |score: fn(&Outcome) -> &Score| {
        percent(changing.iter().map(|outcome| score(outcome).found.value).fold(1.0, f64::min), 0)
    };
    let headline =
        format!("The search for regimes finds {ahead} of {} kinds of change more often than the scan", changing.len());
    let evidence = format!(
        "At worst it finds a change in {} of panels, and the scan in {}. Where there is none, they find one in {} and {}.",
        lowest(|outcome| &outcome.regimes),
        lowest(|outcome| &outcome.scan),
        percent(calm.regimes.found.value, 0),
        percent(calm.scan.found.value, 0)
    );
    let design = format!(
        "{} normal panels of each kind, with {} shuffles and the 5% level. The scan is the pairwise one, with a window of 150 rows, or 45 in the panel of 180.",
        count(found.panels),
        found.shuffles
    );
    let charts = [
        chart("A change is found", &found.outcomes, |score| Some(score.found)),
        chart(&format!("Each is dated within {NEAR} rows"), &found.outcomes, |score| score.dated),
    ];
    Ok(Figure::new(Verdict::Described, headline)
        .evidence(evidence)
        .notes([design])
        .row(Prominence::Main, charts.map(Into::into))
        .row(Prominence::Detail, [table(&found.outcomes).into()]))
}

fn chart(title: &str, outcomes: &[Outcome], share: fn(&Score) -> Option<Estimate>) -> Chart {
    let bars = |name: &str, ink, offset: f64, score: fn(&Outcome) -> &Score| {
        let bar = |(place, outcome)| {
            Some(Bar { at: f64::from(place) + offset, value: share(score(outcome))?.value, link: None })
        };
        Layer::new(name, ink, Mark::Bars { bars: (0_u32..).zip(outcomes).filter_map(bar).collect(), width: 0.36 })
    };
    let x = Axis::new("Share of panels", Scale::Percent).range(0.0, 1.0);
    Chart::new(title, x, Axis::categories("Change", DESIGNS.map(|design| design.name)))
        .layer(bars("Regimes (upper)", Ink::Primary, -0.19, |outcome| &outcome.regimes))
        .layer(bars("Scan (lower)", Ink::Secondary, 0.19, |outcome| &outcome.scan))
}

fn table(outcomes: &[Outcome]) -> Table {
    let (found, dated) = ("The share of panels with any change found", "The share with every true change dated");
    let columns = vec![
        Column::new("Change", "What happens in the panel"),
        Column::new("Series", "The number of series"),
        Column::new(
            "Rows at each correlation",
            "In order of time. Two values are those within and across two halves of the series.",
        ),
        Column::new("Regimes: found", found),
        Column::new("Scan: found", found),
        Column::new("Regimes: dated", dated),
        Column::new("Scan: dated", dated),
        Column::new("± error", "The largest Monte Carlo standard error in the row"),
    ];
    let stage = |&(rows, within, across): &(usize, f64, f64)| {
        let correlation = if within == across { within.to_string() } else { format!("{within} and {across}") };
        format!("{} at {}", count(rows), correlation.replace('-', "−"))
    };
    let cells = |(design, Outcome { regimes, scan }): (&regimes::Design, &Outcome)| -> Vec<Cell> {
        let stages = design.stages.iter().map(stage).collect::<Vec<_>>().join("; ");
        let shares = [Some(regimes.found), Some(scan.found), regimes.dated, scan.dated];
        let error = shares.iter().flatten().fold(0.0, |largest, share| share.error.max(largest));
        let shares = shares.map(|share| share.map_or(Cell::Missing, |share| Cell::Percent(share.value, 0)));
        let about = [Cell::text(design.name), Cell::Count(design.series), Cell::Text(stages)];
        about.into_iter().chain(shares).chain([Cell::Percent(error, 0)]).collect()
    };
    Table::new("Changes found and dated", columns, DESIGNS.iter().zip(outcomes).map(cells))
}
