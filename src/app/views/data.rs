//! The Data view's settings. The top bar offers the same controls in every view.

use eframe::egui::{self, Align, Layout, RangeSlider, TextEdit, Ui};

use super::{ViewState, ViewUi, overrides, shared};
use crate::app::style::{self, CONTROL_HEIGHT};
use crate::app::widgets::form::{self, Form};
use crate::app::widgets::{at_right, keyboard, swatch};
use crate::chart::{Ink, format};
use crate::data::{Dataset, Frequency, Preparation, SeriesId, Standardizing, Step};
use crate::session::{Page, Settings};

pub struct Data;

impl ViewUi for Data {
    fn main_settings(&self, form: &mut Form, state: &mut ViewState) {
        let (dataset, preparation) = (state.dataset, &mut state.settings.preparation);
        match state.page {
            Page::Import => overrides::show(form, state),
            Page::Diagnostics => {
                standardizing_choice(form, dataset, preparation);
                let all = shared::series(state);
                let Some(&(first, _)) = all.first() else { return };
                let mut shown = state.settings.selection.series.first().copied().unwrap_or(first);
                if form.choice("Series", "The series in the charts", &mut shown, all) {
                    state.settings.selection.series = vec![shown];
                }
            }
            _ => {
                standardizing_choice(form, dataset, preparation);
                date_range(form, dataset, preparation);
                corrections(form, preparation);
                form.heading("Series");
                form.custom(|ui| {
                    series_list(ui, dataset, preparation, (ui.content_rect().height() - 480.0).max(180.0))
                });
            }
        }
    }

    fn has_more_settings(&self, page: Page) -> bool {
        page != Page::Import
    }

    fn more_settings(&self, form: &mut Form, state: &mut ViewState) {
        overrides::values(form, state.dataset, &mut state.settings.preparation);
        shared::seed(form, state.settings);
    }

    fn reset(&self, page: Page, settings: &mut Settings, defaults: Settings) -> Option<&'static str> {
        (settings.preparation, settings.data) = (defaults.preparation, defaults.data);
        (page != Page::Import).then_some("Reset to the data as read")
    }
}

/// The shifts, splits and dropped rows that warnings have led to. The notes under the charts list them.
fn corrections(form: &mut Form, preparation: &mut Preparation) {
    let label = format!("Take back {}", format::counted(preparation.corrections(), "correction"));
    if preparation.corrections() > 0 && form.button(&label, "Forgets every shift, adjusted split and dropped row") {
        preparation.clear_corrections();
    }
}

/// The frequencies that dated rows can be brought to, after that of the rows as read.
pub fn frequency(ui: &mut Ui, dataset: &Dataset, preparation: &mut Preparation, width: f32) {
    if dataset.stamps()[0].calendar().is_none() && preparation.frequency.is_none() {
        return;
    }
    let slowest = preparation.ticked(dataset).into_iter().filter_map(|id| dataset.series()[id.0].step).max();
    let (own, chosen) = (slowest.unwrap_or_else(|| Step::of(dataset.stamps())), preparation.frequency);
    let as_read = Frequency::ALL.iter().find(|one| one.step() == own && chosen != Some(**one));
    let coarser = Frequency::ALL.iter().filter(|one| one.step() > own || chosen == Some(**one));
    let choices = [(None, as_read.map_or("As read", |one| one.label()))].into_iter();
    let choices = choices.chain(coarser.map(|&one| (Some(one), one.label())));
    let tooltip = "How long a row is. Weekly returns suit markets that close at different hours.";
    form::combo(ui, "Frequency", tooltip, width, &mut preparation.frequency, choices);
}

/// Has `choose` offer the ways to standardise, given a label, a tooltip, the current one and all of them.
pub fn standardizing(
    dataset: &Dataset,
    preparation: &mut Preparation,
    choose: impl FnOnce(&str, &str, &mut Standardizing, &[Standardizing]) -> bool,
) {
    let tooltip = "Divides each return by an estimate of its volatility, so that wild times do not pass for dependence";
    let mut current = preparation.standardizing_for(dataset);
    if choose("Standardise", tooltip, &mut current, Standardizing::ALL) {
        preparation.standardizing = Some(current);
    }
}

fn standardizing_choice(form: &mut Form, dataset: &Dataset, preparation: &mut Preparation) {
    standardizing(dataset, preparation, |label, tooltip, value, all| {
        form.choice(label, tooltip, value, all.iter().map(|&choice| (choice, choice.label())))
    });
}

