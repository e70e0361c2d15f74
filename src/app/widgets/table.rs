//! A table that sorts, copies, and draws only the rows in sight.

use std::sync::Arc;

use eframe::egui::scroll_area::ScrollBarVisibility;
use eframe::egui::{self, Align, Layout, Response, Role, Sense, Ui, WidgetInfo};
use egui_extras::{TableBuilder, TableRow};

use super::sorting::{Sort, Sorting};
use super::surroundings::Surroundings;
use crate::app::command::{Command, Commands, Purpose};
use crate::app::saving::Export;
use crate::app::style;
use crate::chart::theme::size;
use crate::chart::{Table, draw};

pub const ROW_HEIGHT: f32 = 22.0;
const TITLE_HEIGHT: f32 = 26.0;
/// The rows whose text decides the width of the columns.
const MEASURED_ROWS: usize = 40;

/// The height that shows this many rows.
pub fn height_for(rows: usize) -> f32 {
    TITLE_HEIGHT + ROW_HEIGHT * (rows.max(1) + 1) as f32 + size::GAP
}

/// Draws the table, filling `ui`.
pub fn show(ui: &mut Ui, table: &Table, around: &Surroundings, commands: &mut Commands) {
    super::remembering(ui, ui.scope_id().with(&table.title), |ui, sorting: &mut Sorting| {
        let order = sorting.order(ui.ctx(), table, around.serial);
        title(ui, table, order.clone(), around, commands);
        if table.rows.count() == 0 {
            ui.weak("None.");
            return;
        }
        let sort = sorting.sort;
        let heading = |ui: &mut Ui, column| {
            if heading(ui, table, column, sort).clicked() {
                sorting.cycle(column);
            }
        };
        grid(ui, table, table.rows.count(), heading, |line, texts| {
            let row = order.as_ref().map_or(line.index(), |order| order[line.index()]);
            record(line, table, row, texts, around, commands, |ui| cell(ui, table, row, 0));
        });
    });
}

pub fn title(ui: &mut Ui, table: &Table, order: Option<Arc<[usize]>>, around: &Surroundings, commands: &mut Commands) {
    let line = ui.allocate_space(egui::vec2(ui.available_width(), TITLE_HEIGHT - size::GAP)).1;
    super::within(ui, line.with_max_x(line.right() - 30.0).translate(egui::vec2(0.0, 3.0)), "title", |ui| {
        ui.add(egui::Label::new(style::strong(&table.title)).truncate())
    });
    super::corner_menu(ui, line, format!("Copy or export {}", table.title), |ui| {
        if ui.add_enabled(around.is_final, egui::Button::new("Copy")).clicked() {
            commands.push(Command::CopyTable(table.clone(), order.clone()));
        }
        if ui.add_enabled(around.is_final, egui::Button::new("Export as CSV…")).clicked() {
            commands.push(Command::Choose(Purpose::Write(Export::Table(table.clone(), order))));
        }
    });
}

/// Lays out headings and `lines` rows. `line` also learns which columns hold text.
pub fn grid(
    ui: &mut Ui,
    table: &Table,
    lines: usize,
    mut heading: impl FnMut(&mut Ui, usize),
    mut line: impl FnMut(&mut TableRow, &[bool]),
) {
    let texts: Vec<bool> = (0..table.columns.len()).map(|column| table.is_text(column)).collect();
    let widths = widths(table, &texts, ui.available_width() - size::PADDING);
    let height = ui.available_height() - ROW_HEIGHT - size::GAP / 2.0;
    let block = ui.available_rect_before_wrap();
    // egui keeps a scroll bar on the screen even while its table is not.
    let is_in_sight = ui.cursor().top() + 3.0 * ROW_HEIGHT < ui.clip_rect().bottom();
    let bar = if is_in_sight { ScrollBarVisibility::VisibleWhenNeeded } else { ScrollBarVisibility::AlwaysHidden };
    egui::ScrollArea::horizontal().scroll_bar_visibility(bar).auto_shrink([false, true]).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.spacing_mut().interact_size.y = ROW_HEIGHT;
        let builder = TableBuilder::new(ui)
            .striped(true)
            .min_scrolled_height(0.0)
            .max_scroll_height(height)
            .auto_shrink([false, true]);
        let builder =
            widths.iter().fold(builder, |builder, &width| builder.column(egui_extras::Column::exact(width).clip(true)));
        let headings = |mut row: TableRow| {
            for column in 0..texts.len() {
                row.col(|ui| aligned(ui, &texts, column, |ui| heading(ui, column)));
            }
        };
        builder
            .header(ROW_HEIGHT, headings)
            .body(|body| body.rows(ROW_HEIGHT, lines, |mut row| line(&mut row, &texts)));
    });
    super::keyboard::keep_together(ui, block);
}

