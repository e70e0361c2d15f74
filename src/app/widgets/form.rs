//! Settings as labelled controls. Each has a tooltip and an accessible name, because there is no way to add one without.

use eframe::egui::emath::Numeric;
use eframe::egui::{self, Align, DragValue, Layout, Response, Slider, SliderClamping, Ui, vec2};

pub use super::dial::Dial;
use super::{at_right, keyboard, short_label, sought};
use crate::app::style::{self, colour};
use crate::chart::theme::size;
use crate::data::Stamp;

/// The width of a control where they stand in a line, in present mode.
const WIDTH_IN_LINE: f32 = 204.0;
const LIST_WIDTH_IN_LINE: f32 = 164.0;

pub struct Form<'a> {
    ui: &'a mut Ui,
    in_line: bool,
}

/// What a date control shows while no date is chosen.
#[derive(Clone, Copy)]
pub struct Unset {
    pub reads_as: &'static str,
    /// The last date if absent.
    pub at: Option<Stamp>,
}

impl<'a> Form<'a> {
    /// Controls one below the other.
    pub fn column(ui: &'a mut Ui) -> Self {
        Self { ui, in_line: false }
    }

    /// Controls side by side, without their hints.
    pub fn line(ui: &'a mut Ui) -> Self {
        Self { ui, in_line: true }
    }

    /// For what no standard control covers. It is left out of present mode.
    pub fn custom(&mut self, content: impl FnOnce(&mut Ui)) {
        if !self.in_line {
            content(self.ui);
        }
    }

    pub fn heading(&mut self, text: &str) {
        self.custom(|ui| {
            let heading = ui.label(style::strong(text));
            sought::light_up(ui, text, heading.rect);
        });
    }

    pub fn hint(&mut self, text: &str) {
        self.custom(|ui| drop(ui.label(style::aside(text))));
    }

    pub fn button(&mut self, label: &str, tooltip: &str) -> bool {
        self.ui.button(label).on_hover_text(tooltip).clicked()
    }

    /// The one button that a page is about.
    pub fn primary_button(&mut self, label: &str, tooltip: &str) -> bool {
        let palette = style::palette(self.ui);
        let button = egui::Button::new(style::strong(label).color(colour(palette.canvas))).fill(colour(palette.accent));
        let width = if self.in_line { 0.0 } else { self.ui.available_width() };
        self.ui.add_sized([width, style::CONTROL_HEIGHT + 4.0], button).on_hover_text(tooltip).clicked()
    }

    pub fn check(&mut self, label: &str, tooltip: &str, value: &mut bool) -> bool {
        let response = self.ui.checkbox(value, label).on_hover_text(tooltip);
        sought::light_up(self.ui, label, response.rect);
        response.changed()
    }

    /// A number with a slider below it.
    pub fn slider<N: Numeric>(&mut self, label: &str, tooltip: &str, value: &mut N, dial: Dial) -> bool {
        let (mut shown, in_line) = (value.to_f64() * dial.factor, self.in_line);
        self.cell(label, WIDTH_IN_LINE, |ui| {
            labelled(ui, label, tooltip, |ui| ui.add(dial.field(&mut shown)));
            let slider =
                Slider::new(&mut shown, dial.shown_range()).logarithmic(dial.logarithmic).max_decimals(dial.decimals);
            // With whole steps, an arrow key always moves to the next value.
            let slider = if dial.decimals == 0 { slider.step_by(1.0) } else { slider };
            explained_rail(ui, slider.clamping(SliderClamping::Edits), label, (!in_line).then_some(tooltip));
        });
        dial.store(shown, value)
    }

    /// A number without a slider.
    pub fn number<N: Numeric>(&mut self, label: &str, tooltip: &str, value: &mut N, dial: Dial) -> bool {
        let mut shown = value.to_f64() * dial.factor;
        self.cell(label, WIDTH_IN_LINE, |ui| labelled(ui, label, tooltip, |ui| ui.add(dial.field(&mut shown))));
        dial.store(shown, value)
    }

