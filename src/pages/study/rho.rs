//! Figures of the rho studies.

use super::table::comparison_table;
use crate::analysis::Estimate;
use crate::analysis::rho::Measure;
use crate::analysis::study::rho::{
    self, BOOKS, CORRELATION, CORRELATIONS, GROUP, MonitorErrors, NEAR, PANEL_ROWS, SAMPLE_ROWS,
};
use crate::analysis::study::{Comparison, Options};
use crate::chart::format::{count, fixed, percent};
use crate::chart::{Axis, Bar, Chart, Dash, Ink, Layer, Mark, Scale, Shape};
use crate::pages::monitor::style;
use crate::pages::{Figure, Prominence, Verdict};
use crate::{Progress, Result};

pub fn dimension(options: Options, progress: &Progress) -> Result<Figure> {
    let found = rho::dimension(options, progress)?;
    let mut chart = Chart::new(
        "Mean estimate, and the range of 95% of them",
        Axis::linear("Number of series"),
        Axis::linear("Rho"),
    );
    let mut comparisons = Vec::new();
    for measure in Measure::BOTH {
        let ((name, ink, dash), spreads) = (style(measure), &found[measure]);
        let band = spreads.iter().map(|at| [at.width as f64, at.range[0], at.range[1]]).collect();
        chart = chart.layers([
            Layer::new(name, ink, Mark::Band(band)),
            Layer::line(name, ink, dash, spreads.iter().map(|at| [at.width as f64, at.mean.value])),
            Layer::dots("Theory", Ink::Strong, Shape::Ring, 3.0, spreads.iter().map(|at| [at.width as f64, at.limit])),
        ]);
        let listed = spreads.iter().filter(|at| [2, 5, 10, 20].contains(&at.width));
        comparisons
            .extend(listed.map(|at| compared(format!("{name} rho of {} series", at.width), at.mean, Some(at.limit))));
    }
    let [narrowest, widest] = [0, found.pairwise.len() - 1].map(|place| &found.multivariate[place]);
    let finding = format!(
        "With the same correlation of {CORRELATION} throughout, the multivariate rho falls from {} for {} series to {} for {}, where the pairwise rho is still {}.",
        fixed(narrowest.mean.value, 2),
        narrowest.width,
        fixed(widest.mean.value, 2),
        widest.width,
        fixed(found.pairwise[found.pairwise.len() - 1].mean.value, 2)
    );
    let note = format!(
        "Normal samples of {SAMPLE_ROWS} rows, as in figure 1 of Gaisser and others, which prints no numbers. The reference is the value for endless rows."
    );
    Ok(Figure::new(Verdict::Described, "The more series, the smaller the multivariate rho of the same dependence")
        .evidence(finding)
        .notes([note])
        .row(Prominence::Main, [chart.into()])
        .row(Prominence::Detail, [comparison_table("Mean estimates", &comparisons, 4).into()]))
}

