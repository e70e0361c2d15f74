//! The corner counts, as a finding, a chart and a table.

use super::{Comparison, Scale, Settings};
use crate::analysis::scatter::{Corner, CornerCount, Expectation};
use crate::data::Panel;
use crate::figure::{Axis, Bar, Cell, Chart, Column, Dash, Ink, Layer, Mark, Record, Shape, Table, Verdict, format};

pub fn finding(comparison: &Comparison, settings: &Settings, names: &[String; 2]) -> (Verdict, String) {
    let Comparison { corners, models, threshold, .. } = comparison;
    let [first, second] = names;
    // The corner that a reader asks about first, unless only another one beats chance.
    let foremost = if models.correlation >= 0.0 { Corner::BothFall } else { Corner::FirstFalls };
    let urgency = |count: &CornerCount| match (count.gaussian.is_rejected(), count.corner == foremost) {
        (true, true) => -1.0,
        (true, false) => count.gaussian.p_value,
        (false, true) => 1.0,
        (false, false) => 2.0,
    };
    let count = corners.iter().min_by(|a, b| urgency(a).total_cmp(&urgency(b))).unwrap_or(&corners[0]);

    let what = match count.corner {
        Corner::BothFall => format!("{first} and {second} both fell"),
        Corner::BothRise => format!("{first} and {second} both rose"),
        Corner::FirstFalls => format!("{first} fell and {second} rose, each"),
        Corner::SecondFalls => format!("{first} rose and {second} fell, each"),
    };
    let how_far = match settings.scale {
        Scale::Returns => format!("by over {} standard deviations", format::fixed(threshold.high, 2)),
        _ => format!("into the most extreme {}", format::level(settings.corner)),
    };
    let [gaussian, student] = [&count.gaussian, &count.student]
        .map(|model| format::fixed(model.expected, usize::from(model.expected < 10.0)));
    let counts = format!(
        "{what} {how_far} on {}, where a Gaussian copula expects {gaussian} and a t copula {student}.",
        format::counted(count.observed, "row")
    );
    let judgement = match (count.gaussian.is_rejected(), count.student.is_rejected()) {
        (false, _) => "No corner is further from the Gaussian than chance explains.".to_owned(),
        (true, student_too) => format!(
            "That is too {} for the Gaussian ({}){}.",
            if count.observed as f64 > count.gaussian.expected { "many" } else { "few" },
            format::p_clause(count.gaussian.p_value),
            if student_too { ", and the t misses too" } else { ", but within chance for the t" }
        ),
    };
    (Verdict::of_test(count.gaussian.is_rejected()), format!("{counts} {judgement}"))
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
    Chart::new("Corner counts, with each model's 95% range", x, Axis::linear("Rows"))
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
        Column::new("Gaussian p", "The chance of a count this far from the Gaussian's, allowing for four corners"),
        Column::new("Student t", "The rows that the fitted t copula expects"),
        Column::new("t p", "The chance of a count this far from the t copula's, allowing for four corners"),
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
