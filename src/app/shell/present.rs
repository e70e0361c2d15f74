//! Present mode: the finding and the charts, large. The controls stay away until the pointer goes to the bottom edge.

use eframe::egui::{self, CentralPanel, Key, Modifiers, Panel, Ui};

use super::input::neighbour;
use super::{explain, page, status_bar};
use crate::app::command::{Command, Commands};
use crate::app::overlays::Presenting;
use crate::app::widgets::form::Form;
use crate::app::widgets::{at_right, figure, keyboard, quiet_button, warnings};
use crate::app::{App, style, views};
use crate::chart::format;
use crate::chart::theme::size;
use crate::pages::OVERVIEW_TITLE;
use crate::session::{Page, Slide, View};

/// The screen is scaled to be this many points high and at least this wide, whatever its pixels.
const STAGE: egui::Vec2 = egui::vec2(1000.0, 640.0);
const FOOTER_HEIGHT: f32 = 28.0;
const CONTROLS_HEIGHT: f32 = 62.0;
const HEADLINE_SIZE: f32 = 25.0;

pub fn show(app: &mut App, ui: &mut Ui, commands: &mut Commands) {
    let zoom = (ui.content_rect().size() * ui.zoom_factor() / STAGE).min_elem().max(1.0);
    if (zoom - ui.zoom_factor()).abs() > 0.02 {
        ui.set_zoom_factor(zoom);
    }
    let Some(presenting) = &mut app.overlays.presenting else { return };
    follow_pointer(presenting, ui);
    let (shows_controls, shows_notes) = (presenting.shows_controls, presenting.shows_notes);
    let place = presenting.talk.as_ref().map(|talk| talk.slide);
    let slide: Option<Slide> = place.and_then(|place| app.document.story.get(place)).cloned();
    let (current, palette) = (app.document.page, style::palette(ui));

    let strip = |fill| style::surface(fill).inner_margin(egui::Margin::symmetric(24, 2));
    let note = slide.as_ref().map(|slide| slide.note.trim()).filter(|note| shows_notes && !note.is_empty());
    let fill = if shows_controls || note.is_some() { palette.panel } else { palette.canvas };
    let panel = Panel::bottom("present footer").frame(strip(fill)).exact_size(FOOTER_HEIGHT).show_separator_line(false);
    panel.show(ui, |ui| footer(app, place, shows_controls, ui, commands));
    if shows_controls && !matches!(current.view(), View::Overview | View::Data) {
        let panel = Panel::bottom("present settings").frame(strip(fill)).exact_size(CONTROLS_HEIGHT);
        panel.show(ui, |ui| controls(app, ui, commands));
    }
    if let Some(note) = note {
        let frame = style::surface(palette.panel).inner_margin(egui::Margin::symmetric(24, 10));
        Panel::bottom("present note")
            .frame(frame)
            .resizable(false)
            .show_separator_line(false)
            .show(ui, |ui| ui.label(egui::RichText::new(format::shortened(note, 600)).size(size::TEXT + 1.5)));
    }
    explain::show(&mut app.overlays.reading, current, ui);
    keys(app, place, ui, commands);
    let margin = egui::Margin { left: 24, right: 24, top: 18, bottom: 0 };
    CentralPanel::default().frame(style::surface(palette.canvas).inner_margin(margin)).show(ui, |ui| {
        page::failure(&mut app.overlays.message, ui);
        let (title, mut state) = (slide.as_ref().and_then(Slide::own_title), app.view_state(commands));
        warnings::show(ui, current, state.worker.prepared(), state.dataset, state.settings);
        if current == Page::Overview {
            ui.label(style::strong(title.unwrap_or(OVERVIEW_TITLE)).size(HEADLINE_SIZE));
            return views::overview::show(&mut state, ui);
        }
        page::answer(&mut state, ui, |ui, shown, around, commands| {
            figure::finding(ui, &shown.finding, title, HEADLINE_SIZE);
            figure::slide(ui, shown, around, commands);
        });
    });
}

