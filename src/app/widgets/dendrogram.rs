//! The tree beside a matrix: the branch nearest the pointer lights up, and a click selects its series.

use eframe::egui::{CursorIcon, Pos2, Rect, Sense, Stroke, StrokeKind, Ui};

use super::paint;
use crate::app::command::{Command, Commands};
use crate::app::style::{self, colour};
use crate::chart::draw::{Dendrogram, Projection};
use crate::chart::{Link, Mark, Scale, format};

/// For a chart that fills `outer`. The keyboard selects series in the view's settings.
pub fn react(ui: &Ui, projection: &Projection, outer: Rect, commands: &mut Commands) -> Option<()> {
    let chart = projection.chart;
    let tree = Dendrogram::of(chart, paint::area(outer))?;
    let response = ui.interact(paint::rect(tree.area(projection.area)), ui.scope_id().with("tree"), Sense::CLICK);
    let pointer = response.hover_pos()?.into();
    let branches = tree.branches(projection);
    let places = branches.iter().min_by(|a, b| a.distance(pointer).total_cmp(&b.distance(pointer)))?.places.clone();

    let stroke = Stroke::new(2.0, colour(style::palette(ui).accent));
    for branch in
        branches.iter().filter(|branch| places.start <= branch.places.start && branch.places.end <= places.end)
    {
        ui.painter().line(branch.corners.map(Pos2::from).into(), stroke);
    }
    let [from, to] = [places.start, places.end].map(|edge| projection.point([edge as f64 - 0.5; 2]).into());
    let block = Rect::from_two_pos(from, to);
    ui.painter_at(paint::rect(projection.area)).rect_stroke(block, 0.0, stroke, StrokeKind::Inside);

    let Scale::Categories(names) = &chart.x.scale else { return None };
    let series = chart.layers.iter().find_map(|layer| match &layer.mark {
        Mark::Grid(grid) => grid.pairs.as_ref().map(|(series, _)| series),
        _ => None,
    })?;
    if response.clicked() {
        // All series are the same as none selected.
        let chosen = if places.len() == series.len() { &[] } else { &series[places.clone()] };
        commands.push(Command::Follow(Link::default().of(chosen.iter().copied())));
    }
    response.on_hover_cursor(CursorIcon::PointingHand).on_hover_ui_at_pointer(|ui| {
        ui.set_max_width(300.0);
        ui.label(style::strong(format::list(&names[places.clone()], 24)));
        ui.label(style::aside(format!("Click to select these {} series", format::count(places.len()))));
    });
    Some(())
}