pub fn monitor_errors(options: Options, progress: &Progress) -> Result<Figure> {
    let found = rho::monitor_errors(options, progress)?;
    let near = |measure| found.share_within(&found.break_errors[measure], NEAR);
    let finding = format!(
        "With no change at all, {} of panels get a signal, and {} a pairwise break that beats chance. A true break is dated within {NEAR} rows in {} of panels by the pairwise scan, and in {} by the multivariate one.",
        percent(found.false_signal.value, 0),
        percent(found.false_break.pairwise.value, 0),
        percent(near(Measure::Pairwise).value, 0),
        percent(near(Measure::Multivariate).value, 0)
    );
    let share = |quantity: &str, ours: Estimate, reference| {
        compared(format!("{quantity}, %"), Estimate { value: 100.0 * ours.value, error: 100.0 * ours.error }, reference)
    };
    let mut comparisons = vec![
        share("No change: a signal", found.false_signal, None),
        share("No change: a signal beats chance", found.false_sound_signal, Some(2.5)),
        share("No change: a pairwise break beats chance", found.false_break.pairwise, Some(5.0)),
        share("No change: a multivariate break beats chance", found.false_break.multivariate, Some(5.0)),
        share("True break found by the pairwise scan", near(Measure::Pairwise), Some(95.0)),
        share("True break found by the multivariate scan", near(Measure::Multivariate), Some(25.0)),
    ];
    let medians = [
        ("Median error of the pairwise date, rows", found.median_break_error(), Some(6.0)),
        ("Median lead of a signal over the break, rows", found.median_signal_lead(), None),
        ("The same, watching only the series that change", found.median_group_signal_lead(), Some(84.0)),
    ];
    comparisons.extend(
        medians
            .into_iter()
            .filter_map(|(quantity, ours, reference)| Some(compared(quantity.to_owned(), ours?, reference))),
    );
    let design = format!(
        "{} panels of each kind, with {BOOKS} series, {} rows and {} shuffles. In a changed panel, {GROUP} series go from correlation {} to {} halfway.",
        count(found.panels),
        count(PANEL_ROWS),
        found.shuffles,
        CORRELATIONS[0],
        CORRELATIONS[1]
    );
    let source = "The paper has no such study. A separate implementation finds a false signal in 53% to 70% of panels.";
    Ok(Figure::new(Verdict::Described, "Most calm panels get a signal, but few a break that beats chance")
        .evidence(finding)
        .notes([design.as_str(), source])
        .row(Prominence::Main, [dating(&found).into()])
        .row(Prominence::Support, [false_findings(&found).into()])
        .row(Prominence::Detail, [comparison_table("Errors of the monitor", &comparisons, 1).into()]))
}

fn compared(quantity: String, ours: Estimate, reference: Option<f64>) -> Comparison {
    Comparison { quantity, ours, paper: None, reference }
}

fn dating(found: &MonitorErrors) -> Chart {
    let within = |errors: &[f64]| -> Vec<[f64; 2]> {
        (0..150).map(|rows| [rows as f64, found.share_within(errors, rows).value]).collect()
    };
    let scans = Measure::BOTH.map(|measure| {
        let (name, ink, dash) = style(measure);
        Layer::line(format!("{name} break"), ink, dash, within(&found.break_errors[measure]))
    });
    let y = Axis::new("Share of panels", Scale::Percent).range(0.0, 1.0);
    Chart::new("How closely a true break is dated", Axis::linear("Largest error allowed, in rows"), y)
        .layers(scans)
        .layer(Layer::line("Alarm of a signal", Ink::Tertiary, Dash::Dashed, within(&found.signal_errors)))
}

fn false_findings(found: &MonitorErrors) -> Chart {
    let shares = [
        ("Any signal", found.false_signal),
        ("Signal beats chance", found.false_sound_signal),
        ("Pairwise break does", found.false_break.pairwise),
        ("Multivariate break does", found.false_break.multivariate),
    ];
    let bars = (0..)
        .zip(shares)
        .map(|(place, (_, share))| Bar { at: f64::from(place), value: share.value, link: None })
        .collect();
    let y = Axis::categories("Finding", shares.map(|(name, _)| name));
    Chart::new("False findings where nothing changes", Axis::new("Share of panels", Scale::Percent), y)
        .layer(Layer::new("Share of panels", Ink::Primary, Mark::Bars { bars, width: 0.7 }).unlisted())
        .layer(Layer::verticals("Intended, 5%", Ink::Alert, Dash::Dashed, [0.05]))
}

#[cfg(test)]
mod tests {
    use crate::pages::study::{Study, quick};

    #[test]
    fn the_dimension_study_reports_both_measures() {
        let figure = quick(Study::RhoDimension);
        assert!(figure.finding.text().contains("pairwise rho is still 0.29"), "{}", figure.finding.text());
        assert_eq!(figure.tables().next().unwrap().rows.count(), 8);
    }

    #[test]
    #[ignore = "long"]
    fn the_study_of_errors_reports_every_figure() {
        let figure = quick(Study::MonitorErrors);
        assert_eq!((figure.charts().count(), figure.tables().next().unwrap().rows.count()), (2, 9));
    }
}
