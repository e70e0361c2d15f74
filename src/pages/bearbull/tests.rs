use std::sync::Mutex;

use super::*;
use crate::Result;
use crate::analysis::bearbull::FEW_ROWS;
use crate::chart::{Gesture, Mark, format};
use crate::copula::Copula;
use crate::data::{Panel, SeriesId};
use crate::pages::{Context, Figure, Verdict, with_panel};
use crate::session::{Defaults, Page};

type Builder = fn(&Context) -> Result<Figure>;
const PAGES: [Builder; 4] = [corners, pairs, pairs::card, portfolio];

fn sample(copula: Result<Copula>, rows: usize) -> Panel {
    Panel::from_columns(copula.unwrap().sample(rows, 2)).unwrap()
}

fn page(build: Builder, panel: &Panel, change: impl FnOnce(&mut crate::session::Settings)) -> Result<Figure> {
    let mut settings = crate::session::Settings::default();
    change(&mut settings);
    with_panel(panel, &settings, build)
}

#[test]
fn the_pages_find_asymmetry_and_name_its_direction() {
    let falls = sample(Copula::clayton(3, 1.5), 2500);
    let rises = sample(Copula::clayton(3, 1.5).map(Copula::survival), 2500);
    let phrases = [
        ["Series 1 and Series 2 move together more closely in falls", "Series 2 move together more closely in rises"],
        ["They move together more closely in falls", "They move together more closely in rises"],
        ["They move together more closely in falls", "They move together more closely in rises"],
        ["fall together more", "rise together more"],
    ];
    for (build, phrases) in PAGES.into_iter().zip(phrases) {
        for (panel, phrase) in [&falls, &rises].into_iter().zip(phrases) {
            let finding = page(build, panel, |settings| settings.defaults = Defaults::Paper).unwrap().finding;
            assert!(finding.verdict == Verdict::Found && finding.text().contains(phrase), "{}", finding.text());
        }
    }
}

#[test]
fn a_gaussian_panel_has_nothing_to_find() {
    let calm = sample(Copula::gaussian(8, 0.5), 2500);
    for build in PAGES {
        let finding = page(build, &calm, |_| ()).unwrap().finding;
        assert_eq!(finding.verdict, Verdict::NothingFound, "{}", finding.text());
    }
    assert!(page(pairs, &calm, |_| ()).unwrap().notes[0].starts_with("The paper tests each pair alone: of 28,"));
}

#[test]
fn thin_corners_are_not_said_to_be_alike_and_a_button_widens_them() {
    let (panel, mut settings) = (sample(Copula::clayton(3, 3.0), 90), crate::session::Settings::default());
    assert_eq!(with_panel(&panel, &settings, pairs).unwrap().finding.verdict, Verdict::Found, "at the fitted p");
    settings.defaults = Defaults::Paper;
    let finding = with_panel(&panel, &settings, pairs).unwrap().finding;
    assert!(finding.verdict == Verdict::NothingFound && finding.headline.contains("too few"), "{}", finding.text());
    let crate::pages::Action::Change(widen) = &finding.leads[0].action else { panic!("no remedy") };
    (widen.0)(&mut settings);
    assert_eq!(with_panel(&panel, &settings, pairs).unwrap().finding.verdict, Verdict::Found);
}

#[test]
fn with_nothing_selected_the_clearest_pair_is_picked() {
    let columns = [Copula::gaussian(3, 0.5).unwrap().sample(1500, 1), Copula::clayton(2, 2.0).unwrap().sample(1500, 2)];
    let finding = page(corners, &Panel::from_columns(columns.concat()).unwrap(), |_| ()).unwrap().finding;
    assert!(finding.headline.starts_with("Series 4 and Series 5 move") && finding.evidence.contains("clearest of 10"));
    assert_eq!(finding.links()[0].series, Some(vec![SeriesId(3), SeriesId(4)]));
}

#[test]
fn a_portfolio_that_often_falls_and_seldom_rises_together_is_found() {
    let figure = page(portfolio, &sample(Copula::clayton(8, 1.0), 1500), |_| ()).unwrap();
    let rises = figure.tables().next().unwrap().rows.cell(1, 4).value().unwrap();
    assert!(rises < FEW_ROWS as f64 && figure.finding.verdict == Verdict::Found, "{}", figure.finding.text());
}

#[test]
fn a_row_of_the_pair_table_opens_the_same_test_with_its_corners_drawn() {
    let panel = sample(Copula::clayton(4, 0.7), 900);
    let own_q = |settings: &mut crate::session::Settings| settings.bearbull.q = Some(0.4);
    let all = page(pairs, &panel, own_q).unwrap();
    let Mark::Grid(grid) = &all.charts().nth(1).unwrap().layers[0].mark else { panic!("no matrix") };
    let table = &all.tables().last().unwrap().rows;
    let link = table.link(0).unwrap();
    let [SeriesId(a), SeriesId(b)] = link.series.as_ref().unwrap()[..] else { panic!("no pair") };
    assert_eq!(
        (link.page, grid.pairs.as_ref().unwrap().1.page),
        (Some(Page::Corners.into()), Some(Page::Corners.into()))
    );
    assert_eq!(Some(grid.values[4 * b + a]), table.cell(0, 5).value());

    let one = page(corners, &panel, |settings| {
        own_q(settings);
        settings.selection.series = link.series.unwrap();
    })
    .unwrap();
    assert_eq!(one.tables().next().unwrap().rows.cell(0, 2), table.cell(0, 5));
    let dots = |layer: usize| match &one.charts().nth(1).unwrap().layers[layer].mark {
        Mark::Dots { dots, .. } => Some(dots.len() as f64),
        _ => None,
    };
    assert_eq!([dots(1), dots(2)], [3, 4].map(|column| table.cell(0, column).value()));
    assert!(one.notes[0].contains("20% is too thin for 900 rows"), "{:?}", one.notes);
}

