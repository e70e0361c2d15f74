use super::*;
use crate::chart::Mark;
use crate::data::Panel;
use crate::pages::with_panel;

fn play(playground: Settings) -> Result<Figure> {
    let settings = crate::session::Settings { playground, ..crate::session::Settings::default() };
    with_panel(&Panel::from_columns(Vec::new()).unwrap(), &settings, figure)
}

#[test]
fn gaussian_and_clayton_share_their_tau_and_differ_in_falls() {
    assert_eq!(
        play(Settings::default()).unwrap().finding.text(),
        "At the same correlation, Clayton series crash together more than Gaussian. \
         At the same τ = 0.50, Gaussian (rho 0.69) has no tail dependence (λ = 0.00); Clayton (rho 0.68) has tail \
         dependence in falls only (λ = 0.71)."
    );
}

#[test]
fn a_little_tail_dependence_is_not_called_none() {
    let weak = Settings { recipe: Recipe::new(Family::Gaussian, 0.05), ..Settings::default() };
    let text = play(weak).unwrap().finding.text();
    assert!(text.contains("has no tail dependence") && text.ends_with("next to no tail dependence (λ < 0.01)."));
}

#[test]
fn every_family_draws_finite_charts_at_both_ends_of_tau() {
    for (&family, &margins) in Family::ALL.iter().zip(Margins::ALL.iter().cycle()) {
        for (tau, beside) in [(-1.0, None), (1.0, None), (1.0, Some(Family::NestedGumbel))] {
            let figure = play(Settings { recipe: Recipe::new(family, tau), beside, margins, points: 100 }).unwrap();
            assert!(figure.notes[0].contains("nearest value"));
            assert!(figure.rows.iter().all(|row| row.blocks.len() <= 3));
            for layer in figure.charts().flat_map(|chart| &chart.layers) {
                let is_sound = match &layer.mark {
                    Mark::Dots { dots, .. } => dots.iter().flat_map(|dot| dot.at).all(f64::is_finite),
                    Mark::Grid(grid) => grid.ends[1] > 0.0 && grid.values.iter().all(|value| value.is_finite()),
                    Mark::Line { points, .. } => points.iter().all(|point| (-1e-9..=1.0).contains(&point[1])),
                    _ => false,
                };
                assert!(is_sound, "{family:?} at {tau}: {}", layer.name);
            }
        }
    }
}

#[test]
fn margins_change_only_the_pearson_correlation() {
    let cells = |margins| {
        let figure = play(Settings { margins, ..Settings::default() }).unwrap();
        (0..7).map(|column| figure.tables().next().unwrap().rows.cell(1, column)).collect::<Vec<_>>()
    };
    let (normal, skewed) = (cells(Margins::Normal), cells(Margins::Skewed));
    assert_eq!(normal[..6], skewed[..6]);
    assert!(normal[6].value().unwrap() > skewed[6].value().unwrap() + 0.1);
}

#[test]
fn settings_out_of_range_are_refused() {
    assert!(play(Settings { points: usize::MAX, ..Settings::default() }).is_err());
    assert!(play(Settings { recipe: Recipe::new(Family::Frank, f64::NAN), ..Settings::default() }).is_err());
}