/// The controls come for the pointer or the Tab key, and stay while they are in use.
fn follow_pointer(presenting: &mut Presenting, ui: &Ui) {
    let reach = FOOTER_HEIGHT + if presenting.shows_controls { CONTROLS_HEIGHT + size::GAP } else { 0.0 };
    let edge = ui.content_rect().bottom() - reach;
    let (is_near, is_held, is_tabbed) = ui.input(|input| {
        let is_near = input.pointer.hover_pos().is_some_and(|pointer| pointer.y >= edge);
        (is_near, input.pointer.any_down(), input.key_pressed(Key::Tab))
    });
    let is_in_use = is_held || egui::Popup::is_any_open(ui.ctx()) || ui.memory(|memory| memory.focused().is_some());
    presenting.shows_controls = is_near && !is_held || is_tabbed || presenting.shows_controls && is_in_use;
}

fn controls(app: &mut App, ui: &mut Ui, commands: &mut Commands) {
    let page = app.document.page;
    let settings =
        |ui: &mut Ui| views::of(page.view()).main_settings(&mut Form::line(ui), &mut app.view_state(commands));
    egui::ScrollArea::horizontal().id_salt(page).auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0 * size::GAP;
        keyboard::following_focus(ui, |ui| ui.horizontal_centered(settings))
    });
}

fn footer(app: &App, place: Option<usize>, shows_controls: bool, ui: &mut Ui, commands: &mut Commands) {
    ui.horizontal_centered(|ui| {
        let title = format::shortened(&app.document.title(), 40);
        ui.label(style::aside(format!("{title} · {}", app.document.page.full_title())));
        at_right(ui, |ui| {
            place
                .inspect(|place| drop(ui.label(style::aside(format!("{} / {}", place + 1, app.document.story.len())))));
            let hint_left = app.overlays.presenting.as_ref().and_then(Presenting::hint_left);
            if shows_controls || hint_left.is_some() {
                let leave = quiet_button(ui, style::aside("Esc to leave"));
                commands.extend(leave.clicked().then_some(Command::TogglePresent));
                let keys = if place.is_some() { "← → slides   N notes" } else { "← → views   ↑ ↓ tabs" };
                ui.label(style::aside(if shows_controls {
                    keys.into()
                } else {
                    format!("Point here for controls   {keys}")
                }));
                hint_left.inspect(|&left| ui.request_repaint_after(left));
            }
            if shows_controls {
                status_bar::activity(app, ui, commands);
            }
        });
    });
}

fn keys(app: &mut App, place: Option<usize>, ui: &Ui, commands: &mut Commands) {
    // A control that has the keyboard needs the arrows and Escape for itself.
    if ui.memory(|memory| memory.focused().is_some() || memory.top_modal_layer().is_some())
        || egui::Popup::is_any_open(ui.ctx())
    {
        return;
    }
    let (current, pressed) = (app.document.page, |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
    commands.extend(pressed(Key::Escape).then_some(Command::TogglePresent));
    let views: Vec<View> = View::ALL.iter().copied().filter(|&view| view != View::Story).collect();
    // Presenters' remote controls send Page Up and Page Down.
    for (key, step) in
        [(Key::ArrowRight, 1), (Key::PageDown, 1), (Key::Space, 1), (Key::ArrowLeft, -1), (Key::PageUp, -1)]
    {
        commands.extend(pressed(key).then(|| match place {
            Some(place) => Command::ShowSlide(place.saturating_add_signed(step)),
            None => Command::Show(neighbour(&views, current.view(), step).pages()[0]),
        }));
    }
    let tabs: Vec<Page> = current.view().pages().iter().copied().filter(|&page| page != Page::Import).collect();
    for (key, step) in [(Key::ArrowDown, 1), (Key::ArrowUp, -1)] {
        commands.extend((place.is_none() && pressed(key)).then(|| Command::Show(neighbour(&tabs, current, step))));
    }
    if let Some(presenting) = &mut app.overlays.presenting {
        presenting.shows_notes ^= pressed(Key::N);
    }
}
