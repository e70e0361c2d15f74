//! The faults in the data, above the finding that they could fake, each with its remedies as buttons.

use std::sync::Arc;

use eframe::egui::{self, Button, Label, RichText, Ui};

use super::{quiet_button, remembering};
use crate::Result;
use crate::app::style::{self, colour};
use crate::chart::format;
use crate::chart::theme::size;
use crate::data::{Dataset, Prepared, Remedy, Warning};
use crate::session::{Page, Settings, View};

/// More warnings than this are folded away, so that the finding stays in sight.
const MOST_IN_SIGHT: usize = 2;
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

fn one<'a>(ui: &mut Ui, warning: &'a Warning) -> Option<&'a Remedy> {
    let palette = style::palette(ui);
    let mut chosen = None;
    ui.horizontal_wrapped(|ui| {
        ui.label(style::strong("Warning").color(colour(palette.alert)));
        ui.add(Label::new(format::unbroken(&warning.fault)).wrap());
        for remedy in &warning.remedies {
            let label = RichText::new(format::shortened(&remedy.label(), 60)).color(colour(palette.accent));
            let button = Button::new(label).fill(colour(palette.highlight)).wrap_mode(egui::TextWrapMode::Extend);
            if ui
                .add(button)
                .on_hover_text("Changes a setting, which Undo takes back. The file stays as it is.")
                .clicked()
            {
                chosen = Some(remedy);
            }
        }
    });
    chosen
}