pub fn date_range(form: &mut Form, dataset: &Dataset, preparation: &mut Preparation) {
    let stamps = dataset.stamps();
    let last = stamps.len() - 1;
    let before = [
        preparation.from.map_or(0, |from| form::row_of(stamps, from)),
        preparation.to.map_or(last, |to| form::row_of(stamps, to)),
    ];
    let [mut from, mut to] = before;
    form.custom(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        let label = ui
            .label("Dates")
            .on_hover_text("The rows that all views use. Standardising comes first, and sees every row.");
        crate::app::widgets::sought::light_up(ui, "Dates", label.rect);
        ui.horizontal(|ui| {
            ui.add(form::date_field(&mut from, stamps)).accessible_name("First date");
            at_right(ui, |ui| ui.add(form::date_field(&mut to, stamps)).accessible_name("Last date"));
        });
        form::rail(ui, RangeSlider::new(&mut from, &mut to, 0..=last).show_value(false).smart_aim(false), "Dates");
        ui.spacing_mut().item_spacing.y = 8.0;
    });
    if [from, to] != before {
        let (from, to) = (from.min(to), to.max(from));
        (preparation.from, preparation.to) = ((from > 0).then(|| stamps[from]), (to < last).then(|| stamps[to]));
    }
    if preparation.from.or(preparation.to).is_some() && form.button("All dates", "Use every row again") {
        (preparation.from, preparation.to) = (None, None);
    }
}

/// Every series, to tick, rename or flip.
pub fn series_list(ui: &mut Ui, dataset: &Dataset, preparation: &mut Preparation, height: f32) {
    ui.horizontal(|ui| {
        if ui.button("Tick all").clicked() {
            preparation.series = Some(dataset.ids().collect());
        }
        if ui.button("Tick none").clicked() {
            preparation.series = Some(Vec::new());
        }
    });
    let ticked = preparation.ticked(dataset);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 2.0);
        let list = egui::ScrollArea::vertical().id_salt("series").max_height(height).auto_shrink([false, true]);
        list.show_rows(ui, CONTROL_HEIGHT, dataset.series().len(), |ui, rows| {
            keyboard::following_focus(ui, |ui| {
                for id in rows.map(SeriesId) {
                    ui.push_id(id, |ui| {
                        ui.horizontal(|ui| series_row(ui, dataset, preparation, id, ticked.contains(&id)))
                    });
                }
            });
        });
    });
}

fn series_row(ui: &mut Ui, dataset: &Dataset, preparation: &mut Preparation, id: SeriesId, mut is_ticked: bool) {
    let name = preparation.name(dataset, id).to_owned();
    if ui.add(egui::Checkbox::without_text(&mut is_ticked)).accessible_name(format!("Use {name}")).changed() {
        preparation.set_ticked(dataset, id, is_ticked);
    }
    swatch(ui, Ink::Series(id));
    at_right(ui, |ui| {
        ui.add_space(6.0);
        let is_flipped = preparation.is_flipped(id);
        let flip = ui.selectable_label(is_flipped, style::aside(if is_flipped { "Flipped" } else { "Flip" }));
        if flip
            .on_hover_text("Reverse the sign of its returns, as for a rate quoted the other way")
            .accessible_name(format!("Flip {name}"))
            .clicked()
        {
            preparation.set_flipped(id, !is_flipped);
        }
        if let Some(new) = ui.with_layout(Layout::left_to_right(Align::Center), |ui| name_field(ui, &name)).inner {
            preparation.rename(dataset, id, &new);
        }
    });
}

/// Returns the new name once it is entered, so that half a name recomputes nothing.
fn name_field(ui: &mut Ui, name: &str) -> Option<String> {
    let id = ui.scope_id().with("name");
    let mut text = ui.data_mut(|data| data.remove_temp::<String>(id)).unwrap_or_else(|| name.to_owned());
    let field = ui.add(TextEdit::singleline(&mut text).id(id).desired_width(ui.available_width()).char_limit(200));
    let field = field.on_hover_text(format!("{name}\nClick to rename")).accessible_name(format!("Name of {name}"));
    if field.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text));
        return None;
    }
    (text != name && !ui.input(|input| input.key_pressed(egui::Key::Escape))).then_some(text)
}
