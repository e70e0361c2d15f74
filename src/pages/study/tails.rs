//! Figures of the studies of the tail test.

use super::table::comparison_table;
use crate::analysis::Estimate;
use crate::analysis::study::tails::{self as study, Distances, LAW_ROWS, MARKET_CORRELATION, Recovery};
use crate::analysis::study::{Comparison, Options};
use crate::analysis::tails::{SIMULATED_NU, Scaling};
use crate::chart::{Axis, Chart, Dash, Ink, Layer, Scale, Shape, format};
use crate::pages::{Figure, Prominence, Verdict};
use crate::stats::summary::quantile;
use crate::{Progress, Result};

const STYLES: [(Ink, Dash); 3] =
    [(Ink::Primary, Dash::Solid), (Ink::Secondary, Dash::Dashed), (Ink::Tertiary, Dash::Dotted)];

/// Each of the ascending values, with the share of them up to it.
fn cumulative(ascending: &[f64]) -> impl Iterator<Item = [f64; 2]> {
    ascending.iter().enumerate().map(|(place, &value)| [value, (place as f64 + 0.5) / ascending.len() as f64])
}

fn share_axis() -> Axis {
    Axis::new("Share of samples up to here", Scale::Percent).range(0.0, 1.0)
}

pub fn recovery(options: Options, progress: &Progress) -> Result<Figure> {
    let markets = study::recovery(options, progress)?;
    let lines = |estimates: fn(&Recovery) -> &[f64]| {
        markets
            .iter()
            .zip(STYLES)
            .map(move |(one, (ink, dash))| Layer::line(one.market.name, ink, dash, cumulative(estimates(one))))
    };
    let t = Chart::new("Samples of a t copula", Axis::linear("Estimate of ν"), share_axis())
        .layer(Layer::verticals("True ν", Ink::Strong, Dash::Thin, markets.iter().map(|one| one.market.nu)))
        .layers(lines(|one| &one.estimates));
    let gaussian = Chart::new("Gaussian samples", Axis::new("Estimate of ν", Scale::Log), share_axis())
        .layers(lines(|one| &one.gaussian_estimates));

    let spread = |one: &Recovery| {
        let [low, high] = [0.025, 0.975].map(|p| format::fixed(quantile(&one.estimates, p), 1));
        format!("{low} to {high} for a true {}", one.market.nu)
    };
    let lowest = markets.iter().map(|one| one.gaussian_estimates[0]).fold(f64::INFINITY, f64::min);
    let finding = format!(
        "95% of the estimates of ν lie from {}. No Gaussian sample gave a ν below {}.",
        format::list(markets.iter().map(spread), 3),
        format::fixed(lowest.floor(), 0)
    );
    let comparisons: Vec<Comparison> = markets.iter().flat_map(Recovery::comparisons).collect();
    Ok(Figure::new(Verdict::Described, "The fit recovers how strong the joint extremes really are").evidence(finding)
        .row(Prominence::Main, [t.into(), gaussian.into()])
        .row(Prominence::Detail, [comparison_table("Recovery of ν", &comparisons, 3).into()])
        .notes([format!(
            "{} samples of each kind, with the series and rows of the paper's three data sets. Every pair has correlation {MARKET_CORRELATION}, as the paper does not print its matrices, so the shares need not match its own.",
            format::count(markets[0].estimates.len())
        )]))
}

pub fn statistic_law(options: Options, progress: &Progress) -> Result<Figure> {
    const LEVEL: f64 = 0.05;

    let law = study::statistic_law(options, progress)?;
    let (classical, cautious) = (Scaling::fixed(0.0)?, Scaling::default());
    // A few hundred points draw the curve, and the largest are all kept.
    let (count, stride) = (law.statistics.len(), law.statistics.len().div_ceil(400));
    let kept = cumulative(&law.statistics).enumerate().filter(|(place, _)| place % stride == 0 || count - place <= 40);
    let points: Vec<[f64; 2]> = kept.map(|(_, point)| point).collect();
    let theory =
        |scaling: Scaling| points.iter().map(move |&[statistic, _]| [statistic, 1.0 - scaling.p_value(statistic)]);
    let distribution = Chart::new("The law of Λ", Axis::linear("Λ at the true ν"), share_axis())
        .layer(Layer::line("Simulated", Ink::Primary, Dash::Solid, points.clone()))
        .layer(Layer::line("χ² (γ = 0)", Ink::Strong, Dash::Dashed, theory(classical)))
        .layer(Layer::line("2χ² (γ = 1)", Ink::Muted, Dash::Dotted, theory(cautious)));
    let quantiles: Vec<[f64; 2]> =
        points.iter().map(|&[statistic, share]| [classical.critical(1.0 - share), statistic]).collect();
    let end = classical.critical(0.5 / count as f64);
    let against = Chart::new("Quantiles", Axis::linear("Quantile of χ²"), Axis::linear("Quantile of Λ"))
        .layer(Layer::line("χ² (γ = 0)", Ink::Strong, Dash::Dashed, [[0.0, 0.0], [end, end]]))
        .layer(Layer::dots("Simulated", Ink::Primary, Shape::Circle, 2.0, quantiles));

    let ratios = law.ratios.iter().map(|row| row.ours.value);
    let [plain, halved] = [classical, cautious].map(|scaling| law.rejections(scaling, LEVEL));
    let finding = format!(
        "Λ is {} to {} times as large as classical theory says. A {} test rejects the true ν in {} of samples with γ = 0, and in {} with the default γ = 1.",
        format::fixed(ratios.clone().fold(f64::INFINITY, f64::min), 2),
        format::fixed(ratios.fold(0.0, f64::max), 2),
        format::level(LEVEL),
        format::percent(plain.value, 1),
        format::percent(halved.value, 1)
    );
    let size = |scaling: Scaling, ours: Estimate| Comparison {
        quantity: format!("Share rejected at {}, γ = {}", format::level(LEVEL), scaling.gamma),
        ours,
        paper: None,
        reference: Some(classical.p_value(scaling.critical(LEVEL))),
    };
    let comparisons = [law.ratios.clone(), vec![size(classical, plain), size(cautious, halved)]].concat();
    Ok(Figure::new(Verdict::Described, "The paper's default test rejects the truth less often than its level says").evidence(finding)
        .row(Prominence::Main, [distribution.into(), against.into()])
        .row(Prominence::Detail, [comparison_table("The scale of Λ", &comparisons, 3).into()])
        .notes([format!(
            "{} samples of {} rows, from t copulas with ν = {SIMULATED_NU}. The paper's ratios have a standard error of about 0.06.",
            format::count(count),
            format::count(LAW_ROWS)
        )]))
}

