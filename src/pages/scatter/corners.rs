//! The corner counts, as a finding, a chart and a table.

use super::inputs::Pick;
use super::scene::Scene;
use crate::analysis::scatter::{Corner, CornerCount, Expectation, Scale};
use crate::chart::{Axis, Bar, Cell, Chart, Column, Dash, Ink, Layer, Mark, Record, Shape, Table, format};
use crate::data::Panel;
use crate::pages::words::expected_count;
use crate::pages::{Figure, Verdict};

/// Joint falls, unless the Gaussian copula fails only in another corner.
pub fn finding(Scene { pair, options, comparison, .. }: &Scene) -> Figure {
    let [falls, others @ ..] = &comparison.corners;
    let clearest = others
        .iter()
        .filter(|count| count.gaussian.is_rejected())
        .min_by(|a, b| a.gaussian.p_value.total_cmp(&b.gaussian.p_value));
    let count = clearest.filter(|_| !falls.gaussian.is_rejected()).unwrap_or(falls);
    let ([first, second], share) = (pair.names(), format::level(options.corner));
    let (habit, event) = match count.corner {
        Corner::BothFall => ("crash together", "Both fell".to_owned()),
        Corner::BothRise => ("soar together", "Both rose".to_owned()),
        Corner::FirstFalls => ("jump in opposite directions", format!("{first} fell and {second} rose")),
        Corner::SecondFalls => ("jump in opposite directions", format!("{second} fell and {first} rose")),
    };
    let headline = match (count.gaussian.is_rejected(), count.observed as f64 > count.gaussian.expected) {
        (false, _) => format!("No sign that {first} and {second} crash together more than their correlation implies"),
        (true, true) => format!("{first} and {second} {habit} more often than their correlation implies"),
        (true, false) => format!("{first} and {second} {habit} less often than their correlation implies"),
    };
    let how_far = match options.scale {
        Scale::Returns => format!("by over {} standard deviations", format::fixed(comparison.threshold.high, 2)),
        _ => format!("into their extreme {share}"),
    };
    let allowance = if let Some(Pick::MostJointFalls { .. }) = pair.pick { ", allowing for the pick" } else { "" };
    Figure::new(Verdict::of_test(comparison.found()), headline).evidence(format!(
        "{event} {how_far} on {}, where a Gaussian copula expects {} ({}{allowance}) and a t copula {}.",
        pair.panel.step().counted(count.observed),
        expected_count(count.gaussian.expected),
        format::p_clause(count.gaussian.p_value),
        expected_count(count.student.expected)
    ))
}

fn label(corner: Corner, [first, second]: &[String; 2]) -> String {
    match corner {
        Corner::BothFall => "Both fall".to_owned(),
        Corner::BothRise => "Both rise".to_owned(),
        Corner::FirstFalls => format!("Only {first} falls"),
        Corner::SecondFalls => format!("Only {second} falls"),
    }
}

pub fn chart(corners: &[CornerCount; 4], pair: &Panel) -> Chart {
    let names = [0, 1].map(|series| format::shortened(pair.name(series), 8));
    let places = || (0..).map(f64::from).zip(corners);
    let bars = places().map(|(at, count)| Bar { at: at - 0.2, value: count.observed as f64, link: None }).collect();
    let model = |name: &str, ink, shape, offset: f64, of: fn(&CornerCount) -> &Expectation| {
        let whisker = |(at, count): (f64, _)| {
            let [least, most] = of(count).usual.map(|rows| rows as f64);
            [least, most, f64::NAN].map(|height| [at + offset, height])
        };
        let expected = places().map(|(at, count)| [at + offset, of(count).expected]);
        let range = Layer::line(format!("{name}, usual range"), ink, Dash::Solid, places().flat_map(whisker));
        [range.unlisted(), Layer::dots(name, ink, shape, 4.0, expected)]
    };
    let x = Axis::categories("Corner", corners.iter().map(|count| label(count.corner, &names)));
    Chart::new("Corner counts, with each model's 95% range", x, Axis::linear("Count"))
        .layer(Layer::new("Observed", Ink::Primary, Mark::Bars { bars, width: 0.3 }))
        .layers(model("Gaussian", Ink::Secondary, Shape::Circle, 0.08, |count| &count.gaussian))
        .layers(model("Student t", Ink::Tertiary, Shape::Diamond, 0.25, |count| &count.student))
}

pub fn table(corners: &[CornerCount; 4], names: &[String; 2]) -> Table {
    let columns = vec![
        Column::new("Corner", "Which way the two series move, both beyond the threshold"),
        Column::new("Observed", "The rows in this corner"),
        Column::new("Gaussian", "The rows that a Gaussian copula of the same correlation expects"),
        Column::new("Usual", "The counts that 95% of Gaussian samples of this size give"),
        Column::new(
            "Gaussian p",
            "The chance of a count this far from the Gaussian's, allowing for all corners and pairs tried",
        ),
        Column::new("Student t", "The rows that the fitted t copula expects"),
        Column::new(
            "t p",
            "The chance of a count this far from the t copula's, allowing for all corners and pairs tried",
        ),
    ];
    let record = |CornerCount { corner, observed, gaussian, student }: &CornerCount| Record {
        cells: vec![
            Cell::text(label(*corner, names)),
            Cell::Count(*observed),
            Cell::Number(gaussian.expected, 1),
            Cell::text(gaussian.usual.map(format::count).join(" to ")),
            Cell::PValue(gaussian.p_value),
            Cell::Number(student.expected, 1),
            Cell::PValue(student.p_value),
        ],
        link: None,
        stands_out: gaussian.is_rejected(),
    };
    Table::new("Corner counts", columns, corners.iter().map(record))
}
