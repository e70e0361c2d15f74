//! The Lab's controls: the playground, the scenario editor and the choice of study.

use std::ops::RangeInclusive;

use clap::ValueEnum;

use super::{DEFAULTS, ViewState, ViewUi, shared};
use crate::analysis::study::Size;
use crate::app::command::Command;
use crate::app::opening::Request;
use crate::app::widgets::form::{Dial, Form};
use crate::copula::scenario::{Entry, Plant, Scenario};
use crate::copula::{Family, Recipe};
use crate::pages::playground::{self, Margins};
use crate::pages::study::Study;
use crate::session::{Page, Settings};

const FAMILY: &str = "The copula: the rule for how the series move together, apart from their own shapes";
/// The editor stops here, since it has a box to tick for each; `comove simulate` goes further.
const MOST_SERIES: usize = 100;

pub struct Lab;

impl ViewUi for Lab {
    fn main_settings(&self, form: &mut Form, state: &mut ViewState) {
        match state.page {
            Page::Playground => playground(form, &mut state.settings.playground),
            Page::Scenario => {
                if form.primary_button(
                    "Send to all views",
                    "Opens this scenario as the data. The views then draw the truth beside their estimates.",
                ) {
                    state.commands.push(Command::Open(Request::Scenario));
                }
                scenario(form, &mut state.settings.scenario);
            }
            _ => {
                let settings = &mut state.settings.study;
                let studies = Study::value_variants().iter().map(|&study| (study, study.title()));
                form.choice("Study", "A simulation from one of the papers, run now", &mut settings.study, studies);
                let sizes = [(Size::Quick, "Quick"), (Size::Paper, "The paper's full size")];
                form.choice(
                    "Size",
                    "More replicates take longer, and have a smaller Monte Carlo error",
                    &mut settings.size,
                    sizes,
                );
            }
        }
    }

    fn more_settings(&self, form: &mut Form, state: &mut ViewState) {
        if state.page == Page::Playground {
            let dial = Dial::whole(playground::Settings::POINTS).logarithmic();
            form.slider("Points", "The size of each sample", &mut state.settings.playground.points, dial);
        }
        shared::seed(form, state.settings);
    }

    fn reset(&self, page: Page, settings: &mut Settings, defaults: Settings) -> Option<&'static str> {
        match page {
            Page::Playground => settings.playground = defaults.playground,
            Page::Scenario => settings.scenario = defaults.scenario,
            _ => return None,
        }
        DEFAULTS
    }
}

fn labelled(family: Family) -> (Family, &'static str) {
    (family, family.label())
}

fn playground(form: &mut Form, settings: &mut playground::Settings) {
    let families = || Family::ALL.iter().copied().map(labelled);
    form.choice("Family", FAMILY, &mut settings.recipe.family, families());
    let others = [(None, "Nothing")].into_iter().chain(families().map(|(family, label)| (Some(family), label)));
    form.choice(
        "Beside it",
        "A second family at the same τ: the same correlation, with different crashes",
        &mut settings.beside,
        others,
    );
    let (shown, taus): (Vec<Family>, _) = (settings.families().collect(), settings.taus());
    strength(form, &mut settings.recipe, &shown, taus);
    let tooltip = "The shape of each series by itself. It changes the picture, but not the copula, τ, rho or λ.";
    form.choice(
        "Margins",
        tooltip,
        &mut settings.margins,
        Margins::ALL.iter().map(|&margins| (margins, margins.label())),
    );
}

/// τ, and whichever other parameters these families have.
fn strength(form: &mut Form, recipe: &mut Recipe, families: &[Family], taus: RangeInclusive<f64>) {
    let tooltip =
        "τ: how much more often two rows agree in order than disagree. 0 is no correlation, and 1 is lockstep.";
    form.slider("Kendall's τ", tooltip, &mut recipe.tau, Dial::real(taus, 2));
    if families.contains(&Family::Student) {
        let tooltip = "ν, the degrees of freedom: the smaller, the more often extremes come together";
        form.slider("Tail weight ν", tooltip, &mut recipe.nu, Dial::real(2.1..=100.0, 1).logarithmic());
    }
    if families.iter().any(|family| family.is_mixture()) {
        form.slider(
            "Mixture",
            "The share of rows that come from Clayton or Gumbel",
            &mut recipe.weight,
            Dial::percent(0.0..=1.0, 0),
        );
    }
    if families.contains(&Family::NestedGumbel) {
        form.slider(
            "Across pairs",
            "τ between the two pairs, as a share of τ within them",
            &mut recipe.across,
            Dial::percent(0.0..=1.0, 0),
        );
    }
}