    /// A number that follows `otherwise` until the user moves it.
    pub fn slider_or<N: Numeric>(
        &mut self,
        label: &str,
        tooltip: &str,
        value: &mut Option<N>,
        otherwise: N,
        dial: Dial,
    ) {
        let mut shown = value.unwrap_or(otherwise);
        if self.slider(label, tooltip, &mut shown, dial) {
            *value = Some(shown);
        }
    }

    /// One of a few values, each with its name.
    pub fn choice<T: PartialEq, S: AsRef<str>>(
        &mut self,
        label: &str,
        tooltip: &str,
        value: &mut T,
        choices: impl IntoIterator<Item = (T, S)>,
    ) -> bool {
        self.cell(label, LIST_WIDTH_IN_LINE, |ui| {
            ui.label(label).on_hover_text(tooltip);
            ui.add_space(2.0);
            combo(ui, label, tooltip, ui.available_width(), value, choices)
        })
    }

    /// A choice that comove makes by itself, as `guessed`, until the user overrides it.
    pub fn guess<T: PartialEq, S: AsRef<str>>(
        &mut self,
        label: &str,
        tooltip: &str,
        value: &mut Option<T>,
        guessed: Option<T>,
        choices: impl IntoIterator<Item = (T, S)>,
    ) -> bool {
        let choices: Vec<(Option<T>, String)> =
            choices.into_iter().map(|(choice, name)| (Some(choice), name.as_ref().to_owned())).collect();
        let automatic = choices
            .iter()
            .find(|(choice, _)| *choice == guessed && value.is_none())
            .map_or("Automatic".to_owned(), |(_, name)| format!("{name} (guessed)"));
        self.choice(label, tooltip, value, [(None, automatic)].into_iter().chain(choices))
    }

    /// A drop-down that holds controls of its own, and stays open while they are used.
    pub fn popup(&mut self, label: &str, tooltip: &str, summary: &str, content: impl FnOnce(&mut Ui)) {
        self.cell(label, LIST_WIDTH_IN_LINE, |ui| {
            ui.label(label).on_hover_text(tooltip);
            ui.add_space(2.0);
            let list =
                egui::ComboBox::from_id_salt(label).width(ui.available_width()).truncate().selected_text(summary);
            let shown = list.close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside).show_ui(ui, |ui| {
                ui.set_width(ui.available_width().min(300.0));
                ui.spacing_mut().item_spacing.y = 2.0;
                keyboard::following_focus(ui, content);
            });
            shown.response.on_hover_text(tooltip).accessible_name(label);
        });
    }

    /// Controls under a heading of their own, so that their labels may repeat those of another section.
    pub fn section(&mut self, title: &str, content: impl FnOnce(&mut Form)) {
        self.ui.separator();
        self.ui.label(style::strong(title));
        let in_line = self.in_line;
        self.ui.push_id(title, |ui| content(&mut Form { ui, in_line }));
    }

    /// One of these dates, by a slider or typed. Until it is set, it stands where `unset` says.
    pub fn date(&mut self, label: &str, tooltip: &str, value: &mut Option<Stamp>, stamps: &[Stamp], unset: Unset) {
        let Some(last) = stamps.len().checked_sub(1) else { return };
        let before = value.or(unset.at).map_or(last, |date| row_of(stamps, date));
        let (mut row, in_line) = (before, self.in_line);
        self.cell(label, WIDTH_IN_LINE, |ui| {
            let field = date_field(&mut row, stamps);
            let field = if value.is_some() { field } else { field.custom_formatter(|_, _| unset.reads_as.to_owned()) };
            labelled(ui, label, tooltip, |ui| ui.add(field));
            explained_rail(
                ui,
                Slider::new(&mut row, 0..=last).smart_aim(false).step_by(1.0),
                label,
                (!in_line).then_some(tooltip),
            );
        });
        if row != before {
            *value = Some(stamps[row]);
        }
    }

    fn cell<T>(&mut self, id: &str, width_in_line: f32, content: impl FnOnce(&mut Ui) -> T) -> T {
        let width = if self.in_line { width_in_line } else { self.ui.available_width() };
        let cell = |ui: &mut Ui| {
            ui.set_width(width);
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.push_id(id, content).inner
        };
        let shown = self.ui.allocate_ui_with_layout(
            vec2(width, 2.0 * style::CONTROL_HEIGHT),
            Layout::top_down(Align::Min),
            cell,
        );
        sought::light_up(self.ui, id, shown.response.rect);
        shown.inner
    }
}