/// One row, whose first cell `first` draws. If the row has a link, all of it is one button.
pub fn record(
    line: &mut TableRow,
    table: &Table,
    row: usize,
    texts: &[bool],
    around: &Surroundings,
    commands: &mut Commands,
    first: impl FnOnce(&mut Ui),
) {
    let link = table.rows.link(row);
    line.set_selected(link.as_ref().is_some_and(|link| around.settings.selection.is_at(link)));
    let mut button = None;
    line.col(|ui| {
        if link.is_some() {
            // Before the cell's own widgets, so that those lie on top of it.
            button = Some(row_button(ui, table, row));
        }
        aligned(ui, texts, 0, first);
    });
    for column in 1..texts.len() {
        line.col(|ui| aligned(ui, texts, column, |ui| cell(ui, table, row, column)));
    }
    let Some(RowButton { response, painter, outline }) = button else { return };
    // After the cells, whose backgrounds would cover it.
    if response.hovered() {
        painter.rect_stroke(response.rect, 2.0, outline, egui::StrokeKind::Inside);
    }
    commands.extend(link.filter(|_| response.clicked()).map(Command::Follow));
}

struct RowButton {
    response: Response,
    /// Reaches across the whole row.
    painter: egui::Painter,
    outline: egui::Stroke,
}

fn row_button(ui: &mut Ui, table: &Table, row: usize) -> RowButton {
    let (cell_clip, line) = (ui.clip_rect(), ui.max_rect());
    let table_right = ui.stack().iter().nth(1).map_or(line.right(), |parent| parent.max_rect.right() - size::GAP);
    let line = line.with_max_x(table_right.max(line.right()));
    ui.set_clip_rect(cell_clip.with_max_x(line.right()));
    let button =
        ui.interact(line, ui.scope_id().with("row"), Sense::click()).on_hover_cursor(egui::CursorIcon::PointingHand);
    button.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Row: {}", table.rows.cell(row, 0).shown())));
    super::keyboard::make_way_for_arrows(ui, &button);
    let painter = ui.painter().clone();
    ui.set_clip_rect(cell_clip);
    RowButton { response: button, painter, outline: ui.visuals().selection.stroke }
}

pub fn heading(ui: &mut Ui, table: &Table, column: usize, sort: Option<Sort>) -> Response {
    let about = &table.columns[column];
    let arrow = sort.filter(|sort| sort.column == column).map_or("", |sort| if sort.descending { " ↓" } else { " ↑" });
    let text = style::strong(format!("{}{arrow}", about.heading)).size(size::SMALL_TEXT).weak();
    ui.add(egui::Label::new(text).truncate().sense(Sense::click())).on_hover_text(about.tooltip)
}

fn cell(ui: &mut Ui, table: &Table, row: usize, column: usize) {
    super::short_label(ui, &table.rows.cell(row, column).shown(), table.rows.stands_out(row));
}

fn aligned(ui: &mut Ui, texts: &[bool], column: usize, content: impl FnOnce(&mut Ui)) {
    let layout =
        if texts[column] { Layout::left_to_right(Align::Center) } else { Layout::right_to_left(Align::Center) };
    ui.with_layout(layout, |ui| {
        ui.add_space(indent(texts, column));
        content(ui);
    });
}

/// Text that follows a column of numbers would otherwise touch it.
fn indent(texts: &[bool], column: usize) -> f32 {
    if column > 0 && texts[column] && !texts[column - 1] { size::PADDING } else { 0.0 }
}

/// Numbers get the room they need. Text gives way when there is too little, and every column shares what is over.
fn widths(table: &Table, texts: &[bool], room: f32) -> Vec<f32> {
    const NARROWEST_TEXT: f32 = 110.0;
    let natural = |column: usize| {
        let cells = (0..table.rows.count().min(MEASURED_ROWS))
            .map(|row| draw::text_width(&table.rows.cell(row, column).shown(), size::TEXT));
        cells.fold(draw::text_width(&table.columns[column].heading, size::SMALL_TEXT) + 10.0, f32::max)
            + 4.0
            + indent(texts, column)
    };
    let widths: Vec<f32> = (0..texts.len()).map(natural).collect();
    let spare = room - widths.iter().sum::<f32>() - size::GAP * (texts.len() as f32 - 1.0);
    let slack = |(width, is_text): (&f32, &bool)| if *is_text { (width - NARROWEST_TEXT).max(0.0) } else { 0.0 };
    let all_slack: f32 = widths.iter().zip(texts).map(slack).sum();
    let fitted = |column: (&f32, &bool)| match spare {
        0.0.. => column.0 + spare / texts.len() as f32,
        _ => column.0 - slack(column) * (-spare / all_slack).min(1.0),
    };
    widths.iter().zip(texts).map(fitted).collect()
}