pub fn distance(_options: Options, progress: &Progress) -> Result<Figure> {
    /// At ν = 10, 100, 1,000 and 100,000, by SciPy's multivariate t and normal densities on the same grids.
    const REFERENCE: [[f64; 4]; 2] =
        [[1.95207, 0.179696, 0.0178268, 0.000178113], [1.31243, 0.10959, 0.0107518, 0.000107291]];
    const NUS: [f64; 4] = [10.0, 100.0, 1e3, 1e5];

    let examples = study::distances(progress)?;
    let name = |one: &Distances| format!("{} series, ρ = {}", one.series, one.correlation);
    let at =
        |one: &Distances, nu: f64| one.curve.iter().find(|point| point[0] == nu).map_or(f64::NAN, |point| point[1]);
    let (x, y) =
        (Axis::new("Degrees of freedom ν", Scale::Log), Axis::new("Largest difference in density", Scale::Log));
    let lines =
        examples.iter().zip(STYLES).map(|(one, (ink, dash))| Layer::line(name(one), ink, dash, one.curve.clone()));
    let chart = Chart::new("The t copula against the Gaussian", x, y).layers(lines);

    let worst = |nu: f64| format::significant(examples.iter().map(|one| at(one, nu)).fold(0.0, f64::max), 2);
    let finding = format!(
        "The t copula's density differs from the Gaussian's by up to {} at ν = 10, {} at 1,000 and {} at 100,000, the ν that the tail test takes for the Gaussian.",
        worst(10.0),
        worst(1e3),
        worst(1e5)
    );
    let mut comparisons = Vec::new();
    for (one, references) in examples.iter().zip(REFERENCE) {
        comparisons.extend(NUS.into_iter().zip(references).map(|(nu, reference)| Comparison {
            quantity: format!("{}, ν = {}", name(one), format::fixed(nu, 0)),
            ours: Estimate::exact(at(one, nu)),
            paper: None,
            reference: Some(reference),
        }));
    }
    Ok(Figure::new(Verdict::Described, "With many degrees of freedom, the t copula becomes the Gaussian").evidence(finding)
        .row(Prominence::Main, [chart.into()])
        .row(Prominence::Detail, [comparison_table("Largest difference in density", &comparisons, 5).into()])
        .notes(["Nothing is simulated: the grids have 100² and 21³ points, as in the paper, which shows a chart and no figures."]))
}

#[cfg(test)]
mod tests {
    use crate::pages::study::{Study, quick};

    /// The numbers of each row of the study's table, without its name; NaN where there is none.
    fn rows(study: Study) -> Vec<Vec<f64>> {
        let figure = quick(study);
        let table = figure.tables().next().unwrap();
        assert!(table.rows.count() > 0);
        let number = |row, column| table.rows.cell(row, column).value().unwrap_or(f64::NAN);
        (0..table.rows.count())
            .map(|row| (1..table.columns.len()).map(|column| number(row, column)).collect())
            .collect()
    }

    #[test]
    fn the_distances_agree_with_scipy() {
        for row in rows(Study::TDistance) {
            assert!((row[0] / row[1] - 1.0).abs() < 1e-4, "{row:?}");
        }
    }

    #[test]
    #[ignore = "long"]
    fn the_estimates_centre_on_the_true_nu() {
        let rows = rows(Study::NuRecovery);
        for market in rows.chunks(3) {
            let (mean, large) = (&market[0], &market[2]);
            assert!((mean[0] / mean[3] - 1.0).abs() < 0.05, "{mean:?}");
            assert!((large[0] - large[2]).abs() < 4.0 * large[1], "{large:?}");
        }
    }

    #[test]
    #[ignore = "long"]
    fn the_statistic_is_near_chi_squared() {
        for row in rows(Study::StatisticLaw) {
            // The paper's own error counts too, where the figure is the paper's.
            let (expected, error) = if row[2].is_nan() { (row[3], row[1]) } else { (row[2], row[1].hypot(0.06)) };
            assert!((row[0] - expected).abs() < 3.0 * error, "{row:?}");
        }
    }
}