/// A drop-down list without a label above it.
pub fn combo<T: PartialEq, S: AsRef<str>>(
    ui: &mut Ui,
    name: &str,
    tooltip: &str,
    width: f32,
    value: &mut T,
    choices: impl IntoIterator<Item = (T, S)>,
) -> bool {
    let choices: Vec<(T, S)> = choices.into_iter().collect();
    let current = choices.iter().find(|(choice, _)| choice == value).map_or("", |(_, label)| label.as_ref()).to_owned();
    let mut changed = false;
    let list = egui::ComboBox::from_id_salt(name).width(width).truncate().selected_text(current);
    let entries = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (choice, label) in choices {
            let entry = ui.selectable_label(choice == *value, crate::chart::format::shortened(label.as_ref(), 60));
            if entry.clicked() {
                (changed, *value) = (choice != *value, choice);
                ui.close();
            }
        }
    };
    ui.allocate_ui(vec2(width, style::CONTROL_HEIGHT), |ui| {
        list.show_ui(ui, |ui| keyboard::following_focus(ui, entries))
            .response
            .on_hover_text(tooltip)
            .accessible_name(name)
    });
    changed
}

/// The first of one or more `stamps` that is not before `date`, or else the last.
pub fn row_of(stamps: &[Stamp], date: Stamp) -> usize {
    stamps.partition_point(|&stamp| stamp < date).min(stamps.len() - 1)
}

/// A row among one or more `stamps`, shown and typed as its date.
pub fn date_field<'a>(row: &'a mut usize, stamps: &'a [Stamp]) -> DragValue<'a> {
    let last = stamps.len() - 1;
    let field = DragValue::new(row).range(0..=last).speed(1.0).update_while_editing(false);
    let field = field.custom_formatter(move |row, _| stamps[(row as usize).min(last)].to_string());
    field.custom_parser(|text| text.parse().ok().map(|date| row_of(stamps, date) as f64))
}

/// A slider across the whole width, filled in the accent colour.
pub fn rail(ui: &mut Ui, slider: impl egui::Widget, name: &str) -> Response {
    let palette = style::palette(ui);
    let styled = |ui: &mut Ui| {
        ui.spacing_mut().slider_width = ui.available_width();
        ui.spacing_mut().interact_size.y = 2.0 * size::GAP;
        let visuals = ui.visuals_mut();
        visuals.selection.bg_fill = colour(palette.accent);
        for handle in [&mut visuals.widgets.inactive, &mut visuals.widgets.hovered, &mut visuals.widgets.active] {
            handle.fg_stroke.color = colour(palette.accent);
        }
        visuals.widgets.active.bg_fill = colour(palette.accent);
        ui.add(slider)
    };
    ui.scope(styled).inner.accessible_name(name)
}

/// In present mode a rail has no tooltip, which would cover its value and the chart just when a room is watching them.
fn explained_rail(ui: &mut Ui, slider: Slider, name: &str, tooltip: Option<&str>) {
    let response = rail(ui, slider.show_value(false), name);
    if let Some(tooltip) = tooltip {
        response.on_hover_text(tooltip);
    }
}

fn labelled(ui: &mut Ui, label: &str, tooltip: &str, field: impl FnOnce(&mut Ui) -> Response) -> Response {
    let line = |ui: &mut Ui| {
        ui.spacing_mut().interact_size.x = 52.0;
        let field = field(ui).on_hover_text(tooltip).accessible_name(format!("{label}, typed"));
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| short_label(ui, label, false).on_hover_text(tooltip));
        field
    };
    ui.horizontal(|ui| at_right(ui, line)).inner
}
