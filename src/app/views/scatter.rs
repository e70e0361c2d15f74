//! The settings of the scatter, and its play through time.

use eframe::egui::Ui;

use super::{DEFAULTS, ViewState, ViewUi, shared};
use crate::analysis::scatter::{Options, Scale};
use crate::app::widgets::form::{Dial, Form};
use crate::pages;
use crate::session::settings::scatter;
use crate::session::{Page, Settings};

/// From the first row to the last.
const SECONDS_TO_PLAY: f64 = 20.0;

pub struct Scatter;

impl ViewUi for Scatter {
    fn main_settings(&self, form: &mut Form, state: &mut ViewState) {
        shared::pair(form, state);
        if state.page != Page::Scatter {
            return;
        }
        let tooltip = "The share of each series that counts as extreme, at either end";
        let (stamps, dial) = (state.stamps(), Dial::percent(scatter::Settings::CORNER, 1).logarithmic());
        let corner = pages::scatter::options(state.settings, stamps.len()).corner;
        form.slider_or("Corner", tooltip, &mut state.settings.scatter.corner, corner, dial);
        shared::fitted(form, stamps, &state.settings.scatter.corner, corner, Options::default().corner);
        if state.settings.scatter.playhead.is_none() {
            shared::date(form, state, "Rows before this date are drawn apart from those after it", "None");
        }

        let settings = &mut state.settings.scatter;
        let is_at_date = state.settings.selection.date.is_some() && state.settings.selection.periods.is_empty();
        if is_at_date && settings.split_at_date && settings.playhead.is_none() {
            let tooltip = "Compares one window on each side, as the monitor does, and not all rows";
            form.check("Only rows near the date", tooltip, &mut settings.near_date_only);
            // Present mode has no room for both.
            form.custom(|ui| playing(&mut Form::column(ui), state));
        } else {
            playing(form, state);
        }
    }

    fn has_more_settings(&self, page: Page) -> bool {
        page == Page::Scatter
    }

    fn more_settings(&self, form: &mut Form, state: &mut ViewState) {
        let tooltip = "Ranks and normal scores take away each series' own shape, and leave only how they move together";
        form.choice(
            "Scale",
            tooltip,
            &mut state.settings.scatter.scale,
            Scale::ALL.iter().map(|&scale| (scale, scale.label())),
        );
        let (stamps, window) = (state.stamps(), pages::scatter::options(state.settings, state.stamps().len()).window);
        let settings = &mut state.settings.scatter;
        form.check(
            "Colour before and after",
            "Sets apart the selected periods, or the rows on either side of the selected date",
            &mut settings.split_at_date,
        );
        let dial = Dial::whole(scatter::Settings::WINDOW).logarithmic().unit(" rows");
        form.slider_or(
            "Window",
            "The rows highlighted while playing, or on each side of the date",
            &mut settings.window,
            window,
            dial,
        );
        shared::fitted(form, stamps, &settings.window, window, Options::default().window);
        shared::seed(form, state.settings);
    }

    fn reset(&self, page: Page, settings: &mut Settings, defaults: Settings) -> Option<&'static str> {
        settings.scatter = defaults.scatter;
        DEFAULTS.filter(|_| page == Page::Scatter)
    }
}

fn playing(form: &mut Form, state: &mut ViewState) {
    let playhead = &mut state.settings.scatter.playhead;
    if form.button(
        if *state.is_playing { "Pause" } else { "Play through time" },
        "Highlights a window of rows that moves through the data",
    ) {
        *state.is_playing = !*state.is_playing;
        *playhead = playhead.filter(|&place| place < 1.0).or(Some(0.0));
    }
    if let Some(place) = playhead {
        form.slider("Time", "Where the highlighted window stands", place, Dial::percent(0.0..=1.0, 1));
        if form.button("Show all rows", "Ends the play through time") {
            (*playhead, *state.is_playing) = (None, false);
        }
    }
}

/// Moves the playhead on by one frame, while it plays and is in sight.
pub fn play(state: &mut ViewState, ui: &Ui) {
    match &mut state.settings.scatter.playhead {
        Some(place) if *state.is_playing && state.page == Page::Scatter && *place < 1.0 => {
            *place = (*place + f64::from(ui.input(|input| input.stable_dt).min(0.25)) / SECONDS_TO_PLAY).min(1.0);
            ui.request_repaint();
        }
        _ => *state.is_playing = false,
    }
}
