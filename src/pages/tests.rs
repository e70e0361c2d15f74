//! What must hold on every page of data.

use crate::chart::draw::Bounds;
use crate::chart::{Mark, format};
use crate::copula::Copula;
use crate::data::Panel;
use crate::pages::{Figure, with_panel};
use crate::session::{Page, Settings, View};
use crate::{Error, Result};

fn quick_settings() -> Settings {
    let mut settings = Settings::default();
    (settings.monitor.options.window, settings.monitor.options.presample) = (Some(30), Some(10));
    (settings.var.draws, settings.stress.book.paths, settings.bearbull.resamples) = (1_000, 2_000, 50);
    settings
}

fn every_page(panel: &Panel, settings: &Settings) -> Vec<(Page, Result<Figure>)> {
    let pages = Page::all().filter(|page| page.view() != View::Lab);
    with_panel(panel, settings, |context| pages.filter_map(|page| Some((page, page.builder()?(context)))).collect())
}

fn heavy_pair() -> Vec<Vec<f64>> {
    let mut columns = Copula::student(2, 0.5, 4.0).unwrap().sample(300, 1);
    columns.iter_mut().flatten().for_each(|value| *value = 0.02 * (*value - 0.5));
    columns
}

fn is_sound(sentence: &str) -> bool {
    let words: Vec<&str> =
        sentence.split_whitespace().map(|word| word.trim_matches(['(', ')', ',', '.', ':'])).collect();
    let is_plural = |word: &str| ["rows", "days", "pairs", "baskets", "names", "values"].contains(&word);
    !words.iter().any(|word| ["NaN", "inf", "-inf", "∞", format::NO_VALUE].contains(word))
        && !words.array_windows().any(|&[number, noun]| number == "1" && is_plural(noun))
}

#[test]
fn awkward_panels_get_sound_sentences_and_finite_tables_or_a_reason() {
    assert!(is_sound("Rho is 1 on 1 row.") && !is_sound("Rho is NaN.") && !is_sound("It rests on 1 rows."));
    let [x, y] = heavy_pair().try_into().unwrap();
    let pegged = |column: &[f64]| [&[0.0; 290], &column[290..]].concat();
    let opposite = x.iter().map(|value| -value).collect();
    let panels = [
        vec![x.clone()],
        vec![x.clone(), y.clone(), x.clone()],
        vec![x.clone(), opposite],
        vec![pegged(&x), y.clone()],
        vec![pegged(&x), pegged(&y)],
        vec![x[..21].to_vec(), y[..21].to_vec()],
        vec![x[..3].to_vec(), y[..3].to_vec()],
    ];
    for columns in panels {
        for (page, outcome) in every_page(&Panel::from_columns(columns).unwrap(), &quick_settings()) {
            let figure = match outcome {
                Ok(figure) => figure,
                Err(error) => {
                    assert!(!matches!(error, Error::Internal(_)), "{page:?}: {error}");
                    continue;
                }
            };
            let titles = figure.charts().map(|chart| &chart.title).chain(figure.tables().map(|table| &table.title));
            for sentence in figure.notes.iter().chain([&figure.finding.text()]).chain(titles) {
                assert!(is_sound(sentence), "{page:?}: {sentence}");
            }
            for table in figure.tables() {
                let cells = (0..table.rows.count()).flat_map(|row| (0..table.columns.len()).map(move |at| (row, at)));
                let mut numbers = cells.filter_map(|(row, at)| table.rows.cell(row, at).value());
                assert!(numbers.all(f64::is_finite), "{page:?}: {}", table.title);
            }
        }
    }
}

#[test]
fn markers_at_the_end_of_a_setting_s_range_are_drawn_whole() {
    let (panel, mut settings) = (Panel::from_columns(heavy_pair()).unwrap(), quick_settings());
    settings.bearbull.p = Some(0.5);
    let best = with_panel(&panel, &settings, |context| crate::analysis::tails::Fit::of_panel(&panel, context.progress))
        .unwrap()
        .nu;
    for nu0 in [settings.tails.nu0, best, 2.0] {
        settings.tails.nu0 = nu0;
        for (page, figure) in every_page(&panel, &settings) {
            // Charts of time share their range with each other, and so cannot have room of their own.
            for chart in figure.unwrap().charts().filter(|chart| !chart.x.scale.is_time()) {
                let bounds = Bounds::fitted(chart);
                let is_inside = |at: [f64; 2]| {
                    [(&chart.x, bounds.x), (&chart.y, bounds.y)].into_iter().zip(at).all(
                        |((axis, [low, high]), value)| {
                            (0.02..0.98).contains(&((axis.scale.to_plane(value) - low) / (high - low)))
                        },
                    )
                };
                for layer in &chart.layers {
                    if let Mark::Dots { dots, radius: 3.5.., .. } = &layer.mark {
                        assert!(dots.iter().all(|dot| is_inside(dot.at)), "{page:?}: {}", layer.name);
                    }
                }
            }
        }
    }
}
