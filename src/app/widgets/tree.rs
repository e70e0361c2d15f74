//! A tree of table rows. Only the children of open nodes are ever looked up, so its size does not matter.

use std::collections::HashSet;

use eframe::egui::{self, Role, Sense, Ui, WidgetInfo, vec2};

use super::surroundings::Surroundings;
use super::table;
use crate::app::command::Commands;
use crate::chart::{Branches, Tree};

const INDENT: f32 = 14.0;

/// The nodes from the root down to one line. A node can be reached by several paths, and each opens on its own.
type Path = Vec<usize>;

#[derive(Clone, Default)]
struct Memory {
    /// The paths that are not as they start: the root open, and all others closed.
    toggled: HashSet<Path>,
    /// The lines to show, and the answer that they were listed for.
    lines: Option<(u64, Vec<Path>)>,
}

/// Draws the tree, filling `ui`.
pub fn show(ui: &mut Ui, tree: &Tree, around: &Surroundings, commands: &mut Commands) {
    let (table, branches) = (&tree.table, &*tree.branches);
    table::title(ui, table, None, around, commands);
    super::remembering(ui, ui.scope_id().with("tree"), |ui, Memory { toggled, lines }| {
        lines.take_if(|(serial, _)| *serial != around.serial);
        let (_, paths) = lines.get_or_insert_with(|| (around.serial, list(branches, toggled)));
        let mut clicked = None;
        table::grid(
            ui,
            table,
            paths.len(),
            |ui, column| drop(table::heading(ui, table, column, None)),
            |line, texts| {
                let path = &paths[line.index()];
                let (node, parent) = (path[path.len() - 1], path.iter().rev().nth(1).copied());
                table::record(line, table, node, texts, around, commands, |ui| {
                    let label = branches.label(parent, node);
                    ui.spacing_mut().item_spacing.x = 2.0;
                    ui.add_space(INDENT * (path.len() - 1) as f32);
                    if branches.children(node).is_empty() {
                        ui.add_space(INDENT + 6.0);
                    } else if arrow(ui, is_open(path, toggled), &label) {
                        clicked = Some(path.clone());
                    }
                    super::short_label(ui, &label, table.rows.stands_out(node));
                });
            },
        );
        if let Some(path) = clicked {
            if !toggled.remove(&path) {
                toggled.insert(path);
            }
            *lines = None;
        }
    });
}

fn is_open(path: &Path, toggled: &HashSet<Path>) -> bool {
    (path.len() == 1) != toggled.contains(path)
}

fn list(branches: &dyn Branches, toggled: &HashSet<Path>) -> Vec<Path> {
    let (mut lines, mut waiting) = (Vec::new(), vec![vec![branches.root()]]);
    while let Some(path) = waiting.pop() {
        if is_open(&path, toggled) {
            let children = branches.children(path[path.len() - 1]).into_iter().rev();
            waiting.extend(children.map(|child| [path.as_slice(), &[child]].concat()));
        }
        lines.push(path);
    }
    lines
}

/// The triangle that opens and closes a node. Returns whether it was clicked.
fn arrow(ui: &mut Ui, open: bool, label: &str) -> bool {
    let response = ui.allocate_response(vec2(INDENT + 4.0, table::ROW_HEIGHT), Sense::click());
    response.widget_info(|| {
        WidgetInfo::labeled(Role::Button, true, format!("{} {label}", if open { "Collapse" } else { "Expand" }))
    });
    let icon = response.clone().with_new_rect(egui::Rect::from_center_size(response.rect.center(), vec2(11.0, 11.0)));
    egui::collapsing_header::paint_default_icon(ui, f32::from(open), &icon);
    response.clicked()
}
