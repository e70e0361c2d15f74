//! Figures of the adaptive copula's studies.

use super::comparison_table;
use crate::Result;
use crate::analysis::Estimate;
use crate::analysis::study::lcp::{self as study, Band, Delay, Divergence, LOW_THETA, PATHS, RULES, WIDTH};
use crate::analysis::study::{Comparison, Options};
use crate::chart::{Axis, Chart, Dash, Ink, Layer, Mark, Shape, format};
use crate::pages::{Block, Context, Figure, Prominence, Verdict};

fn paths_note() -> String {
    format!(
        "Each change has {PATHS} paths of {WIDTH} series with known margins. That is the paper's number, at either size."
    )
}

pub fn bands(context: &Context, options: Options) -> Result<Figure> {
    let bands = study::bands(options, context.progress)?;
    let [low, median, high] = bands[0].quartiles[bands[0].quartiles.len() - 1].map(|theta| format::fixed(theta, 2));
    let text = format!(
        "After θ jumps from {} to {}, the median estimate settles at {median}, and half the paths end between {low} and \
         {high}.",
        bands[0].shift.from, bands[0].shift.to
    );
    let prominences = [Prominence::Main, Prominence::Support].into_iter().chain(std::iter::repeat(Prominence::Detail));
    let figure =
        bands.chunks(2).zip(prominences).fold(Figure::new(Verdict::Described, text), |figure, (pair, prominence)| {
            figure.row(prominence, pair.iter().map(band_chart))
        });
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

pub fn delay(context: &Context, options: Options) -> Result<Figure> {
    let delays = study::delays(PATHS, options.seed, context.progress)?;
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
    Ok(Figure::new(Verdict::Described, text)
        .row(Prominence::Main, charts)
        .row(Prominence::Detail, [comparison_table("Mean days to cover the share r of a jump", &means, 1).into()])
        .notes([paths_note()]))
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

pub fn divergence(context: &Context, options: Options) -> Result<Figure> {
    let curve = study::divergences(options, context.progress)?;
    let last = &curve[curve.len() - 1];
    let text = format!(
        "A day after θ falls from {} to {LOW_THETA} carries {} of evidence, and a day after the same rise {}. The more \
         evidence, the sooner a jump is seen.",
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
    Ok(Figure::new(Verdict::Described, text)
        .row(Prominence::Main, [chart.into()])
        .row(Prominence::Detail, [table.into()]))
}

#[cfg(test)]
mod tests {
    use crate::pages::study::{Study, quick};

    #[test]
    fn the_delays_stand_beside_all_of_the_papers() {
        let figure = quick(Study::LcpDelay);
        assert!(figure.finding.text().starts_with("The estimate covers half of a jump from 0.1 to 1 in"));
        let table = figure.tables().next().unwrap();
        let cells = [0, 3, 4].map(|column| table.rows.cell(16, column).shown());
        assert_eq!((figure.charts().count(), table.rows.count()), (2, 18));
        assert_eq!(cells, ["Jump 1 to 0.1, r = 0.5", "7.9", "8.6"]);
    }
}
