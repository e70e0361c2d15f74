//! Figures of the adaptive copula's studies.

use super::table::comparison_table;
use crate::analysis::Estimate;
use crate::analysis::study::lcp::{self as study, Band, Delay, Divergence, LOW_THETA, PATHS, RULES, Spread, WIDTH};
use crate::analysis::study::{Comparison, Options};
use crate::chart::{Axis, Cell, Chart, Column, Dash, Ink, Layer, Mark, Shape, Table, format};
use crate::pages::{Block, Figure, Prominence, Verdict};
use crate::{Progress, Result};

fn paths_note() -> String {
    format!(
        "Each change has {PATHS} paths of {WIDTH} series with known margins. That is the paper's number, at either size."
    )
}

pub fn bands(options: Options, progress: &Progress) -> Result<Figure> {
    let bands = study::bands(options, progress)?;
    let [low, median, high] = bands[0].quartiles[bands[0].quartiles.len() - 1].map(|theta| format::fixed(theta, 2));
    let text = format!(
        "After θ jumps from {} to {}, the median estimate settles at {median}, and half the paths end between {low} and \
         {high}.",
        bands[0].shift.from, bands[0].shift.to
    );
    let prominences = [Prominence::Main, Prominence::Support].into_iter().chain(std::iter::repeat(Prominence::Detail));
    let figure = bands.chunks(2).zip(prominences).fold(
        Figure::new(Verdict::Described, "After a change, the adaptive estimate settles at the new truth")
            .evidence(&text),
        |figure, (pair, prominence)| figure.row(prominence, pair.iter().map(band_chart)),
    );
    let settled: Vec<Comparison> = bands.into_iter().map(|band| band.settled).collect();
    let table = comparison_table("Median θ on the last day, against the truth", &settled, 3);
    Ok(figure.row(Prominence::Detail, [table.into()]).notes([paths_note()]))
}

fn band_chart(band: &Band) -> Block {
    let days = || band.quartiles.iter().enumerate();
    let middle_half = Mark::Band(days().map(|(day, &[low, _, high])| [day as f64, low, high]).collect());
    Chart::new(band.shift.name(), Axis::linear("Day"), Axis::linear("Clayton θ"))
        .layer(Layer::new("Quartiles", Ink::Primary, middle_half))
        .layer(Layer::line(
            "Median",
            Ink::Primary,
            Dash::Solid,
            days().map(|(day, quartiles)| [day as f64, quartiles[1]]),
        ))
        .layer(Layer::line(
            "Truth",
            Ink::Strong,
            Dash::Dashed,
            days().map(|(day, _)| [day as f64, band.shift.theta(day)]),
        ))
        .into()
}

pub fn delay(options: Options, progress: &Progress) -> Result<Figure> {
    let delays = study::delays(PATHS, options.seed, progress)?;
    let (up, down): (Vec<&Delay>, Vec<&Delay>) = delays.iter().partition(|delay| delay.shift.to > delay.shift.from);
    let (largest_up, largest_down) = (up[up.len() - 1], down[down.len() - 1]);
    let text = format!(
        "The estimate covers half of a jump from {LOW_THETA} to {} in {} days on average, and half of the jump back in {}.",
        largest_up.shift.to,
        format::fixed(largest_up.means[1].ours.value, 1),
        format::fixed(largest_down.means[1].ours.value, 1)
    );
    let charts = [
        delay_chart(format!("Jumps up from {LOW_THETA}"), &up),
        delay_chart(format!("Jumps down to {LOW_THETA}"), &down),
    ];
    let means: Vec<Comparison> = delays.iter().flat_map(|delay| delay.means.clone()).collect();
    Ok(Figure::new(Verdict::Described, "The adaptive estimate follows a jump within a few weeks")
        .evidence(&text)
        .row(Prominence::Main, charts)
        .row(Prominence::Detail, [comparison_table("Mean days to cover the share r of a jump", &means, 1).into()])
        .row(Prominence::Detail, [spread_table(&delays).into()])
        .notes([paths_note(), not_reproduced(&delays)]))
}

fn not_reproduced(delays: &[Delay]) -> String {
    let rows: Vec<&str> = delays.iter().flat_map(Delay::not_reproduced).map(|mean| mean.quantity.as_str()).collect();
    format!(
        "We do not reproduce the paper's upward jumps at r = 0.25 and 0.75, nor does a separate implementation; the \
         cause is unknown. In this run, the means more than three standard errors from the paper's are: {}.",
        if rows.is_empty() { "none".to_owned() } else { rows.join("; ") }
    )
}

