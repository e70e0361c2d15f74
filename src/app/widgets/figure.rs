//! A page's answer: its finding, its rows of charts and tables, and its notes.

use std::sync::Arc;

use eframe::egui::{self, Rect, RichText, Ui, vec2};

use super::{Surroundings, chart, keyboard, message, table, tree, within};
use crate::app::command::{Command, Commands};
use crate::app::job::Answer;
use crate::app::style::{self, colour};
use crate::chart::draw::Frame;
use crate::chart::theme::size;
use crate::chart::{Chart, format};
use crate::pages::{Action, Block, Figure, Finding, Prominence, Row, Verdict};
use crate::session::Settings;

const BLOCK_GAP: f32 = 2.0 * size::GAP;
const TIMELINE_HEIGHT: f32 = 140.0;
const MOST_ROWS_IN_SIGHT: usize = 12;

/// Veils what `ui` has drawn while it does not answer the current settings. The fade is slow enough that a result
/// which keeps up with a slider does not flicker.
pub fn dim_if_stale(ui: &Ui, answer: &Answer, settings: &Settings) {
    let staleness = ui.ctx().animate_bool_with_time(ui.scope_id().with("stale"), !answer.is_current(settings), 0.25);
    let veil = style::palette(ui).canvas.faded(0.6 * staleness * staleness);
    ui.painter().rect_filled(ui.max_rect().expand(size::GAP), 0.0, colour(veil));
}

/// The headline at this size, or a slide's own `title`, with the evidence smaller below it.
pub fn finding(ui: &mut Ui, finding: &Finding, title: Option<&str>, headline_size: f32) -> egui::Response {
    let (palette, (large, small)) = (style::palette(ui), finding.under(title));
    let margin = egui::Margin { left: size::PADDING as i8, ..Default::default() };
    let shown = egui::Frame::new().inner_margin(margin).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        let headline = ui.label(style::strong(format::unbroken(large)).size(headline_size));
        if small.is_empty() {
            return headline;
        }
        let small_size = (0.5 * headline_size + 4.0).max(size::SMALL_TEXT);
        headline | ui.label(style::aside(format::unbroken(&small)).size(small_size))
    });
    let bar = shown.response.rect.with_max_x(shown.response.rect.left() + 3.0);
    ui.painter().rect_filled(
        bar,
        1.5,
        colour(if finding.verdict == Verdict::Found { palette.accent } else { palette.border }),
    );
    shown.inner
}

pub fn leads(ui: &mut Ui, finding: &Finding, commands: &mut Commands) {
    if finding.leads.is_empty() {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        let palette = style::palette(ui);
        for lead in &finding.leads {
            let arrow = if matches!(lead.action, Action::Follow(_)) { " →" } else { "" };
            let text = RichText::new(format!("{}{arrow}", lead.label)).color(colour(palette.accent));
            if ui.add(egui::Button::new(text).fill(colour(palette.highlight))).clicked() {
                commands.push(Command::Act(lead.action.clone()));
            }
        }
    });
}

/// The rows that share the first screen, then the notes, then the details, all in one scrolling column.
pub fn body(ui: &mut Ui, figure: &Figure, around: &Surroundings, commands: &mut Commands) {
    let (first, details): (Vec<&Row>, Vec<&Row>) =
        figure.rows.iter().partition(|row| row.prominence != Prominence::Detail);
    // The top of what follows stays in sight, so that one sees there is more. A table shows rows, or nothing at all.
    let (height, notes) = (ui.available_height(), message::height(ui, &figure.notes));
    let table = notes + table::height_for(3) + size::GAP;
    let glimpse = if !details.is_empty() && table < 0.3 * height { table } else { notes.min(0.2 * height) };
    // A matrix needs all the height that it can get, and a steady one while its periods are dragged.
    let glimpse = if first.iter().any(|row| has_brush(row)) { 3.0 * size::GAP } else { glimpse };
    let room = ui.available_height() - glimpse;
    let column = |ui: &mut Ui| {
        ui.set_width(ui.available_width() - size::GAP);
        share_screen(ui, &first, room, around, commands);
        message::notes(ui, &figure.notes, around.page, commands);
        for (place, row) in details.into_iter().enumerate() {
            ui.add_space(size::GAP / 2.0);
            let height = natural_height(row, ui.available_width(), MOST_ROWS_IN_SIGHT)
                .unwrap_or(f32::MAX)
                .min(table::height_for(MOST_ROWS_IN_SIGHT));
            ui.push_id(("detail", place), |ui| blocks(ui, row, height, around, commands));
        }
    };
    egui::ScrollArea::vertical().id_salt(around.page).auto_shrink(false).show(ui, |ui| keyboard::paged(ui, column));
}