fn planting(form: &mut Form, scenario: &mut Scenario) {
    let plants = [
        (Plant::Crisis, "Plant a short crisis", "Raises τ for 40 rows, in the middle of the longest segment"),
        (
            Plant::Regrouping,
            "Plant a regrouping",
            "Lets other series form the group, so that the average stays as it was",
        ),
    ];
    for (plant, label, tooltip) in plants {
        let planted = scenario.planted(plant);
        form.custom(|ui| {
            let refusal = planted.as_ref().err().map(|error| crate::setting::plain(&error.to_string()));
            let button = ui.add_enabled(refusal.is_none(), eframe::egui::Button::new(label));
            let is_clicked =
                button.on_hover_text(tooltip).on_disabled_hover_text(refusal.unwrap_or_default()).clicked();
            if let (true, Ok(planted)) = (is_clicked, planted) {
                *scenario = planted;
            }
        });
    }
}

fn scenario(form: &mut Form, scenario: &mut Scenario) {
    planting(form, scenario);
    let mut is_reshaped = form.slider(
        "Series",
        "How many series to simulate",
        &mut scenario.series,
        Dial::whole(2..=MOST_SERIES).logarithmic(),
    );
    is_reshaped |= group(form, scenario);
    if scenario.group_size() < scenario.series {
        let tooltip = "The Gaussian dependence that the series outside the group keep throughout";
        form.slider("τ of the rest", tooltip, &mut scenario.base_tau, Dial::real(Scenario::BASE_TAU, 2));
    }
    let (families, count) = (scenario.families().collect::<Vec<_>>(), scenario.segments.len());
    let (mut removed, shifts) = (None, (scenario.group_size() < scenario.series).then(|| 0..=scenario.series - 1));
    for (place, segment) in scenario.segments.iter_mut().enumerate() {
        let recipe = &mut segment.recipe;
        if is_reshaped && !families.contains(&recipe.family) {
            recipe.family = Family::Gaussian;
        }
        form.section(&format!("Segment {}", place + 1), |form| {
            if form.choice("Family", FAMILY, &mut recipe.family, families.iter().copied().map(labelled)) {
                recipe.tau = recipe.tau.clamp(*recipe.family.taus().start(), *recipe.family.taus().end());
            }
            strength(form, recipe, &[recipe.family], recipe.family.taus());
            form.number(
                "Length",
                "The rows of this segment",
                &mut segment.rows,
                Dial::whole(Scenario::ROWS).unit(" rows"),
            );
            if place > 0 {
                let entries = Entry::ALL.iter().map(|&entry| (entry, entry.label()));
                form.choice(
                    "Starts with",
                    "Whether τ jumps on the first row, or moves evenly through the segment",
                    &mut segment.entry,
                    entries,
                );
            }
            if let Some(shifts) = shifts.clone().filter(|_| place > 0 || segment.shift > 0) {
                let tooltip = "How many series on the group has moved in this segment. A change of it is a regrouping.";
                form.number("Group moves by", tooltip, &mut segment.shift, Dial::whole(shifts));
            }
            if count > 1 && form.button(&format!("Remove segment {}", place + 1), "Takes its rows out of the scenario")
            {
                removed = Some(place);
            }
        });
    }
    if let Some(place) = removed {
        scenario.segments.remove(place);
    }
    if count < *Scenario::SEGMENTS.end()
        && form.button("Add a segment", "Continues the scenario with a copy of the last segment")
    {
        scenario.segments.push(scenario.segments.last().copied().unwrap_or_default());
    }
    if is_reshaped {
        scenario.group.retain(|&member| member < scenario.series);
        if scenario.group.len() < 2 || scenario.group.len() == scenario.series {
            scenario.group.clear();
        }
    }
}

/// Returns whether the group changed.
fn group(form: &mut Form, scenario: &mut Scenario) -> bool {
    let (size, mut changed) = (scenario.group_size(), false);
    let summary = if scenario.group.is_empty() { "All series".to_owned() } else { format!("A group of {size}") };
    form.popup("Segments apply to", "All series, or only a group of them", &summary, |ui| {
        for series in 0..scenario.series {
            let mut is_in = scenario.group.is_empty() || scenario.group.contains(&series);
            let can_change = !is_in || size > 2;
            if ui
                .add_enabled(can_change, eframe::egui::Checkbox::new(&mut is_in, format!("Sim {}", series + 1)))
                .changed()
            {
                let was_in = |other: &usize| scenario.group.is_empty() || scenario.group.contains(other);
                scenario.group =
                    (0..scenario.series).filter(|other| if *other == series { is_in } else { was_in(other) }).collect();
                changed = true;
            }
        }
    });
    changed
}