fn spread_table(delays: &[Delay]) -> Table {
    let columns = vec![
        Column::new("Quantity", "The jump, and the share r of it that the estimate has to cover"),
        Column::new("Deviation", "The standard deviation of the delays of single paths"),
        Column::new("Least", "The shortest delay of any path"),
        Column::new("Most", "The longest delay of any path"),
        Column::new("The paper's deviation", "As its table 2 prints it"),
        Column::new("Its least", "As its table 2 prints it"),
        Column::new("Its most", "As its table 2 prints it"),
    ];
    let cells =
        |Spread { deviation, least, most }| [Cell::Number(deviation, 1), Cell::Number(least, 0), Cell::Number(most, 0)];
    let records = |delay: &Delay| {
        [0, 1, 2].map(|rule| {
            let name = [Cell::text(&delay.means[rule].quantity)];
            [&name[..], &cells(delay.spreads[rule]), &cells(delay.paper_spreads[rule])].concat()
        })
    };
    Table::new("Spread of the delays, in days", columns, delays.iter().flat_map(records))
}

fn delay_chart(title: String, delays: &[&Delay]) -> Block {
    let size = |delay: &Delay| (delay.shift.to - delay.shift.from).abs();
    let looks = [(Ink::Secondary, Dash::Dotted), (Ink::Primary, Dash::Solid), (Ink::Tertiary, Dash::Dashed)];
    let layers = |(rule, (ink, dash)): (usize, (Ink, Dash))| {
        let ours = delays.iter().map(|delay| [size(delay), delay.means[rule].ours.value]);
        let paper = delays.iter().filter_map(|delay| Some([size(delay), delay.means[rule].paper?]));
        [
            Layer::line(format!("r = {}", RULES[rule]), ink, dash, ours),
            Layer { in_legend: rule == 1, ..Layer::dots("The paper's", ink, Shape::Ring, 4.0, paper) },
        ]
    };
    Chart::new(title, Axis::linear("Size of the jump in θ"), Axis::linear("Mean delay in days"))
        .layers(looks.into_iter().enumerate().flat_map(layers))
        .into()
}

pub fn divergence(options: Options, progress: &Progress) -> Result<Figure> {
    let curve = study::divergences(options, progress)?;
    let last = &curve[curve.len() - 1];
    let text = format!(
        "A day after θ falls from {} to {LOW_THETA} carries {} of evidence, and a day after the same rise {}.",
        last.theta,
        format::fixed(last.from_low.value, 2),
        format::fixed(last.to_low.value, 2)
    );
    let line = |name: String, ink, dash, value: fn(&Divergence) -> Estimate| {
        Layer::line(name, ink, dash, curve.iter().map(|point| [point.theta, value(point).value]))
    };
    let chart = Chart::new(
        format!("Divergence of Clayton copulas of {WIDTH} series"),
        Axis::linear("θ"),
        Axis::linear("Log-likelihood a day"),
    )
    .layer(line(format!("Fall: K({LOW_THETA}, θ)"), Ink::Primary, Dash::Solid, |point| point.from_low))
    .layer(line(format!("Rise: K(θ, {LOW_THETA})"), Ink::Secondary, Dash::Dashed, |point| point.to_low));
    let table = comparison_table("Kullback-Leibler divergences", &study::compare_divergences(&curve), 3);
    Ok(Figure::new(Verdict::Described, "A fall in dependence leaves more evidence than the same rise")
        .evidence(&text)
        .row(Prominence::Main, [chart.into()])
        .row(Prominence::Detail, [table.into()]))
}

#[cfg(test)]
mod tests {
    use crate::pages::study::{Study, quick};

    #[test]
    fn the_delays_stand_beside_all_of_the_papers() {
        let figure = quick(Study::LcpDelay);
        assert!(figure.finding.evidence.starts_with("The estimate covers half of a jump from 0.1 to 1 in"));
        let table = figure.tables().next().unwrap();
        let cells = [0, 3, 4].map(|column| table.rows.cell(16, column).shown());
        assert_eq!((figure.charts().count(), table.rows.count()), (2, 18));
        assert_eq!(cells, ["Jump 1 to 0.1, r = 0.5", "7.9", "8.6"]);
        let spreads = &figure.tables().nth(1).unwrap().rows;
        let [ours, paper] = [1, 4].map(|column| spreads.cell(16, column).value().unwrap());
        assert!(paper == 4.28 && (ours - paper).abs() < 1.5, "{ours}");
        assert!(figure.notes[1].contains("Jump 0.1 to 1, r = 0.25") && !figure.notes[1].contains("to 1, r = 0.5"));
    }
}