#[test]
fn estimates_come_before_resamples_and_only_once() {
    let panel = sample(Copula::clayton(3, 1.0), 500);
    let has_band = |figure: &Figure| figure.charts().flat_map(|c| &c.layers).any(|l| matches!(l.mark, Mark::Band(_)));
    for build in PAGES {
        let shown = Mutex::new(Vec::new());
        let keep = |figure: Figure| shown.lock().unwrap().push(figure);
        with_panel(&panel, &crate::session::Settings::default(), |context| {
            let watched = Context { early: Some(&keep), ..*context };
            let last = build(&watched).unwrap();
            let early = std::mem::take(&mut *shown.lock().unwrap());
            assert!(!has_band(&early[0]) && (has_band(&last) || early[0].finding.text().starts_with("Testing")));

            let mut settings = context.settings.clone();
            (settings.bearbull.alpha, settings.bearbull.pair_value) = (0.01, PairValue::Lower);
            build(&Context { settings: &settings, ..watched }).unwrap();
            assert!(shown.lock().unwrap().is_empty());
        });
    }
}

#[test]
fn dragging_keeps_the_corners_apart() {
    let figure = page(corners, &sample(Copula::clayton(2, 1.0), 200), |_| ()).unwrap();
    assert!(matches!(figure.charts().next().unwrap().gesture, Some(Gesture::Drag { .. })));
    let cases =
        [(None, 0.314, 0.31), (None, 0.9, 0.5), (Some(0.07), 2.0, 0.93), (None, -1.0, 0.01), (None, f64::NAN, 0.01)];
    for (q, to, wanted) in cases {
        let mut settings = crate::session::Settings::default();
        settings.bearbull.q = q;
        Page::Corners.drag(&mut settings, to);
        assert_eq!(settings.bearbull.p, Some(wanted));
    }
}

#[test]
fn degenerate_panels_get_a_plain_finding_and_finite_tables() {
    let x = Copula::clayton(2, 1.0).unwrap().sample(300, 1).remove(0);
    let with =
        |other: fn(f64) -> f64| Panel::from_columns(vec![x.clone(), x.iter().map(|&x| other(x)).collect()]).unwrap();
    let panels = [with(|x| x), with(|x| -x), with(|x| x.max(0.9) * 1e308), sample(Copula::gaussian(12, 0.3), 3)];
    for (panel, build) in panels.iter().flat_map(|panel| PAGES.map(|build| (panel, build))) {
        for p in [0.001, 0.2, 0.5] {
            let figure = page(build, panel, |settings| settings.bearbull.p = Some(p)).unwrap();
            assert!(!figure.finding.text().contains(format::NO_VALUE), "{}", figure.finding.text());
            for table in figure.tables() {
                let cells = (0..table.rows.count()).flat_map(|row| (0..table.columns.len()).map(move |at| (row, at)));
                assert!(cells.filter_map(|(row, at)| table.rows.cell(row, at).value()).all(f64::is_finite));
            }
        }
    }
}

#[test]
fn settings_out_of_range_are_refused_and_saved_ones_come_back() {
    let panel = sample(Copula::clayton(2, 1.0), 100);
    let changes: [fn(&mut Settings); 4] =
        [|own| own.alpha = f64::NAN, |own| own.resamples = 0, |own| own.levels = vec![7.0], |own| own.p = Some(0.0)];
    for (change, build) in changes.into_iter().flat_map(|change| PAGES.map(|build| (change, build))) {
        let refusal = page(build, &panel, |settings| change(&mut settings.bearbull)).err();
        assert!(matches!(refusal, Some(crate::Error::InvalidOption(_))));
    }
    let read: Settings = serde_json::from_str(r#"{"q": 0.1}"#).unwrap();
    assert_eq!(read, Settings { q: Some(0.1), ..Settings::default() });
    assert_eq!(serde_json::from_str::<Settings>(&serde_json::to_string(&read).unwrap()).unwrap(), read);
}

#[test]
#[ignore = "long"]
fn symmetric_panels_seldom_give_a_finding() {
    const PANELS: u64 = 500;
    // The last has just enough rows in its joint tails for the portfolio's test.
    let copulas = [
        Copula::gaussian(12, 0.1),
        Copula::gaussian(12, 0.6),
        Copula::student(12, 0.4, 4.0),
        Copula::gaussian(6, 0.42),
    ];
    for copula in copulas {
        let copula = copula.unwrap();
        let found = |build: Builder, seed: u64| {
            let panel = Panel::from_columns(copula.sample(1300, seed)).unwrap();
            let figure = page(build, &panel, |settings| {
                settings.seed = seed;
                settings.bearbull.levels.clear();
                settings.bearbull.resamples = 250;
            });
            figure.unwrap().finding.verdict == Verdict::Found
        };
        let shares = PAGES.map(|build| (0..PANELS).filter(|&seed| found(build, seed)).count() as f64 / PANELS as f64);
        println!("{shares:?}");
        // 5%, and three standard errors.
        assert!(shares.iter().all(|&share| share < 0.08), "{shares:?}");
    }
}
