//! The corner counts, as a finding, a chart and a table.

use super::{Comparison, Scale, Settings};
use crate::analysis::scatter::{Corner, CornerCount, Expectation};
use crate::chart::{Axis, Bar, Cell, Chart, Column, Dash, Ink, Layer, Mark, Record, Shape, Table, format};
use crate::data::Panel;
use crate::pages::Verdict;
use crate::pages::words::expected_count;

/// Joint falls in full, and then in a few words the other corners in which the Gaussian copula fails.
pub fn finding(comparison: &Comparison, settings: &Settings, [first, second]: &[String; 2]) -> (Verdict, String) {
    let [falls, rises, opposite @ ..] = &comparison.corners;
    let fell = match settings.scale {
        Scale::Returns => format!("by over {} standard deviations", format::fixed(comparison.threshold.high, 2)),
        _ => format!("into their worst {}", format::level(settings.corner)),
    };
    let judgement = match (falls.gaussian.is_rejected(), falls.student.is_rejected()) {
        (false, _) => "within chance for the Gaussian".to_owned(),
        (true, false) => misfit(falls, "for the Gaussian"),
        (true, true) => misfit(falls, "for the Gaussian") + ", and the t misses too",
    };
    let [by_gaussian, by_student] = [&falls.gaussian, &falls.student].map(|model| expected_count(model.expected));
    let mut text = format!(
        "{first} and {second} both fell {fell} on {}, where a Gaussian copula expects {by_gaussian} and a t copula \
         {by_student}: {judgement}.",
        format::counted(falls.observed, "row")
    );
    let clearer = opposite.iter().min_by(|a, b| a.gaussian.p_value.total_cmp(&b.gaussian.p_value));
    let others = [(rises, "joint rises")].into_iter().chain(clearer.map(|count| (count, "opposite moves")));
    let misfits: Vec<String> =
        others.filter(|(count, _)| count.gaussian.is_rejected()).map(|(count, what)| misfit(count, what)).collect();
    if !misfits.is_empty() {
        let opening = if falls.gaussian.is_rejected() { "There are also" } else { "But there are" };
        text += &format!(" {opening} {}.", misfits.join(" and "));
    }
    (Verdict::of_test(falls.gaussian.is_rejected() || !misfits.is_empty()), text)
}

/// Like “too many joint rises (p = 0.006)”.
fn misfit(CornerCount { observed, gaussian, .. }: &CornerCount, what: &str) -> String {
    let amount = if *observed as f64 > gaussian.expected { "many" } else { "few" };
    format!("too {amount} {what} ({})", format::p_clause(gaussian.p_value))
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
