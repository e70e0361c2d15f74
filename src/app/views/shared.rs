//! Controls of the settings that several views share.

use eframe::egui;

use super::ViewState;
use crate::analysis::Estimator;
use crate::analysis::rho::Measure;
use crate::app::job::Slot;
use crate::app::widgets::form::{Dial, Form, Unset};
use crate::app::widgets::swatch;
use crate::chart::{Ink, Link, format};
use crate::data::{SeriesId, Stamp, Step};
use crate::session::{Settings, View};

/// The largest whole number that a field's `f64` holds with room to spare.
const LARGEST_SEED: usize = 999_999_999;

pub fn estimator(form: &mut Form, settings: &mut Settings) {
    let tooltip = "The papers' formulas are biased in small samples; the corrected ones are not. Shared by all views.";
    let choices = [(Estimator::Corrected, "Corrected"), (Estimator::Paper, "As in the paper")];
    form.choice("Estimator", tooltip, &mut settings.estimator, choices);
}

pub fn seed(form: &mut Form, settings: &mut Settings) {
    let tooltip = "Starts every random procedure, in all views. A finding that changes with it rests on chance.";
    form.number("Seed", tooltip, &mut settings.seed, Dial::whole(0..=LARGEST_SEED));
}

pub fn level(form: &mut Form, alpha: &mut f64, range: std::ops::RangeInclusive<f64>) {
    let decimals = if *range.start() < 0.001 { 2 } else { 1 };
    let tooltip = "α: how often the test may find something where there is nothing";
    form.slider("Test level", tooltip, alpha, Dial::percent(range, decimals).logarithmic());
}

pub fn measure(form: &mut Form, label: &str, measure: &mut Measure) {
    let tooltip =
        "Multivariate rho reacts to days on which everything falls. Pairwise rho is steadier, and suits wide panels.";
    form.choice(
        label,
        tooltip,
        measure,
        [(Measure::Multivariate, "Multivariate rho"), (Measure::Pairwise, "Pairwise rho")],
    );
}

/// For a window that has to fit on both sides of a date.
pub fn window_dial(state: &ViewState) -> Dial {
    Dial::whole(10..=(state.stamps().len() / 2).clamp(150, 1_000)).unit(" rows")
}

pub fn date(form: &mut Form, state: &mut ViewState, tooltip: &str, reads_as: &'static str) {
    // A page that picks its own date passes it on in its leads.
    let figure = state.worker.answer(Slot::Page(state.page)).and_then(|answer| answer.outcome.as_ref().ok());
    let date_of = |link: &Link| link.date.or(link.periods.as_ref().and_then(|periods| Some(periods.get(1)?.from)));
    let at = figure
        .and_then(|figure| figure.finding.links().into_iter().find_map(date_of))
        .filter(|_| state.page.view() == View::Drill);
    let (stamps, selection) = (state.stamps(), &mut state.settings.selection);
    let mut date = selection.date;
    form.date("Date", tooltip, &mut date, stamps, Unset { reads_as, at });
    if date != selection.date {
        selection.set_date(date);
    }
}

/// Says under a control that its `value` was fitted to the data, if it is not set and differs from the `paper`'s.
pub fn fitted<T: PartialEq>(form: &mut Form, stamps: &[Stamp], value: &Option<T>, in_force: T, paper: T) {
    if value.is_none() && in_force != paper {
        form.hint(&format!("Fitted to {}.", Step::of(stamps).counted(stamps.len())));
    }
}

/// The ticked series with their names.
pub fn series<'a>(state: &ViewState<'a>) -> Vec<(SeriesId, &'a str)> {
    state
        .panel()
        .iter()
        .flat_map(|panel| (0..panel.width()).map(|place| (panel.id(place), panel.name(place))))
        .collect()
}

/// The selected series that are ticked, or else all that are.
fn focused(state: &ViewState, all: &[(SeriesId, &str)]) -> Vec<SeriesId> {
    let all = all.iter().map(|&(id, _)| id);
    let selected: Vec<SeriesId> =
        state.settings.selection.series.iter().copied().filter(|&id| all.clone().any(|other| other == id)).collect();
    if selected.len() < 2 { all.collect() } else { selected }
}

/// The two series of a view of one pair.
pub fn pair(form: &mut Form, state: &mut ViewState) {
    let all = series(state);
    // A page that picks its own pair passes it on in its leads.
    let figure = state.worker.answer(Slot::Page(state.page)).and_then(|answer| answer.outcome.as_ref().ok());
    let led_to = figure.and_then(|figure| figure.finding.links().into_iter().find_map(|link| link.series.clone()));
    let focused = focused(state, &all);
    let picked =
        led_to.filter(|pair| pair.len() == 2 && focused.len() > 2 && pair.iter().all(|id| focused.contains(id)));
    let [first, second, ..] = picked.unwrap_or(focused)[..] else { return };
    for (side, label) in ["First series", "Second series"].into_iter().enumerate() {
        let mut pair = [first, second];
        if form.choice(label, "One of the pair, which every view then selects", &mut pair[side], all.iter().copied()) {
            // Choosing the other one of the pair swaps them.
            state.settings.selection.series = if pair[0] == pair[1] { vec![second, first] } else { pair.into() };
        }
    }
}

/// Which series a view of a whole portfolio takes.
pub fn focus(form: &mut Form, state: &mut ViewState) {
    let all = series(state);
    let mut chosen = focused(state, &all);
    let summary = if chosen.len() == all.len() {
        "All ticked series".to_owned()
    } else {
        format!("{} of {} series", chosen.len(), all.len())
    };
    form.popup("Series", "All ticked series, or a sub-portfolio, which every view then selects", &summary, |ui| {
        let selection = &mut state.settings.selection.series;
        if ui.add_enabled(chosen.len() < all.len(), egui::Button::new("All series")).clicked() {
            selection.clear();
        }
        for &(id, name) in &all {
            let mut is_in = chosen.contains(&id);
            let can_change = !is_in || chosen.len() > 2;
            ui.horizontal(|ui| {
                swatch(ui, Ink::Series(id));
                if ui.add_enabled(can_change, egui::Checkbox::new(&mut is_in, format::shortened(name, 36))).changed() {
                    chosen.retain(|&other| other != id);
                    chosen.extend(is_in.then_some(id));
                    *selection = if chosen.len() == all.len() { Vec::new() } else { chosen.clone() };
                }
            });
        }
    });
}
