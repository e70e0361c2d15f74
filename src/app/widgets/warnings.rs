//! The faults in the data, above the finding that they could fake, each with its remedies as buttons.

use std::sync::Arc;

use eframe::egui::text::LayoutJob;
use eframe::egui::{self, Align, Button, Label, Layout, RichText, TextFormat, Ui};

use super::{quiet_button, remembering};
use crate::Result;
use crate::app::style::{self, colour};
use crate::chart::format;
use crate::chart::theme::size;
use crate::data::{Dataset, Prepared, Remedy, Warning};
use crate::session::{Page, Settings, View};

/// More warnings than this are folded away, so that the finding stays in sight.
const MOST_IN_SIGHT: usize = 2;
/// In this width, a warning takes two or three lines.
const LEAST_TEXT_WIDTH: f32 = 440.0;
/// The share of the page that the unfolded list may take.
const UNFOLDED_SHARE: f32 = 0.4;

/// Shows nothing for clean data, or in the Lab, which uses none.
pub fn show(
    ui: &mut Ui,
    page: Page,
    prepared: Option<&Result<Arc<Prepared>>>,
    dataset: &Dataset,
    settings: &mut Settings,
) {
    let Some(Ok(prepared)) = prepared.filter(|_| page.view() != View::Lab) else { return };
    let mut warnings: Vec<&Warning> = prepared.warnings.iter().collect();
    if warnings.is_empty() {
        return;
    }
    // Those about the selected series come first, since the view in sight may show these alone.
    let selected: Vec<&str> =
        settings.selection.series.iter().map(|&id| settings.preparation.name(dataset, id)).collect();
    warnings.sort_by_cached_key(|warning| !warning.columns.iter().any(|name| selected.contains(&name.as_str())));

    let palette = style::palette(ui);
    let card = style::card(palette.canvas.towards(palette.alert, 0.06), palette.alert.faded(0.5))
        .inner_margin(egui::Margin::symmetric(size::PADDING as i8, 6))
        .outer_margin(egui::Margin { right: size::GAP as i8, ..Default::default() });
    let height = UNFOLDED_SHARE * ui.available_height();
    let chosen = card.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = size::GAP / 2.0;
        remembering(ui, egui::Id::unique("all warnings"), |ui, is_unfolded| list(ui, &warnings, is_unfolded, height))
    });
    if let Some(remedy) = chosen.inner {
        remedy.apply(dataset, &mut settings.preparation);
    }
}

/// Returns the remedy that was clicked.
fn list<'a>(ui: &mut Ui, warnings: &[&'a Warning], is_unfolded: &mut bool, height: f32) -> Option<&'a Remedy> {
    let all = |ui: &mut Ui, warnings: &[&'a Warning]| {
        let clicks = warnings.iter().enumerate().map(|(place, warning)| ui.push_id(place, |ui| one(ui, warning)).inner);
        clicks.fold(None, Option::or)
    };
    if warnings.len() <= MOST_IN_SIGHT {
        return all(ui, warnings);
    }
    let (chosen, label) = if *is_unfolded {
        let area = egui::ScrollArea::vertical().id_salt("warnings").max_height(height).auto_shrink([false, true]);
        (area.show(ui, |ui| all(ui, warnings)).inner, "Show only the first warning".to_owned())
    } else {
        let mut names: Vec<&str> = Vec::new();
        for name in warnings[1..].iter().flat_map(|warning| warning.columns.iter().take(2)) {
            names.extend((!names.contains(&name.as_str())).then_some(name.as_str()));
        }
        let names = format::list(names.iter().map(|name| format::shortened(name, 14)), 3);
        (
            all(ui, &warnings[..1]),
            format!("Show {}, about {names}", format::counted(warnings.len() - 1, "more warning")),
        )
    };
    *is_unfolded ^= quiet_button(ui, style::aside(label)).clicked();
    chosen
}

/// The buttons stand beside the text where that leaves it room, and otherwise below it.
fn one<'a>(ui: &mut Ui, warning: &'a Warning) -> Option<&'a Remedy> {
    let (palette, font) = (style::palette(ui), style::font(size::TEXT, false));
    let mut text = LayoutJob::default();
    text.append("Warning", 0.0, TextFormat::simple(style::font(size::TEXT, true), colour(palette.alert)));
    text.append(&format::unbroken(&warning.fault), size::GAP, TextFormat::simple(font.clone(), colour(palette.text)));

    let labels: Vec<String> = warning.remedies.iter().map(|remedy| format::shortened(&remedy.label(), 60)).collect();
    let width =
        |label: &String| ui.painter().layout_no_wrap(label.clone(), font.clone(), colour(palette.text)).size().x;
    let text_width = ui.available_width() - labels.iter().map(|label| width(label) + 3.5 * size::GAP).sum::<f32>();
    let buttons = |ui: &mut Ui| {
        let button = |(label, remedy): (&String, &'a Remedy)| {
            let button =
                Button::new(RichText::new(label).color(colour(palette.accent))).fill(colour(palette.highlight));
            let tooltip = "Changes a setting, which Undo takes back. The file stays as it is.";
            ui.add(button.wrap_mode(egui::TextWrapMode::Extend)).on_hover_text(tooltip).clicked().then_some(remedy)
        };
        labels.iter().zip(&warning.remedies).map(button).fold(None, Option::or)
    };
    if text_width < LEAST_TEXT_WIDTH {
        ui.add(Label::new(text).wrap());
        return ui.horizontal_wrapped(buttons).inner;
    }
    text.wrap.max_width = text_width;
    let text = ui.painter().layout_job(text);
    let room = egui::vec2(ui.available_width(), text.size().y.max(style::CONTROL_HEIGHT));
    let line = |ui: &mut Ui| {
        let spare = text_width - text.size().x;
        ui.label(text);
        ui.add_space(spare);
        buttons(ui)
    };
    ui.allocate_ui_with_layout(room, Layout::left_to_right(Align::Center), line).inner
}
