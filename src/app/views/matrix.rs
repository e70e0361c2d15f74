//! The settings of the matrix, and its play through time.

use std::ops::Range;

use eframe::egui::{Id, Ui};

use super::shared;
use super::state::{DEFAULTS, ViewState, ViewUi};
use crate::analysis::matrix::{Correlation, Options, SHORTEST_PERIOD};
use crate::app::job::Slot;
use crate::app::widgets::form::{Dial, Form, Unset};
use crate::data::{Period, Stamp};
use crate::session::settings::matrix::Part;
use crate::session::{Page, Settings};

/// From the first row to the last.
const SECONDS_TO_PLAY: f64 = 20.0;
/// At a slower pace the periods would seem to rest, and the test would start between steps.
const LEAST_ROWS_A_SECOND: f64 = 10.0;

pub struct Matrix;

impl ViewUi for Matrix {
    fn main_settings(&self, form: &mut Form, state: &mut ViewState) {
        let (periods, rows) = (shown_periods(state), state.stamps().len());
        let label = if *state.is_playing { "Pause" } else { "Play through time" };
        if form.button(label, "Moves the periods through the data, from where they stand or else from the start") {
            *state.is_playing = !*state.is_playing;
            if *state.is_playing {
                select(state, starting(periods.clone(), rows));
            }
        }
        if periods.len() == 2 {
            let parts = [(Part::First, "First period"), (Part::Second, "Second period"), (Part::Change, "Change")];
            let choices = [(None, "All three")].into_iter().chain(parts.map(|(part, label)| (Some(part), label)));
            form.choice(
                "Show",
                "One matrix alone is larger, and has room for more names",
                &mut state.settings.matrix.enlarged,
                choices,
            );
        }
        let measures = [Correlation::Spearman, Correlation::Pearson, Correlation::Kendall];
        let tooltip =
            "Spearman's and Kendall's use ranks, so a few extreme days cannot rule them as they can Pearson's";
        form.choice(
            "Cells hold",
            tooltip,
            &mut state.settings.matrix.correlation,
            measures.map(|measure| (measure, measure.title())),
        );
        form.custom(|ui| dates(&mut Form::column(ui), state, periods));
    }

    fn more_settings(&self, form: &mut Form, state: &mut ViewState) {
        shared::focus(form, state);
        let settings = &mut state.settings.matrix;
        shared::level(form, &mut settings.alpha, Options::ALPHA);
        let dial = Dial::whole(Options::RESAMPLES).logarithmic();
        form.slider("Resamples", "More give steadier marks, and take longer", &mut settings.resamples, dial);
        shared::seed(form, state.settings);
    }

    fn reset(&self, _page: Page, settings: &mut Settings, defaults: Settings) -> Option<&'static str> {
        settings.matrix = defaults.matrix;
        DEFAULTS
    }
}

/// The rows of the selected periods, or else of those that the page picked.
fn shown_periods(state: &ViewState) -> Vec<Range<usize>> {
    let stamps = state.stamps();
    let selected: Vec<Range<usize>> =
        state.settings.selection.periods.iter().map(|period| period.rows(stamps)).collect();
    if matches!(selected.len(), 1 | 2) && selected.iter().all(|rows| rows.len() >= SHORTEST_PERIOD) {
        return selected;
    }
    let figure = state.worker.answer(Slot::Page(Page::Matrix)).and_then(|answer| answer.outcome.as_ref().ok());
    let charts = figure.into_iter().flat_map(|figure| &figure.rows).flat_map(|row| row.charts());
    let rows = |[from, to]: [f64; 2]| {
        Some(Period { from: Stamp::nearest(stamps, from)?, to: Stamp::nearest(stamps, to)? }.rows(stamps))
    };
    charts.flat_map(|chart| chart.brushes()).filter_map(rows).filter(|rows| rows.len() >= SHORTEST_PERIOD).collect()
}

fn select(state: &mut ViewState, periods: Vec<Range<usize>>) {
    let stamps = state.stamps();
    state.settings.selection.set_periods(periods.into_iter().map(|rows| Period::of_rows(stamps, rows)).collect());
}

/// The ends of each period, for the keyboard and for exact dates.
fn dates(form: &mut Form, state: &mut ViewState, mut periods: Vec<Range<usize>>) {
    let (stamps, shown) = (state.stamps(), periods.clone());
    let names: &[&str] = if periods.len() == 1 { &["Period"] } else { &["First", "Second"] };
    for (rows, name) in periods.iter_mut().zip(names) {
        let mut end = |word: &str, row: usize| {
            let mut date = Some(stamps[row]);
            form.date(
                &format!("{name} {word}"),
                "Both ends count",
                &mut date,
                stamps,
                Unset { reads_as: "", at: None },
            );
            date.map_or(row, |date| stamps.partition_point(|&stamp| stamp < date))
        };
        // An end that comes too close pushes the other ahead of it.
        rows.start = end("starts", rows.start).min(stamps.len() - SHORTEST_PERIOD);
        rows.end = (end("ends", rows.end.max(rows.start + SHORTEST_PERIOD) - 1) + 1).max(SHORTEST_PERIOD);
        rows.start = rows.start.min(rows.end - SHORTEST_PERIOD);
    }
    if periods.len() == 2 && form.button("Only the second period", "Shows one large matrix") {
        periods.remove(0);
    }
    if periods.iter().any(|rows| rows.len() < stamps.len())
        && form.button("All dates", "Shows the matrix of all the data")
    {
        periods = std::iter::once(0..stamps.len()).collect();
    }
    if periods != shown {
        select(state, periods);
    }
}

/// The periods as they are if they have room to move on, and otherwise short ones side by side at the start.
fn starting(periods: Vec<Range<usize>>, rows: usize) -> Vec<Range<usize>> {
    let longest = (rows / 5).clamp(SHORTEST_PERIOD, 500);
    if periods.iter().all(|period| period.len() <= longest && period.end < rows) {
        return periods;
    }
    let length = periods.iter().map(Range::len).min().unwrap_or(0).min(longest).min(rows / periods.len());
    (0..periods.len()).map(|place| place * length..(place + 1) * length).collect()
}

/// Moves the periods on by one frame, while they play.
pub fn play(state: &mut ViewState, ui: &Ui) {
    if !*state.is_playing {
        return;
    }
    let (periods, rows) = (shown_periods(state), state.stamps().len());
    let room = periods.iter().map(|period| rows - period.end).min().unwrap_or(0);
    let seconds = f64::from(ui.input(|input| input.stable_dt).min(0.25));
    let step = ui.data_mut(|data| {
        let owed: &mut f64 = data.get_temp_mut_or_default(Id::unique("rows to play"));
        *owed = owed.fract() + seconds * (rows as f64 / SECONDS_TO_PLAY).max(LEAST_ROWS_A_SECOND);
        (*owed as usize).min(room)
    });
    *state.is_playing = room > 0;
    select(state, periods.into_iter().map(|period| period.start + step..period.end + step).collect());
    ui.request_repaint();
}