/// Only the charts of the first screen, as large as they can be.
pub fn slide(ui: &mut Ui, figure: &Figure, around: &Surroundings, commands: &mut Commands) {
    let mut rows = figure.slide_rows();
    // A timeline is how a presenter steers the charts above it.
    if let Some(timeline) = figure.rows.iter().find(|row| has_brush(row)) {
        rows.push(timeline);
    } else if rows.first().is_some_and(|row| row.is_square()) {
        let spare =
            natural_height(rows[0], ui.available_width(), 0).map_or(0.0, |height| ui.available_height() - height);
        ui.add_space(spare.max(0.0) / 2.0);
    }
    share_screen(ui, &rows, ui.available_height(), around, commands);
}

fn share_screen(ui: &mut Ui, rows: &[&Row], room: f32, around: &Surroundings, commands: &mut Commands) {
    let width = ui.available_width();
    let mut room = room - size::GAP * (rows.len() as f32 - 1.0);
    let mut open_shares: f32 = rows.iter().map(|row| row.shares()).sum();
    // A row that needs less than its share takes only that, and the others divide the rest.
    let modest = |row: &&Row| {
        natural_height(row, width, usize::MAX).filter(|&height| height < room * row.shares() / open_shares)
    };
    let modest: Vec<Option<f32>> = rows.iter().map(modest).collect();
    for (row, height) in rows.iter().zip(&modest).filter_map(|(row, height)| Some((row, (*height)?))) {
        (room, open_shares) = (room - height, open_shares - row.shares());
    }
    let share = |row: &Row| (room * row.shares() / open_shares).max(60.0 + 50.0 * row.shares());
    let mut heights: Vec<f32> =
        rows.iter().zip(modest).map(|(row, modest)| modest.unwrap_or_else(|| share(row))).collect();
    // Matrices that are as tall as their width allows leave the rest to their timeline.
    if let ([matrices, timeline], [above, below]) = (rows, &mut heights[..])
        && matrices.is_square()
        && has_brush(timeline)
    {
        let spare = natural_height(matrices, width, 0).map_or(0.0, |needed| (*above - needed).max(0.0));
        (*above, *below) = (*above - spare, *below + spare);
    }
    for (place, (row, height)) in rows.iter().zip(heights).enumerate() {
        ui.push_id(place, |ui| blocks(ui, row, height, around, commands));
    }
}

/// The height beyond which a row gains nothing; `None` if it can use any.
fn natural_height(row: &Row, width: f32, most_table_rows: usize) -> Option<f32> {
    let height = |block: &Block| match block {
        Block::Chart(chart) if chart.square => Some(Frame::square_height(chart, block_width(row, width))),
        Block::Chart(_) if has_brush(row) && row.prominence == Prominence::Support => {
            Some(TIMELINE_HEIGHT.max(0.125 * width))
        }
        // Lanes along a time axis need only the height of their marks.
        Block::Chart(chart)
            if chart.x.scale.is_time()
                && let crate::chart::Scale::Categories(lanes) = &chart.y.scale =>
        {
            Some(66.0 + (0.016 * width).clamp(15.0, 24.0) * lanes.len().max(4) as f32)
        }
        // A chart much taller than it is wide exaggerates every wiggle.
        Block::Chart(_) => Some(block_width(row, width) * if row.blocks.len() > 1 { 1.0 } else { 0.55 } + 55.0),
        Block::Table(shown) => Some(table::height_for(shown.rows.count().min(most_table_rows))),
        Block::Tree(_) => None,
    };
    row.blocks.iter().try_fold(0.0, |tallest: f32, block| Some(tallest.max(height(block)?)))
}

fn has_brush(row: &Row) -> bool {
    row.charts().any(|chart| chart.brushes().next().is_some())
}

fn block_width(row: &Row, width: f32) -> f32 {
    (width + BLOCK_GAP) / row.blocks.len().max(1) as f32 - BLOCK_GAP
}

fn blocks(ui: &mut Ui, row: &Row, height: f32, around: &Surroundings, commands: &mut Commands) {
    let (_, whole) = ui.allocate_space(vec2(ui.available_width(), height));
    let width = block_width(row, whole.width());
    let charts: Vec<Arc<Chart>> = row.charts().cloned().collect();
    let legends = charts.iter().map(|chart| Frame::legend_height(chart, width, style::palette(ui)));
    let neighbours = chart::Row { charts: &charts, tallest_legend: legends.fold(0.0, f32::max) };
    for (place, block) in row.blocks.iter().enumerate() {
        let rect = Rect::from_min_size(whole.min + vec2(place as f32 * (width + BLOCK_GAP), 0.0), vec2(width, height));
        within(ui, rect, place, |ui| match block {
            Block::Chart(shown) => chart::show(ui, shown, neighbours, around, commands),
            Block::Table(shown) => table::show(ui, shown, around, commands),
            Block::Tree(shown) => tree::show(ui, shown, around, commands),
        });
    }
}
